// Rows with their columns in line: a table of objects, or a grid that is stored in place.
import {
  type Cell,
  COUNT,
  labelWidth,
  PAD,
  pairWidth,
  ROW,
  type Sized,
  tileWidth,
  TIMES,
  valueWidth,
} from "./cells.ts";
import { type Box, gather, hasArrow, isBlank, type Slot } from "./model.ts";
import type { Table } from "./tables.ts";
import { codeWidth, NOTE_SIZE, sentenceWidth } from "./text.ts";

const HEAD = 24;
const COLUMN_HEAD = 16;
/** Over the heads of a grid's columns, for the index variables. */
const TAG_ROOM = 14;
/** A row's height, and how far one row's top is from the next one's. */
const LINE = { height: 26, pitch: 31 };
/** Between a row's outline and its tiles. */
const INSET = 2;
const KEY_GAP = 8;
const CHIP_HEIGHT = 20;
const CHIP_GAP = 4;
const FOOT = { usual: 8, overLoose: 3 };
/** The keys under which the widths of the rows' keys and of whole rows are kept, among those of the columns. */
const KEYS = " keys";
const WHOLE = " rows";
/** It is 1 if the last column ever has an arrow. */
const ARROWS = " arrows";

/** The width of each column, by its label. Measuring only ever widens them. */
export type Widths = Map<string, number>;

export function widen(widths: Widths, key: string, width: number): number {
  widths.set(key, Math.max(widths.get(key) ?? 0, Math.ceil(width)));
  return widths.get(key)!;
}

interface Lines {
  heads: Cell[];
  /** For each row, from its left edge. */
  tiles: Cell[][];
  width: number;
}

const isValue = ({ kind }: Slot): boolean => kind !== "gap";

/** Rows that are folded, or have no columns in common, are written out one value after another. */
function ragged(rows: Slot[][]): Lines {
  const tiles = rows.map((slots) => {
    const isFolded = !slots.every(isValue);
    let x = INSET;
    return slots.map((slot): Cell => {
      const isPair = slot.kind === "entry" || slot.kind === "field" || (slot.kind === "item" && isFolded);
      const width = slot.nested ? measureChip(slot.nested).width + CHIP_GAP : (isPair ? pairWidth : tileWidth)(slot);
      x += width;
      return { slot, form: isPair ? "pair" : "tile", x: x - width, y: INSET, width, height: ROW };
    });
  });
  return { heads: [], tiles, width: Math.max(0, ...gather(tiles, (row) => row).map(({ x, width }) => x + width)) };
}

function measureChip(box: Box): Sized {
  const { tiles, width } = ragged([box.slots]);
  const cells = tiles[0]!.map((tile) => ({ ...tile, y: 1, height: CHIP_HEIGHT - 2 }));
  const count = { x: width + TIMES / 2 - INSET, y: CHIP_HEIGHT / 2 };
  return {
    box,
    head: CHIP_HEIGHT,
    cells,
    column: 0,
    x: 0,
    y: 0,
    width: width + TIMES - INSET,
    height: CHIP_HEIGHT,
    count,
  };
}

function aligned(rows: Slot[][], labels: string[], widths: Widths): Lines {
  for (const slots of rows) for (const slot of slots) widen(widths, slot.label, tileWidth(slot));
  let x = INSET;
  const heads = labels.map((label): Cell => {
    const width = widen(widths, label, codeWidth(label, NOTE_SIZE) + PAD);
    x += width;
    return { slot: { id: "", kind: "caption", label }, form: "head", x: x - width, y: 0, width, height: COLUMN_HEAD };
  });
  const tileOf = (slot: Slot): Cell => {
    const head = heads[labels.indexOf(slot.label)]!;
    return { slot, form: "tile", x: head.x, y: INSET, width: head.width, height: ROW };
  };
  return { heads, tiles: rows.map((slots) => slots.map(tileOf)), width: x };
}

function linesOf(rows: Slot[][], { kind, fields }: Pick<Table, "kind" | "fields">, widths: Widths): Lines {
  const filled = rows.map((slots) => slots.filter((slot) => !isBlank(slot)));
  if (kind === "lists" || !filled.every((slots) => slots.every(isValue))) return ragged(filled);
  const labels = new Set(fields);
  for (const slots of filled) for (const { label } of slots) labels.add(label);
  return aligned(filled, [...labels], widths);
}

const keyWidth = ({ label }: Slot): number => codeWidth(label, NOTE_SIZE);

/** The place of each loose row: the one that it has in the container, if that is free, or else the first after. */
function loosePlaces({ rows, loose }: NonNullable<Box["table"]>, length: number): number[] {
  const places: number[] = [];
  for (const { id } of loose) {
    let place = Math.max(length, rows.get(id)!);
    while (places.includes(place)) place++;
    places.push(place);
  }
  return places;
}

export function measureTable(box: Box, widths: Widths): Sized {
  const table = box.table!;
  const slots = box.slots.filter((slot) => !isBlank(slot));
  const held = gather(slots, ({ nested }) => (nested ? [nested] : []));
  const rows = [...held, ...table.loose];
  const places = [
    ...slots.flatMap(({ nested }, place) => (nested ? [place] : [])),
    ...loosePlaces(table, slots.length),
  ];
  const lines = linesOf(
    rows.map((row) => row.slots),
    table,
    widths,
  );
  const left = PAD + widen(widths, KEYS, Math.max(0, ...slots.filter(({ nested }) => nested).map(keyWidth))) + KEY_GAP;
  const top =
    HEAD + (table.kind === "lists" ? 0 : COLUMN_HEAD) + (table.kind === "grid" && !table.owner ? TAG_ROOM : 0);
  const others = slots.filter(({ nested }) => !nested).map((slot) => labelWidth(slot) + valueWidth(slot) + 2 * PAD);
  const title = sentenceWidth(box.title) + PAD + Math.max(COUNT, sentenceWidth(box.status));
  const rowWidth = widen(widths, WHOLE, Math.max(lines.width + COUNT + PAD, Math.max(title, ...others) + PAD - left));
  const width = left + rowWidth + PAD;

  const cells = lines.heads;
  const hasHeads = cells.length > 0;
  for (const head of cells) {
    head.x += left;
    head.y = top - COLUMN_HEAD;
  }
  // The column of arrows is the last, and stands at the rows' very end.
  const last = cells.at(-1);
  const isArrow = (slot: Slot): boolean => slot.label === last?.slot.label && hasArrow(slot);
  const hasArrows = last && widen(widths, ARROWS, Number(rows.some((row) => row.slots.some(isArrow)))) > 0;
  if (hasArrows) last.x = left + rowWidth - last.width - INSET;
  slots.forEach((slot, place) => {
    const form = slot.nested ? "key" : "row";
    const room = slot.nested ? left - PAD - KEY_GAP : width - 2 * PAD;
    cells.push({ slot, form, x: PAD, y: top + place * LINE.pitch + INSET, width: room, height: ROW });
  });
  const nested = rows.map((row, index): Sized => {
    const y = top + places[index]! * LINE.pitch;
    const rise = table.kind === "grid" && hasHeads ? y + INSET - top + COLUMN_HEAD : undefined;
    const tiles = lines.tiles[index]!;
    for (const tile of tiles) tile.rise = rise;
    const end = hasArrows ? tiles.find(({ slot }) => slot.label === last.slot.label) : undefined;
    if (end) end.x = last!.x - left;
    const count = { x: (hasArrows ? last.x - left : rowWidth - PAD / 2) - COUNT / 2, y: LINE.height / 2 };
    return {
      box: row,
      head: LINE.height,
      cells: tiles,
      column: 0,
      x: left,
      y,
      width: rowWidth,
      height: LINE.height,
      count,
    };
  });
  const chips = gather(nested, (row) =>
    row.cells
      .filter(({ slot }) => slot.nested)
      .map(({ slot, x }) => ({
        ...measureChip(slot.nested!),
        x: row.x + x + CHIP_GAP / 2,
        y: row.y + (LINE.height - CHIP_HEIGHT) / 2,
      })),
  );
  const bottom = (count: number): number => top + count * LINE.pitch - (LINE.pitch - LINE.height);
  const notes = box.notes.length * ROW;
  const frame = bottom(slots.length) + (table.loose.length > 0 ? FOOT.overLoose : FOOT.usual);
  const height = Math.max(frame, bottom(Math.max(0, ...places) + 1) + FOOT.usual) + notes;
  return { box, head: HEAD, cells, column: 0, x: 0, y: 0, width, height, frame, nested: [...nested, ...chips] };
}

/** An array of arrays or of structs, unless an arrow starts or ends among their values. */
export function gridInPlace(
  { inner }: Slot,
  aimedAt: Set<string>,
): { cells: Cell[]; width: number; height: number } | undefined {
  const isPlain = (slot: Slot): boolean =>
    isValue(slot) && !(slot.target ?? slot.oldTarget ?? slot.inner ?? slot.fold) && !aimedAt.has(slot.id);
  if (
    !inner ||
    inner.length < 2 ||
    !inner.every((row) => row.kind === "item" && !row.remark && row.inner?.every(isPlain))
  )
    return undefined;
  const rows = inner.map((row) => row.inner!);
  const isGrid = rows[0]![0]?.kind === "item";
  const lines = aligned(rows, [...new Set(rows.flat().map(({ label }) => label))], new Map());
  const left = Math.max(...inner.map(keyWidth)) + KEY_GAP;
  const top = COLUMN_HEAD + (isGrid ? TAG_ROOM : 0);
  const cells = lines.heads.map((head) => ({ ...head, x: left + head.x, y: top - COLUMN_HEAD }));
  inner.forEach((slot, index) => {
    const y = top + index * (ROW + INSET);
    cells.push({ slot, form: "key", x: 0, y, width: left - KEY_GAP, height: ROW });
    for (const tile of lines.tiles[index]!)
      cells.push({ ...tile, x: left + tile.x, y, rise: isGrid ? y - top + COLUMN_HEAD : undefined });
  });
  return { cells, width: left + lines.width, height: top + inner.length * (ROW + INSET) };
}
