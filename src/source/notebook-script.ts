// A notebook as one text with a dividing line before each code cell. That is how a trace keeps it, and the page edits it.
import type { Cell } from "./cells.ts";
import { entryOf, type Language } from "./language.ts";
import { isNotebook } from "./notebook.ts";
import { sourceFromText, type SourceText } from "./read.ts";

export function scriptOf({ notebook, language }: SourceText): string {
  const { typed, cells } = notebook!;
  const { divider } = entryOf(language).cells!;
  return cells.map(({ start, end }) => `${divider}\n${typed.slice(start, end)}\n`).join("");
}

/** The first line of each cell. Code before the first divider is a cell too. */
export function cellStarts(lines: readonly string[], divider: string): number[] {
  const starts = lines.flatMap((line, index) => (line.trimEnd() === divider ? [index + 2] : []));
  const before = lines.slice(0, starts[0] === undefined ? undefined : starts[0] - 2);
  return before.some((line) => line.trim()) ? [1, ...starts] : starts;
}

/** As `sourceFromText`, but the text of a notebook is a script. Its positions are then those in the script. */
export function sourceFromScript(typed: string, path: string, language: Language): SourceText {
  const rules = entryOf(language).cells;
  if (!rules || !isNotebook(path)) return sourceFromText(typed, path, language);
  const lines = typed.split("\n");
  const starts = cellStarts(lines, rules.divider);
  const offsets = [0];
  for (const line of lines) offsets.push(offsets.at(-1)! + line.length + 1);
  let text = "";
  const cells = starts.map((firstLine, index): Cell => {
    const start = Math.min(offsets[firstLine - 1]!, typed.length);
    const next = starts[index + 1];
    const end = Math.max(start, next === undefined ? typed.length : offsets[next - 2]! - 1);
    const reading = rules.readCell(typed.slice(start, end));
    text += typed.slice(text.length, start) + reading.code;
    return { ...reading, number: index + 1, index, firstLine, start, end };
  });
  text += typed.slice(text.length);
  const notebook = { json: "", typed, cells };
  return { path, language, text, notebook, encoding: "utf-8", byteOrderMark: false, lineEnds: [] };
}
