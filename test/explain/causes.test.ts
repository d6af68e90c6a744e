// Sentences that are true without their cause, but miss the point.
import { beforeAll, expect, test } from "vitest";
import { overview } from "../../src/explain/overview.ts";
import { need } from "../support/tools.ts";
import { sentencesOf, traceOf } from "./support.ts";

const MAIN = `
  import functools, limits
  @functools.lru_cache
  def settings(): return {}
  first = settings()
  second = settings()
  data = bytearray(b"a"); view = memoryview(data)
  view[0] = 65
  nothing = [].sort(); pair = ([1], 2)
  try: nothing[0]
  except TypeError: pass
  try: pair[0] += [2]
  except TypeError: pass
  try: pair[1] += 1
  except TypeError: pass
  for word in ["a"]:
      word.upper()
  word.upper()
  row = []; grid = twin = [0]
  grid[0] = row
  grid.pop()
  limits.most()
  limits.MOST = 4
  limits.most()
`;

let said: Awaited<ReturnType<typeof sentencesOf>>;
beforeAll(async () => {
  said = await sentencesOf({ "limits.py": "MOST = 3\ndef most(): return MOST", "main.py": MAIN });
});

test("a cache is named when it answers, and only then", () => {
  expect(said(4, "bind").join()).not.toContain("cache");
  expect(said(5, "bind").join()).toContain("`settings` did not run: its cache handed back");
});

test("a write through a memoryview names the view", () => {
  expect(said(7, "mutate").join()).toContain("! `view` is a view of `data`, so `data` is now");
});

test("an item of None and += inside a tuple get their causes", async () => {
  // Before 3.11 an error has no columns, and so no expression.
  const exact = await sentencesOf({ "limits.py": "def most(): pass", "main.py": MAIN }, { python: need("python3") });
  expect(exact(9, "raise").join()).toContain("`nothing` is `None`, which has no items.");
  expect(exact(11, "raise").join()).toContain("`+=` first changes the list in place");
  expect(exact(13, "raise").join()).toMatch(/item assignment`\.$/);
});

test("assigning to a loop's variable is not offered as a way to change its list", () => {
  expect(said(16, "note").join()).toContain("Even that changes only `word`");
  expect(said(17, "note").join()).toMatch(/write `word = word.upper\(\)`\.$/);
});

test("of two lists in one telling, each 'same list' says which", () => {
  expect(said(19, "mutate").join()).toContain("same list as `row`, not a copy. `twin` is the same list as `grid`, so");
});

test("a removal says that nothing is left", () => {
  expect(said(20, "mutate").join()).toContain("from the list, making it `[]`.");
});

test("an imported module's constant is no surprise until other code sets it", () => {
  expect(said(2, "read", "limits.py").map((text) => text.startsWith("!"))).toEqual([false, true]);
});

test("a thread that starts after another has ended has a number of its own", async () => {
  const told = await sentencesOf(
    `
    import threading, time
    def work(): pass
    for _ in range(3):
        thread = threading.Thread(target=work)
        thread.start(); thread.join(); time.sleep(0.01)
    `,
    { python: need("python3") },
  );
  expect(told(2, "call").map((text) => /thread \d/.exec(text)?.[0])).toEqual(["thread 1", "thread 2", "thread 3"]);
});

test("an overview gives the next node by its label", async () => {
  const trace = await traceOf(`
    class Node:
        def __init__(self, value, next): self.value, self.next = value, next
    head = Node(1, Node(2, Node(3, None)))
  `);
  const { variables } = overview(trace.stateAt(trace.stepCount), { scopes: 9, objects: 9, width: 100 }).scopes[0]!;
  expect(variables.find(({ name }) => name === "head")?.text).toBe("<Node value=1, next=Node 2>");
});
