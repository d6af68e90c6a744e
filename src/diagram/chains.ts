// One place for each node of a chain, for its whole life. Each link, as it first appears, says that one node comes before
// another. A link that contradicts the earlier ones, as in a reversal, is left to turn round.
import type { Link, Moment, Spot } from "./linked.ts";
import { append } from "./model.ts";
import { ageOf, Groups } from "./sightings.ts";

/** Two nodes lead to each other for a moment in many a rearrangement. */
const LEAST_RING = 3;

function leadsTo(after: Map<string, string[]>, from: string, to: string): boolean {
  const found = new Set([from]);
  for (const id of found) for (const next of after.get(id) ?? []) found.add(next);
  return found.has(to);
}

/** Each node before all that come after it, and as near to them as it can be. */
function inOrder(nodes: string[], after: Map<string, string[]>): string[] {
  const order: string[] = [];
  const seen = new Set<string>();
  const visit = (id: string): void => {
    if (seen.has(id)) return;
    seen.add(id);
    after.get(id)?.forEach(visit);
    order.push(id);
  };
  nodes.forEach(visit);
  return order.reverse();
}

/** For each node that is ever in a ring, the node at which that is cut open: its oldest. */
function ringStarts(moments: Moment[]): Map<string, string> {
  const starts = new Map<string, string>();
  for (const { links } of moments) {
    const next = new Map(links.map(({ from, to }) => [from, to]));
    const seen = new Set<string>();
    for (const first of next.keys()) {
      const path: string[] = [];
      let id: string | undefined = first;
      for (; id && !seen.has(id); id = next.get(id)) {
        seen.add(id);
        path.push(id);
      }
      const ring = id && path.includes(id) ? path.slice(path.indexOf(id)) : [];
      if (ring.length < LEAST_RING) continue;
      const start =
        ring.map((each) => starts.get(each)).find(Boolean) ?? ring.reduce((a, b) => (ageOf(a) < ageOf(b) ? a : b));
      for (const each of ring) starts.set(each, start);
    }
  }
  return starts;
}

/** The nodes in their order. Chains that were built apart keep a row each when they are joined or merged. */
export function chainRows(moments: Moment[]): string[][] {
  const starts = ringStarts(moments);
  const after = new Map<string, string[]>();
  const rows = new Groups();
  const known = new Set<string>();
  for (const { nodes, links } of moments) {
    const isInRow = new Set(nodes.filter((id) => rows.of(id).length > 1));
    const joinsRows = ({ from, to }: Link): boolean =>
      isInRow.has(from) && isInRow.has(to) && rows.of(from) !== rows.of(to);
    for (const link of links) {
      const { from, to } = link;
      if (known.has(`${from} ${to}`)) continue;
      known.add(`${from} ${to}`);
      if (starts.get(from) === to || joinsRows(link) || leadsTo(after, to, from)) continue;
      append(after, from, to);
      rows.join(from, to);
    }
  }
  for (const { nodes } of moments) for (const id of nodes) rows.of(id);
  return rows.all().map((nodes) => inOrder(nodes, after));
}

/** A row wraps after `width` nodes. What the nodes hold has a row under them. */
export function chainSpots(rows: string[][], width: number, loads: Link[]): Map<string, Spot> {
  const spots = new Map<string, Spot>();
  let top = 0;
  for (const nodes of rows) {
    const height = Math.ceil(nodes.length / width);
    // Rows of equal length look better than a full one and a stub.
    const length = Math.ceil(nodes.length / height);
    nodes.forEach((id, index) => spots.set(id, { column: index % length, row: top + Math.floor(index / length) }));
    top += height;
  }
  for (const spot of loads.length > 0 ? spots.values() : []) spot.row *= 2;
  for (const { from, to } of loads) spots.set(to, { column: spots.get(from)!.column, row: spots.get(from)!.row + 1 });
  return spots;
}
