// Finds room for the small labels that stand beside nodes and cells. Each takes the first of its places that is free.
// A variable that finds none loses nothing, since its own row names the node too.
import { type Cell, isCovered, rowY, type Sized } from "./cells.ts";
import { TAG_PITCH } from "./lattice.ts";
import { TAG_HEIGHT, TAG_RISE, tagsWidth, tagWidth } from "./measure.ts";
import type { Marker, Rect, Tag } from "./model.ts";
import { codeWidth, TAG_SIZE } from "./text.ts";

const SPACE = 3;
const PAD = 12;
/** How many tags can stand in a line or a pile. */
const MOST_DEEP = 4;
/** How far a cell's tag reaches into its box. */
const OVERLAP = 3;
/** What a tag over a tree's node leaves free of the middle, for the arrow from its parent. */
const CLEAR_OF_BRANCH = 2;
/** Under the headings. */
const CEILING = 20;

export interface Badge extends Rect {
  marker?: Marker;
  tag?: Tag;
}

type Corner = [x: number, y: number];

const overlaps = (a: Rect, b: Rect): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const widthOf = ({ text }: Marker): number => Math.ceil(codeWidth(text, TAG_SIZE)) + PAD;
/** What a box's tags take, side by side. */
export const badgesWidth = ({ box }: Sized): number =>
  [...box.tags.filter(({ colour }) => colour !== "mutated").map(tagWidth), ...(box.markers ?? []).map(widthOf)].reduce(
    (sum, width) => sum + width + SPACE + 1,
    0,
  );
const depths = Array.from({ length: MOST_DEEP }, (_, depth) => depth);

class Badges {
  readonly placed: Badge[] = [];

  constructor(
    private readonly boxes: Sized[],
    private readonly taken: Rect[],
  ) {
    for (const { box, x, y, outer } of boxes) {
      if (box.tags.length > 0 && !outer && !isNode(box))
        this.taken.push({ x, y: y - TAG_RISE, width: tagsWidth(box) + 2 * PAD, height: TAG_HEIGHT });
    }
  }

  /** Sets labels side by side at the first corner where they cover nothing but `host`. */
  put(labels: Omit<Badge, "x" | "y" | "height">[], corners: (width: number) => Corner[], host?: Sized): void {
    const width = labels.reduce((sum, label) => sum + label.width + SPACE, -SPACE);
    const isFree = (area: Rect): boolean =>
      area.x >= 0 &&
      area.y >= CEILING &&
      !this.taken.some((each) => overlaps(area, each)) &&
      !this.boxes.some((box) => box !== host && box !== host?.outer && overlaps(area, box));
    const area = corners(width)
      .map(([x, y]) => ({ x, y, width, height: TAG_HEIGHT }))
      .find(isFree);
    if (!area) return;
    this.taken.push(area);
    let { x } = area;
    for (const label of labels) {
      this.placed.push({ ...label, x: Math.round(x), y: Math.round(area.y), height: TAG_HEIGHT });
      x += label.width + SPACE;
    }
  }

  /** Past the end of a box, and of the tags that are there already. */
  after(box: Rect, y: number): Corner[] {
    const ends = this.taken.filter((each) => each.y === y && each.x >= box.x + box.width);
    return [box, ...ends.slice(0, MOST_DEEP)].map(({ x, width }) => [x + width + SPACE + 1, y]);
  }
}

const isNode = ({ linked }: Sized["box"]): boolean => linked !== undefined;

function besideNode(badges: Badges, node: Sized, width: number, isLeft: boolean): Corner[] {
  const { x, y, box } = node;
  const middle = x + node.width / 2;
  const above = (left: number, most: number): Corner[] =>
    depths.slice(0, most).map((depth) => [left, y - (depth + 1) * TAG_PITCH]);
  if (box.linked?.loads.has(box.id)) return depths.map((depth) => [x, y + node.height + SPACE + depth * TAG_PITCH]);
  if (box.linked?.kind === "chain") return above(middle - width / 2, MOST_DEEP);
  const { outer } = node;
  if (outer?.frameWidth) return depths.map((depth) => [x + (depth * node.width) / MOST_DEEP, y - TAG_PITCH]);
  if (outer) return badges.after(outer, y + (node.height - TAG_HEIGHT) / 2);
  const sides = [0, 1].map((depth): Corner[] => [
    [x - width - SPACE, y + SPACE + depth * TAG_PITCH],
    [x + node.width + SPACE, y + SPACE + depth * TAG_PITCH],
  ]);
  const over = above(isLeft ? middle - CLEAR_OF_BRANCH - width : middle + CLEAR_OF_BRANCH, 1);
  return [
    ...over,
    ...sides.flatMap((pair) => (isLeft ? pair : pair.reverse())),
    [middle - width / 2, y + node.height + SPACE],
  ];
}

function besideCell(box: Sized, cell: Cell, width: number): Corner[] {
  const x = box.x + cell.x + (cell.width - width) / 2;
  const y = box.y + cell.y;
  const line = rowY(box, cell) - TAG_HEIGHT / 2;
  const whole = box.outer ?? box;
  if (cell.rise !== undefined) return [[x, y - cell.rise - TAG_HEIGHT + 1]];
  if (cell.form === "key" || cell.form === "row" || box.frameWidth) return [[whole.x - width + OVERLAP, line]];
  if (box.outer) return [[whole.x + whole.width + SPACE, line]];
  if (isCovered(box, cell)) return [[x, y - OVERLAP]];
  const under: Corner = [x, y + cell.height];
  // Over the cell there is a title or another line, unless the title stands aside.
  return box.isAside && cell.y < TAG_HEIGHT ? [under, [x, y - TAG_HEIGHT + 1]] : [under];
}

/** `parents` has the node from which an arrow leads down to each node of a tree. */
export function placeBadges(boxes: Sized[], legends: Rect[], parents: Map<Sized, Sized>): Badge[] {
  const badges = new Badges(boxes, [...legends]);
  const label = (marker: Marker): { marker: Marker; width: number } => ({ marker, width: widthOf(marker) });
  for (const sized of boxes) {
    const { box } = sized;
    const corners = (width: number): Corner[] =>
      besideNode(badges, sized, width, (parents.get(sized)?.x ?? Infinity) > sized.x);
    // A part of a shape shows a change by its outline, and has no room for the word.
    const tags =
      (isNode(box) || sized.outer) && !box.isHushed ? box.tags.filter(({ colour }) => colour !== "mutated") : [];
    // The tags of a list's chains lie within the room that the list takes.
    const host = sized.outer?.frameWidth ? sized : undefined;
    for (const tag of tags) badges.put([{ tag, width: tagWidth(tag) }], corners, host);
    for (const marker of box.markers ?? []) badges.put([label(marker)], corners, host);
    for (const cell of sized.cells) {
      if (cell.slot.markers) badges.put(cell.slot.markers.map(label), (width) => besideCell(sized, cell, width), sized);
    }
  }
  return badges.placed;
}
