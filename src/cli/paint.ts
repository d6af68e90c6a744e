import type { Part, Sentence } from "../explain/sentence.ts";
import { shorten, toText } from "../explain/sentence.ts";
import { sourceLine } from "../explain/source.ts";
import type { Place, Trace } from "../trace/trace.ts";
import { type Colours, coloursFor, visible } from "./terminal.ts";

const PLACE_COLOURS = {
  local: "green",
  class: "yellow",
  enclosing: "magenta",
  global: "blue",
  builtin: "cyan",
  unbound: "red",
  nowhere: "red",
} as const satisfies Record<Place, keyof Colours>;

const SOURCE_WIDTH = 100;
const NARROWEST = 30;

/** Renders sentences for a stream: coloured and wrapped on a terminal, and otherwise as plain text with backticks. */
export class Painter {
  readonly colours: Colours;
  private readonly columns: number;

  constructor(stream: { isTTY?: boolean; columns?: number } = process.stdout, env = process.env) {
    this.colours = coloursFor(stream, env);
    this.columns = (stream.isTTY && stream.columns) || Infinity;
  }

  private part(part: Part): string {
    const { colours } = this;
    const text = visible(part.text);
    if (!colours.isColorSupported) return toText([{ ...part, text }]);
    if (part.kind === "text") return text;
    return part.kind === "code" ? colours.cyan(text) : colours.bold(colours[PLACE_COLOURS[part.place]](text));
  }

  inline(sentence: Sentence): string {
    return sentence.map((part) => this.part(part)).join("");
  }

  /** Lines that fit the terminal after `indent` columns. Code is never broken. */
  wrapped(sentence: Sentence, indent: number): string[] {
    if (this.columns === Infinity) return [this.inline(sentence)];
    const words: Sentence[] = [[]];
    for (const part of sentence) {
      (part.kind === "text" ? part.text.split(" ") : [part.text]).forEach((text, index) => {
        if (index > 0) words.push([]);
        words.at(-1)!.push({ ...part, text });
      });
    }
    const width = Math.max(NARROWEST, this.columns - indent - 1);
    const lines: string[][] = [];
    let used = Infinity;
    for (const word of words) {
      const { length } = visible(toText(word));
      if (used + 1 + length > width) {
        lines.push([]);
        used = -1;
      }
      lines.at(-1)!.push(this.inline(word));
      used += 1 + length;
    }
    return lines.map((line) => line.join(" "));
  }

  /** The first line of a site's statement. */
  source(trace: Trace, site: number): string {
    const { line, endLine } = trace.site(site);
    const text = sourceLine(trace.fileOf(site), line).trim();
    const goesOn = endLine > line && !/[:{]\s*(?:(?:#|\/\/).*)?$/.test(text);
    return this.colours.bold(visible(shorten(goesOn ? `${text} …` : text, SOURCE_WIDTH)));
  }
}
