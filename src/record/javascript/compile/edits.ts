import tokensOf from "js-tokens";
import type { Span } from "../../../source/positions.ts";
import type { Script } from "../plan.ts";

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
  private readonly insertions: { at: number; text: string }[] = [];
  private readonly units: string[];

  constructor(private readonly source: string) {
    this.units = source.split("");
  }

  insert(at: number, text: string): void {
    if (text) this.insertions.push({ at, text });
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

  finish(): Pick<Script, "code" | "insertions"> {
    const text = this.units.join("");
    const insertions: Script["insertions"] = {};
    let code = "";
    let done = 0;
    let line = 1;
    let lineStart = 0;
    for (const { at, text: added } of this.insertions.sort((a, b) => a.at - b.at)) {
      for (let each = done; each < at; each++)
        if (text[each] === "\n") {
          line = line + 1;
          lineStart = each + 1;
        }
      (insertions[line] ??= []).push(at - lineStart, added.length);
      code += text.slice(done, at) + added;
      done = at;
    }
    return { code: code + text.slice(done), insertions };
  }
}
