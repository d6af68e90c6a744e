// A chain or a tree on the canvas. Its nodes stand in rows, and under each row runs a channel that is free for arrows.
import type { Sized } from "./cells.ts";
import type { Structure } from "./dress.ts";
import type { Linked } from "./linked.ts";
import { TAG_HEIGHT } from "./measure.ts";
import { measureNode, type Size } from "./measure-nodes.ts";
import type { Rect } from "./model.ts";
import { codeWidth, fit, TAG_SIZE } from "./text.ts";

/** Between nodes: side by side, and from one row to the next. */
export const SPACING = { chain: { across: 24, down: 34 }, tree: { across: 14, down: 34 } };
export const TAG_PITCH = TAG_HEIGHT + 2;
const MOST_TAG_ROWS = 3;
/** Over a tree, the line that names the parts of its nodes: its height, and its most letters. */
const LEGEND = { height: 14, most: 60 };

/** What a structure needs: the size of its largest node, and the most tags that one has. */
export interface Needs extends Size {
  tags: number;
}

export interface Lattice extends Rect {
  linked: Linked;
  nodes: Sized[];
}

export function needsOf({ members }: Structure, least: Needs = { width: 0, height: 0, tags: 1 }): Needs {
  const sizes = members.map(({ box }) => measureNode(box));
  return {
    width: Math.max(least.width, ...sizes.map(({ width }) => width)),
    height: Math.max(least.height, ...sizes.map(({ height }) => height)),
    tags: least.tags,
  };
}

export const tagsOf = ({ members }: Structure): number =>
  Math.max(0, ...members.map(({ box }) => box.markers?.length ?? 0));

const hasLegend = ({ kind, isCompact }: Linked): boolean => kind === "tree" || isCompact === true;

function pitchOf(linked: Linked, needs: Needs): { x: number; y: number; top: number } {
  const { kind } = linked;
  const tags = kind === "chain" ? Math.min(needs.tags, MOST_TAG_ROWS) * TAG_PITCH : 0;
  return {
    x: needs.width + SPACING[kind].across,
    y: needs.height + SPACING[kind].down + tags,
    top: (kind === "chain" ? tags : TAG_PITCH) + (hasLegend(linked) ? LEGEND.height + 2 : 0),
  };
}

/** The room that it takes in all its phases, with the channel under its last row. */
export function sizeOf(linked: Linked, needs: Needs): Size {
  const pitch = pitchOf(linked, needs);
  const size = { width: 0, height: 0 };
  for (const { column, row } of linked.phases.flatMap(({ spots }) => [...spots.values()])) {
    size.width = Math.max(size.width, column * pitch.x + needs.width);
    size.height = Math.max(size.height, pitch.top + row * pitch.y + needs.height + SPACING[linked.kind].down);
  }
  return size;
}

export function latticeOf({ linked, members }: Structure, needs: Needs, x: number, y: number): Lattice {
  const pitch = pitchOf(linked, needs);
  const nodes = members.map(({ box, spot }) => ({
    ...measureNode(box, needs),
    x: Math.round(x + spot.column * pitch.x),
    y: y + pitch.top + spot.row * pitch.y,
  }));
  return { linked, nodes, x, y, ...sizeOf(linked, needs) };
}

/** Small nodes have no titles and few labels, so one line over them gives those: `Node: key | left, right`. */
export function legendOf({ linked, nodes: all, x, y }: Lattice): (Rect & { text: string }) | undefined {
  if (!hasLegend(linked)) return undefined;
  const nodes = all.filter(({ box }) => box.form === "fork");
  const types = new Set(nodes.map(({ box }) => box.type));
  const values = new Set(
    nodes.flatMap(({ box }) => box.slots.flatMap(({ way, kind, label }) => (way || kind === "gap" ? [] : [label]))),
  );
  const parts = [[...values, ...(linked.back === undefined ? [] : [linked.back])], linked.forward].filter(
    ({ length }) => length > 0,
  );
  const text = fit(`${[...types].join(", ")}: ${parts.map((names) => names.join(", ")).join(" | ")}`, LEGEND.most);
  return { text, x, y, width: codeWidth(text, TAG_SIZE), height: LEGEND.height };
}
