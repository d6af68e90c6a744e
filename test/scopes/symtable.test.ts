// Holds the parser and the resolver to CPython's own `ast` and `symtable`: 3.15's, and the embedded 3.14's.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { loadPyodide } from "pyodide";
import { loadPyodide as loadNextPyodide } from "pyodide-next";
import { expect, test } from "vitest";
import { BUILTINS } from "../../src/scopes/python/builtins.ts";
import { disagreements, type Verdict } from "./oracle/compare.ts";
import { mutants, programs } from "./oracle/generate.ts";
import { INVALID, VALID } from "./oracle/snippets.ts";

function oracleOn(python) {
  python.runPython("__name__ = 'oracle'");
  python.runPython(readFileSync(new URL("oracle/oracle.py", import.meta.url), "utf8"));
  const judgeAsJson = python.runPython("lambda text: json.dumps(judge(text))");
  const judge = (text: string): Verdict => JSON.parse(judgeAsJson(text));
  const evaluate = (code: string) => JSON.parse(python.runPython(`json.dumps(${code})`));
  const minor: number = evaluate("sys.version_info.minor");
  const differing = (texts: string[]) =>
    texts.map((text) => ({ text, found: disagreements(judge(text), minor) })).filter(({ found }) => found.length > 0);
  return { python, judge, evaluate, minor, differing };
}

const embedded = oracleOn(await loadPyodide());
const { judge, evaluate, differing } = oracleOn(await loadNextPyodide());

/** `npm test` uses the default. A larger number searches further. */
const RUNS = Number(process.env.SCOPEWALK_RUNS ?? 2000);

test("the whole standard library agrees", () => {
  const { python, evaluate, minor } = embedded;
  python.runPython("import zipfile; library = zipfile.ZipFile(next(p for p in sys.path if p.endswith('.zip')))");
  const paths: string[] = evaluate("[name for name in library.namelist() if name.endswith('.py')]");
  expect(paths.length).toBeGreaterThan(500);
  const found = paths.flatMap((path) => {
    const verdict = evaluate(`judge(library.read(${JSON.stringify(path)}).decode(), is_known_good=True)`);
    expect(verdict.refused).toBeUndefined();
    return disagreements(verdict, minor).map((line) => `${path}: ${line}`);
  });
  expect(found.slice(0, 20)).toEqual([]);
});

test("each valid snippet agrees, also inside a function and a class", () => {
  expect(VALID.filter((text) => judge(text).refused)).toEqual([]);
  const inside = (header: string) => VALID.map((text) => `${header}\n${text.replace(/^/gm, " ")}`);
  expect(differing([...VALID, ...inside("def outer(x):"), ...inside("class Outer:")])).toEqual([]);
});

test("each invalid snippet is refused", () => {
  expect(INVALID.filter((text) => !judge(text).refused)).toEqual([]);
  expect(differing(INVALID)).toEqual([]);
});

test("random nestings of scopes agree, and so do their invalid declarations", () => {
  const { judge, differing } = embedded;
  const texts = fc.sample(programs, { seed: 1, numRuns: RUNS });
  expect(texts.filter((text) => !judge(text).refused).length).toBeGreaterThan(RUNS / 4);
  expect(
    differing(texts)
      .sort((a, b) => a.text.length - b.text.length)
      .slice(0, 8),
  ).toEqual([]);
});

test("damaged code is refused exactly when Python refuses it", () => {
  expect(differing(fc.sample(mutants, { seed: 1, numRuns: RUNS * 3 })).slice(0, 25)).toEqual([]);
});

test("the built-in names are the interpreter's", () => {
  const notLookedUp = ["True", "False", "None", "__doc__", "__loader__", "__name__", "__package__", "__spec__"];
  // The name with three underscores is Pyodide's own.
  const names: string[] = evaluate("[name for name in dir(__import__('builtins')) if not name.startswith('___')]");
  expect([...BUILTINS].sort()).toEqual([...names.filter((name) => !notLookedUp.includes(name)), "WindowsError"].sort());
});
