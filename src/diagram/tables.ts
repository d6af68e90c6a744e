// Finds the containers whose contents can be drawn as rows inside them: grids, records, and lists by key.
import { type Box, gather, type Slot } from "./model.ts";
import { contentsOf, heldBy, type Sample } from "./sightings.ts";

const LEAST_ROWS = 2;
/** So few rows, if they are shared, are a lesson in sharing, which arrows teach best. */
const FEW_ROWS = 3;
const MOST_FIELDS = 8;
const MOST_IN_CHIP = 3;
/** A row may be in two places for a moment, as in a swap, but not in more of the pictures than this. */
const MOST_REPEATS = 0.25;
/** Rows may change places in so many of the pictures. Beyond that they stand apart from their container. */
const MOST_SHIFTS = 0.02;
const MOST_APART = 16;

export interface Table {
  /** The container's box, unless the rows stand apart from it. */
  id: string;
  /** The container, if they do. It then names them, and they stay put while it is rearranged. */
  owner?: string;
  /** A `grid` has a column for each index and `records` one for each field. `lists` have no columns in common. */
  kind: "grid" | "records" | "lists" | "chains";
  /** The fields of records. For `chains`, of which each element starts one, the link is the last. */
  fields: string[];
  /** Each row, with its place when the container first held it. */
  rows: Map<string, number>;
  /** The place of each node in its chain. */
  columns?: Map<string, number>;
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

/** What a container holds over its life. */
interface Contents {
  /** Each with its first place. */
  rows: Table["rows"];
  /** The most that it holds at once. */
  most: number;
  /** In how many pictures a row has changed places, and one is in two. */
  shifts: number;
  repeats: number;
}

/** Undefined if it holds anything but objects. */
function contentsOver(boxes: Box[], sightings: Map<string, Box[]>): Contents | undefined {
  const contents: Contents = { rows: new Map(), most: 0, shifts: 0, repeats: 0 };
  const { rows } = contents;
  const places = new Map<string, number>();
  for (const { slots } of boxes) {
    if (!slots.every((slot) => isFiller(slot) || (heldBy(slot) && slot.kind !== "result"))) return undefined;
    const ids = slots.map(heldBy);
    const held = ids.filter((id) => id !== undefined);
    if (new Set(held).size < held.length) contents.repeats++;
    if (held.some((id) => places.has(id) && places.get(id) !== ids.indexOf(id))) contents.shifts++;
    contents.most = Math.max(contents.most, held.length);
    for (const id of held) {
      places.set(id, ids.indexOf(id));
      if (!rows.has(id)) rows.set(id, ids.indexOf(id));
    }
  }
  return rows.size >= LEAST_ROWS && [...rows.keys()].every((id) => sightings.has(id)) ? contents : undefined;
}

/** Whether rows lead on to more of their kind outside the container, as the buckets of a hash table do. */
function startsChains({ id, rows }: Table, samples: Sample[]): boolean {
  return samples.some(({ objects }) => {
    const held = objects.get(id)?.slots.map(heldBy) ?? [];
    const leadsOut = ({ slots, kin }: Box): boolean =>
      slots.some((slot) => objects.get(heldBy(slot) ?? "")?.kin === kin && !held.includes(heldBy(slot)));
    return held.some((row) => rows.has(row ?? "") && objects.has(row!) && leadsOut(objects.get(row!)!));
  });
}

/** A grid whose rows are written in is known by its indexes, so those rows move when they are swapped. */
function isWorkedOn({ kind, rows }: Table, sightings: Map<string, Box[]>): boolean {
  const isChanged = (id: string): boolean => sightings.get(id)!.some(({ isMutated }) => isMutated);
  return kind === "grid" && [...rows.keys()].some(isChanged);
}

/** The same rows, each with one place for its life. A later row takes the place of one that has gone. */
function setApart(table: Table, samples: Sample[]): Table | undefined {
  const spans = new Map<string, { from: number; until: number }>();
  for (const { step, objects } of samples) {
    for (const id of objects.keys())
      if (table.rows.has(id)) spans.set(id, { from: spans.get(id)?.from ?? step, until: step });
  }
  const rows = new Map<string, number>();
  const takenUntil: number[] = [];
  for (const [id, { from, until }] of spans) {
    const free = takenUntil.findIndex((step) => step < from);
    const place = free < 0 ? takenUntil.length : free;
    if (place >= MOST_APART) return undefined;
    takenUntil[place] = until;
    rows.set(id, place);
  }
  return { ...table, id: `rows of ${table.id}`, owner: table.id, rows };
}

/** Where a table's rows stand: in their container, apart from it, or in no table at all. */
function seated(table: Table, contents: Contents, samples: Sample[], sightings: Map<string, Box[]>): Table | undefined {
  const { rows, most, shifts, repeats } = contents;
  const boxes = sightings.get(table.id)!;
  const isRestless = shifts > Math.max(1, MOST_SHIFTS * boxes.length);
  const isPassedThrough = rows.size > most;
  if (isRestless && (isPassedThrough || !(boxes[0]!.sort === "set" || isWorkedOn(table, sightings))))
    return repeats < boxes.length && table.chips.size === 0 ? setApart(table, samples) : undefined;
  return repeats <= MOST_REPEATS * boxes.length ? table : undefined;
}

/** What the rows' elements refer to, if each such object is small, flat and in one place only. */
function chipsOf(rows: Table["rows"], sightings: Map<string, Box[]>): Set<string> {
  const homes = new Map<string, string>();
  for (const row of rows.keys()) {
    for (const { slots, sort } of sightings.get(row)!) {
      const held = sort === "sequence" ? slots.map(heldBy).filter((id) => id !== undefined) : [];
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
  if (!lives.every((boxes) => boxes.every((box) => isRowLike(box, (each) => chips.has(each))))) return undefined;
  const { sort, kin } = lives[0]![0]!;
  if (lives.some(([box]) => box!.sort !== sort || box!.kin !== kin)) return undefined;
  if (sort === "sequence")
    return { id, rows, chips, fields: [], kind: container.sort === "sequence" && chips.size === 0 ? "grid" : "lists" };
  const names = lives.map((boxes) => new Set(gather(boxes, contentsOf).map(({ label }) => label)));
  const fields = [...new Set(names.flatMap((each) => [...each]))];
  const isAlike =
    sort !== "set" && fields.length <= MOST_FIELDS && names.every(({ size }) => size >= Math.max(1, fields.length - 1));
  const arrows = new Set<string>();
  for (const { slots } of gather(lives, (boxes) => boxes))
    for (const { target, label } of slots) if (target) arrows.add(label);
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
    const contents = container.sort && !container.hasClass && !taken.has(id) && contentsOver(boxes, sightings);
    if (!contents) continue;
    const { rows } = contents;
    if (rows.has(id) || [...rows.keys()].some((row) => taken.has(row))) continue;
    const table = tableOf(container, rows, sightings);
    if (!table || [...table.chips].some((chip) => taken.has(chip))) continue;
    if (rows.size <= FEW_ROWS && isShared(id, rows, samples)) continue;
    if (table.kind === "records" && startsChains(table, samples)) continue;
    const placed = seated(table, contents, samples, sightings);
    if (!placed) continue;
    tables.push(placed);
    for (const each of [id, ...rows.keys(), ...table.chips]) taken.add(each);
  }
  return tables;
}
