import { beforeAll, expect, test } from "vitest";
import { why } from "../../src/explain/history.ts";
import { sharingOf } from "../../src/explain/holders.ts";
import { toText } from "../../src/explain/sentence.ts";
import { story } from "../../src/explain/story.ts";
import { tell } from "../../src/explain/tell.ts";
import { pictureOf } from "../../src/export/picture.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { recordJs } from "../record/javascript/support.ts";

const SOURCE = `const head = { value: 1, next: { value: 2, next: { value: 3, next: null } } };
const second = head.next;
const options = { value: 9, a: { a: 1 } };
const grid = Array(2).fill([]);
const bytes = new Uint8Array(4), low = bytes.subarray(0, 2), high = bytes.subarray(2);
const late = []; for (var i = 0; i < 2; i++) late.push(() => i);
late[0]();
for (var j = 0; j < 2; j++) [1].forEach(() => j);
[...{ *[Symbol.iterator]() {} }];
const counts = Array.from({ length: 40 }, (_, index) => index);`;

let trace: Trace;
beforeAll(async () => {
  ({ trace } = await recordJs(SOURCE));
});

const said = (text: string, weights = ["change", "surprise"]) =>
  [...trace.events()]
    .map((event) => tell(trace, event))
    .filter(({ line, weight }) => SOURCE.split("\n")[line - 1]?.includes(text) && weights.includes(weight))
    .map(({ sentence }) => toText(sentence));

test("plain objects go by labels only as the links of a chain", () => {
  expect(said("const second")[0]).toContain("`second` now names `Object 2`.");
  expect(pictureOf(trace, 2, "light").svg).toContain("→ Object 2<");
  expect(pictureOf(trace, 2, "light", { shapes: "boxes" }).svg).toContain(">Object 2<");
  expect(said("const options")[0]).toContain("`{ value: 9, a: { a: 1 } }`");
});

test("an array that is filled as it is made is told once", () => {
  expect(said("const grid")).toEqual([expect.stringContaining("`grid[0]` and `grid[1]` are one array")]);
});

test("why names the views that overlap a view", () => {
  const { state, value, path } = why(trace, "low");
  expect(sharingOf(state, value, path)!.caveats.map(toText)).toEqual(["As a view, it shares bytes with `bytes`."]);
});

test("a loop's var is marked where a function reads it after its turn", () => {
  expect(said("var i", ["surprise"])).toEqual([expect.stringContaining("one variable for all turns")]);
  expect(said("var j", ["surprise"])).toEqual([]);
});

test("a method under a well-known symbol has its name", () => {
  expect(said("Symbol.iterator").join(" ")).toContain("`[Symbol.iterator]` is called");
});

test("after a fold the story is not back in a callback that called nothing", () => {
  const passages = [...story(trace)];
  const next = passages[passages.findLastIndex(({ kind }) => kind === "fold") + 1];
  expect(next).toMatchObject({ kind: "line", line: 10, isResumed: false });
});

test("plain objects go by labels as the nodes of a tree of arrays", async () => {
  const { trace: tree } = await recordJs(`const root = { name: "a", children: [{ name: "b", children: [] }] };
root.children[0].children.push({ name: "c" });
const inner = root.children[0];
const leaf = inner.children[0];
const order = { id: 1, lines: [{ id: 2 }] }, other = { id: 3, lines: [] };`);
  const texts = [...tree.events()].filter(({ op }) => op === "bind").map((each) => toText(tell(tree, each).sentence));
  expect(texts.join(" ")).toContain("`inner` now names `Object 'b'`.");
  expect(texts.join(" ")).toContain("`leaf` now names `Object 'c'`.");
  expect(texts.join(" ")).toContain("`{ id: 1, lines: [ { id: 2 } ] }`");
});

test("a loop's body is not drawn until it runs", async () => {
  const { trace: loop } = await recordJs("let n = 2;\nwhile (n > 0) {\n  const less = n - 1;\n  n = less;\n}");
  const steps = Array.from({ length: loop.stepCount }, (_, index) => index + 1);
  const drawn = steps.filter((step) => />block/.test(pictureOf(loop, step, "light").svg));
  expect(drawn.map((step) => loop.site(loop.siteAt(step)).line).filter((line) => line < 4)).toEqual([3, 3]);
});
