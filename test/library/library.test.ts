// The built package, as a project that depends on it sees it.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import * as library from "../../src/library/index.ts";

const folder = mkdtempSync(join(tmpdir(), "scopewalk-library-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve("."), join(folder, "node_modules/scopewalk"), "junction");
copyFileSync("examples/cart.py", join(folder, "cart.py"));
afterAll(() => rmSync(folder, { recursive: true }));

const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code!);

function record(name: string, source: string, options: library.RecordOptions = {}) {
  writeFileSync(join(folder, name), source);
  return library.record(name, { cwd: folder, ...options });
}

test("the documented examples print what they say, and use every export", () => {
  for (const code of examples) {
    writeFileSync(join(folder, "example.mjs"), code);
    const expected = [...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join("");
    expect(node("example.mjs")).toMatchObject({ status: 0, stderr: "", stdout: expected });
  }
  const exported = Object.keys(library).sort();
  expect(exported).toEqual(["check", "draw", "openTrace", "record", "scopes", "stateAt", "why"]);
  for (const name of exported) expect(examples.join()).toContain(`${name}(`);
});

test("the declarations stand alone, and catch a wrong call", () => {
  const source = `
    import { draw, record, stateAt, type Trace } from "scopewalk";
    const trace: Trace = await record("cart.py", { maxSteps: 5 });
    export const value: string | undefined = stateAt(trace).scopes[0]?.variables[0]?.value;
    // @ts-expect-error
    draw(trace, 1, { theme: "blue" });
    // @ts-expect-error
    trace.tape;`;
  writeFileSync(join(folder, "use.mts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--lib", "es2022", "use.mts"];
  expect(node(resolve("node_modules/typescript/bin/tsc"), ...flags)).toMatchObject({ stdout: "", status: 0 });
});

test("a program gets its arguments and input, and one that fails still gives its trace", async () => {
  const source = `const seen = [process.argv[2], require("fs").readFileSync(0, "utf8")];\nconsole.log(seen.join());\nnull.x;`;
  const trace = await record("fails.cjs", source, { args: ["one"], input: "two" });
  expect(trace).toMatchObject({ language: "javascript", ending: "error", status: 1, stdout: "one,two\n" });
  expect(trace.stderr).toContain("TypeError");
  expect(library.why(library.openTrace(trace.toBytes()), "seen[1]").value).toBe("'two'");
  expect(await record("endless.js", "for (;;) {}", { maxSteps: 50 })).toMatchObject({ ending: "limit", steps: 50 });
});

test("check follows a JavaScript file's imports, unless it is given the text", () => {
  const [path, text] = [join(folder, "till.mjs"), 'import { tax } from "./rates.mjs";'];
  writeFileSync(join(folder, "rates.mjs"), "export const rate = 20;");
  writeFileSync(path, text);
  expect(library.check(path)).toMatchObject([{ rule: "undefined-name", severity: "error" }]);
  expect(library.check(path, text)).toEqual([]);
});

test("bad input throws an error that names the cause", async () => {
  const trace = await record("one.js", "let a = 1;");
  for (const step of [0, 2, 0.5, NaN]) expect(() => library.stateAt(trace, step)).toThrow(/no step .*steps 1 to 1/);
  expect(() => library.why(trace, "b")).toThrow(/no variable `b`/);
  expect(() => library.draw({ ...trace })).toThrow(/not a trace/);
  expect(() => library.draw(trace, 1, { theme: "blue" as never })).toThrow(/no theme blue/);
  expect(() => library.draw(trace, 1, { background: "red" as never })).toThrow(/no background red/);
  expect(library.draw(trace, 1, { code: true, sentence: true })).toMatch(/data-marked.*Line 1 /);
  expect(() => library.openTrace(new Uint8Array(40))).toThrow(/not a scopewalk trace/);
  expect(() => library.openTrace("cart.trace" as never)).toThrow(/bytes/);
  expect(() => library.check("a.py", "def f(:")).toThrow(/^a\.py:1:/);
  expect(() => library.scopes("a.py", "def f(:")).toThrow(/^a\.py:1:/);
  expect(() => library.scopes("notes.txt", "")).toThrow(/cannot tell the language/);
  await expect(library.record("absent.py")).rejects.toThrow(/absent.py: no such file/);
  await expect(library.record("one.js", { cwd: folder, maxSteps: 0 })).rejects.toThrow(/maxSteps/);
  const broken = await record("broken.js", "let let;");
  expect(() => library.stateAt(broken)).toThrow(/no steps:[^]*SyntaxError/);
});
