// What is said of TypeScript is about the program as written, and never about what a compiler or React adds to it.
import { expect, test } from "vitest";
import { eventsOf } from "../record/javascript/support.ts";
import { recordSource } from "../support/record.ts";

async function run(files: Record<string, string>) {
  const { trace, stdout, stderr } = await recordSource({ files });
  const sentences: string[] = eventsOf(trace).map(({ text }) => text);
  return { trace, stdout, stderr, told: sentences.join("\n") };
}

function expectAll(told: string, parts: string[]) {
  for (const part of parts) expect.soft(told).toContain(part);
}

test("imports that run as CommonJS", async () => {
  const { told, stdout } = await run({
    "lib.ts": `import { LIMIT } from "./main";
export let made = 0;
export function formatPrice() { made++; return () => LIMIT; }
function helper() {}
export namespace Twice { export const a = 1; }
export namespace Twice { export const b = 2; }`,
    "main.ts": `import formatPrice, { formatPirce, helper, made, Twice } from "./lib";
import * as all from "./lib";
import { readFileSynk } from "node:fs";
export const LIMIT = [formatPrice, formatPirce, helper, readFileSynk, Twice];
all.formatPrice();
try { (made as any) = 5; } catch (error) { console.log(all.made, String(error)); }
Object.freeze([0] as any)[0] = 1;`,
  });
  expect(stdout).toBe("1 TypeError: Assignment to constant variable.\n");
  expectAll(told, [
    "`main.ts` has not finished, since the imports form a cycle.",
    "`LIMIT` is a live view of `LIMIT` in the main file, not a copy. That has no value yet.",
    "Write `import { formatPrice }`, with braces.",
    "has no export `formatPirce`, and as CommonJS that gives `undefined` and no error. Did you mean `formatPrice`?",
    "Line 4 of lib.ts declares `helper`, but does not export it",
    "Did you mean `readFileSync`?",
    "A module's object is a live view of its exports, so there too `made` is `1`.",
    "is strict only if tsconfig.json sets `strict`.",
  ]);
  expect(told).not.toMatch(/Unrecorded|`Twice` is a live view|no export `(?:made|LIMIT)`/);
});

test("namespaces, casts, refused writes, elements and stale closures", async () => {
  const { told } = await run({
    "main.ts": `"use strict";
namespace Store { export let count = 0; let own = 0; export function add() { count++; own++; } }
namespace Store { export function reset() { count = 0; } }
Store.add(); Store.reset();
const user = { tags: { list: [1] } }, alias = user as object;
(user as any).tags!.size = 1;
const frozen: any = Object.freeze({ a: 1 }), closed: any = Object.seal({ a: 1 }), fixed: any = { get a() { return 1; } };
try { frozen.a = 2; } catch {}
try { closed.b = 2; } catch {}
try { fixed.a = 2; } catch {}
try { closed.a = (1n as any) + 1; } catch {}
const element = { $$typeof: Symbol.for("react.element"), type: "b", key: null, props: {}, _store: {} };
let kept: any;
function Counter(count: number) { kept ??= () => count; return kept(); }
Counter(0); Counter(1);
try { using a = { [Symbol.dispose]() { throw new Error("a"); } }; throw new Error("b"); } catch {}`,
  });
  expectAll(told, [
    "`Store.count` is now `1` (it was `0`).",
    "`Store.count` is now `0` (it was `1`).",
    "`own` in the namespace `Store` is now `1`",
    "`alias` gets a copy of the reference in `user`.",
    "`user.tags.size` is now `1`",
    "`frozen` is frozen, so the assignment cannot be made.",
    "`closed` cannot be given new properties, so",
    "`fixed` has only a getter for this property, so",
    "`ReactElement { type: 'b', key: null, props: {} }`",
    "The call of `Counter` that is running now has another `count`, which is `1`.",
    "A disposal failed while another error was on its way.",
  ]);
  expect(told.match(/cannot be made/g)).toHaveLength(3);
  expect(told).not.toMatch(/Unrecorded|setter|as any|_store/);
});

test("a suite whose hook fails is named, with the tests that it cancels", async () => {
  const { told, trace } = await run({
    "a.test.ts": `import { before, describe, it } from "node:test";
describe("cart", () => { before(() => { throw new Error("no shop"); }); it("adds", () => {}); });`,
  });
  expect(told).toContain("`describe` calls the function on line 2");
  expect(trace.suite.cases.map(({ name, outcome }) => [name, outcome])).toEqual([
    ["cart > adds", "errored"],
    ["cart", "errored"],
  ]);
});

test("JavaScript that was written for tsx is told how to run", async () => {
  const lib = {
    "lib.ts": "export const n = 1;",
    "tsconfig.json": `{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }`,
  };
  const required = await run({ ...lib, "main.js": `try { require("./nothing"); } catch {}\nrequire("./lib");` });
  expect(required.told.match(/add `--language jsx`/g)).toHaveLength(1);
  expect((await run({ ...lib, "main.mjs": `import "@/lib";` })).stderr).toMatch(/as tsx does, add --language jsx\n$/);
  expect((await run({ "main.js": "const a = <b />;" })).stderr).toContain("if this is JSX, add --language jsx");
});
