// `--only`: the chosen calls are recorded, and the rest runs as it would.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { eventLines } from "../../src/cli/commands/events.ts";
import { limitMessage } from "../../src/cli/endings.ts";
import { loadDialect } from "../../src/explain/dialects.ts";
import { reportOf, why } from "../../src/explain/history.ts";
import { idleNames } from "../../src/explain/only.ts";
import * as library from "../../src/library/index.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { Folder } from "../support/command.ts";
import { expectLesson, readLessons } from "../support/lessons.ts";
import { ANY_PYTHON, ANY_PYTHON_FLAGS } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";
import { recordIn } from "../support/record.ts";
import { need } from "../support/tools.ts";
import { JAVASCRIPT_FILES, PYTHON_FILES } from "./only-programs.ts";

const ONLY = ["Cart.add", "gen", "job", "fall", "outer.inner"];
const OUTSIDE = "Code outside what was recorded";

async function eventsOf(trace: Trace) {
  await loadDialect(trace);
  return [...eventLines(trace)].map((line) => JSON.parse(line));
}

const callsOf = (events) => events.filter(({ kind }) => kind === "call").map(({ name }) => name);

/** What both languages' programs must show. */
async function expectChangesOutside(trace: Trace) {
  const events = await eventsOf(trace);
  const outside = events.filter((event) => event.outside).map(({ text }) => text);
  expect(outside[0]).toMatch(/^Only the calls of `Cart.add`, `gen`, .* The rest of the program was not watched\.$/);
  expect(outside.join("\n")).toContain(`${OUTSIDE} set \`n\` in \`counter\` to \`2\` (it was \`1\`).`);
  expect(outside.join("\n")).toMatch(/recorded removed `1` from .*CACHE/);
  expect(events.filter(({ since }) => since)).toEqual([]);
  const { value, changes, caveats } = reportOf(why(trace, "cart.items"));
  expect(value.replaceAll(" ", "")).toBe("[2,'outside']");
  expect(changes.map((change) => change.outside ?? false)).toEqual([false, true, false, true]);
  expect(changes[1].text).toContain(`${OUTSIDE} added \`'outside'\``);
  expect(caveats!.join()).toContain("was not watched");
  expect(trace.stepCount).toBeLessThan(250);
  return events;
}

test.each(readLessons("only.md"))("$title", (lesson) => expectLesson(lesson, ANY_PYTHON));

describe("Python", () => {
  const ADD = ["add", "helper", "inc", "<lambda>", "log"];
  const CALLS = [
    ...ADD,
    ...ADD,
    "gen",
    "nums",
    "job",
    "part",
    "helper",
    "part",
    "helper",
    "fall",
    "fall",
    "fall",
    "inner",
  ];

  test("records the chosen calls, and leaves the program as it was", async () => {
    slow("asyncio, twice");
    const { path } = new Folder(PYTHON_FILES);
    const python = need("python3");
    const plain = spawnSync(python, ["-B", "main.py"], { cwd: path, encoding: "utf8" });
    const { trace, stdout, stderr } = await recordIn(path, "main.py", { python, only: [...ONLY, "meet"] });
    expect({ stdout, stderr }).toEqual({ stdout: plain.stdout, stderr: plain.stderr });
    // The main thread calls `helper` while the other is inside `meet`.
    expect(callsOf(await expectChangesOutside(trace))).toEqual([...CALLS, "meet"]);
  });

  test("does so on the embedded Python", async () => {
    const { trace } = await recordIn(new Folder(PYTHON_FILES).path, "main.py", { only: ONLY });
    expect(callsOf(await expectChangesOutside(trace))).toEqual(CALLS);
  });

  test("records one test of pytest's, and keeps the reports of all", async () => {
    slow("pytest");
    const { path } = new Folder({
      "test_a.py":
        "SEEN = []\ndef test_one():\n    SEEN.append(1)\n    assert SEEN == [2]\ndef test_two():\n    assert SEEN == []\n",
    });
    const options = { python: need("pytest"), module: true, args: ["-q"], only: ["test_a.test_two"] };
    const { trace, stdout } = await recordIn(path, "pytest", options);
    expect(stdout).toContain("assert [1] == [2]");
    expect(stdout).toContain("assert [1] == []");
    const calls = (await eventsOf(trace)).filter(({ kind }) => kind === "call");
    expect(calls).toMatchObject([{ name: "test_two", test: "test_a.py::test_two" }]);
  });
});

test("JavaScript records the chosen calls, and leaves the program as it was", async () => {
  const { path } = new Folder(JAVASCRIPT_FILES);
  const plain = spawnSync(process.execPath, ["main.js"], { cwd: path, encoding: "utf8" });
  const { trace, stdout, stderr } = await recordIn(path, "main.js", { only: ONLY });
  expect({ stdout, stderr }).toEqual({ stdout: plain.stdout, stderr: "" });
  const add = ["add", "helper", "inc", "get", "size", "size", "log"];
  const fall = ["fall", "Point", ...Array(13).fill("descend"), "helper"];
  const calls = [...add, ...add, "gen", "nums", ...fall, "inner", "job", "part", "helper"];
  const events = await expectChangesOutside(trace);
  expect(callsOf(events)).toEqual(calls);
  // `outer` is still running, which the trace cannot know.
  expect(events.map(({ text }) => text).join()).not.toContain("is over");
});

test("an import stays another name for its variable, and an error outside is reported as Node does", async () => {
  const { path } = new Folder({
    "dep.mjs": "export let count = 0;\nexport const bump = () => count++;\n",
    "main.mjs": 'import { bump, count } from "./dep.mjs";\nconst f = () => bump() + count;\nbump();\nf();\n',
    "fail.js": 'function f() {}\nf();\nthrow new Error("late");\n',
  });
  const { trace } = await recordIn(path, "main.mjs", { only: ["f"] });
  const writes = (await eventsOf(trace)).filter(({ kind }) => kind === "bind");
  expect(writes).toMatchObject([{ file: "dep.mjs", line: 2, name: "count" }]);
  const failed = await recordIn(path, "fail.js", { only: ["f"] });
  expect(failed.stderr).toContain('throw new Error("late");\n^\n');
  expect([...failed.trace.all("raise")]).toEqual([]);
});

test("the message at the step limit points to the flag where it would help", () => {
  const end = { op: "end", reason: "limit", status: 124, detail: "steps" } as const;
  expect(limitMessage(end, {}, "typescript")).toContain("--only FUNCTION");
  expect(limitMessage(end, { only: ["f"] }, "python")).not.toContain("--only");
  expect(limitMessage(end, {}, "c")).not.toContain("--only");
});

describe("names", () => {
  const SHOP = { "shop.js": "class Cart {\n  add() {}\n  empty() {}\n}\nfunction suspect() {}\nnew Cart().add();\n" };

  test("one that leads to no step is explained", async () => {
    const only = ["Cart", "shop.Cart.add", "suspcet", "Basket.add", "empty", "zzz"];
    const { trace } = await recordIn(new Folder(SHOP).path, "shop.js", { only });
    const none = "no function has that name in the project's files that the run loaded";
    expect(idleNames(trace)).toEqual([
      `--only suspcet: ${none}. Did you mean suspect?`,
      `--only Basket.add: ${none}. Did you mean Cart.add?`,
      "--only empty: Cart.empty, on line 3 of shop.js, was never called",
      `--only zzz: ${none}. For installed code, add --include PATH`,
    ]);
  });

  test("the commands and the library say so", async () => {
    slow("three runs");
    const folder = new Folder(SHOP);
    const message = "--only suspect: suspect, on line 5 of shop.js, was never called";
    const stderr = `scopewalk: ${message}\n`;
    expect(await folder.run(["explain", "shop.js", "--only", "suspect"])).toMatchObject({ status: 2, stderr });
    expect(await folder.run(["record", "shop.js", "-o", "t", "--only", "suspect"])).toMatchObject({
      status: 0,
      stderr,
    });
    expect((await library.record("shop.js", { cwd: folder.path, only: ["suspect"] })).warnings).toEqual([message]);
  });

  test("another language refuses the flag", async () => {
    const { path } = new Folder({ "a.c": "int main() {}\n" });
    await expect(library.record("a.c", { cwd: path, only: ["main"] })).rejects.toThrow(
      /^--only is not available for C, only for Python/,
    );
  });
});

describe.each([
  ["main.py", "def f(): pass\nf()\nprint('on', flush=True)\nwhile True: pass\n", ANY_PYTHON_FLAGS],
  ["main.js", "function f() {}\nf();\nconsole.log('on');\nfor (;;);\n", []],
])("outside the recorded calls of %s", (name, source, flags) => {
  const command = ["record", name, "-o", "t", "--only", "f", ...flags];

  test.skipIf(process.platform === "win32")("Ctrl-C stops the program", async () => {
    slow("a signal");
    const folder = new Folder({ [name]: source });
    const run = folder.start(command);
    await run.printed("on");
    run.child.kill("SIGINT");
    expect((await run.done).status).toBe(130);
    expect(folder.trace("t").end!.reason).toBe("stopped");
    expect(folder.trace("t").stepCount).toBeGreaterThan(1);
  });

  test("the limit on time holds", async () => {
    slow("a second of work");
    const { status, stderr } = await new Folder({ [name]: source }).run([...command, "--max-seconds", "1"]);
    expect({ status, stderr }).toEqual({ status: 124, stderr: expect.stringContaining("after 1 s of processor time") });
  });
});
