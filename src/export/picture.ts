// A step as an image file. The page and the command both make theirs here.
import { draw, type Drawing, type Theme, type View } from "../diagram/index.ts";
import { caption, litSite } from "../explain/spotlight.ts";
import type { Trace } from "../trace/trace.ts";

/** A PNG has this many pixels for each unit of the drawing, so that it is sharp on a slide. */
const DENSITY = 2;
/** What every browser's canvas can hold. */
const LONGEST_SIDE = 16_384;
const MOST_PIXELS = 16_000_000;

export type Picture = Pick<Drawing, "svg" | "width" | "height">;

/** The drawing that the page shows for a step, with the same search lit unless the view names another. */
export function pictureOf(trace: Trace, step: number, theme: Theme, view: View = {}): Drawing {
  return draw(trace, step, { ...view, lookup: view.lookup ?? litSite(caption(trace, step)) }, theme);
}

/** An SVG file that looks the same where the fonts are not installed. `fonts` is the text of the page's fonts.css. */
export function svgFile({ svg }: Picture, fonts: string): string {
  const start = svg.indexOf(">") + 1;
  return `${svg.slice(0, start)}<style>${fonts}</style>${svg.slice(start)}\n`;
}

export function pngScale({ width, height }: Picture): number {
  return Math.min(DENSITY, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
}
