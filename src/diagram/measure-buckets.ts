// A list of chains: its elements one under another, and the nodes of each chain in a line beside it.
import type { Point } from "./bends.ts";
import { type Cell, COUNT, labelWidth, PAD, PORT, ROW, type Sized, valueWidth } from "./cells.ts";
import { TAG_HEIGHT } from "./measure.ts";
import { type Widths, widen } from "./measure-table.ts";
import { type Box, hasArrow, isBlank, type Slot } from "./model.ts";
import { codeWidth, NOTE_SIZE, sentenceWidth } from "./text.ts";

const HEAD = 24;
/** Under the title and the count. */
const TOP = 42;
const FOOT = 8;
const INSET = 2;
const LINE = ROW + 2 * INSET;
/** Under a node's values, for its count of holders. */
const COUNT_LINE = 12;
const NODE_HEIGHT = LINE + COUNT_LINE;
/** Over each chain, for tags. */
const HEADROOM = TAG_HEIGHT + 6;
const ARROW = 16;
const TILE = { least: 18, pad: 6 };
/** An arrow that passes a node: how far under the line it runs, and how far before its target it comes up. */
const DETOUR = { depth: 7, before: 12 };
/** An arrow from outside: how far right of its node it climbs, and how far under it it turns. */
const CLIMB = { beside: 4, depth: 16 };
/** The key of the list's own width, among those of the fields. */
const FRAME = " frame";

const isPort = (slot: Slot): boolean => slot.isNothing === true || hasArrow(slot);

function measureEntry(box: Box, fields: string[], widths: Widths): Sized {
  const cells: Cell[] = [];
  let x = INSET;
  for (const name of fields) {
    const isLink = name === fields.at(-1);
    const slot = box.slots.find(({ label }) => label === name);
    const width = widths.get(name) ?? TILE.least;
    if (isLink) x = Math.max(x, COUNT + 2 * INSET - width);
    if (slot && isLink && isPort(slot))
      cells.push({ slot, form: "port", x: x + width - PORT, y: INSET, width: PORT, height: ROW });
    else if (slot) cells.push({ slot, form: "tile", x, y: INSET, width, height: ROW });
    x += width;
  }
  const count = { x: x / 2, y: ROW + (NODE_HEIGHT - ROW) / 2 };
  return { box, head: LINE, cells, column: 0, x: 0, y: 0, width: x, height: NODE_HEIGHT, count };
}

export function measureBuckets(box: Box, widths: Widths): Sized {
  const { rows, columns, fields, loose } = box.table!;
  for (const slot of loose.flatMap(({ slots }) => slots.filter((each) => !isBlank(each)))) {
    const isLink = slot.label === fields.at(-1) && isPort(slot);
    widen(widths, slot.label, isLink ? PORT : Math.max(TILE.least, valueWidth(slot) + TILE.pad));
  }
  const written = box.slots.map((slot) => labelWidth(slot) + PAD + (isPort(slot) ? PORT : valueWidth(slot)));
  const frameWidth = widen(widths, FRAME, Math.max(sentenceWidth(box.title), COUNT, ...written) + 2 * PAD);

  const used = new Set(rows.values());
  const tops: number[] = [];
  let bottom = TOP;
  for (let place = 0; place < Math.max(box.slots.length, Math.max(...used) + 1); place++) {
    tops.push(bottom + (used.has(place) ? HEADROOM : 0));
    bottom = tops[place]! + (used.has(place) ? NODE_HEIGHT : LINE);
  }
  const cells = box.slots.map((slot, place): Cell => {
    const form = isPort(slot) ? "port" : "row";
    return { slot, form, x: PAD, y: tops[place]! + INSET, width: frameWidth - 2 * PAD, height: ROW };
  });
  const nested = loose.map((node) => {
    const sized = measureEntry(node, fields, widths);
    const x = frameWidth + ARROW + columns!.get(node.id)! * (sized.width + ARROW);
    return { ...sized, x, y: tops[rows.get(node.id)!]! };
  });
  if (loose[0]) {
    const label = `${loose[0].type}: ${fields.slice(0, -1).join(", ")} | ${fields.at(-1)}`;
    const area = { x: frameWidth + ARROW, y: HEAD - INSET, width: codeWidth(label, NOTE_SIZE), height: TAG_HEIGHT };
    cells.push({ slot: { id: "", kind: "caption", label }, form: "head", ...area });
  }
  const width = Math.ceil(Math.max(frameWidth, ...[...cells, ...nested].map((each) => each.x + each.width)));
  const height = bottom + FOOT + box.notes.length * ROW;
  return { box, head: HEAD, isAside: true, cells, column: 0, x: 0, y: 0, width, height, frameWidth, nested };
}

/** The way from an element or a node to a node of the same line. It goes under any that stands between. */
export function alongBucket(start: Point, to: Sized): Point[] {
  const tip = { x: to.x, y: start.y };
  const isBlocked = to.outer!.nested!.some(({ x, y }) => y === to.y && x > start.x && x < to.x);
  if (start.x < to.x && !isBlocked) return [start, tip];
  const y = to.y + to.height + DETOUR.depth;
  const x = to.x - DETOUR.before;
  const out = start.x + PORT;
  return [start, { x: out, y: start.y }, { x: out, y }, { x, y }, { x, y: tip.y }, tip];
}

/** The way from under a list to the foot of one of its nodes, or of a field of that. It climbs between the columns. */
export function upToBucket(start: Point, to: Sized, field: string | undefined): Point[] {
  const cell = to.cells.find(({ slot }) => slot.id === field);
  const tip = { x: to.x + (cell ? cell.x + cell.width / 2 : to.width - PORT), y: to.y + to.height };
  const isBlocked = to.outer!.nested!.some(({ x, y }) => x === to.x && y > to.y);
  if (!isBlocked) return [start, { x: tip.x, y: start.y }, tip];
  const x = to.x + to.width + CLIMB.beside;
  const y = tip.y + CLIMB.depth;
  return [start, { x, y: start.y }, { x, y }, { x: tip.x, y }, tip];
}
