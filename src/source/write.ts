import { encode } from "./codecs.ts";
import { SourceError } from "./error.ts";
import type { Span } from "./positions.ts";
import { type SourceText, typedText } from "./read.ts";

/** Replaces a span of `SourceText.text`. The new text has `\n` line ends. */
export interface Edit extends Span {
  readonly text: string;
}

/**
 * The file's bytes after the edits, in its own encoding. Untouched lines keep their ends, and a new line ends as the line
 * that it was put into does.
 * @throws SourceError if the encoding lacks a character, RangeError if edits overlap.
 */
export function writeSource(source: SourceText, edits: readonly Edit[] = []): Uint8Array {
  const { lineEnds, encoding } = source;
  const text = typedText(source);
  let result = source.byteOrderMark ? "\ufeff" : "";
  let line = 0;
  let at = 0;
  const lineEnd = (index: number): string => lineEnds[index] ?? lineEnds.at(-1) ?? "\n";
  const take = (end: number): string => {
    if (end < at) throw new RangeError("The edits overlap");
    const piece = text.slice(at, end).replaceAll("\n", () => lineEnd(line++));
    at = end;
    return piece;
  };
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += take(edit.start);
    result += edit.text.replaceAll("\n", lineEnd(line));
    take(edit.end);
  }
  const bytes = encode(result + take(text.length), encoding);
  if (!bytes) throw new SourceError(source.path, `the text cannot be written as ${encoding}. Save the file as UTF-8.`);
  return bytes;
}
