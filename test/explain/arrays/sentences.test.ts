// What is said of arrays, tables and the other objects of libraries.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reportOf, why } from "../../../src/explain/history.ts";
import { toText } from "../../../src/explain/sentence.ts";
import { tell } from "../../../src/explain/tell.ts";
import { pictureOf } from "../../../src/export/picture.ts";
import { recordJs } from "../../record/javascript/support.ts";
import { expectLesson, readLessons } from "../../support/lessons.ts";
import { ANY_PYTHON } from "../../support/pythons.ts";
import { slow } from "../../support/quick.ts";
import { expectScreened } from "../../support/screen.ts";
import { need } from "../../support/tools.ts";
import { dedent, traceOf } from "../support.ts";

/** Each line of a program that has a sentence above routine, with its sentences beneath it. */
function storyOf(trace) {
  expectScreened(trace);
  const lines = trace.file(1).source.split("\n");
  const said = lines.map(() => new Set<string>());
  for (const event of trace.events()) {
    if (!["bind", "mutate", "note", "attribute"].includes(event.op)) continue;
    const { line, sentence, weight } = tell(trace, event);
    if (weight !== "routine") said[line - 1].add(`  ${weight === "surprise" ? "!" : " "} ${toText(sentence)}\n`);
  }
  return lines.map((text, index) => `${text}\n${[...said[index]].join("")}`).join("");
}

const program = (name: string) => readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");
const caveatsOf = (trace, expression: string) => reportOf(why(trace, expression)).caveats;
const linesOf = (entries?: { line: number }[]) => entries?.map(({ line }) => line);

test.each(readLessons("arrays.md"))("$title", (lesson) => {
  slow("importing numpy or pandas");
  return expectLesson(lesson, { python: need("pandas") });
});

test("numpy's views, copies and writes", async () => {
  slow("importing numpy");
  const trace = await traceOf(program("views.py"), { python: need("numpy") });
  await expect(storyOf(trace)).toMatchFileSnapshot("programs/views.txt");
  expect(caveatsOf(trace, "odds")).toEqual(["It is a view of `whole`.", "It shares memory with `mid`."]);
  expect(caveatsOf(trace, "big")?.join(" ")).toMatch(/shares memory with `column`.*cut short at capture/);
  expect(reportOf(why(trace, "row")).holders).toEqual(["row", "objects[0]", "objects[1]"]);

  const picture = (step: number) => pictureOf(trace, step, "light").svg;
  expect(picture(2)).not.toContain("buffer");
  for (const label of ["buffer", "elements 1, 3, 5", "2: whole, evens, mid", "5: whole, odds"]) {
    expect(picture(6)).toContain(`>${label}<`);
  }
  expect(picture(6)).not.toContain("freed");
});

test("pandas' stores, methods and views", async () => {
  slow("importing pandas");
  const trace = await traceOf(program("tables.py"), { python: need("pandas") });
  await expect(storyOf(trace)).toMatchFileSnapshot("programs/tables.txt");
  expect(caveatsOf(trace, "sparse")?.join(" ")).toContain("not watched");
});

test("why follows an element, and a temporary that numpy reuses is not taken for the result", async () => {
  slow("importing pandas");
  const source = dedent(`
    import numpy as np, pandas as pd
    grid = np.arange(6).reshape(2, 3)
    row = grid[1]
    row[2] = 9
    grid[0, 0] = 7
    def load():
        return np.ones(40_000)
    doubled = load() * 2
    negated = abs(-load()) + 2 * load()
    def kept():
        return doubled
    other = kept() + 1
    doubled[-1] = 5
    words = np.array(["a, ]", "b"])
    table = pd.DataFrame({"n": [1, 2], "s": ["a", "b"]}, index=[1, 0])
    for _, each in table.iterrows():
        each["n"] = 0
    table.loc[0, "s"] = "c"
    table.loc[0, "n"] = 4
    nothing = table.sort_values("s", inplace=True)
    data = bytearray(2)
    view = memoryview(data)
    try:
        data.append(1)
    except BufferError:
        nothing.head()
  `);
  const trace = await traceOf(source, { python: need("pandas") });
  const answer = (expression: string) => {
    const { value, changes } = reportOf(why(trace, expression));
    return `${value} by ${linesOf(changes)}`;
  };
  expect(["grid[1, 2]", "grid[-1][-1]", "grid[0, 1]", "grid[0]", "words[0]", "view[1]"].map(answer)).toEqual([
    "9 by 2,4",
    "9 by 2,4",
    "1 by 2",
    "[7, 1, 2] by 2,5",
    "'a, ]' by 14",
    "0 by 22",
  ]);
  const more = ["doubled[0]", "doubled[39999]", "negated[-2]", "other[0]", "table['n']", "table['s'][0]"];
  expect(more.map(answer)).toEqual([
    "2.0 by 8",
    "5.0 by 8,13",
    "3.0 by 9",
    "3.0 by 12",
    "[1, 4] by 15,19",
    "'c' by 15,18",
  ]);
  for (const absent of ["grid[2]", "grid[0, 0, 0]", "doubled[500]", "doubled[40000]", "table['x']"]) {
    expect(() => why(trace, absent)).toThrow("to see each write to it");
  }
  const story = storyOf(trace);
  expect(story).not.toMatch(/nrecorded/);
  expect(story).toContain("`iterrows` gave a copy of the row, so this write does not reach `table`.");
  expect(story).toContain("`sort_values` changes `table` in place and returns `None`, so `nothing` gets `None`");
  expect(story).toContain("so call it on a line of its own");
  const [refusal] = trace.all("raise");
  expect(toText(tell(trace, refusal).sentence)).toContain("`view` is a view of `data`, which cannot change its size");
});

test("memoryview, array, and objects that are not watched", async () => {
  const trace = await traceOf(program("standard.py"), ANY_PYTHON);
  await expect(storyOf(trace)).toMatchFileSnapshot("programs/standard.txt");
  const { caveats, calls, holders } = reportOf(why(trace, "jobs"));
  expect(caveats).toEqual(["Its inside is not watched, so it may have changed in ways that are not listed."]);
  expect([holders, calls?.map(({ text }) => text.split(" ")[0])]).toEqual([
    ["jobs", "same", "app['jobs']"],
    ["`put`", "`get`"],
  ]);
  expect(caveatsOf(trace, "app")?.join(" ")).toContain("The inside of the `Queue` object in it is not watched");
});

test("a library's object in JavaScript has its calls and writes told, and is never called unchanged", async () => {
  const { trace } = await recordJs(
    dedent(`
      const url = new URL("file:///a?x=1"), same = url;
      same.pathname = "/b";
      const page = { query: url.searchParams };
      page.query.append("y", "2");
      Math.max(1, 2);
    `),
  );
  const story = storyOf(trace);
  expect(story).toContain(
    "! This line writes to `pathname` of `same`, whose inside is not watched. `url` is the same `URL` object",
  );
  expect(story).toContain("`append` is called on `page.query`, whose inside is not watched.");
  expect(story).not.toContain("`max`");
  const url = reportOf(why(trace, "url"));
  expect([linesOf(url.changes), url.caveats?.join()]).toEqual([[1, 2], expect.stringContaining("not watched")]);
  expect(linesOf(reportOf(why(trace, "page")).calls)).toEqual([4]);
});
