// The places of a tree's nodes. The run is read from its end, so each node stands where the grown tree will need it. Nodes
// move only where no one arrangement can keep children under their parents and in their order, as in a rotation.
import type { Link, Moment, Phase, Spot } from "./linked.ts";
import { append } from "./model.ts";

/** With more of its links than this going across or back, a structure is a graph. */
const MOST_ACROSS = 0.25;
/** How far to the side an only child stands, in nodes. */
const LEAN = 0.55;

const nameOf = ({ from, field, to }: Link): string => `${from} ${to} ${field}`;

/** An arrangement: the link by which each node hangs. */
class Forest {
  readonly nodes = new Set<string>();
  private readonly hangers = new Map<string, Link>();
  /** The links that it does without, since a node can hang from only one. */
  readonly across = new Set<string>();

  constructor(private readonly fields: string[]) {}

  static of(fields: string[], { nodes, links }: Moment): Forest {
    const forest = new Forest(fields);
    for (const id of nodes) forest.nodes.add(id);
    for (const link of links) if (!forest.hang(link)) forest.across.add(nameOf(link));
    return forest;
  }

  /** Whether each child is somewhere under the right side of its parent, and after its elder siblings. */
  suits({ nodes, links }: Moment): boolean {
    return (
      nodes.every((id) => this.nodes.has(id)) &&
      links.every((link, index) => this.has(link) && this.isAfter(link, links[index - 1]))
    );
  }

  /** Takes in what an earlier moment has besides, if all of it can be added. */
  absorb(moment: Moment): boolean {
    const added = moment.links.filter((link) => !this.has(link) && this.hang(link));
    if (this.suits({ ...moment, nodes: [] })) {
      for (const id of moment.nodes) this.nodes.add(id);
      return true;
    }
    for (const { to } of added) this.hangers.delete(to);
    return false;
  }

  spots(): Map<string, Spot> {
    const children = new Map<string, Link[]>();
    for (const link of this.hangers.values()) append(children, link.from, link);
    const subtree = (id: string): Placed[] => {
      const links = (children.get(id) ?? []).sort(
        (a, b) => this.sideOf(a) - this.sideOf(b) || (a.rank ?? 0) - (b.rank ?? 0),
      );
      const below = sideBySide(links.map(({ to }) => subtree(to)));
      const tops = below.filter(({ row }) => row === 0).map(({ column }) => column);
      const lean = links.length === 1 ? Math.sign(this.sideOf(links[0]!) - (this.fields.length - 1) / 2) * LEAN : 0;
      const middle = (tops[0]! + tops.at(-1)!) / 2 - lean;
      return [
        { id, column: 0, row: 0 },
        ...below.map((each) => ({ id: each.id, column: each.column - middle, row: each.row + 1 })),
      ];
    };
    const trees = [...this.nodes].filter((id) => !this.hangers.has(id)).map(subtree);
    const placed = sideBySide(trees.sort((a, b) => b.length - a.length));
    return new Map(placed.map(({ id, column, row }) => [id, { column, row }]));
  }

  private sideOf({ field }: Link): number {
    return this.fields.indexOf(field);
  }

  /** The link of `from` under which `to` hangs, at any depth. */
  private wayDown(from: string, to: string): Link | undefined {
    let link = this.hangers.get(to);
    while (link && link.from !== from) link = this.hangers.get(link.from);
    return link;
  }

  private has(link: Link): boolean {
    return this.wayDown(link.from, link.to)?.field === link.field || this.across.has(nameOf(link));
  }

  private isAfter(link: Link, elder: Link | undefined): boolean {
    if (link.rank === undefined || elder?.from !== link.from || elder.field !== link.field) return true;
    if (this.across.has(nameOf(link)) || this.across.has(nameOf(elder))) return true;
    return (this.wayDown(link.from, elder.to)?.rank ?? 0) <= (this.wayDown(link.from, link.to)?.rank ?? 0);
  }

  private hang(link: Link): boolean {
    const { from, field, to, rank } = link;
    if (from === to || this.hangers.has(to) || this.wayDown(to, from)) return false;
    const siblings = [...this.hangers.values()].filter((each) => each.from === from && each.field === field);
    if (rank === undefined && siblings.length > 0) return false;
    // A child that is later removed goes before the one that takes its place.
    const isTaken = siblings.some((each) => each.rank === rank);
    this.hangers.set(to, isTaken ? { ...link, rank: rank! - 1 / 2 } : link);
    return true;
  }
}

interface Placed extends Spot {
  id: string;
}

/** Moves each tree as far left as it can go without touching those before it. */
function sideBySide(trees: Placed[][]): Placed[] {
  const edges: number[] = [];
  return trees.flatMap((tree, index) => {
    const shift = index === 0 ? 0 : Math.max(...tree.map(({ column, row }) => (edges[row] ?? -Infinity) + 1 - column));
    const moved = tree.map((each) => ({ ...each, column: each.column + shift }));
    for (const { column, row } of moved) edges[row] = Math.max(edges[row] ?? -Infinity, column);
    return moved;
  });
}

/** Undefined if the links are too tangled for a tree. */
export function treePhases(moments: Moment[], fields: string[]): Phase[] | undefined {
  const fullest = moments.reduce((most, each) => (each.links.length >= most.links.length ? each : most));
  if (Forest.of(fields, fullest).across.size > MOST_ACROSS * fullest.links.length) return undefined;
  const spans: { forest: Forest; last: number }[] = [];
  for (let index = moments.length - 1; index >= 0; index--) {
    if (!spans[0]?.forest.absorb(moments[index]!))
      spans.unshift({ forest: Forest.of(fields, moments[index]!), last: index });
  }
  // Nodes wait for the very link that turns the tree.
  spans.forEach((span, index) => {
    const limit = spans[index + 1]?.last ?? span.last;
    while (span.last + 1 < limit && span.forest.suits(moments[span.last + 1]!)) span.last++;
  });
  const phases = spans.map(({ forest, last }) => ({ until: moments[last]!.step, spots: forest.spots() }));
  phases.at(-1)!.until = Infinity;
  // The root stands in the same place in every phase.
  const all = phases.flatMap(({ spots }) => [...spots.values()]);
  const left = all.reduce((least, { column }) => Math.min(least, column), 0);
  for (const spot of all) spot.column -= left;
  return phases;
}
