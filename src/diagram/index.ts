// A step of a trace as a picture. docs/diagram.md says how to read it.
//
// In the SVG, what can be chosen is a `<g>` with these attributes; take the nearest one around a click.
//   data-node="7"                       a scope or object: `view.selected = { node: 7 }`
//   data-node="7" data-name="x"         a variable or field: `view.selected = { node: 7, name: "x" }`
//   data-variable="main.py:add:x"       also on a variable: its key for `view.hidden`
//   data-tag="7.x"                      also on the tag that stands for a variable, beside a node or a cell
//   data-tagged                         on the row of a variable whose arrow is drawn for `view.pointed`
//   data-fold="KEY"                     something folded: `unfold(view, KEY)`
//   data-refold="KEY"                   something unfolded: `refold(view, KEY)`
// An arrow has `data-arrow` for its kind, `data-from` and `data-to` for its nodes, and `data-key` for its slot.
import type { Trace } from "../trace/trace.ts";
import { layOut } from "./layout.ts";
import type { Rect } from "./model.ts";
import { outline, type OutlineItem } from "./outline.ts";
import { paint } from "./paint.ts";
import { type Part, svgOf } from "./pen.ts";
import type { Theme } from "./theme.ts";
import type { View } from "./view.ts";

export type { Rect } from "./model.ts";
export type { OutlineItem } from "./outline.ts";
export { type Part, svgOf } from "./pen.ts";
export { FONTS, PALETTES, type Theme } from "./theme.ts";
export { refold, unfold, variableKey, type View } from "./view.ts";

export interface Drawing {
  width: number;
  height: number;
  /** The size that the pictures around this step need, so that a host can keep one zoom for them all. */
  extent: { width: number; height: number };
  /** A box that stands for no node, such as a fold, has `node` 0. */
  boxes: (Rect & { node: number })[];
  /** The area that this step is about, for a host to keep in view. */
  focus: Rect;
  /** One self-contained `<svg>` element, with all of the program's text escaped. */
  svg: string;
  /** Its children. Most are the same from one step to the next. */
  parts: Part[];
  /** The same picture for a screen reader: lists of its scopes, its shapes and its objects. It is made when first read. */
  outline: OutlineItem[];
}

/** The state after a step, from 0 to `trace.stepCount`. The result depends on the arguments alone. */
export function draw(trace: Trace, step: number, view: View = {}, theme: Theme = "light"): Drawing {
  if (!Number.isInteger(step) || step < 0 || step > trace.stepCount) {
    throw new RangeError(`there is no step ${step}: the trace has ${trace.stepCount}`);
  }
  const layout = layOut(trace, step, view);
  const { width, height, extent, focus } = layout;
  const boxes = layout.boxes.map(({ box, x, y, width, height }) => ({ node: box.node, x, y, width, height }));
  const parts = paint(layout, theme);
  let items: OutlineItem[] | undefined;
  return {
    width,
    height,
    extent,
    boxes,
    focus,
    parts,
    get svg(): string {
      return svgOf(width, height, parts);
    },
    get outline(): OutlineItem[] {
      return (items ??= outline(layout));
    },
  };
}
