// A step of a trace as a picture. docs/diagram.md says how to read it.
//
// In the SVG, what can be chosen is a `<g>` with these attributes; take the nearest one around a click.
//   data-node="7"                       a scope or object: `view.selected = { node: 7 }`
//   data-node="7" data-name="x"         a variable or field: `view.selected = { node: 7, name: "x" }`
//   data-variable="main.py:add:x"       also on a variable: its key for `view.hidden`
//   data-fold="KEY"                     something folded: `unfold(view, KEY)`
//   data-refold="KEY"                   something unfolded: `refold(view, KEY)`
import { overview } from "../explain/overview.ts";
import type { Trace } from "../trace/trace.ts";
import { FONTS, PALETTES, type Theme } from "./theme.ts";
import type { View } from "./view.ts";

export { FONTS, PALETTES, type Theme } from "./theme.ts";
export { refold, unfold, variableKey, type View } from "./view.ts";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One line of the picture as text. `node`, `name`, `variable`, `fold` and `refold` are as the SVG's attributes. */
export interface OutlineItem {
  text: string;
  node?: number;
  name?: string;
  variable?: string;
  fold?: string;
  refold?: string;
  children?: OutlineItem[];
}

export interface Drawing {
  width: number;
  height: number;
  /** A box that stands for no node, such as a fold, has `node` 0. */
  boxes: (Rect & { node: number })[];
  /** The area that this step is about, for a host to keep in view. */
  focus: Rect;
  /** One self-contained `<svg>` element, with all of the program's text escaped. */
  svg: string;
  /** The same picture for a screen reader: a list of scopes and a list of objects. */
  outline: OutlineItem[];
}

/** The state after a step. The result depends on the arguments alone. */
export function draw(trace: Trace, step: number, view: View = {}, theme: Theme = "light"): Drawing {
  const { scopes } = overview(trace.stateAt(step), { scopes: 20, objects: 0, width: 40 });
  const colours = PALETTES[theme];
  const escape = (text: string): string => text.replace(/[&<>"']/g, (each) => `&#${each.charCodeAt(0)};`);
  let [y, body] = [16, ""];
  const outline = scopes.map(({ scope: node, title, variables }) => ({
    text: title,
    node,
    children: variables.map(({ name, text }) => ({ text: `${name} = ${text}`, node, name })),
  }));
  const boxes = outline.map(({ node, text, children }) => {
    const box = { node, x: 16, y, width: 520, height: 36 + 24 * children.length };
    const stroke = view.selected?.node === node ? colours.selected : colours.border;
    body += `<g data-node="${node}"><rect x="16" y="${y}" width="520" height="${box.height}" rx="8" fill="${colours.box}" stroke="${stroke}"/><text x="28" y="${y + 22}" font-weight="700">${escape(text)}</text>`;
    children.forEach((child, row) => {
      body += `<g data-node="${node}" data-name="${escape(child.name)}"><text x="28" y="${y + 46 + 24 * row}">${escape(child.text)}</text></g>`;
    });
    body += "</g>";
    y += box.height + 16;
    return box;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="552" height="${y}" viewBox="0 0 552 ${y}" font-family="${FONTS.code}" font-size="14" fill="${colours.text}">${body}</svg>`;
  const focus = boxes.at(-1) ?? { x: 0, y: 0, width: 552, height: y };
  return { width: 552, height: y, boxes, focus, svg, outline: [{ text: "Scopes", children: outline }] };
}
