// Finds lists in which each element starts a chain of its own, as in a hash table or a graph's adjacency lists.
import { chainRows } from "./chains.ts";
import type { Moment } from "./linked.ts";
import { append, type Box } from "./model.ts";
import { contentsOf, heldBy, type Sample } from "./sightings.ts";
import { isRowLike, type Table } from "./tables.ts";

const LEAST_CHAINS = 2;
const MOST_IN_CHAIN = 8;
const MOST_FIELDS = 4;

const nextOf = (box: Box | undefined): string | undefined => box && contentsOf(box).map(heldBy).find(Boolean);

/** The element from which each object is reached. Undefined if one is ever reached from another as well. */
function homesOf(id: string, samples: Sample[]): Map<string, number> | undefined {
  const homes = new Map<string, number>();
  for (const { objects } of samples) {
    const seen = new Set<string>();
    for (const [place, slot] of (objects.get(id)?.slots ?? []).entries()) {
      if (slot.kind === "caption") continue;
      if (slot.kind !== "item" || slot.fold || slot.inner || (slot.text && !slot.isNothing)) return undefined;
      for (let node = heldBy(slot); node; node = nextOf(objects.get(node))) {
        if (seen.has(node) || objects.get(node)?.kin === undefined || (homes.get(node) ?? place) !== place)
          return undefined;
        seen.add(node);
        homes.set(node, place);
      }
    }
  }
  return homes;
}

function bucketsOf(id: string, samples: Sample[], sightings: Map<string, Box[]>): Table | undefined {
  const rows = homesOf(id, samples);
  if (!rows || new Set(rows.values()).size < LEAST_CHAINS) return undefined;
  const boxes = [...rows.keys()].flatMap((node) => sightings.get(node)!);
  const slots = boxes.flatMap(contentsOf);
  const link = slots.find(({ target }) => target)?.label;
  const fields = [...new Set(slots.map(({ label }) => label))];
  const isNode = (box: Box): boolean =>
    box.kin === boxes[0]!.kin &&
    isRowLike(box, () => false) &&
    box.slots.every((slot) => !slot.target || (slot.label === link && rows.get(heldBy(slot)!) === rows.get(box.id)));
  if (link === undefined || fields.length > MOST_FIELDS || !boxes.every(isNode)) return undefined;
  // An empty field beside the link is the other side of a tree.
  if (fields.some((name) => name !== link && slots.every((slot) => slot.label !== name || slot.isNothing)))
    return undefined;

  const moments = samples.map(({ step, objects }): Moment => {
    const nodes = [...objects.keys()].filter((node) => rows.has(node));
    const links = nodes.flatMap((from) => {
      const to = nextOf(objects.get(from));
      return to ? [{ from, field: link, to }] : [];
    });
    return { step, nodes, links };
  });
  const chains = new Map<number, string[]>();
  for (const node of chainRows(moments).flat()) append(chains, rows.get(node)!, node);
  if ([...chains.values()].some(({ length }) => length > MOST_IN_CHAIN)) return undefined;
  const columns = new Map([...chains.values()].flatMap((nodes) => nodes.map((node, column) => [node, column])));
  return {
    id,
    kind: "chains",
    fields: [...fields.filter((name) => name !== link), link],
    rows,
    columns,
    chips: new Set(),
  };
}

/** Objects that two lists reach, as when a table is grown by relinking its entries, can stay put in neither. */
export function findBuckets(samples: Sample[], sightings: Map<string, Box[]>): Table[] {
  const leading = new Set([...sightings].flatMap(([id, boxes]) => (boxes[0]!.kin && boxes.some(nextOf) ? [id] : [])));
  if (leading.size === 0) return [];
  const startsChain = ({ slots }: Box): boolean => slots.some((slot) => leading.has(heldBy(slot) ?? ""));
  const lists = [...sightings].filter(([, boxes]) => boxes[0]!.sort === "sequence" && boxes.some(startsChain));
  const found = lists.flatMap(([id]) => bucketsOf(id, samples, sightings) ?? []);
  return found.filter((one) =>
    found.every((other) => other === one || ![...other.rows.keys()].some((node) => one.rows.has(node))),
  );
}
