// Finds the containers whose contents can be drawn as rows inside them: grids, records, and lists by key.
import type { Box, Slot } from "./model.ts";
import { contentsOf, heldBy, type Sample } from "./sightings.ts";

const LEAST_ROWS = 2;
/** So few rows, if they are shared, are a lesson in sharing, which arrows teach best. */
const FEW_ROWS = 3;
const MOST_FIELDS = 8;
const MOST_IN_CHIP = 3;
/** A row may be in two places for a moment, as in a swap, but not in more of the pictures than this. */
const MOST_REPEATS = 0.25;
const MOST_SHIFTS = 0.02;

export interface Table {
  /** The container's box. */
  id: string;
  /** A `grid` has a column for each index and `records` one for each field. `lists` have no columns in common. */
  kind: "grid" | "records" | "lists";
  /** The fields of records. */
  fields: string[];
  /** Each row, with its place when the container first held it. */
  rows: Map<string, number>;
  /** The small objects that are drawn inside its rows, such as the pairs of a graph with weights. */
  chips: Set<string>;
}

/** Whether a box can be one line. Only one of its slots can have an arrow, since that leaves by the line's end. */
export function isRowLike(box: Box, isChip: (id: string) => boolean): boolean {
  const arrows = box.slots.filter((slot) => slot.target && !isChip(heldBy(slot) ?? ""));
  const isFlat = box.slots.every(({ inner, fold, kind }) => !inner && (!fold || kind === "gap"));
  return box.sort !== undefined && isFlat && arrows.length <= (box.sort === "record" || box.sort === "mapping" ? 1 : 0);
}

const isFiller = ({ kind, isNothing, fold, remark, target }: Slot): boolean =>
  !target &&
  (kind === "gap" ||
    kind === "link" ||
    kind === "caption" ||
    isNothing === true ||
    fold !== undefined ||
    remark !== undefined);

/** The rows that a container holds, each with its first place. Undefined if it is no table. */
function rowsOf(boxes: Box[], sightings: Map<string, Box[]>): Table["rows"] | undefined {
  const rows = new Map<string, number>();
  const places = new Map<string, number>();
  let repeats = 0;
  let shifts = 0;
  let most = 0;
  for (const { slots } of boxes) {
    if (!slots.every((slot) => isFiller(slot) || (heldBy(slot) && slot.kind !== "result"))) return undefined;
    const held = slots.flatMap((slot) => heldBy(slot) ?? []);
    if (new Set(held).size < held.length) repeats++;
    if (slots.some((slot, place) => (places.get(heldBy(slot) ?? "") ?? place) !== place)) shifts++;
    most = Math.max(most, held.length);
    slots.forEach((slot, place) => {
      const id = heldBy(slot);
      if (id) places.set(id, place);
      if (id && !rows.has(id)) rows.set(id, place);
    });
  }
  // The rows of a queue or a heap would never be still. Those of a list that is being sorted move to some purpose.
  if (rows.size > most && shifts > Math.max(1, MOST_SHIFTS * boxes.length)) return undefined;
  const areSeen = [...rows.keys()].every((id) => sightings.has(id));
  return areSeen && rows.size >= LEAST_ROWS && repeats <= MOST_REPEATS * boxes.length ? rows : undefined;
}

/** What the rows' elements refer to, if each such object is small, flat and in one place only. */
function chipsOf(rows: Table["rows"], sightings: Map<string, Box[]>): Set<string> {
  const homes = new Map<string, string>();
  for (const row of rows.keys()) {
    for (const { slots, sort } of sightings.get(row)!) {
      const held = sort === "sequence" ? slots.flatMap((slot) => heldBy(slot) ?? []) : [];
      if (new Set(held).size < held.length || held.some((id) => (homes.get(id) ?? row) !== row)) return new Set();
      for (const id of held) homes.set(id, row);
    }
  }
  const isSmall = ({ sort, slots }: Box): boolean =>
    sort !== undefined &&
    slots.length <= MOST_IN_CHIP &&
    slots.every(({ target, inner, fold }) => !(target ?? inner ?? fold));
  return new Set([...homes.keys()].every((id) => sightings.get(id)?.every(isSmall)) ? homes.keys() : []);
}

function isShared(id: string, rows: Table["rows"], samples: Sample[]): boolean {
  const holdsRow = (box: Box): boolean => box.slots.some((slot) => rows.has(heldBy(slot) ?? ""));
  if (samples.some(({ picture }) => picture.objects.some((box) => box.id !== id && holdsRow(box)))) return true;
  // Rows that had names of their own before there was a container, and keep them.
  const first = samples.findIndex(({ objects }) => objects.has(id));
  const holders = (sample: Sample | undefined): string[] =>
    sample?.picture.scopes.filter(holdsRow).map((box) => box.id) ?? [];
  return holders(samples[first - 1]).some((scope) => holders(samples[first]).includes(scope));
}

function tableOf(container: Box, rows: Table["rows"], sightings: Map<string, Box[]>): Table | undefined {
  const { id } = container;
  const lives = [...rows.keys()].map((row) => sightings.get(row)!);
  const chips = chipsOf(rows, sightings);
  if (!lives.flat().every((box) => isRowLike(box, (each) => chips.has(each)))) return undefined;
  const { sort, kin } = lives[0]![0]!;
  if (lives.some(([box]) => box!.sort !== sort || box!.kin !== kin)) return undefined;
  if (sort === "sequence")
    return { id, rows, chips, fields: [], kind: container.sort === "sequence" && chips.size === 0 ? "grid" : "lists" };
  const names = lives.map((boxes) => new Set(boxes.flatMap(contentsOf).map(({ label }) => label)));
  const fields = [...new Set(names.flatMap((each) => [...each]))];
  const isAlike =
    sort !== "set" && fields.length <= MOST_FIELDS && names.every(({ size }) => size >= Math.max(1, fields.length - 1));
  const arrows = new Set(
    lives.flat().flatMap(({ slots }) => slots.flatMap(({ target, label }) => (target ? [label] : []))),
  );
  if (isAlike && arrows.size <= 1) {
    return { id, rows, chips, kind: "records", fields: [...fields.filter((name) => !arrows.has(name)), ...arrows] };
  }
  return arrows.size === 0 && !lives[0]![0]!.hasClass ? { id, rows, chips, kind: "lists", fields: [] } : undefined;
}

/** `taken` has the boxes that are part of another shape. Of two containers of the same rows, the first draws them. */
export function findTables(samples: Sample[], sightings: Map<string, Box[]>, taken: Set<string>): Table[] {
  const tables: Table[] = [];
  for (const [id, boxes] of sightings) {
    const container = boxes[0]!;
    const rows = container.sort && !container.hasClass && !taken.has(id) ? rowsOf(boxes, sightings) : undefined;
    if (!rows || rows.has(id) || [...rows.keys()].some((row) => taken.has(row))) continue;
    const table = tableOf(container, rows, sightings);
    if (!table || [...table.chips].some((chip) => taken.has(chip))) continue;
    if (rows.size <= FEW_ROWS && isShared(id, rows, samples)) continue;
    tables.push(table);
    for (const each of [id, ...rows.keys(), ...table.chips]) taken.add(each);
  }
  return tables;
}
