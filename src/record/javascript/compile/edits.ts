import tokensOf from "js-tokens";
import type { Lines, Span } from "../../../source/positions.ts";
import type { Script } from "../plan.ts";
import { type Copy, flattened, shifted, type Stretch } from "./copies.ts";

const GAP = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

function onOneLine(code: string): string {
  const pieces = [...tokensOf(code)].map(({ type, value }) => {
    if (type === "SingleLineComment") return "";
    return value.replaceAll("\n", type.includes("Template") ? "\\n" : " ");
  });
  return pieces.join("");
}

/**
 * Rewrites a text by insertions and blanks, so that every line keeps its number and a column is quick to map
 * back. Insertions at one offset come out in the order in which they were made.
 */
export class Edits {
  private readonly insertions: { at: number; text: string; stretches?: Stretch[] }[] = [];
  private readonly units: string[];

  constructor(private readonly source: string) {
    this.units = source.split("");
  }

  insert(at: number, text: string, stretches?: Stretch[]): void {
    if (text) this.insertions.push({ at, text, stretches });
  }

  /** Keeps a place for an insertion whose text is known later. Returns the function that gives it. */
  reserve(at: number): (text: string) => void {
    const insertion = { at, text: "" };
    this.insertions.push(insertion);
    return (text) => void (insertion.text = text);
  }

  /** Turns all but line ends into spaces. `first` takes the place of the first character. */
  blank({ start, end }: Span, first = " "): void {
    for (let at = start; at < end; at++) if (this.units[at] !== "\n") this.units[at] = at === start ? first : " ";
  }

  /** Puts a word in the place of a keyword that is at least as long. */
  overwrite(span: Span, word: string): void {
    this.blank(span);
    for (let index = 0; index < word.length; index++) this.units[span.start + index] = word[index]!;
  }

  /** Takes a stretch out of the text, with what `rewrite` inserts in it, and returns it as code on one line. */
  cut(span: Span, rewrite: () => void): string {
    const known = this.insertions.length;
    rewrite();
    let code = "";
    let done = span.start;
    for (const { at, text } of this.insertions.splice(known).sort((a, b) => a.at - b.at)) {
      code += this.slice({ start: done, end: at }) + text;
      done = at;
    }
    code += this.slice({ start: done, end: span.end });
    this.blank(span);
    return code.includes("\n") ? onOneLine(code) : code;
  }

  /** As `cut`, but it leaves the text as it was. */
  copy(span: Span, rewrite: () => void): Copy {
    const units = this.units.slice(span.start, span.end);
    const earlier = this.insertions.filter(({ at }) => at > span.start && at < span.end);
    const known = this.insertions.length;
    rewrite();
    const copy: Copy = { text: "", stretches: [] };
    const add = (text: string, stretches: Stretch[]): void => {
      for (const each of shifted(stretches, copy.text.length)) copy.stretches.push(each);
      copy.text += text;
    };
    let done = span.start;
    const insertions = [...earlier, ...this.insertions.splice(known), { at: span.end, text: "", stretches: [] }];
    for (const { at, text, stretches } of insertions.sort((a, b) => a.at - b.at)) {
      for (const line of at > done ? this.slice({ start: done, end: at }).split(/(?<=\n)/) : []) {
        add(line, [{ from: 0, to: line.length, source: done, kind: "text" }]);
        done += line.length;
      }
      add(text, stretches ?? [{ from: 0, to: text.length, source: at, kind: "hook" }]);
    }
    units.forEach((unit, index) => (this.units[span.start + index] = unit));
    return flattened(copy);
  }

  /** The text with its blanks, and without insertions. */
  slice({ start, end }: Span): string {
    return this.units.slice(start, end).join("");
  }

  /** The offset of the next token. */
  skip(from: number): number {
    GAP.lastIndex = from;
    return from + GAP.exec(this.source)![0].length;
  }

  /** The offset of the next `token` that is neither blanked nor in a comment. No string may lie between. */
  find(token: string, from: number): number {
    let at = this.skip(from);
    while (at < this.source.length && !(this.source.startsWith(token, at) && this.units[at] === token[0]))
      at = this.skip(at + 1);
    return at;
  }

  /** Where a character of the source ends up. */
  moved(offset: number): number {
    return this.insertions.reduce((total, { at, text }) => (at <= offset ? total + text.length : total), offset);
  }

  finish(lines: Lines): Pick<Script, "code" | "insertions" | "copies"> {
    const text = this.units.join("");
    const insertions: Script["insertions"] = {};
    const copies: Script["copies"] = {};
    let code = "";
    let done = 0;
    let grown = 0;
    let line = 1;
    let lineStart = 0;
    for (const { at, text: added, stretches } of this.insertions.sort((a, b) => a.at - b.at)) {
      for (let each = done; each < at; each++)
        if (text[each] === "\n") {
          line = line + 1;
          lineStart = each + 1;
          grown = 0;
        }
      (insertions[line] ??= []).push(at - lineStart, added.length);
      for (const { from, to, source, kind } of stretches ? shifted(stretches, at - lineStart + grown) : [])
        (copies[line] ??= []).push({ from, to, kind, ...lines.position(source) });
      grown += added.length;
      code += text.slice(done, at) + added;
      done = at;
    }
    return { code: code + text.slice(done), insertions, copies };
  }
}
