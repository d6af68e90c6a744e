import type { Trace } from "../trace/trace.ts";
import { type Badge, placeBadges } from "./badges.ts";
import type { Sized } from "./cells.ts";
import { collect } from "./collect.ts";
import { Context } from "./context.ts";
import { dock } from "./dock.ts";
import { type Lattice, legendOf } from "./lattice.ts";
import { measureObject, measureScopes } from "./measure.ts";
import type { Size } from "./measure-nodes.ts";
import type { Hop, Picture, Rect } from "./model.ts";
import { type Column, place } from "./place.ts";
import { planFor } from "./plan.ts";
import { type Arrow, route, routeParents } from "./route.ts";
import { intoBucket, routeBuckets, routeNodes } from "./route-nodes.ts";
import { type Settled, settle } from "./settle.ts";
import { aimedAtIn } from "./shapes.ts";
import type { View } from "./view.ts";

const MARGIN = 16;

export interface Layout {
  width: number;
  height: number;
  /** What the pictures around this one need, and at least its own size. */
  extent: Size;
  columns: Column[];
  lattices: Lattice[];
  /** Each before those that are drawn in it. */
  boxes: Sized[];
  arrows: Arrow[];
  badges: Badge[];
  focus: Rect;
}

function around(rects: Rect[]): Rect {
  const x = Math.min(...rects.map((rect) => rect.x));
  const y = Math.min(...rects.map((rect) => rect.y));
  const right = Math.max(...rects.map((rect) => rect.x + rect.width));
  return { x, y, width: right - x, height: Math.max(...rects.map((rect) => rect.y + rect.height)) - y };
}

/** The slots that changed and what they now lead to; failing those, the running scope. */
function focusOf(boxes: Sized[], arrows: Arrow[]): Rect[] {
  const rects: Rect[] = boxes.filter(({ box }) => box.isMutated);
  for (const { x, y, cells } of boxes) {
    for (const cell of cells) {
      const isAbout = cell.slot.change ?? (cell.slot.kind === "result" && cell.slot.lit);
      if (isAbout) rects.push({ ...cell, x: x + cell.x, y: y + cell.y });
    }
  }
  for (const { kind, cell, to } of arrows) if (kind === "reference" && cell?.slot.change) rects.push(to);
  const running = boxes.filter(({ box }) => box.life === "running").slice(-1);
  return rects.length > 0 ? rects : running;
}

function plainBoxes(picture: Picture): Settled {
  const aimedAt = aimedAtIn(picture);
  const objects = picture.objects.map((box) => measureObject(box, aimedAt));
  return { columns: place(measureScopes(picture.scopes, aimedAt), objects), lattices: [] };
}

function arrowsOf({ columns, lattices }: Settled, boxes: Sized[], hops: Hop[]): Arrow[] {
  const scopes = columns[0]!.boxes;
  const isScope = (id: string): boolean => scopes.some(({ box }) => box.id === id);
  const outward = hops.filter(({ from, to }) => isScope(from) && isScope(to.box));
  const across = hops.filter((hop) => !outward.includes(hop));
  return [
    ...routeParents(scopes, outward),
    ...route(columns, across).map(intoBucket),
    ...routeNodes(lattices, boxes, across),
    ...routeBuckets(boxes),
  ];
}

export function layOut(trace: Trace, step: number, view: View): Layout {
  const picture = collect(new Context(trace, step, view));
  const plan = view.shapes === "boxes" ? undefined : planFor(trace, step, view);
  const settled = plan ? settle(picture, step, plan, view) : plainBoxes(picture);
  const [scopes, ...others] = settled.columns.map((column) => column.boxes);
  const outermost = [...scopes!, ...settled.lattices.flatMap(({ nodes }) => nodes), ...others.flat()];
  const boxes = outermost.flatMap((box) => [box, ...(box.nested ?? [])]);
  const arrows = arrowsOf(settled, boxes, picture.hops);
  const branches = arrows.filter(({ kind, cell }) => kind === "reference" && cell?.slot.way === "forward");
  const legends = settled.lattices.flatMap((lattice) => legendOf(lattice) ?? []);
  const badges = placeBadges(boxes, legends, new Map(branches.map(({ from, to }) => [to, from])));
  const corners = [...boxes, ...badges, ...legends].map(({ x, y, width, height }) => ({ x: x + width, y: y + height }));
  const ends = [...corners, ...arrows.map(({ reach }) => reach)];
  const right = Math.ceil(ends.reduce((most, { x }) => Math.max(most, x), settled.columns[0]!.right)) + MARGIN;
  const bottom = Math.ceil(ends.reduce((most, { y }) => Math.max(most, y), MARGIN)) + MARGIN;
  const rest = { width: Math.max(right, plan?.extent.width ?? 0), height: Math.max(bottom, plan?.extent.height ?? 0) };
  const queues = dock(picture.queues, plan?.queues, rest);
  const width = Math.max(right, ...queues.boxes.map((each) => Math.ceil(each.x + each.width) + MARGIN));
  const height = Math.max(bottom, ...queues.boxes.map((each) => Math.ceil(each.y + each.height) + MARGIN));
  const focus = focusOf(boxes, arrows);
  return {
    ...settled,
    width,
    height,
    extent: queues.extent,
    boxes: [...boxes, ...queues.boxes],
    arrows,
    badges,
    focus: around(focus.length > 0 ? focus : [{ x: 0, y: 0, width, height }]),
  };
}
