// A rebinding is an outlined pill, and a mutation a filled cell with a folded corner, so they differ without colour.
import { code, say } from "../explain/sentence.ts";
import {
  type Cell,
  FOLD_PAD,
  isCovered,
  isProse,
  keyText,
  labelSize,
  labelWidth,
  mentionOf,
  PORT,
  remarkOf,
  ROW,
  type Sized,
  valueSize,
  valueWidth,
} from "./cells.ts";
import { hasArrow, type Rect, type Slot } from "./model.ts";
import type { Pen } from "./pen.ts";
import { codeWidth, NOTE_SIZE, proseWidth, sentenceWidth, TAG_SIZE } from "./text.ts";
import { type Colour, CORNERS, DASHES, LINES } from "./theme.ts";

/** A fold's triangle: half its base, and how far its base and its point lie from its middle. */
const TOGGLE = { half: 4, back: 3, point: 4 };
/** The side of a mutated cell's folded corner. */
const EAR = 8;
/** Between two texts of a row, or a text and the edge of its cell. */
const SPACE = 8;
/** How far a line or a frame runs past the text that it marks. */
const OVERRUN = 2;
/** From a cell's top to the middle of its index. */
const INDEX_Y = 8;
/** From the middle of a gap's triangle: to the edge of its cell, or in a row, back to its label. */
const GAP_TOGGLE = { inCell: 11, inRow: 9 };
/** A folded value: its height, and how far from its right its text ends. */
const FOLDED = { height: 18, textInset: 18 };
/** How far the frame of a group, and the mark of a row, reach past each side and stop short of the foot. */
const GROUP = { side: 5, foot: 2 };
const MARK = { side: 6, foot: 1 };
const IN_CORNER = { side: -2, foot: 3 };
/** The same, at the top of either. */
const TOP_INSET = 1;
/** Half the width of the stroke in an empty port. */
const STROKE = 4;

const frameAround = ({ x, y, width, height }: Rect, { side, foot }: typeof MARK): Rect => ({
  x: x - side,
  y: y + TOP_INSET,
  width: width + 2 * side,
  height: height - TOP_INSET - foot,
});

export const changeColour = ({ kind }: Slot): Colour => (kind === "variable" ? "bound" : "mutated");

/** A triangle that points right on something folded, and up on something open. */
export function paintToggle(pen: Pen, x: number, y: number, isOpen: boolean): void {
  const { half, back, point } = TOGGLE;
  const up = `M${x - half} ${y + back}h${2 * half}l${-half} ${-back - point}z`;
  const right = `M${x - back} ${y - half}v${2 * half}l${back + point} ${-half}z`;
  pen.path(isOpen ? up : right, { fill: "muted" });
}

function paintMark(pen: Pen, slot: Slot, area: Rect, plain?: Colour): void {
  if (slot.change && slot.kind === "variable") {
    pen.rect(area, CORNERS.pill, { fill: "boundFill", stroke: "bound", weight: LINES.thin });
  } else if (slot.change) {
    pen.rect(area, CORNERS.mutated, { fill: "mutatedFill", stroke: "mutated", weight: LINES.thin });
    pen.path(`M${area.x} ${area.y}h${EAR}l${-EAR} ${EAR}z`, { fill: "mutated" });
  } else if (slot.lit) pen.rect(area, CORNERS.frame, { fill: "cell", stroke: slot.lit, weight: LINES.usual });
  else pen.rect(area, CORNERS.cell, { fill: slot.isSelected ? "selectedFill" : plain });
  if (slot.isRead && !slot.change)
    pen.rect(area, CORNERS.cell, { stroke: "selected", weight: LINES.usual, dashes: DASHES.read });
  if (slot.isSelected)
    pen.rect(area, CORNERS.frame, { stroke: "selected", weight: LINES.marked, dashes: DASHES.selected });
}

function paintCell(pen: Pen, slot: Slot, area: Rect): void {
  const { x, y, width, height } = area;
  if (slot.kind === "gap") {
    pen.rect(area, CORNERS.cell, { fill: "box", stroke: "border", dashes: DASHES.fold });
    pen.text(slot.label, x + SPACE, y + height / 2, { size: NOTE_SIZE, isProse: true, colour: "muted" });
    return paintToggle(pen, x + width - GAP_TOGGLE.inCell, y + height / 2, slot.refold !== undefined);
  }
  paintMark(pen, slot, area, "cell");
  const middle = x + width / 2;
  const line = y + height - ROW / 2;
  pen.text(slot.label, middle, y + INDEX_Y, { size: TAG_SIZE, colour: "muted", anchor: "middle" });
  paintCentred(pen, slot, middle, line);
}

function paintCentred(pen: Pen, slot: Slot, x: number, y: number): void {
  if (slot.text)
    pen.text(slot.text, x, y, { size: valueSize(slot), anchor: "middle", isBold: slot.change !== undefined });
  else if (slot.mention) pen.text(mentionOf(slot), x, y, { ...MENTION, anchor: "middle" });
  else pen.text(remarkOf(slot) ?? "", x, y, { ...REMARK, anchor: "middle" });
}

function paintTile(pen: Pen, slot: Slot, area: Rect, isPair = false): void {
  if (slot.kind === "gap") return paintCell(pen, slot, area);
  const line = area.y + area.height / 2;
  const key = isPair ? codeWidth(keyText(slot), NOTE_SIZE) : 0;
  paintMark(pen, slot, area);
  if (isPair) pen.text(keyText(slot).trimEnd(), area.x + SPACE, line, { size: NOTE_SIZE, colour: "muted" });
  if (slot.fold) paintValue(pen, slot, area.x + area.width - SPACE, line);
  else paintCentred(pen, slot, area.x + (area.width + key) / 2, line);
}

/** A link that leads nowhere is a stroke. The dot of any other comes with its arrow. */
function paintPort(pen: Pen, slot: Slot, area: Rect): void {
  const x = area.x + area.width - PORT / 2;
  const y = area.y + area.height / 2;
  // It lies in its node's corner, and must not cover the outline.
  paintMark(pen, slot, slot.change ? area : frameAround(area, IN_CORNER), area.width > PORT ? undefined : "cell");
  if (area.width > PORT) pen.text(slot.label, area.x + OVERRUN, y, { size: TAG_SIZE });
  if (slot.isNothing)
    pen.path(`M${x - STROKE} ${y + STROKE}l${2 * STROKE} ${-2 * STROKE}`, { stroke: "arrow", weight: LINES.thin });
}

/** The index or key before a row of a table. */
function paintKey(pen: Pen, slot: Slot, area: Rect): void {
  paintMark(pen, slot, { ...area, x: area.x - GROUP.side, width: area.width + 2 * GROUP.side });
  const colour = slot.kind === "item" ? "muted" : "text";
  pen.text(slot.label, area.x + area.width, area.y + area.height / 2, { size: NOTE_SIZE, colour, anchor: "end" });
}

function paintHead(pen: Pen, { label }: Slot, { x, y, width, height }: Rect): void {
  pen.text(label, x + width / 2, y + height / 2, { size: NOTE_SIZE, colour: "muted", anchor: "middle" });
}

const MENTION = { size: NOTE_SIZE, colour: "selected" } as const;
const REMARK = { size: NOTE_SIZE, isProse: true, isItalic: true, colour: "muted" } as const;

function paintValue(pen: Pen, slot: Slot, right: number, y: number): void {
  const { text = "", fold } = slot;
  const remark = remarkOf(slot);
  if (hasArrow(slot)) right -= PORT;
  if (slot.mention) {
    pen.text(mentionOf(slot), right, y, { ...MENTION, ...(slot.isGone && { colour: "muted" }), anchor: "end" });
    right -= codeWidth(mentionOf(slot), NOTE_SIZE) + OVERRUN;
  } else if (fold) {
    const width = codeWidth(text, NOTE_SIZE) + FOLD_PAD;
    pen.group({ "data-fold": fold }, () => {
      const area = { x: right - width + OVERRUN, y: y - FOLDED.height / 2, width, height: FOLDED.height };
      pen.rect(area, CORNERS.cell, { fill: "box", stroke: "border", dashes: DASHES.fold });
      pen.text(text, right - FOLDED.textInset, y, { size: NOTE_SIZE, colour: "muted", anchor: "end" });
      paintToggle(pen, right - SPACE, y, false);
    });
    right -= width;
  } else {
    const size = valueSize(slot);
    const colour = slot.inner || slot.isGone || slot.way || slot.isBrief || remark ? "muted" : "text";
    pen.text(text, right, y, { size, colour, anchor: "end", isBold: slot.change !== undefined && !remark });
    right -= codeWidth(text, size) + (text ? OVERRUN : 0);
  }
  if (remark)
    pen.text(remark, right, y, { ...REMARK, anchor: "end", colour: remark === "dangling" ? "error" : "muted" });
}

function paintRow(pen: Pen, slot: Slot, { x, y, width, height }: Rect, fill?: Colour): void {
  const line = y + Math.min(height, ROW) / 2;
  if (slot.inner) pen.rect(frameAround({ x, y, width, height }, GROUP), CORNERS.frame, { stroke: "border" });
  paintMark(pen, slot, frameAround({ x, y, width, height: Math.min(height, ROW) }, MARK), fill);
  const isQuiet = slot.isGone || !["variable", "field", "entry", "caption"].includes(slot.kind);
  pen.text(slot.label, x, line, {
    size: isProse(slot) ? NOTE_SIZE : labelSize(slot),
    isProse: isProse(slot),
    isBold: slot.lit !== undefined,
    colour: slot.lit ?? (isQuiet ? "muted" : "text"),
  });
  pen.text(slot.signature ?? "", x + codeWidth(slot.label), line, { size: NOTE_SIZE, colour: "muted" });
  if (slot.kind === "gap") {
    if (slot.fold ?? slot.refold)
      paintToggle(pen, x + labelWidth(slot) + GAP_TOGGLE.inRow, line, slot.refold !== undefined);
    return;
  }
  paintValue(pen, slot, x + width, line);
  if (slot.change === "removed")
    pen.path(`M${x - OVERRUN} ${line}h${Math.round(labelWidth(slot)) + 2 * OVERRUN}`, { stroke: "text" });
  // What changed is spelled out only where the row has room to spare.
  const right = x + width - valueWidth(slot) - SPACE;
  const room = right - x - labelWidth(slot) - SPACE;
  const colour = changeColour(slot);
  const hasMoved = slot.change === "changed" && slot.target && slot.oldTarget;
  const word = slot.change === "new" ? "new" : hasMoved && "moved";
  const was = slot.was && say`was ${code(slot.was)}`;
  if (was && sentenceWidth(was) <= room) pen.text(was, x + labelWidth(slot) + SPACE, line, { size: NOTE_SIZE, colour });
  else if (word && proseWidth(word, TAG_SIZE) <= room) {
    pen.text(word, x + labelWidth(slot) + SPACE, line, { size: TAG_SIZE, isProse: true, colour });
  }
}

const PAINTERS: Record<Cell["form"], (pen: Pen, slot: Slot, area: Rect) => void> = {
  row: paintRow,
  packed: (pen, slot, area) => paintRow(pen, slot, area, "cell"),
  group: paintRow,
  cell: paintCell,
  tile: paintTile,
  pair: (pen, slot, area) => paintTile(pen, slot, area, true),
  key: paintKey,
  head: paintHead,
  port: paintPort,
};

export function paintSlot(pen: Pen, box: Sized, cell: Cell): void {
  const { slot } = cell;
  const area = { ...cell, x: box.x + cell.x, y: box.y + cell.y };
  const attributes = {
    "data-node": slot.node,
    "data-name": slot.name,
    "data-variable": slot.variable,
    "data-tagged": slot.mention !== undefined && "",
    "data-fold": slot.kind === "gap" && slot.fold,
    "data-refold": slot.refold,
  };
  pen.group(attributes, () => {
    if (slot.fullText ?? slot.isUnset) pen.tooltip(slot.fullText ?? slot.remark!);
    else if (cell.form === "port") pen.tooltip(slot.isNothing ? `${slot.label}: ${slot.text}` : slot.label);
    PAINTERS[cell.form](pen, isCovered(box, cell) ? { ...slot, label: "" } : slot, area);
  });
}
