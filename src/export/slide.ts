// A step as it would stand on a slide: the picture, with its code beside it and its sentence beneath.
import { type Part, type Rect, svgOf, type Theme, type View } from "../diagram/index.ts";
import { Pen } from "../diagram/pen.ts";
import type { Trace } from "../trace/trace.ts";
import { codeCard, sentenceCard } from "./cards.ts";
import { type Picture, pictureOf } from "./picture.ts";

export interface SlideOptions {
  theme?: Theme;
  view?: View;
  code?: boolean;
  sentence?: boolean;
  /** By default it is the theme's. `white` is for the light theme, since the dark one's words would be lost on it. */
  background?: "white" | "none";
}

/** Around the cards. The picture has a margin of its own. */
const MARGIN = 16;
/** A sentence under a narrow picture gets at least this width. */
const LEAST_WIDTH = 480;

const placed = (parts: Part[], { x, y }: Pick<Rect, "x" | "y">): Part => ({
  markup: `<g>${parts.map(({ markup, transform }) => (transform ? `<g transform="${transform}">${markup}</g>` : markup)).join("")}</g>`,
  transform: `translate(${x} ${y})`,
});

export function slideOf(trace: Trace, step: number, options: SlideOptions): Picture {
  const { theme = "light", view, code, sentence, background } = options;
  const drawing = pictureOf(trace, step, theme, view);
  if (!code && !sentence && !background) return drawing;

  // Step 0 is the state before the run, which has neither a line nor a sentence.
  const listing = code ? codeCard(trace, step, theme) : undefined;
  const left = listing ? MARGIN + listing.width : 0;
  const upper = Math.ceil(Math.max(drawing.height, listing ? listing.height + 2 * MARGIN : 0));
  const width = Math.ceil(Math.max(left + drawing.width, sentence ? LEAST_WIDTH : 0));
  const words = sentence && step > 0 ? sentenceCard(trace, step, theme, width - 2 * MARGIN) : undefined;
  const height = upper + (words ? words.height + MARGIN : 0);

  const pen = new Pen(theme);
  const fill = background === "white" ? "box" : "canvas";
  if (background !== "none") pen.part(() => pen.rect({ x: 0, y: 0, width, height }, 0, { fill }));
  // A drawing's first part is its own background.
  const parts = [...pen.parts, placed(drawing.parts.slice(1), { x: left, y: 0 })];
  if (listing) parts.push(placed(listing.parts, { x: MARGIN, y: MARGIN }));
  if (words) parts.push(placed(words.parts, { x: MARGIN, y: upper }));
  return { width, height, svg: svgOf(width, height, parts) };
}
