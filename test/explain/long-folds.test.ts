// In a long run a fold does not word every event. Each program has surprises that come once, deep inside a loop.
import { expect, test } from "vitest";
import { story } from "../../src/explain/story.ts";
import { slow } from "../support/quick.ts";
import { missedByScreen } from "../support/screen.ts";
import { need } from "../support/tools.ts";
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
  rows, row = [], {}
  for i in range(81):
      row = {} if i != 40 else row
      row["n"] = i  # !
      rows.append(row)
  grid = [[0] * 81] * 2
  for i in range(81):
      grid[0][i] = int(i > 8)  # !
`;

const ARRAYS = `
  for _ in range(4500): pass
  import numpy as np, pandas as pd, queue
  class Grid(np.ndarray): pass
  whole, table, grid = np.arange(4), pd.DataFrame({"a": [1, 2]}), np.arange(4).view(Grid)
  data = bytearray(2)
  def loop():
      for i in range(41):
          part = whole[:2] if i == 20 else whole[[0, 1]]  # !
          part[0] = i + 10  # !
          part = None
          index = [0] if i == 20 else slice(1)
          whole[index][0] = i  # !
  loop()
  for i in range(41):
      column = table["a"] if i == 20 else pd.Series([1])  # !
      column = None
  for i in range(41):
      rows = table[:1] if i == 20 else table.copy()  # !
      rows = None
  for i in range(41):
      cells = grid[:1] if i == 20 else grid.copy()  # !
      cells = None
  for i in range(41):
      window = memoryview(data if i == 20 else bytearray(2))
      window[0] = i  # !
  jobs = queue.SimpleQueue()
  for i in range(41):
      mine = jobs if i == 20 else queue.SimpleQueue()  # !
      mine = None
`;

const JAVASCRIPT = `
  for (let i = 0; i < 4500; i++) {}
  const late = (usual, odd) => Array.from({ length: 81 }, (_, i) => (i === 40 ? odd : usual));
  const texts = late("a", "1"), loose = late(2, "1"), shared = [];
  const cells = texts.map((_, i) => (i === 40 ? shared : [i])), grid = [shared], sparse = [];
  const bytes = new Uint8Array(4), table = {};
  for (let i = 0; i < 81; i++) {
    if (texts[i] === 1) {} // !
    if (loose[i] == 1) {} // !
    if (cells[i] === [[-1], []][+(i === 40)]) {} // !
    grid.push(cells[i]); // !
    sparse[i < 40 ? i : i + 1] = 0; // !
    const part = i === 40 ? bytes.subarray(1) : bytes.slice(1); // !
    cells[i].push(0); // !
    table[i === 40 ? table : "k"] = i; // !
    const sorted = [3, i === 40 ? 10 : 1].sort(); // !
  }
`;

test.each([
  ["main.py", PYTHON],
  ["main.js", JAVASCRIPT],
  ["arrays.py", ARRAYS],
])("no fold of %s hides a surprise that rests on a value alone", async (name, source) => {
  if (source === ARRAYS) slow("importing pandas");
  const trace = await traceOf({ [name]: source }, source === ARRAYS ? { python: need("pandas") } : undefined);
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
