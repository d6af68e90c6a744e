// Chains, trees and tables in words, in the order in which the eye would follow them.
import { counted } from "../explain/sentence.ts";
import type { Sized } from "./cells.ts";
import type { Lattice } from "./lattice.ts";
import type { Layout } from "./layout.ts";
import type { Box, Slot } from "./model.ts";
import type { OutlineItem } from "./outline.ts";
import { contentsOf } from "./sightings.ts";
import { wordsOf } from "./text.ts";

type Namer = (box: Box) => string;

const valueOf = ({ kind, label, text, remark, mention, target, nested }: Slot): string => {
  if (nested) return `(${nested.slots.map(valueOf).join(", ")})`;
  return kind === "gap" ? label : (text ?? mention ?? remark ?? (target ? "an object" : ""));
};

/** A node's name, its values if the name has none, and the variables that stand at it. */
function nodeText(box: Box, nameOf: Namer, link?: string): string {
  const values = contentsOf(box).filter(({ way, label }) => (!way || way === "load") && label !== link);
  const tags = box.markers?.map(({ text }) => text).join(" and ");
  return [
    nameOf(box),
    ...values.map((slot) => `${slot.label} ${valueOf(slot)}`),
    ...(tags ? [`held by ${tags}`] : []),
  ].join(", ");
}

/** The links that lead on from a node, those in its containers among them. */
const linksOf = (box: Box): { label: string; slot: Slot }[] =>
  box.slots
    .filter(({ way }) => way === "forward")
    .flatMap((slot) =>
      slot.nested
        ? contentsOf(slot.nested).map((each) => ({ label: `${slot.label} ${each.label}`.trim(), slot: each }))
        : [{ label: slot.label, slot }],
    );

/** The nodes to which no link leads come first. What is left after those is rings. */
function startsOf(nodes: Box[]): Box[] {
  const led = new Set(nodes.flatMap((box) => linksOf(box).map(({ slot }) => slot.target?.box)));
  return [...nodes.filter(({ id }) => !led.has(id)), ...nodes.filter(({ id }) => led.has(id))];
}

function latticeItems({ linked, nodes: sized }: Lattice, nameOf: Namer): OutlineItem[] {
  const all = sized.toSorted((a, b) => a.y - b.y || a.x - b.x).map(({ box }) => box);
  const nodes = all.filter(({ id }) => linked.kind === "tree" || !linked.loads.has(id));
  const targetOf = (slot: Slot | undefined): Box | undefined => nodes.find(({ id }) => id === slot?.target?.box);
  const told = new Set<Box>();
  const fields = `linked by ${linked.forward.join(" and ")}${linked.back === undefined ? "" : `, and back by ${linked.back}`}`;

  const chain = (first: Box): OutlineItem => {
    const run: Box[] = [];
    let next: Box | undefined = first;
    for (; next && !told.has(next); next = targetOf(linksOf(next)[0]?.slot)) {
      told.add(next);
      run.push(next);
    }
    const kind = next === first ? "Ring" : "Chain";
    const end = next && next !== first ? `, which then leads to ${nameOf(next)}` : "";
    const children = run.map((box) => ({ text: nodeText(box, nameOf), node: box.node }));
    return { text: `${kind} of ${counted(run.length, "node")}, ${fields}${end}`, children };
  };

  const branch = (box: Box, prefix: string): OutlineItem => {
    if (told.has(box)) return { text: `${prefix}${nameOf(box)} again`, node: box.node };
    told.add(box);
    const links = linksOf(box);
    const isLeaf = links.every(({ slot }) => slot.isNothing);
    const children = links.map(({ label, slot }) => {
      const child = targetOf(slot);
      return child ? branch(child, `${label}: `) : { text: `${label}: ${valueOf(slot)}` };
    });
    const text = prefix + nodeText(box, nameOf);
    return isLeaf ? { text: `${text}, a leaf`, node: box.node } : { text, node: box.node, children };
  };

  const tree = (root: Box): OutlineItem => {
    const before = told.size;
    const children = [branch(root, "root: ")];
    return { text: `Tree of ${counted(told.size - before, "node")}, ${fields}`, children };
  };

  return startsOf(nodes).flatMap((box) => (told.has(box) ? [] : [(linked.kind === "chain" ? chain : tree)(box)]));
}

function bucketsItem(box: Box, nameOf: Namer): OutlineItem {
  const { fields, loose } = box.table!;
  const link = fields.at(-1)!;
  const follow = (slot: Slot | undefined): Box | undefined => loose.find(({ id }) => id === slot?.target?.box);
  const children = contentsOf(box).map((slot): OutlineItem => {
    const chain = new Set<Box>();
    let node = follow(slot);
    for (; node && !chain.has(node); node = follow(node.slots.find(({ label }) => label === link))) chain.add(node);
    if (chain.size === 0) return { text: `item ${slot.label}: ${valueOf(slot)}` };
    const nodes = [...chain].map((each) => ({
      text: nodeText(each, nameOf, link),
      node: each.node,
    }));
    return { text: `item ${slot.label}: chain of ${counted(chain.size, "node")}`, children: nodes };
  });
  return { text: `Chains linked by ${link}, which start in ${nameOf(box)}`, node: box.node, children };
}

function tableItem({ box }: Sized, boxes: Sized[], nameOf: Namer): OutlineItem[] {
  const { kind, fields, owner, loose } = box.table!;
  if (kind === "chains") return [bucketsItem(box, nameOf)];
  const rows = owner ? loose.map((nested) => ({ label: "", nested })) : box.slots.filter(({ nested }) => nested);
  if (rows.length === 0) return [];
  const isWhole = !box.slots.some(({ fold }) => fold);
  const count = isWhole ? counted(rows.length, "row") : `${counted(rows.length, "row")} in view`;
  const titles = {
    grid: `Grid of ${count}`,
    records: `Table of ${count} with the columns ${fields.join(", ")}`,
    lists: `${count} by key`,
  };
  const children = rows.map(({ label, nested: row }) => {
    const values = row!.slots.map((slot) =>
      slot.kind === "entry" || slot.kind === "field" ? `${slot.label} ${valueOf(slot)}` : valueOf(slot),
    );
    const count = wordsOf(row!.status).replace(/ ref(s?)$/, " reference$1");
    const tags = row!.markers?.map(({ text }) => text).join(" and ");
    const notes = [...(/^1 |^$/.test(count) ? [] : [count]), ...(tags ? [`held by ${tags}`] : [])];
    return {
      text: [`${owner ? nameOf(row!) : `row ${label}`}: ${values.join(", ")}`, ...notes].join("; "),
      node: row!.node,
    };
  });
  if (!owner) return [{ text: `${titles[kind]}, in ${nameOf(box)}`, node: box.node, children }];
  const container = boxes.find((each) => each.box.id === owner)?.box;
  const order = container ? `, whose order is in ${nameOf(container)}` : "";
  return [{ text: `${kind === "records" ? titles.records : `Table of ${count}`}${order}`, children }];
}

export function shapeItems({ lattices, boxes }: Layout, nameOf: Namer): OutlineItem[] {
  return [
    ...lattices.flatMap((lattice) => latticeItems(lattice, nameOf)),
    ...boxes.filter(({ box }) => box.table).flatMap((table) => tableItem(table, boxes, nameOf)),
  ];
}
