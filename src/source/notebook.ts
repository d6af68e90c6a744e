// A Jupyter notebook as one source text: its code cells in order, which share their globals.
import type { Cell, Notebook } from "./cells.ts";
import { decode } from "./codecs.ts";
import { SourceError } from "./error.ts";
import { DEFAULT_LANGUAGE, entryOf, type Language, LANGUAGES } from "./language.ts";
import { requireReadableSize } from "./limits.ts";
import type { Position } from "./positions.ts";
import type { SourceText } from "./read.ts";

/** In a notebook, `line` counts within the cell. */
export interface CellPosition extends Position {
  readonly cell?: number;
}

/** The kernel is for a language whose cells cannot be read. */
export class KernelError extends SourceError {
  constructor(
    path: string,
    readonly kernel: string,
  ) {
    super(path, `notebooks in ${kernel} cannot be read.`);
  }
}

export const isNotebook = (path: string): boolean => /\.ipynb$/i.test(path);

interface Stored {
  nbformat?: unknown;
  metadata?: { kernelspec?: { language?: unknown }; language_info?: { name?: unknown } };
  cells?: ({ cell_type?: unknown; source?: unknown } | null)[];
}

const languageOfKernel = (name: unknown): Language | undefined =>
  LANGUAGES.find((language) => entryOf(language).cells?.kernel.test(String(name)));

/**
 * What is not the language's own code is blanked out of `text`, so offsets hold in `notebook.typed` too.
 * @throws SourceError if the bytes are no notebook, and KernelError if it is in another language.
 */
export function readNotebook(bytes: Uint8Array, path: string): SourceText {
  const file = decode(bytes, "utf-8");
  if (file === undefined) throw new SourceError(path, "this is not a notebook: it is not valid UTF-8.");
  const json = file.replace(/^\ufeff/, "");
  const { metadata, cells: stored } = parse(json, path);
  const kernel = metadata?.kernelspec?.language ?? metadata?.language_info?.name;
  const language = kernel === undefined ? DEFAULT_LANGUAGE : languageOfKernel(kernel);
  if (!language) throw new KernelError(path, String(kernel));

  const cells: Cell[] = [];
  let typed = "";
  let firstLine = 1;
  for (const [index, cell] of stored!.entries()) {
    if (cell?.cell_type !== "code") continue;
    const number = cells.length + 1;
    const parts = [cell.source].flat();
    if (!parts.every((part) => typeof part === "string"))
      throw new SourceError(path, `this notebook is damaged: the source of cell ${number} is not text.`);
    const text = parts.join("").replace(/\r\n?/g, "\n");
    requireReadableSize(typed.length + text.length, path);
    const reading = entryOf(language).cells!.readCell(text);
    cells.push({ ...reading, number, index, firstLine, start: typed.length, end: typed.length + text.length });
    typed += `${text}\n`;
    firstLine += text.split("\n").length;
  }
  return {
    path,
    language,
    text: cells.map(({ code }) => `${code}\n`).join(""),
    notebook: { json, typed, cells },
    encoding: "utf-8",
    byteOrderMark: json !== file,
    lineEnds: [],
  };
}

function parse(json: string, path: string): Stored {
  let stored: Stored | null;
  try {
    stored = JSON.parse(json) as Stored | null;
  } catch (error) {
    throw new SourceError(path, `this is not a notebook: it is not valid JSON (${(error as Error).message}).`);
  }
  if (Array.isArray(stored?.cells)) return stored;
  throw new SourceError(
    path,
    typeof stored?.nbformat === "number" && "worksheets" in stored
      ? `this notebook is in format ${stored.nbformat}, which is too old. Open and save it in Jupyter.`
      : "this is not a notebook: it has no list of cells.",
  );
}

/** The cell that holds a line of the whole text. */
export function cellAt({ cells }: Notebook, line: number): Cell {
  return cells.findLast(({ firstLine }) => firstLine <= line) ?? cells[0]!;
}

/** A position as the user counts it. Outside a notebook, that is the position itself. */
export function inCell({ notebook }: SourceText, { line, column }: Position): CellPosition {
  if (!notebook?.cells.length) return { line, column };
  const { number, firstLine } = cellAt(notebook, line);
  return { cell: number, line: line - firstLine + 1, column };
}

/** The same error, placed by cell. A repair would be of the whole text, so a notebook gets none. */
export function errorInCell(source: SourceText, error: SourceError): SourceError {
  if (!source.notebook || !error.position) return error;
  const { cell, line, column } = inCell(source, error.position);
  return new SourceError(`${source.path}:cell ${cell}`, error.reason, { line, column });
}

/** As in `a.py:3:5` and `a.ipynb:cell 2:3:5`. */
export function addressOf(source: SourceText, position: Position): string {
  const { cell, line, column } = inCell(source, position);
  return `${source.path}:${cell ? `cell ${cell}:` : ""}${line}:${column}`;
}
