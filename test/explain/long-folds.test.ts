// In a long run a fold does not word every event. Each program has surprises that come once, deep inside a loop.
import { expect, test } from "vitest";
import { story } from "../../src/explain/story.ts";
import { missedByScreen } from "../support/screen.ts";
import { dedent, traceOf } from "./support.ts";

const PYTHON = `
  from functools import cache
  for _ in range(1900): pass
  def late(usual, odd): return [usual] * 40 + [odd] + [usual] * 40
  class Box:
      size = 1
      def grow(self):
          self.n = object  # !
  class Plain: pass
  @cache
  def table(n): return [n]
  def helper(): pass
  def use():
      return helper  # !
  def clip(n):
      n = min(n, 5)  # !
  def local():
      hidden = 1  # !
  shared, one, boxes = [], Box(), [Box() for _ in range(81)]
  boxes[40] = two = one
  table(0)
  texts, numbers, cells = late("a", "1"), late(1.5, float("nan")), [[i] for i in range(81)]
  cells[40] = shared
  for i in range(81):
      if texts[i] == 1: pass  # !
      if numbers[i] == 2.5: pass  # !
      if cells[i] is [None, []][i == 40]: pass
      pair = [cells[i], cells[i + 1 if i < 40 else i - (i > 40)]]  # !
      pair = None
      cell = cells[i]  # !
      cell = None  # !
      boxes[i].grow()
      result = table(0 if i == 40 else i + 1)  # !
      result = None
      helper = 1 if i == 40 else Plain
      use()
      limit = 9 if i == 40 else 3
      clip(limit)
      if i == 40: hidden = 0
      local()
      if i == 40: del hidden
`;

const JAVASCRIPT = `
  for (let i = 0; i < 4500; i++) {}
  const late = (usual, odd) => Array.from({ length: 81 }, (_, i) => (i === 40 ? odd : usual));
  const texts = late("a", "1"), loose = late(2, "1"), shared = [];
  const cells = texts.map((_, i) => (i === 40 ? shared : [i])), grid = [shared], sparse = [];
  const bytes = new Uint8Array(4);
  for (let i = 0; i < 81; i++) {
    if (texts[i] === 1) {} // !
    if (loose[i] == 1) {} // !
    if (cells[i] === [[-1], []][+(i === 40)]) {} // !
    grid.push(cells[i]); // !
    sparse[i < 40 ? i : i + 1] = 0; // !
    const part = i === 40 ? bytes.subarray(1) : bytes.slice(1); // !
    cells[i].push(0); // !
  }
`;

test.each([
  ["main.py", PYTHON],
  ["main.js", JAVASCRIPT],
])("no fold of %s hides a surprise that rests on a value alone", async (name, source) => {
  const trace = await traceOf({ [name]: source });
  expect(trace.stepCount).toBeGreaterThan(5000);
  const passages = [...story(trace)];
  const surprises = passages.flatMap((each) => (each.kind === "event" && each.weight === "surprise" ? each.line : []));
  const marked = dedent(source)
    .split("\n")
    .flatMap((line, index) => (line.endsWith("!") ? index + 1 : []));
  expect(marked.filter((line) => !surprises.includes(line))).toEqual([]);
  expect(passages.length).toBeLessThan(1000);
  expect(missedByScreen(trace)).toEqual([]);
});
