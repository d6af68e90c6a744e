import type { Sentence } from "../explain/sentence.ts";
import type { Rect } from "./model.ts";
import { CODE_SIZE, escape } from "./text.ts";
import { type Colour, FONTS, PALETTES, type Theme } from "./theme.ts";

/** How far a text's baseline lies under its middle, in ems. */
const BASELINE = 0.35;
const BOLD = 700;
/** Coordinates are written to a hundredth. */
const PRECISION = 100;

type Attributes = Record<string, string | number | false | undefined>;

export interface Paint {
  fill?: Colour;
  stroke?: Colour;
  weight?: number;
  dashes?: string;
  opacity?: number;
}

export interface Type {
  colour?: Colour;
  size?: number;
  isProse?: boolean;
  isBold?: boolean;
  isItalic?: boolean;
  anchor?: "middle" | "end";
}

/** One element of a drawing's top level. A box is drawn at the origin, so that it is the same wherever it stands. */
export interface Part {
  markup: string;
  /** For a box: the attribute that puts its `<g>` in place. */
  transform?: string;
}

export const rounded = (value: number): number => Math.round(value * PRECISION) / PRECISION;

function written(attributes: Attributes): string {
  let text = "";
  for (const name in attributes) {
    const value = attributes[name];
    if (typeof value === "number") text += ` ${name}="${rounded(value)}"`;
    else if (typeof value === "string") text += ` ${name}="${escape(value)}"`;
  }
  return text;
}

/** Writes SVG. Every text and attribute passes through `escape` here, and nowhere else is markup made. */
export class Pen {
  readonly parts: Part[] = [];
  private svg = "";
  private isGrey = false;
  private readonly palette: Record<Colour, string>;

  constructor(theme: Theme) {
    this.palette = PALETTES[theme];
  }

  part(draw: () => void, place?: Rect): void {
    draw();
    this.parts.push({ markup: this.svg, transform: place && `translate(${rounded(place.x)} ${rounded(place.y)})` });
    this.svg = "";
  }

  group(attributes: Attributes, draw: () => void): void {
    this.svg += `<g${written(attributes)}>`;
    draw();
    this.svg += "</g>";
  }

  /** Sets all text in grey. Fading it would take it below a contrast that everyone can read. */
  greyed(isGrey: boolean, draw: () => void): void {
    this.isGrey = isGrey;
    draw();
    this.isGrey = false;
  }

  tooltip(text: string): void {
    this.svg += `<title>${escape(text)}</title>`;
  }

  /** One without a fill still takes clicks. */
  rect({ x, y, width, height }: Rect, rx: number, paint: Paint): void {
    const clicks = paint.fill || paint.stroke ? "" : ' pointer-events="all"';
    this.svg += `<rect${written({ x, y, width, height, rx })}${this.paint(paint)}${clicks}/>`;
  }

  circle(cx: number, cy: number, r: number, paint: Paint): void {
    this.svg += `<circle${written({ cx, cy, r })}${this.paint(paint)}/>`;
  }

  /** `data` is made of numbers and commands only. */
  path(data: string, paint: Paint): void {
    this.svg += `<path d="${data}"${this.paint(paint)}/>`;
  }

  /** `y` is the middle of the line. In a sentence, code is set as code and the rest as prose. */
  text(content: string | Sentence, x: number, y: number, type: Type = {}): void {
    if (content.length === 0) return;
    const { size = CODE_SIZE } = type;
    const colour = this.isGrey ? "muted" : (type.colour ?? "text");
    const prose = ` font-family="${FONTS.prose}"`;
    const body =
      typeof content === "string"
        ? escape(content)
        : content.map(({ kind, text }) => `<tspan${kind === "text" ? prose : ""}>${escape(text)}</tspan>`).join("");
    const attributes = written({
      x,
      y: y + size * BASELINE,
      "font-size": size !== CODE_SIZE && size,
      "font-weight": type.isBold && BOLD,
      "font-style": type.isItalic && "italic",
      "text-anchor": type.anchor,
      "xml:space": body.includes(" ") && "preserve",
    });
    this.svg += `<text${attributes} fill="${this.palette[colour]}"${type.isProse ? prose : ""}>${body}</text>`;
  }

  private paint({ fill, stroke, weight, dashes, opacity }: Paint): string {
    const line = stroke ? ` stroke="${this.palette[stroke]}"` : "";
    const rest = written({ "stroke-width": weight, "stroke-dasharray": dashes, opacity });
    return ` fill="${fill ? this.palette[fill] : "none"}"${line}${rest}`;
  }
}

/** The `<svg>` element around a pen's parts. */
export function svgOf(width: number, height: number, parts: Part[]): string {
  const children = parts.map(({ markup, transform }) =>
    transform ? `<g${written({ transform })}${markup.slice("<g".length)}` : markup,
  );
  const size = written({ width, height, viewBox: `0 0 ${width} ${height}`, "font-size": CODE_SIZE });
  const style = `font-family="${FONTS.code}" style="font-variant-ligatures:none"`;
  return `<svg xmlns="http://www.w3.org/2000/svg"${size} ${style}>${children.join("")}</svg>`;
}
