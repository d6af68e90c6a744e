import { code, say, type Sentence } from "../explain/sentence.ts";
import type { Badge } from "./badges.ts";
import { PAD, type Sized } from "./cells.ts";
import { legendOf } from "./lattice.ts";
import type { Layout } from "./layout.ts";
import { FOOT, NOTE, REFOLD, TAG_GAP, TAG_HEIGHT, TAG_RISE, tagName, tagWidth, titleSize } from "./measure.ts";
import type { Box, Rect, Tag } from "./model.ts";
import { changeColour, paintSlot, paintToggle } from "./paint-slot.ts";
import { type Paint, type Part, Pen, rounded } from "./pen.ts";
import type { Arrow } from "./route.ts";
import { NOTE_SIZE, sentenceWidth, TAG_SIZE, wordsOf } from "./text.ts";
import { type Colour, CORNERS, DASHES, LINES, type Theme } from "./theme.ts";

const OPACITY = { aside: 0.45, gone: 0.62, parent: 0.7, old: 0.75 };
/** Arrows of a higher rank are drawn over the others. */
const RANK = { behind: 0, usual: 1, marked: 2, top: 3 };
const SMALL_HEAD = { length: 8, half: 4 };
const LARGE_HEAD = { length: 10, half: 5.5 };
const DOT_RADIUS = 3.5;
/** From a box's corner to its first tag. */
const TAG_INDENT = 8;
/** How far a selection stands out around its box. */
const HALO = 4;
/** From the end of a fold's title to the middle of its triangle. */
const TOGGLE_GAP = 8;
/** The square that takes a click to fold a box again, from the end of the box's status and its top. */
const BUTTON = { left: 4, top: 2, side: 24 };
const HEADING = { y: 14, size: TAG_SIZE };
/** Where the title stands aside: how far under it the count is. */
const SECOND_LINE = 16;
/** From a small node's side to its number. */
const NUMBER_INSET = 4;

function frameOf({ kind, life, colour, isMutated }: Box): Paint {
  if (kind === "fold") return { fill: "canvas", stroke: "arrow", dashes: DASHES.fold };
  if (life === "gone" || life === "unreached")
    return { fill: "canvas", stroke: "arrow", weight: LINES.thin, dashes: DASHES.gone };
  if (isMutated) return { fill: "box", stroke: "mutated", weight: LINES.strong };
  if (kind !== "scope") return { fill: "box", stroke: colour === "class" ? colour : "border" };
  const dashes = life === "resting" ? DASHES.resting : undefined;
  return { fill: "box", stroke: colour, weight: life === "running" ? LINES.loud : LINES.thin, dashes };
}

function paintPill(
  pen: Pen,
  area: Rect,
  words: Sentence,
  { colour, isSolid }: Pick<Tag, "colour" | "isSolid">,
  isBold = false,
): void {
  pen.rect(area, TAG_HEIGHT / 2, { fill: isSolid ? colour : "box", stroke: colour });
  const type = { size: TAG_SIZE, colour: isSolid ? "box" : colour, anchor: "middle", isBold } as const;
  pen.text(words, area.x + area.width / 2, area.y + TAG_HEIGHT / 2, type);
}

const wordsOfTag = (tag: Tag): Sentence => say`${tag.name !== undefined && code(tagName(tag))}${tag.text}`;

function paintTags(pen: Pen, { box, x, y }: Sized): void {
  let left = x + TAG_INDENT;
  for (const tag of box.tags) {
    paintPill(pen, { x: left, y: y - TAG_RISE, width: tagWidth(tag), height: TAG_HEIGHT }, wordsOfTag(tag), tag);
    left += tagWidth(tag) + TAG_GAP;
  }
}

function paintBadge(pen: Pen, badge: Badge): void {
  const { marker, tag } = badge;
  const area = { ...badge, x: 0, y: 0 };
  const attributes = {
    "data-tag": marker?.key,
    "data-node": marker?.name === undefined ? undefined : marker.node,
    "data-name": marker?.name,
  };
  const draw = (): void =>
    marker ? paintPill(pen, area, [code(marker.text)], marker, true) : paintPill(pen, area, wordsOfTag(tag!), tag!);
  pen.part(() => pen.group(attributes, draw), badge);
}

/** The title and the count. A part of a shape may have room for the count alone. */
function paintHeader(pen: Pen, { box, x, y, width, head, count, number, isAside, outer }: Sized): void {
  const line = y + head / 2 + 1;
  const isShared = box.kind === "object" && !/^[01]$/.test(box.status[0]?.text.split(" ")[0] ?? "");
  const colour = isShared ? "text" : "muted";
  if (number) pen.text(number, x + NUMBER_INSET, line + 1, { size: TAG_SIZE, colour: "muted" });
  // A count of two digits is too wide for its word.
  const isTiny =
    box.form === "tray" || (box.form === "chip" && !outer?.frameWidth) || /^\d\d/.test(box.status[0]?.text ?? "");
  const times = isShared && box.status.length > 0 ? [code(`×${parseInt(wordsOf(box.status))}`)] : [];
  if (count)
    return pen.text(isTiny ? times : box.status, x + count.x, y + count.y, {
      size: TAG_SIZE,
      colour,
      isBold: isShared,
      anchor: "middle",
    });
  const isFold = box.kind === "fold";
  const isBold = !isFold && (box.kind !== "object" || box.title.some(({ kind }) => kind === "code"));
  pen.text(box.title, x + PAD, line, { size: titleSize(box), colour: box.colour, isBold });
  if (isAside) return pen.text(box.status, x + PAD, line + SECOND_LINE, { size: NOTE_SIZE, colour });
  pen.text(box.status, x + width - PAD - (box.refold && !isFold ? REFOLD : 0), line, {
    size: NOTE_SIZE,
    colour,
    anchor: "end",
  });
}

function paintBox(pen: Pen, sized: Sized): void {
  const { box, x, y, width, height, head } = sized;
  const line = y + head / 2 + 1;
  const isFold = box.kind === "fold";
  if (box.isSelected) {
    const halo = { x: x - HALO, y: y - HALO, width: width + 2 * HALO, height: height + 2 * HALO };
    pen.rect(halo, CORNERS.pill, {
      fill: "selectedFill",
      stroke: "selected",
      weight: LINES.marked,
      dashes: DASHES.selected,
    });
  }
  const isPart = box.outer !== undefined || box.linked !== undefined;
  // The column heads of rows that have no container stand without an outline.
  const isBare = box.form === "table" && !box.node;
  if (!isBare)
    pen.rect(
      { x, y, width: sized.frameWidth ?? width, height: sized.frame ?? height },
      box.outer ? CORNERS.frame : CORNERS.box,
      frameOf(box),
    );
  if (isPart) pen.tooltip([wordsOf(box.title), wordsOf(box.status), box.caption].filter(Boolean).join(", "));
  // A scope that has just returned is what its step is about, so only its rows are muted.
  pen.greyed(box.life === "gone" && box.kind === "object", () => {
    paintHeader(pen, sized);
    const right = x + width - PAD - (box.refold && !isFold ? REFOLD : 0);
    if (isFold)
      paintToggle(pen, x + PAD + Math.round(sentenceWidth(box.title)) + TOGGLE_GAP, line, box.refold !== undefined);
    else if (box.refold && !isPart) {
      pen.group({ "data-refold": box.refold }, () => {
        pen.rect(
          { x: right + BUTTON.left, y: y + BUTTON.top, width: BUTTON.side, height: BUTTON.side },
          CORNERS.cell,
          {},
        );
        paintToggle(pen, right + BUTTON.left + BUTTON.side / 2, line, true);
      });
    }
    for (const cell of sized.cells) paintSlot(pen, sized, cell);
    box.notes.forEach((note, index) => {
      const middle = y + height - FOOT - (box.notes.length - index - 0.5) * NOTE;
      pen.text(note, x + PAD, middle, { size: NOTE_SIZE, colour: note[0]!.text === "keeps " ? "enclosing" : "muted" });
    });
  });
  if (!isPart) paintTags(pen, sized);
}

function styleOf(
  { kind, cell, colour, from, to }: Arrow,
  searched: Set<Sized>,
): Paint & { stroke: Colour; weight: number; rank: number } {
  if (kind === "lookup") return { stroke: colour!, weight: LINES.loud, rank: RANK.top };
  if (!cell) return { stroke: "arrow", weight: LINES.thin, opacity: OPACITY.parent, rank: RANK.behind };
  const { slot } = cell;
  if (kind === "old")
    return {
      stroke: changeColour(slot),
      weight: LINES.thin,
      dashes: DASHES.old,
      opacity: OPACITY.old,
      rank: RANK.usual,
    };
  if (slot.isGone || (from.box.life === "gone" && !slot.lit)) {
    return { stroke: "arrow", weight: LINES.thin, dashes: DASHES.gone, opacity: OPACITY.gone, rank: RANK.behind };
  }
  // The links among the classes that a lookup passes would tangle with its path.
  if (slot.kind === "link" && searched.has(from))
    return { stroke: "arrow", weight: LINES.faint, opacity: OPACITY.aside, rank: RANK.behind };
  if (slot.change) return { stroke: changeColour(slot), weight: LINES.loud, rank: RANK.top };
  if (slot.isSelected || slot.isPointed || to.box.isSelected)
    return { stroke: "selected", weight: LINES.strong, rank: RANK.marked };
  if (to.box.isMutated) return { stroke: "mutated", weight: LINES.marked, rank: RANK.marked };
  // A child's way back only repeats its parent's arrow.
  if (slot.way === "back" && from.box.linked?.kind === "tree")
    return { stroke: "arrow", weight: LINES.faint, opacity: OPACITY.aside, rank: RANK.behind };
  return slot.lit
    ? { stroke: slot.lit, weight: LINES.marked, rank: RANK.marked }
    : { stroke: "arrow", weight: LINES.usual, rank: RANK.usual };
}

function paintArrows(pen: Pen, arrows: Arrow[]): void {
  const searched = new Set(arrows.flatMap(({ kind, from, to }) => (kind === "lookup" ? [from, to] : [])));
  const styled = arrows
    .map((arrow) => ({ arrow, style: styleOf(arrow, searched) }))
    .sort((a, b) => a.style.rank - b.style.rank);
  for (const { arrow, style } of styled) {
    const { kind, cell, start, tip, direction, path, from, to } = arrow;
    const { stroke, weight, opacity } = style;
    const { length, half } = weight > LINES.marked ? LARGE_HEAD : SMALL_HEAD;
    const draw = (): void => {
      pen.path(path, { ...style, opacity: undefined });
      const corner = (side: number): string =>
        `${rounded(tip.x - direction.x * length - side * direction.y * half)} ${rounded(tip.y - direction.y * length + side * direction.x * half)}`;
      pen.path(
        `M${tip.x} ${tip.y}L${corner(1)}L${corner(-1)}z`,
        kind === "old" ? { fill: "canvas", stroke } : { fill: stroke },
      );
      if (kind === "old" || !cell) return;
      pen.circle(start.x, start.y, DOT_RADIUS, {
        fill: cell?.slot.pointer === "alias" ? "box" : stroke,
        stroke,
        weight: LINES.usual,
      });
    };
    const ends = { "data-key": cell?.slot.id, "data-from": from.box.node, "data-to": to.box.node };
    pen.part(() => pen.group({ "data-arrow": kind, ...ends, "pointer-events": "none", opacity }, draw));
  }
}

/** The canvas, and each heading, box, arrow and tag. */
export function paint({ width, height, columns, lattices, boxes, arrows, badges }: Layout, theme: Theme): Part[] {
  const pen = new Pen(theme);
  pen.part(() => pen.rect({ x: 0, y: 0, width, height }, 0, { fill: "canvas" }));
  const lefts = [columns[0]!.left, lattices[0]?.x ?? columns[1]?.left].filter((left) => left !== undefined);
  lefts.forEach((left, index) => {
    pen.part(() =>
      pen.text(index ? "OBJECTS" : "SCOPES", left, HEADING.y, { size: HEADING.size, isProse: true, colour: "muted" }),
    );
  });
  for (const sized of boxes) {
    const { node, kind, fold, refold } = sized.box;
    const attributes = { "data-node": node || undefined, "data-fold": fold, "data-refold": kind === "fold" && refold };
    pen.part(() => pen.group(attributes, () => paintBox(pen, { ...sized, x: 0, y: 0 })), sized);
  }
  paintArrows(pen, arrows);
  for (const legend of lattices.flatMap((lattice) => legendOf(lattice) ?? [])) {
    const draw = (): void => pen.text(legend.text, 0, legend.height / 2, { size: TAG_SIZE, colour: "muted" });
    pen.part(() => pen.group({}, draw), legend);
  }
  for (const badge of badges) paintBadge(pen, badge);
  return pen.parts;
}
