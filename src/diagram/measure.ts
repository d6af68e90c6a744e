// The size of each box, and the place of each slot inside it. Marks of change take no room, so they move nothing.
import { type Cell, cellWidth, COUNT, labelWidth, PAD, PORT, ROW, type Sized, valueWidth } from "./cells.ts";
import { gridInPlace } from "./measure-table.ts";
import { type Box, hasArrow, type Slot, type Tag } from "./model.ts";
import { CODE_SIZE, codeWidth, fit, NOTE_SIZE, proseWidth, sentenceWidth, TAG_SIZE } from "./text.ts";

export const NOTE = 17;
export const TAG_HEIGHT = 16;
/** How far a tag stands above its box. */
export const TAG_RISE = 11;
const INDENT = 10;
const CELL_GAP = 3;
const MOST_STRIP = 500;
const LEAST_SCOPE = 220;
const LEAST_OBJECT = 64;
/** The width of the scopes grows by this much at a time. */
const SCOPE_STRIDE = 20;
/** The height of the title's line. */
export const HEADS: Record<Box["kind"], number> = { object: 24, fold: 26, scope: 26, builtins: 24 };
/** The least room between a title and its status. */
const TITLE_GAP = 8;
/** The room for the triangle that folds a box again. */
export const REFOLD = 20;
/** Under the last row of a box or a group, and at a group's right. */
export const FOOT = 4;
const CAPTION_ROW = ROW - 2;
/** The least room between a row's label and its value. */
const LABEL_GAP = 14;
/** The height of a cell with an index on top. */
const INDEXED = 34;
/** The longest title that stands beside its cells. */
const MOST_ASIDE = 70;
/** Where variables share a line: between two of them, and between a name and its value. */
const PACKED = { gap: 15, labelGap: 7 };
const UNDER_STRIP = 2;
/** A strip whose width was summed in another order must not wrap for a rounding error. */
const SLACK = 0.5;
const MOST_TAG_NAME = 18;
const TAG_PAD = 14;
export const TAG_GAP = 4;

export const titleSize = ({ kind }: Box): number => (kind === "scope" || kind === "builtins" ? CODE_SIZE : NOTE_SIZE);
export const tagName = ({ name }: Tag): string => (name === undefined ? "" : `${fit(name, MOST_TAG_NAME)} `);
export const tagWidth = (tag: Tag): number =>
  codeWidth(tagName(tag), TAG_SIZE) + proseWidth(tag.text, TAG_SIZE) + TAG_PAD;

/** Elements lie side by side unless an arrow starts or ends at one, since arrows reach a box only from its sides. */
function stripOf(slots: Slot[], aimedAt: Set<string>): Slot[] {
  let end = 0;
  let hasValue = false;
  for (const slot of slots) {
    const { kind, id } = slot;
    if (kind === "gap" ? !id.includes(" items ") : kind !== "item" && kind !== "member") break;
    if (hasArrow(slot) || slot.oldTarget || slot.inner || (slot.fold && kind !== "gap")) return [];
    if (aimedAt.size > 0 && aimedAt.has(id)) return [];
    hasValue ||= kind !== "gap";
    end++;
  }
  return hasValue ? slots.slice(0, end) : [];
}

const rowWidth = (slot: Slot): number =>
  labelWidth(slot) + (slot.kind === "caption" || slot.signature ? 0 : LABEL_GAP + Math.max(PORT, valueWidth(slot)));

/** Cells that name their targets are wide, so where they wrap their lines are made even. */
function evenWidth(strip: Slot[]): number {
  const widths = strip.map((slot) => cellWidth(slot) + CELL_GAP);
  const lines = Math.ceil(widths.reduce((sum, width) => sum + width) / MOST_STRIP);
  return Math.min(MOST_STRIP, Math.ceil(strip.length / lines) * Math.max(...widths));
}

/** The width that slots need, between the paddings of their box. */
function widthOf(slots: Slot[], aimedAt: Set<string>): number {
  const strip = stripOf(slots, aimedAt);
  const most = strip.some(({ mention }) => mention) ? evenWidth(strip) : MOST_STRIP;
  let line = 0;
  let width = 0;
  for (const slot of strip) {
    const own = cellWidth(slot);
    line = line === 0 || line + own > most ? own : line + own + CELL_GAP;
    width = Math.max(width, line);
  }
  for (const slot of slots.slice(strip.length)) {
    const inside = slot.inner && (gridInPlace(slot, aimedAt)?.width ?? widthOf(slot.inner, aimedAt));
    width = Math.max(width, inside === undefined ? rowWidth(slot) : Math.max(rowWidth(slot), inside + INDENT) + INDENT);
  }
  return width;
}

/** Lays slots out from `y` down, and returns where they end. */
function arrange(slots: Slot[], x: number, y: number, width: number, aimedAt: Set<string>, cells: Cell[]): number {
  const strip = stripOf(slots, aimedAt);
  const height = strip.some(({ kind }) => kind === "item") ? INDEXED : ROW;
  let line = 0;
  for (const slot of strip) {
    const own = cellWidth(slot);
    if (line > 0 && line + own > width + SLACK) {
      line = 0;
      y += height + CELL_GAP;
    }
    cells.push({ slot, form: "cell", x: x + line, y, width: own, height });
    line += own + CELL_GAP;
  }
  if (strip.length > 0) y += height + UNDER_STRIP;
  for (const slot of slots.slice(strip.length)) {
    const cell: Cell = { slot, form: slot.inner ? "group" : "row", x, y, width, height: ROW };
    cells.push(cell);
    if (slot.kind === "caption") cell.height = CAPTION_ROW;
    const grid = gridInPlace(slot, aimedAt);
    if (grid) {
      for (const each of grid.cells) cells.push({ ...each, x: x + INDENT + each.x, y: y + ROW + each.y });
      cell.height = ROW + grid.height + FOOT;
    } else if (slot.inner)
      cell.height = arrange(slot.inner, x + INDENT, y + ROW, width - INDENT - FOOT, aimedAt, cells) + FOOT - y;
    y += cell.height;
  }
  return y;
}

export const tagsWidth = ({ tags }: Box): number => tags.reduce((sum, tag) => sum + tagWidth(tag) + TAG_GAP, -PAD);

export function naturalWidth(box: Box, aimedAt: Set<string>): number {
  const status = Math.max(sentenceWidth(box.status), box.kind === "object" && box.status.length > 0 ? COUNT : 0);
  let inside = Math.max(
    sentenceWidth(box.title, titleSize(box)) + TITLE_GAP + status + (box.refold ? REFOLD : 0),
    widthOf(box.slots, aimedAt),
    tagsWidth(box),
  );
  for (const note of box.notes) inside = Math.max(inside, sentenceWidth(note));
  return Math.ceil(inside + 2 * PAD);
}

export function sized(box: Box, width: number, aimedAt: Set<string>): Sized {
  const cells: Cell[] = [];
  const head = HEADS[box.kind];
  const bottom = arrange(box.slots, PAD, head, width - 2 * PAD, aimedAt, cells) + box.notes.length * NOTE;
  return { box, head, cells, column: 0, x: 0, y: 0, width, height: bottom > head ? bottom + FOOT : head };
}

/** All scopes get one width, which grows in strides so that it seldom changes. */
export function widthOfScopes(boxes: Box[], aimedAt: Set<string>, least = 0): number {
  let needed = Math.max(LEAST_SCOPE, least);
  for (const box of boxes) needed = Math.max(needed, naturalWidth(box, aimedAt));
  return LEAST_SCOPE + Math.ceil((needed - LEAST_SCOPE) / SCOPE_STRIDE) * SCOPE_STRIDE;
}

export function measureScopes(boxes: Box[], aimedAt: Set<string>, least = 0): Sized[] {
  const width = widthOfScopes(boxes, aimedAt, least);
  return boxes.map((box) => sized(box, width, aimedAt));
}

/** Lets a scope's variables share lines. One at which an arrow starts or ends needs the end of a line. */
export function pack(scope: Sized, aimedAt: Set<string>): void {
  if (scope.cells.some(({ form }) => form !== "row")) return;
  const room = scope.width - 2 * PAD;
  const needsEnd = (slot: Slot): boolean => hasArrow(slot) || slot.oldTarget !== undefined || aimedAt.has(slot.id);
  const lines: { used: number; end?: Cell }[] = [];
  for (const cell of scope.cells) {
    // A function's parameters are the first thing to go.
    const slot = cell.slot.remark === "function" ? { ...cell.slot, text: undefined } : cell.slot;
    // A result's label is bold, and so wider.
    const gap = slot.kind === "result" ? LABEL_GAP : PACKED.labelGap;
    const width = Math.ceil(labelWidth(slot) + gap + valueWidth(slot));
    const fits = ({ used, end }: (typeof lines)[number]): boolean =>
      !(end && needsEnd(slot)) && used + width + (end ? end.width + PACKED.gap : 0) <= room;
    if (!lines.some(fits)) lines.push({ used: 0 });
    const index = lines.some(fits) ? lines.findIndex(fits) : lines.length - 1;
    const line = lines[index]!;
    Object.assign(cell, {
      slot,
      form: "packed",
      width,
      x: PAD + (needsEnd(slot) ? room - width : line.used),
      y: scope.head + index * ROW,
    });
    if (needsEnd(slot)) line.end = cell;
    else line.used += width + PACKED.gap;
  }
  scope.height -= (scope.cells.length - lines.length) * ROW;
}

/** A list of plain values in one line, after its title and its count. */
function measureStrip(box: Box, aimedAt: Set<string>): Sized | undefined {
  const isEmpty = box.sort !== "record" && box.slots.length === 1 && box.slots[0]!.kind === "gap";
  const isStrip = box.slots.length > 0 && stripOf(box.slots, aimedAt).length === box.slots.length;
  const aside = Math.max(sentenceWidth(box.title), sentenceWidth(box.status), COUNT);
  if (!box.sort || !(isEmpty || isStrip) || box.notes.length > 0 || box.refold || aside > MOST_ASIDE) return undefined;
  const left = Math.ceil(PAD + aside + TITLE_GAP);
  const inside = isEmpty ? labelWidth(box.slots[0]!) + FOOT : widthOf(box.slots, aimedAt);
  const cells: Cell[] = [];
  const isIndexed = box.slots.some(({ kind }) => kind === "item");
  const bottom = arrange(box.slots, left, FOOT + (isIndexed ? 0 : (INDEXED - ROW) / 2), inside, aimedAt, cells);
  const width = Math.ceil(Math.max(left + inside + FOOT, tagsWidth(box) + 2 * PAD));
  const height = Math.max(bottom - UNDER_STRIP, FOOT + INDEXED) + FOOT;
  return { box, head: HEADS.object, isAside: true, cells, column: 0, x: 0, y: 0, width, height };
}

export function measureObject(box: Box, aimedAt: Set<string>, least = LEAST_OBJECT): Sized {
  const strip = box.form === "brief" ? measureStrip(box, aimedAt) : undefined;
  return strip ?? sized(box, Math.max(least, naturalWidth(box, aimedAt)), aimedAt);
}

/** The same box with its cells in more lines, as near to `width` as they allow. Undefined unless it has only cells. */
export function wrapped({ box, cells }: Sized, width: number): Sized | undefined {
  if (box.form !== "brief" || cells.length < 2 || cells.some(({ form }) => form !== "cell")) return undefined;
  const none = new Set<string>();
  const least = Math.max(naturalWidth({ ...box, slots: [] }, none), ...cells.map((cell) => cell.width + 2 * PAD));
  return { ...sized(box, Math.max(width, least), none), isAside: false };
}
