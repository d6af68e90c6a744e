// Each version of Node loads modules in its own way, and none of them may show the recorder.
import { expect, test } from "vitest";
import { expectSameAsPlain, filesOf, withoutNode } from "./support.ts";

const NEVER = "await new Promise(() => {});";

test.each<[string, Record<string, string>]>([
  ["a module that only prints", { "main.mjs": "console.log(1);" }],
  [
    "import.meta",
    {
      "other.mjs": "export const { main } = import.meta;",
      "main.js": `import { main } from "./other.mjs";
console.log(main, import.meta.main, import.meta.resolve("./other.mjs"), import.meta.resolve("./none.mjs"), import.meta.dirname);`,
    },
  ],
  [
    "CommonJS, JSON and createRequire from a module",
    {
      "inner.cjs": "exports.y = 2;",
      "old.cjs": `exports.x = [typeof require.cache, typeof require.extensions, require("./inner.cjs"), require.main];`,
      "data.json": "[1]",
      "main.mjs": `import old, { x } from "./old.cjs"; import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
console.log(x, require("./old.cjs") === old, require("./data.json"), Object.keys(await import("./inner.cjs")));`,
    },
  ],
  [
    "an export that is not there",
    { "lib.mjs": "export const a = 1;", "main.mjs": `\timport { a, nope } from "./lib.mjs";` },
  ],
  [
    "the same in an import that the program catches",
    {
      "one.mjs": `import { nope } from "node:os";`,
      "two.mjs": `import { nope } from "node:os"; if (nope) { nope(); }`,
      "main.mjs": `const show = ({ stack }) => console.log(stack.split("\\n    at ")[0]);
try { await import("./one.mjs"); } catch (error) { show(error); }
import("./two.mjs").catch(show);`,
    },
  ],
  ["a syntax error in an import", { "lib.mjs": "const a = = 2;", "main.mjs": `import "./lib.mjs";` }],
  ["an await that never ends", { "main.mjs": `console.log(1); ${NEVER}` }],
  [
    "the same in an import",
    {
      "lib.mjs": `process.on("exit", () => console.log("exit"));\n  const x = ${NEVER}`,
      "main.mjs": `import "./lib.mjs"; console.log(1);`,
    },
  ],
  ["the same in an import that nothing waits for", { "lib.mjs": NEVER, "main.mjs": `import("./lib.mjs");` }],
  [
    "a worker that runs the same module",
    {
      "main.mjs": `import { Worker, isMainThread } from "node:worker_threads";
if (isMainThread) new Worker(new URL(import.meta.url)); else console.log("worker");`,
    },
  ],
  [
    "syntax that only a newer Node has",
    { "main.js": `{ using held = { [Symbol.dispose]() { console.log("disposed"); } }; console.log(1); }` },
  ],
  [
    "an assertion in a module",
    {
      "main.mjs": `import assert from "node:assert"; const list = [1];
try { assert.ok(list.includes(3)); } catch (error) { console.log(error.message); }`,
    },
  ],
])("%s", async (_, files) => {
  const { stderr, plain } = await expectSameAsPlain(files);
  expect(withoutNode(stderr)).toBe(withoutNode(plain.stderr));
});

test("a module that is required is recorded", async () => {
  const { trace } = await expectSameAsPlain({
    "lib.mjs": "export const list = [];",
    "main.js": `const { list } = require("./lib.mjs"); list.push(1); console.log(list, require.main === module);`,
  });
  expect(filesOf(trace)).toEqual(["lib.mjs", "main.js"]);
});

test("a missing file's error has no frame of the recorder", async () => {
  const { stderr } = await expectSameAsPlain({ "main.mjs": `import "./missing.mjs";` });
  expect(stderr).toContain("ERR_MODULE_NOT_FOUND");
  expect(stderr).not.toContain("javascript-");
});
