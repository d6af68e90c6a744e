// A box with its size, and the room that one slot takes in it.
import { type Box, hasArrow, type Rect, type Slot } from "./model.ts";
import { CODE_SIZE, codeWidth, NOTE_SIZE, proseWidth, TAG_SIZE } from "./text.ts";

export const PAD = 10;
export const ROW = 22;
/** The room at the end of a row for the dot from which an arrow starts. */
export const PORT = 16;
/** The room for a count of references, whatever it is now. */
export const COUNT = 40;
/** What the frame and triangle of a folded value add to its text. */
export const FOLD_PAD = 26;
const REMARK_GAP = 4;
/** A cell of a strip: its least width, and what it adds to each kind of text. */
const CELL = { least: 28, valuePad: 12, indexPad: 14, gapPad: 30 };

/** The room for `×2`, where a box is too small for `2 refs`. */
export const TIMES = 18;

/** A slot's place, from the corner of its box. */
export interface Cell extends Rect {
  slot: Slot;
  /**
   * A `row` has a label and a value, and a `cell` has the one over the other. A `group` is the frame around an aggregate,
   * and its first row. In a table, a `tile` is a bare value, a `pair` has its key before it, a `key` stands before a row,
   * and a `head` over a column. A `port` is a link of a tree's node, and a `packed` row shares its line.
   */
  form: "row" | "packed" | "cell" | "group" | "tile" | "pair" | "key" | "head" | "port";
  /** For a tile of a grid: how far above it the head of its column is. */
  rise?: number;
}

export interface Sized extends Rect {
  box: Box;
  /** The height of the title's line. */
  head: number;
  cells: Cell[];
  /** 0 for the scopes. */
  column: number;
  /** Its title and count stand to the left of its cells. */
  isAside?: boolean;
  /** Where its count of references is centred, if it has no title. */
  count?: { x: number; y: number };
  /** For a small node that goes by a number: `#4`. */
  number?: string;
  /** The height of its outline, where loose rows lie under that. */
  frame?: number;
  /** The width of its outline, where chains lie beside that. */
  frameWidth?: number;
  /** The boxes that are drawn in it. Until it is placed, they count from its corner. */
  nested?: Sized[];
  outer?: Sized;
}

export const isProse = ({ kind }: Slot): boolean => kind === "result" || kind === "gap";
export const labelSize = ({ kind }: Slot): number => (kind === "link" || kind === "item" ? NOTE_SIZE : CODE_SIZE);
export const labelWidth = (slot: Slot): number =>
  isProse(slot)
    ? proseWidth(slot.label)
    : codeWidth(slot.label, labelSize(slot)) + codeWidth(slot.signature ?? "", NOTE_SIZE);
export const mentionOf = ({ mention }: Slot): string => (mention === undefined ? "" : `→ ${mention}`);
export const valueSize = ({ inner, fold, isBrief, way }: Slot): number =>
  inner || fold || isBrief || way ? NOTE_SIZE : CODE_SIZE;

/** In a part of a shape, a long word for a value that is not there yet would widen every node. */
export const remarkOf = ({ remark, isUnset }: Slot): string | undefined => (isUnset ? "?" : remark);

export function valueWidth(slot: Slot): number {
  const { text, fold } = slot;
  const remark = remarkOf(slot);
  const words = text ? codeWidth(text, valueSize(slot)) + (fold ? FOLD_PAD : 0) : codeWidth(mentionOf(slot), NOTE_SIZE);
  return words + (remark ? proseWidth(remark) + REMARK_GAP : 0) + (hasArrow(slot) ? PORT : 0);
}

export const tileWidth = (slot: Slot): number =>
  Math.ceil(
    slot.kind === "gap" ? proseWidth(slot.label) + CELL.gapPad : Math.max(CELL.least, valueWidth(slot) + CELL.valuePad),
  );

export const cellWidth = (slot: Slot): number =>
  Math.max(tileWidth(slot), slot.kind === "gap" ? 0 : Math.ceil(codeWidth(slot.label, TAG_SIZE) + CELL.indexPad));

/** The label of a `pair`. */
export const keyText = ({ label }: Slot): string => `${label}: `;
export const pairWidth = (slot: Slot): number => tileWidth(slot) + Math.ceil(codeWidth(keyText(slot), NOTE_SIZE));

/** Whether a cell's tag stands in place of its index, since under it there is more of its box. */
export const isCovered = (box: Sized, cell: Cell): boolean =>
  cell.form === "cell" && cell.slot.markers !== undefined && box.height - cell.y - cell.height > ROW / 2 + 1;

/** The middle of a slot's first row. */
export const rowY = (box: Sized, cell: Cell): number => box.y + cell.y + Math.min(cell.height, ROW) / 2;
