import { describe, expect, test } from "vitest";
import { draw, refold, unfold, type View } from "../../src/diagram/index.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { type Program, recordSource } from "../support/record.ts";
import { faultsAt, flatten, layoutAt, linesAt, stepAt } from "./support.ts";

/** Records a program, and checks the geometry of its first steps on the way. */
async function record(program: Program) {
  const { trace } = await recordSource(program, ANY_PYTHON);
  for (let step = 0; step <= Math.min(trace.stepCount, 40); step++)
    expect(faultsAt(trace, step), `step ${step}`).toEqual([]);
  return trace;
}

const objectsAt = (trace: Trace, step = trace.stepCount, view: View = {}) =>
  layoutAt(trace, step, view).boxes.filter(({ box }) => box.kind === "object" && box.colour !== "class");
const foldsAt = (trace: Trace, step: number, view: View = {}) =>
  flatten(draw(trace, step, view).outline).flatMap(({ fold }) => fold ?? []);

const CART = `def make_cart(items):
    def add(item):
        items.append(item)
        return len(items)
    return add
basket = ["tea"]
add = make_cart(basket)
add("jam")
`;

describe("scopes", () => {
  test("a closure's scope is kept, and the lookup passes through it", async () => {
    const trace = await record(CART);
    expect(linesAt(trace, stepAt(trace, 3))).toEqual([
      "Scopes",
      "Built-in, len",
      "Global, waiting at line 8, inside Built-in",
      "make_cart: function (items)",
      "basket: refers to list (object 1)",
      "add: refers to function (object 2)",
      "make_cart, returned, kept by add, inside Global, items found",
      "items: refers to list (object 1)",
      "add, running, inside make_cart, items not here",
      "item: 'jam'",
      "Objects",
      "list (object 1), 2 references, changed, shared by basket in Global; items in make_cart",
      "item 0: 'tea'",
      "item 1: 'jam', new",
      "function (object 2), 1 reference, keeps make_cart",
      "add(item)",
    ]);
    expect(linesAt(trace, stepAt(trace, 3), { lookup: 0 }).join()).not.toContain("found");
    const step = stepAt(trace, 4);
    const read = [...trace.events(step, step)].find((event) => event.op === "read" && !event.scope);
    expect(linesAt(trace, step, { lookup: read && "site" in read ? read.site : 0 })).toContain(
      "Built-in, len, len found",
    );
  });

  test("a call that has just returned shows its value, and what ended with it", async () => {
    const trace = await record("def f():\n    scratch = [1]\n    return 7\nf()\nx = 1\n");
    const step = stepAt(trace, 3) + 1;
    expect(linesAt(trace, step)).toEqual(
      expect.arrayContaining(["f, returned, inside Global", "returns: 7", "list (object 1), 0 references, freed"]),
    );
    expect(linesAt(trace).join()).not.toMatch(/returned|list/);
  });

  test("a paused generator keeps its place and its variables", async () => {
    const trace = await record("def count():\n    n = 1\n    yield n\ng = count()\nnext(g)\nx = 0\n");
    expect(linesAt(trace)).toEqual(
      expect.arrayContaining(["count, paused, inside Global", "n: 1", "frame: refers to count"]),
    );
    expect(linesAt(trace, stepAt(trace, 3) + 1)).toContain("yields: 1");
  });

  test("a coroutine that only the event loop holds is shown as paused", async () => {
    const job = "async def job(name):\n    await asyncio.sleep(0)\n    print(name)\n";
    const main = "async def main():\n    await asyncio.gather(job('a'), job('b'))\n";
    const trace = await record(`import asyncio\n${job}${main}asyncio.run(main())\n`);
    expect(linesAt(trace, stepAt(trace, 3))).toEqual(
      expect.arrayContaining(["job, paused, inside Global", "name: 'a'"]),
    );
  });

  test("a local without a value ends the lookup", async () => {
    const trace = await record("n = 1\ndef f():\n    n += 1\nf()\n");
    expect(linesAt(trace, stepAt(trace, 3))).toEqual(
      expect.arrayContaining(["f, running, inside Global, UnboundLocalError raised, n no value", "n: no value"]),
    );
  });

  test("a module is a scope that a variable can hold", async () => {
    const trace = await record({ files: { "config.py": "debug = True\n", "main.py": "import config\n" } });
    expect(linesAt(trace).join("\n")).toMatch(/config: refers to config.*\nconfig, module\ndebug: True/);
  });

  test("an attribute's lookup runs along the classes", async () => {
    const trace = await record("class A:\n    legs = 2\nclass B(A): pass\nb = B()\nb.legs\n");
    const hops = layoutAt(trace, trace.stepCount).arrows.filter(({ kind }) => kind === "lookup");
    expect(hops.map(({ to }) => to.box.title.at(-1)!.text)).toEqual(["B", "A"]);
    expect(linesAt(trace)).toContain(
      "class A (object 1), legs found, shared by A in Global; base in class B (object 2)",
    );
  });
});

describe("changes", () => {
  test("a rebinding moves an arrow, and a mutation changes a cell", async () => {
    const trace = await record("a = b = [1]\nb[0] = 2\nb = [3]\ndel a\n");
    expect(linesAt(trace, 2)).toEqual(
      expect.arrayContaining(["b: refers to list (object 1)", "item 0: 2, changed, was 1"]),
    );
    expect(linesAt(trace, 3)).toContain("b: refers to list (object 2), rebound, was list (object 1)");
    expect([2, 3].map((step) => draw(trace, step).svg.includes('data-arrow="old"'))).toEqual([false, true]);
    expect(linesAt(trace, 4)).toEqual(
      expect.arrayContaining(["a: deleted, was list (object 1)", "list (object 1), 0 references, freed"]),
    );
  });

  test("an insertion marks the new element alone", async () => {
    const trace = await record("a = [1, 2]\na.insert(0, 0)\na.pop()\n");
    expect(linesAt(trace, 2).slice(-3)).toEqual(["item 0: 0, new", "item 1: 1", "item 2: 2"]);
    expect(linesAt(trace, 3)).toContain("list (object 1), 1 reference, 1 removed");
  });

  test("a cycle that nothing reaches says so until it is collected", async () => {
    const trace = await record("import gc\na = []\na.append(a)\ndel a\nx = 1\ngc.collect()\ny = 1\n");
    expect(linesAt(trace, stepAt(trace, 5))).toContain("list (object 1), 1 reference, cycle: no name reaches it");
    expect(linesAt(trace)).not.toContain("Objects");
  });

  test("a cycle that is being returned is not called lost", async () => {
    const trace = await record(
      "def ring():\n    a = []\n    a.append(a)\n    return a\ndef use(x): pass\nuse(ring())\n",
    );
    expect(linesAt(trace, stepAt(trace, 4) + 1)).toContain("returns: refers to list (object 1)");
    expect(linesAt(trace, stepAt(trace, 4) + 1).join()).not.toContain("no name");
  });

  test("a swap, a walk along a list and a lookup move no box", async () => {
    const trace = await record("a, b = [1], [2, [3, [4, None]]]\nc = b\nc = c[1]\nc = c[1]\na, b = b, a\na\n");
    const places = (step: number) => draw(trace, step).boxes.map(({ node, x, y }) => [node, x, y]);
    for (let step = 3; step <= 6; step++) expect(places(step)).toEqual(places(2));
  });

  test("a store that changes nothing marks nothing", async () => {
    const trace = await record("a = [1, {'k': 2}]\na[0] = 1\na[1]['k'] = 2\na = a\na[0] = 2\n");
    expect([2, 3, 4, 5].map((step) => linesAt(trace, step).join().includes("changed"))).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test("the focus is on what changed", async () => {
    const trace = await record("a = [[1], [2], [3]]\na[2].append(4)\n");
    const { x, y, width, height } = objectsAt(trace).at(-1)!;
    expect(draw(trace, 2).focus).toEqual({ x, y, width, height });
  });
});

describe("plain boxes", () => {
  const boxesOf = (trace: Trace) => objectsAt(trace, trace.stepCount, { shapes: "boxes" });
  const NODE = "class N:\n    def __init__(s, a=None, b=None): s.a, s.b = a, b\n";

  test("a doubly linked list is one row, whatever else points into it", async () => {
    const trace = await record(
      `${NODE}head = tail = N()\nfor _ in range(3):\n    tail.b = N(tail)\n    tail = tail.b\n`,
    );
    const nodes = boxesOf(trace);
    expect(nodes.map(({ column }) => column)).toEqual([1, 2, 3, 4]);
    expect(new Set(nodes.map(({ y }) => y)).size).toBe(1);
  });

  test("a tree built from its leaves has a column for each level", async () => {
    const trace = await record(`${NODE}left = N(N(), N())\nright = N(N())\nroot = N(left, right)\n`);
    expect(boxesOf(trace).map(({ column }) => column)).toEqual([1, 2, 2, 3, 3, 3]);
  });

  test("a list of lists is a grid", async () => {
    const rows = boxesOf(await record("grid = [[1, 2], [3, 4], [5, 6]]\n")).slice(1);
    expect(rows.map(({ cells }) => cells.map(({ slot }) => slot.text).join(""))).toEqual(["12", "34", "56"]);
    expect(new Set(rows.map(({ x, cells }) => `${x} ${cells.map((cell) => [cell.x, cell.y])}`)).size).toBe(1);
  });
});

describe("folds", () => {
  test("a long container keeps what changed in view, and opens on demand", async () => {
    const trace = await record(
      "a = list(range(100))\na[50] = -1\ndel a\nd = dict.fromkeys(range(99))\nd[40] = []\nd[40].append(1)\n",
    );
    expect(linesAt(trace, 2).slice(-5, -2)).toEqual([
      "44 more, folded",
      "item 50: -1, changed, was 50",
      "47 more, folded",
    ]);
    const [fold] = foldsAt(trace, 2);
    const open = unfold({}, fold!);
    expect(linesAt(trace, 2, open)).toContain("item 35: 35");
    expect(draw(trace, 2, refold(open, fold!))).toEqual(draw(trace, 2));
    expect(linesAt(trace, 5)).toContain("40: refers to list (object 2), changed, was None");
    expect(linesAt(trace, 6)).toContain("40: refers to list (object 2), read");
  });

  test("a long chain folds, and a change deep inside it is still shown", async () => {
    const trace = await record(`h = None\nfor i in range(30): h = [i, h]\nh${"[1]".repeat(20)}[0] = 'x'\n`);
    expect(linesAt(trace)).toContain("item 0: 'x', changed, was 9");
    expect(linesAt(trace).join()).toContain("held out of view");
    const open = unfold({}, foldsAt(trace, trace.stepCount)[0]!);
    expect(objectsAt(trace, trace.stepCount, open).length).toBeGreaterThan(objectsAt(trace).length + 5);
  });

  test("a deep stack shows both of its ends", async () => {
    const trace = await record("def f(n):\n    if n: return f(n - 1)\n    pass\nf(50)\n");
    const step = stepAt(trace, 3);
    const values = (view: View) => linesAt(trace, step, view).filter((line) => /^n: |more/.test(line));
    expect(values({})).toEqual(["n: 50", "46 more scopes waiting", "n: 3", "n: 2", "n: 1", "n: 0"]);
    expect(values(unfold({}, foldsAt(trace, step)[0]!))).toContain("36 more scopes waiting");
  });
});

describe("views", () => {
  test("plain values as objects show which names share one", async () => {
    const trace = await record("a = 'tea' * 9\nb = a\nc = ''.join(['tea'] * 9)\n");
    const lines = linesAt(trace, 3, { plain: "objects" });
    expect(lines).toEqual(expect.arrayContaining(["b: refers to str (object 1)", "c: refers to str (object 2), new"]));
  });

  test("hiding code keeps the scopes that it holds, and a variable can be hidden", async () => {
    const trace = await record(CART);
    const lines = linesAt(trace, trace.stepCount, { hideCode: true }).join();
    expect(lines).not.toContain("function");
    expect(lines).toContain("kept by add");
    const { variable } = flatten(draw(trace, trace.stepCount).outline).find(({ name }) => name === "basket")!;
    expect(linesAt(trace, trace.stepCount, { hidden: [variable!] }).join()).not.toContain("basket");
  });

  test("a view from a damaged link draws the default, and a step that is not there is refused", async () => {
    const trace = await record("a = list(range(99))\n");
    const damaged = { hidden: 5, unfolded: { "items 2": "x" }, selected: { node: 1e9 }, lookup: -1 };
    expect(draw(trace, 1, damaged as unknown as View)).toEqual(draw(trace, 1));
    expect(() => draw(trace, 2)).toThrow("there is no step 2: the trace has 1");
  });
});
