import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { draw, PALETTES, type View } from "../../src/diagram/index.ts";
import { subscriptsIn } from "../../src/diagram/subscripts.ts";
import { proseWidth, TAG_SIZE } from "../../src/diagram/text.ts";
import { caption, litSite } from "../../src/explain/spotlight.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";
import { recordSource } from "../support/record.ts";
import { faultsAt, field, flatten, layoutAt, linesAt, plain, ref, Script, stepAt } from "./support.ts";

const PROGRAMS = readFileSync(new URL("programs.md", import.meta.url), "utf8");
const SOURCES = new Map(
  [...PROGRAMS.matchAll(/^## (.*)\n\n```text\n([^]*?)^```$/gm)].map(([, name, code]) => [name!, code!]),
);
const runs = new Map<string, Promise<Trace>>();

function run(name: string, source = SOURCES.get(name)!) {
  slow("a recorded program's pictures");
  const options = name.endsWith(".py") ? ANY_PYTHON : {};
  if (!runs.has(name))
    runs.set(
      name,
      recordSource({ files: { [name]: source } }, options).then(({ trace }) => trace),
    );
  return runs.get(name)!;
}

/** The lines under "Shapes", without the numbers of objects. */
const shapesAt = (trace: Trace, step = trace.stepCount, view: View = {}) =>
  flatten(draw(trace, step, view).outline.find(({ text }) => text === "Shapes")?.children ?? []).map(({ text }) =>
    text.replace(/ \(object \d+\)/g, ""),
  );

/** The nodes of chains and trees, by their first values. */
const nodesAt = (trace: Trace, step = trace.stepCount) =>
  new Map(layoutAt(trace, step).lattices.flatMap(({ nodes }) => nodes.map((node) => [node.box.slots[0]?.text, node])));

const tagsAt = (trace: Trace, step: number) => layoutAt(trace, step).badges.flatMap(({ marker }) => marker?.text ?? []);
const readAt = (trace: Trace, step: number) => linesAt(trace, step).filter((line) => line.endsWith(", read"));

/** The steps at which an object stands elsewhere than at the step before, and those that do not fit a slide. */
function survey(trace: Trace, first = 1, last = trace.stepCount) {
  const moves: number[] = [];
  const misfits: number[] = [];
  let before = new Map<number, string>();
  for (let step = first; step <= last; step++) {
    const { width, height, boxes } = layoutAt(trace, step);
    const isFolded = boxes.some(({ box }) => box.fold ?? box.slots.some(({ fold }) => fold));
    if (width > 1000 || height > 660 || isFolded) misfits.push(step);
    const objects = boxes.filter(({ box }) => box.node && !box.slots.some(({ variable }) => variable));
    const places = new Map(objects.map(({ box, x, y }) => [box.node, `${x} ${y}`]));
    if ([...places].some(([node, place]) => (before.get(node) ?? place) !== place)) moves.push(step);
    before = places;
  }
  return { moves, misfits };
}

/** Each of these has one step that rearranges a tree. */
const REARRANGED = ["del.py", "bfs.js", "remove.py"];

test.each([...SOURCES.keys()])("every picture of %s fits a slide, and nothing moves without cause", async (name) => {
  const trace = await run(name);
  const { moves, misfits } = survey(trace);
  expect(misfits).toEqual([]);
  expect(moves).toHaveLength(REARRANGED.includes(name) ? 1 : 0);
  for (const share of [0.5, 0.8]) expect(faultsAt(trace, Math.round(share * trace.stepCount))).toEqual([]);
});

describe("chains", () => {
  test("a reversal turns the arrows round, and the variables are tags", async () => {
    const trace = await run("reverse.py");
    const nodes = nodesAt(trace);
    expect([...nodes.keys()].sort((a, b) => nodes.get(a)!.x - nodes.get(b)!.x)).toEqual(["1", "2", "3", "4", "5"]);
    expect(shapesAt(trace).slice(0, 3)).toEqual([
      "Chain of 5 nodes, linked by next",
      "Node 5, value 5, held by head",
      "Node 4, value 4",
    ]);
    expect(tagsAt(trace, stepAt(trace, 11))).toEqual(["head", "head", "prev", "curr"]);
  });

  test("a tag's arrow is drawn when it is set, chosen or pointed at, and always among plain boxes", async () => {
    const trace = await run("reverse.py");
    const step = stepAt(trace, 11);
    const curr = { node: trace.stateAt(step).frame()!.scope, name: "curr" };
    const arrows = (at: number, view: View) =>
      layoutAt(trace, at, view).arrows.flatMap(({ cell, kind }) =>
        kind === "reference" && cell?.slot.variable ? [cell.slot.label] : [],
      );
    expect(arrows(step, {})).toEqual([]);
    expect(arrows(step + 1, {})).toEqual(["prev"]);
    expect(arrows(step, { selected: curr })).toEqual(["curr"]);
    expect(arrows(step, { pointed: curr })).toEqual(["curr"]);
    expect(arrows(step, { shapes: "boxes" })).toEqual(["Node", "reverse", "head", "head", "prev", "curr"]);
    expect(shapesAt(trace, step, { shapes: "boxes" })).toEqual([]);
  });

  test("links both ways, a ring, a merge and a C list are all chains", async () => {
    expect(shapesAt(await run("dll.py")).slice(0, 2)).toEqual([
      "Chain of 4 nodes, linked by next, and back by prev",
      "Node 10, data 10, held by d.head",
    ]);
    const ring = await run("ring.py");
    expect(shapesAt(ring, stepAt(ring, 14))[0]).toBe("Ring of 6 nodes, linked by next");
    const merged = nodesAt(await run("mergelists.py"));
    expect(["4", "6", "9", "2", "3"].map((value) => merged.get(value)!.y === merged.get("1")!.y)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    const inC = await run("rev.c");
    expect(shapesAt(inC, stepAt(inC, 13))[0]).toBe("Chain of 4 nodes, linked by next");
  });

  test("a pointer in a struct that is stored in place is tagged with the way to it", async () => {
    const types = "struct N { int v; struct N *next; };\nstruct Q { struct N *head; };\n";
    const push = "struct N *n = malloc(sizeof *n); n->v = i; n->next = q.head; q.head = n;";
    const main = `int main(void) {\nstruct Q q = {0};\nfor (int i = 0; i < 3; i++) { ${push} }\nreturn 0;\n}\n`;
    const trace = await run("queue.c", `#include <stdlib.h>\n${types}${main}`);
    expect(tagsAt(trace, stepAt(trace, 7) - 1)).toContain("q.head");
  });

  test("a long run is planned by stretches, and a step looks the same however it was reached", () => {
    const grow = () => {
      const script = new Script();
      const nodes = [1, 2, 3, 4].map((value) =>
        script.object("instance", "N", [field("v", plain(value)), field("on", plain("None"))]),
      );
      nodes.forEach((node, index) => script.bind(`n${index}`, ref(node)));
      for (let turn = 0; turn < 2000; turn++) {
        script.step();
        script.mutate(nodes[turn % 4]!, [field("on", ref(nodes[(turn + 1) % 4]!))]);
      }
      return script.end();
    };
    const trace = grow();
    expect(survey(trace, 1740, 1760)).toEqual({ moves: [], misfits: [] });
    expect(shapesAt(trace)[0]).toBe("Ring of 4 nodes, linked by on");
    expect(draw(trace, 1755).svg).toBe(draw(grow(), 1755).svg);
  });
});

describe("trees", () => {
  test("a tree hangs down, with an only child on its own side", async () => {
    const trace = await run("bst.py");
    const nodes = nodesAt(trace);
    const way = (from: number, to: number) =>
      (["x", "y"] as const).map((axis) => Math.sign(nodes.get(`${to}`)![axis] - nodes.get(`${from}`)![axis]));
    expect([way(50, 30), way(50, 70), way(20, 10), way(60, 65)].join(" ")).toBe("-1,1 1,1 -1,1 1,1");
    expect(shapesAt(trace).slice(0, 6)).toEqual([
      "Tree of 10 nodes, linked by left and right",
      "root: Node 50, key 50, held by root",
      "left: Node 30, key 30",
      "left: Node 20, key 20",
      "left: Node 10, key 10, a leaf",
      "right: None",
    ]);
  });

  test("children in a list keep their order, and a parent field leads back", async () => {
    const trace = await run("family.py");
    expect(shapesAt(trace)[0]).toBe("Tree of 7 nodes, linked by children, and back by parent");
    const xs = ["'usr'", "'etc'", "'tmp'"].map((name) => nodesAt(trace).get(name)!.x);
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  });

  test("a tree that leans to one side is no chain, and a rotation moves its nodes once", async () => {
    const node = "class N:\n    def __init__(s, k, b=None): s.k, s.a, s.b = k, None, b\n";
    const trace = await run("rotate.py", `${node}x = N(1, N(2, N(3)))\ny = x.b\nx.b = y.a\ny.a = x\nx = y\n`);
    expect(shapesAt(trace, stepAt(trace, 4))[0]).toBe("Tree of 3 nodes, linked by a and b");
    expect(survey(trace).moves).toEqual([stepAt(trace, 6)]);
  });
});

describe("tables", () => {
  test("distinct rows make a grid, and a repeated row never does", async () => {
    const trace = await run("grid.py");
    expect(shapesAt(trace, stepAt(trace, 4))).toEqual([
      "Grid of 3 rows, in list",
      "row 0: 1, 0, 0",
      "row 1: 0, 0, 0",
      "row 2: 0, 0, 0",
    ]);
    const { arrows, boxes } = layoutAt(trace, trace.stepCount);
    expect(arrows.filter(({ cell }) => cell?.slot.kind === "item").map(({ to }) => to.box.status[0]!.text)).toEqual(
      Array(3).fill("3 refs"),
    );
    const rows = boxes.filter(({ box }) => box.form === "row").slice(-5);
    expect(new Set(rows.map(({ x, cells }) => cells.map((cell) => x + cell.x).join())).size).toBe(1);
    for (const { box } of rows) expect(draw(trace, trace.stepCount).svg).toContain(`data-node="${box.node}"`);
  });

  test("records make a table, whose other holders name its rows", async () => {
    const trace = await run("records.py");
    expect(shapesAt(trace)[0]).toBe("Table of 8 rows with the columns 'name', 'age', 'grade', in list");
    expect(shapesAt(trace)[3]).toBe("row 2: 'name' 'Cy', 'age' 18, 'grade' 95; 3 references; held by best");
    expect(draw(trace, trace.stepCount).svg).toMatch(/→ students\[2\].*→ \[6\] &#39;Gus/);
  });

  test("a graph is a row for each key, with or without weights", async () => {
    expect(shapesAt(await run("graph.py")).slice(0, 2)).toEqual(["6 rows by key, in dict", "row 'A': 'B', 'C'"]);
    expect(shapesAt(await run("dijkstra.py"))[1]).toBe("row 'A': ('B', 4), ('C', 1)");
  });

  test("the rows of a growing set stay where they are", async () => {
    const trace = await run("set.py", "s = set()\nfor i in range(9): s.add((i, -i))\n");
    expect(shapesAt(trace)).toHaveLength(10);
    expect(survey(trace).moves).toEqual([]);
  });

  test("records that are sorted by hand stand still, and their list names them in its order", async () => {
    const trace = await run("insertion.js");
    expect(shapesAt(trace).slice(0, 2)).toEqual([
      "Table of 5 rows with the columns name, year, mark, whose order is in array",
      "Object: name 'Ada', year 2, mark 76; 2 references",
    ]);
    const list = layoutAt(trace, trace.stepCount).boxes.find(({ box }) => box.slots[4]?.mention)!;
    expect(list.box.slots.map(({ mention }) => mention).join(" ")).toBe("'Eve' 'Ben' 'Di' 'Ada' 'Cy'");
  });

  test("rows that look alike are told apart by more values, or else by arrows", async () => {
    const rows = '[{ a: "x", b: 1 }, { a: "x", b: 2 }, { a: "y", b: 3 }, { a: "y", b: 3 }]';
    const trace = await run("alike.js", `const q = ${rows};\n${"q.push(q.shift());\n".repeat(4)}`);
    const { boxes, arrows } = layoutAt(trace, trace.stepCount);
    const list = boxes.find(({ box }) => box.sort === "sequence")!;
    expect(list.box.slots.map(({ mention }) => mention)).toEqual(["('x', 1)", "('x', 2)", undefined, undefined]);
    expect(new Set(arrows.filter(({ from }) => from === list).map(({ to }) => to)).size).toBe(2);
  });

  test("a name that could mean two things never stands alone", async () => {
    const table = (name: string) => `const ${name} = [1, 2, 3, 4].map((n) => ({ n }));\n`;
    const chain = "const c = { v: 7, on: { v: 7, on: { v: 8, on: null } } };\n";
    const trace = await run(
      "twice.js",
      `${table("a")}${table("b")}${chain}const picks = [a[0], b[0], c.on, c.on.on];\n`,
    );
    const picks = layoutAt(trace, trace.stepCount).boxes.find(({ box }) => box.slots[3]?.mention)!.box;
    expect(picks.slots.map(({ mention }) => mention)).toEqual(["a[0]", "b[0]", "Object 7 #2", "Object 8"]);
    expect(picks.notes).toEqual([]);
    expect(tagsAt(trace, trace.stepCount)).toEqual(["c", "picks[2]"]);
  });

  test("a hash table has a line for each chain, and an arrow for each link", async () => {
    const trace = await run("hash.py");
    expect(shapesAt(trace).slice(0, 4)).toEqual([
      "Chains linked by next, which start in list",
      "item 0: chain of 4 nodes",
      "Entry 'hen', key 'hen', value 7",
      "Entry 'gnu', key 'gnu', value 6",
    ]);
    const links = layoutAt(trace, trace.stepCount).arrows.filter(({ to }) => to.outer);
    expect(links.map(({ start, tip }) => start.y === tip.y && start.x < tip.x)).toEqual(Array(8).fill(true));
    const inC = await run("edges.c");
    expect(shapesAt(inC, stepAt(inC, 13))[0]).toMatch(/^Chains linked by next/);
    const unlink = await run("unlink.js");
    const steps = Array.from({ length: 14 }, (_, back) => unlink.stepCount - back);
    expect(steps.flatMap((step) => faultsAt(unlink, step))).toEqual([]);
  });

  test("a bucket's node shows its count, and gets an arrow from a variable that is set, chosen or pointed at", async () => {
    const trace = await run("hash.py");
    expect(draw(trace, trace.stepCount).svg.match(/>1 ref</g)!.length).toBeGreaterThanOrEqual(8);
    const inward = (step: number, view: View = {}) =>
      layoutAt(trace, step, view).arrows.filter(({ from, to }) => from.column === 0 && to.outer);
    const step = stepAt(trace, 5);
    const { node } = layoutAt(trace, step).columns[0]!.boxes.at(-1)!.box;
    for (const view of [{ pointed: { node, name: "next" } }, { selected: { node, name: "next" } }]) {
      const { tip, to, direction } = inward(step, view).find(({ cell }) => cell!.slot.name === "next")!;
      expect([tip.y, tip.x > to.x && tip.x < to.x + to.width, direction.y]).toEqual([to.y + to.height, true, -1]);
      expect(faultsAt(trace, step, view)).toEqual([]);
    }
    expect(inward(step).map(({ cell }) => cell!.slot.name)).not.toContain("next");
    const inC = await run("edges.c");
    const set = layoutAt(inC, stepAt(inC, 12)).arrows.filter(({ cell }) => cell?.slot.name === "old");
    expect(set.map(({ to }) => to.box.form)).toEqual(["chip"]);
  });

  test("a row that its table does not hold says so", async () => {
    const trace = await run("loose.py", "m = [[1, 2], [3, 4], [5, 6]]\nrow = [7, 8]\nm.append(row)\n");
    const tagged = (step: number) => layoutAt(trace, step).badges.filter(({ tag }) => tag?.text === "outside");
    expect(tagged(stepAt(trace, 2))).toHaveLength(1);
    expect(tagged(trace.stepCount)).toHaveLength(0);
  });

  test("a count leaves room for the head that arrives beside it", async () => {
    const trace = await run("dedupe.js");
    const nodes = [...nodesAt(trace).values()].filter(({ count }) => count);
    expect(Math.min(...nodes.map(({ count }) => count!.x - proseWidth("3 refs", TAG_SIZE) / 2))).toBeGreaterThan(6);
    expect(nodes.length).toBeGreaterThan(1);
  });

  test("the arrow of a node that has left a tree goes round its old parent", async () => {
    const trace = await run("remove.py");
    for (const step of survey(trace).moves) expect(faultsAt(trace, step)).toEqual([]);
  });

  test("an empty optional is nullopt", async () => {
    const source =
      "#include <optional>\nint main() {\n  std::optional<int> a;\n  std::optional<int> b = 4;\n  return 0;\n}\n";
    const trace = await run("optional.cpp", source);
    expect(linesAt(trace, stepAt(trace, 5)).filter((line) => line.includes("nullopt"))).toHaveLength(1);
  });

  test("a shallow copy of a small list keeps its arrows", async () => {
    expect(shapesAt(await run("copy.py", "a = [[1], [2]]\nb = a[:]\n"))).toEqual([]);
  });
});

describe("less ink", () => {
  test("a freed object's text is grey, and never faded", async () => {
    const trace = await run("freed.py", "a = [41]\na = 0\n");
    const box = draw(trace, 2).parts.find(({ markup }) => markup.includes(">41<"))!.markup;
    expect(box).toContain("freed");
    expect(box).not.toContain("opacity");
    expect(box).not.toContain(PALETTES.light.text);
  });

  test("an index is a tag, and the cells that a step read are marked", async () => {
    const bubble = await run("bubble.py");
    expect(readAt(bubble, stepAt(bubble, 5))).toEqual(["item 0: 11, at j, read", "item 1: 12, read"]);
    const inC = await run("grid.c");
    expect(tagsAt(inC, stepAt(inC, 7))).toEqual(["j", "i", "i"]);
    expect(readAt(inC, stepAt(inC, 7))).toEqual(["item 3: 9, at j, read", "item 2: 19, read", "x: 5, read"]);
  });

  test("no cell is marked that was only stored in, or was passed over", async () => {
    const trace = await run("reads.py", "a = [5, 6, 7]\na[0] = 5\nb = a[0] or a[1]\nb = a[-1]\nb = a[0:2]\ndel a[0]\n");
    expect([2, 3, 4, 5, 6].map((step) => readAt(trace, step))).toEqual([
      [],
      ["item 0: 5, read"],
      ["item 2: 7, read"],
      [],
      [],
    ]);
    expect(
      subscriptsIn(`f("a[0]", b[i++], c[g(1)], &d[1], e[2] == 3)`).map(({ access, isTarget }) => [
        access.name,
        isTarget,
      ]),
    ).toEqual([
      ["d", true],
      ["e", false],
    ]);
  });

  test("a class takes one row until a lookup passes it or it is chosen, and console is never lit", async () => {
    const trace = await run("classes.js");
    expect(linesAt(trace, stepAt(trace, 13))).toContain("Rect: subclass of Shape");
    expect(linesAt(trace, stepAt(trace, 13), { selected: { node: 1, name: "Rect" } }).join()).toContain(
      "Rect: refers to class Rect",
    );
    const step = stepAt(trace, 15);
    const { arrows } = layoutAt(trace, step, { lookup: litSite(caption(trace, step)) });
    const hops = arrows.filter(({ kind }) => kind === "lookup");
    expect(hops.map(({ cell }) => cell?.slot.label)).toEqual(Array(3).fill("[[Prototype]]"));
    expect(
      arrows.filter(
        ({ kind, cell }) => kind === "reference" && cell?.slot.kind === "link" && hops.some((hop) => hop.cell === cell),
      ),
    ).toEqual([]);
    expect(litSite(caption(await run("promises.js"), 2))).toBe(0);
    const bubble = await run("bubble.py");
    expect(litSite(caption(bubble, bubble.stepCount))).toBe(0);
  });
});
