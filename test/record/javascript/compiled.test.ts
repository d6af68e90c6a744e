// TypeScript and JSX do what they do under `tsx`, and nothing of the compiler shows.
import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { readLessons } from "../../support/lessons.ts";
import { slow } from "../../support/quick.ts";
import { recordIn, recordSource, withProgram } from "../../support/record.ts";
import { eventsOf, filesOf } from "./support.ts";

const TSX = resolve("node_modules/tsx/dist/cli.mjs");
/** Only the loading of modules differs from one Node to the next. */
const isRepeat = import.meta.url.includes("?node=");
const cases = readLessons("compiled.md").filter(({ title }) => !isRepeat || title.startsWith("Imports"));

test.each(cases)("$title", async ({ title, files }) => {
  slow("tsx");
  await withProgram({ files }, async (cwd, main) => {
    symlinkSync(resolve("node_modules"), join(cwd, "node_modules"));
    const plain = spawnSync(process.execPath, [TSX, main], { cwd, encoding: "utf8" });
    expect(plain.stdout, plain.stderr).not.toBe("");
    const { stdout, stderr, status, trace } = await recordIn(cwd, main);
    expect({ stdout, status }, stderr).toEqual({ stdout: plain.stdout, status: plain.status });
    const events = eventsOf(trace);
    expect(events.filter(({ text }) => !text)).toEqual([]);
    expect(JSON.stringify(events) + stderr).not.toMatch(/\$sw|javascript-/);
    if (!/decorators|using|Classic/.test(title)) return;

    writeFileSync(join(cwd, "start.ts"), `import "./${main}";`);
    const excluded = await recordIn(cwd, "start.ts", { exclude: [cwd] });
    expect(excluded.stdout, excluded.stderr).toBe(plain.stdout);
    expect(filesOf(excluded.trace)).toEqual(["start.ts"]);
  });
});

test("a misspelt import is quoted as it was written", async () => {
  const { stderr } = await recordSource({
    files: { "lib.mts": "export const list: number[] = [];", "main.mts": `import { lsit } from "./lib.mts"; lsit;` },
  });
  expect(stderr).toContain(`main.mts:1\nimport { lsit } from "./lib.mts"; lsit;\n         ^^^^\n`);
});

test("a package with a top-level await can be imported", async () => {
  const files = {
    "node_modules/slow/package.json": `{ "type": "module", "main": "index.js" }`,
    "node_modules/slow/index.js": `export { value } from "./value.js";`,
    "node_modules/slow/value.js": "export const value = await 4;",
    "main.ts": `import { value } from "slow"; console.log(value);`,
  };
  expect(await recordSource({ files })).toMatchObject({ stdout: "4\n", stderr: "" });
});

test("a stack places an import that runs as `require` on its own line", async () => {
  const { stderr } = await recordSource({
    files: {
      "lib.ts": "Error.stackTraceLimit = 30;\nthrow new Error();",
      "main.ts": `console.log(1);\n\nimport "./lib";`,
    },
  });
  expect(stderr).toMatch(/lib\.ts:2:7\b[^]*main\.ts:3:1\b/);
});

test("each test of node:test is named, and is reported at its true place", async () => {
  const source = `import { beforeEach, describe, it, test } from "node:test";
import assert from "node:assert";
const shared: number[] = [];
describe("cart", () => {
  beforeEach(() => {});
  it("adds", () => { shared.push(1); });
  it("is empty", () => { assert.equal(shared.length, 0, "not empty"); });
  it.skip("waits", () => {});
});
test("outer", async (t) => { await t.test("inner", () => {}); });`;
  const { stdout, status, trace } = await recordSource({ files: { "cart.test.ts": source } });
  expect(status).toBe(1);
  expect(stdout).toMatch(/(?:location: '|test at ).*cart\.test\.ts:7:3\b/);
  expect(stdout).toContain("cart.test.ts:7:33");
  expect(stdout).not.toContain("javascript-");
  expect(trace.suite.cases.map(({ name, outcome, detail }) => [name, outcome, detail])).toEqual([
    ["cart > adds", "passed", undefined],
    ["cart > is empty", "failed", "AssertionError: not empty"],
    ["cart > waits", "skipped", undefined],
    ["outer", "passed", undefined],
    ["outer > inner", "passed", undefined],
  ]);
  const { step } = eventsOf(trace).find(({ kind }) => kind === "mutate");
  const running = trace.suite.cases.filter(({ first, last }) => first <= step && step <= last);
  expect(running.map(({ name }) => name)).toEqual(["cart > adds"]);
});

test("--include and --exclude choose the files, and the innermost wins", async () => {
  const files = {
    "node_modules/old/index.js": "exports.add = (list) => list.push('old');",
    "node_modules/new/package.json": `{ "type": "module", "exports": "./index.js" }`,
    "node_modules/new/index.js": "export const add = (list) => list.push('new');",
    "lib/left.mjs": "export {};",
    "lib/kept.mjs": "export {};",
    "main.mjs": `import old from "old"; import { add } from "new"; import "./lib/left.mjs"; import "./lib/kept.mjs";
const list = []; old.add(list); add(list); console.log(list);`,
  };
  await withProgram({ files }, async (cwd, main) => {
    const changes = eventsOf((await recordIn(cwd, main)).trace).filter(({ kind }) => kind === "mutate");
    expect(changes.map(({ text }) => /add `(--include .*?)`/.exec(text)?.[1])).toEqual([
      "--include node_modules/old",
      "--include node_modules/new",
    ]);
    const include = ["node_modules/old", "node_modules/new", "lib/kept.mjs"].map((path) => join(cwd, path));
    const { stdout, trace } = await recordIn(cwd, main, { include, exclude: [join(cwd, "lib")] });
    expect(stdout).toBe("[ 'old', 'new' ]\n");
    expect(filesOf(trace)).toEqual([
      "lib/kept.mjs",
      "main.mjs",
      "node_modules/new/index.js",
      "node_modules/old/index.js",
    ]);
  });
});
