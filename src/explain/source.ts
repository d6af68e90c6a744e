import type { SourceFile } from "../trace/ops.ts";
import type { Trace } from "../trace/trace.ts";

const LINES = new WeakMap<SourceFile, string[]>();

export function sourceLines(file: SourceFile): readonly string[] {
  let lines = LINES.get(file);
  if (!lines) LINES.set(file, (lines = file.source.split(/\r\n?|\n/)));
  return lines;
}

/** One line of a file, without its line break. */
export const sourceLine = (file: SourceFile, line: number): string => sourceLines(file)[line - 1] ?? "";

/** The source from the start of a site to the end of that line. */
export function sourceFrom(trace: Trace, site: number): string {
  const { line, column } = trace.site(site);
  return sourceLine(trace.fileOf(site), line).slice(column - 1);
}

/** No sentence quotes as much as this many lines. */
const MOST_LINES = 20;

/** The source of a site, with its line breaks. */
export function sourceAt(trace: Trace, site: number): string {
  const { line, column, endLine, endColumn } = trace.site(site);
  const lines = sourceLines(trace.fileOf(site)).slice(line - 1, Math.min(endLine, line + MOST_LINES));
  const cutAtEnd = lines.map((text, index) => (line + index === endLine ? text.slice(0, endColumn - 1) : text));
  return cutAtEnd.join("\n").slice(column - 1);
}

export interface Position {
  file: string;
  /** In a notebook, the number of the code cell, from 1. `line` then counts within it. */
  cell?: number;
  line: number;
}

/** A line of a file's whole text, as the user counts it. */
export function positionIn({ path, cells }: SourceFile, line: number): Position {
  if (!cells?.length) return { file: path, line };
  const index = Math.max(
    0,
    cells.findLastIndex((first) => first <= line),
  );
  return { file: path, cell: index + 1, line: Math.max(1, line - cells[index]! + 1) };
}

/** Site 0, of what happens before the first statement, is the program's first line. */
export function positionOf(trace: Trace, site: number): Position {
  return site ? positionIn(trace.fileOf(site), trace.site(site).line) : positionIn(trace.file(1), 1);
}

/** What follows the word "line": `3`, or in a notebook `3 of cell 2`. */
export const lineNumber = ({ cell, line }: Position): string => (cell ? `${line} of cell ${cell}` : `${line}`);

/** The same for a site. */
export const lineNumberOf = (trace: Trace, site: number): string => lineNumber(positionOf(trace, site));

/** The same for a line of a block's file. */
export const lineNumberIn = (trace: Trace, { file }: { file: number }, line: number): string =>
  lineNumber(positionIn(trace.file(file), line));
