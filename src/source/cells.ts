// The cells of a notebook, and what a language says of them. notebook.ts reads the file.
import type { Span } from "./positions.ts";

/** One cell, with what only the kernel understands set aside. */
export interface CellReading {
  /** As long as the cell's text, line for line, and in the language alone. */
  readonly code: string;
  /** The indexes of the lines that were wholly or partly blanked out. */
  readonly passedOver: ReadonlySet<number>;
  /** The variables that those lines may read. */
  readonly reads: readonly string[];
  /** The variables that they may bind. */
  readonly binds: readonly string[];
  readonly bindsAnything: boolean;
  /** It is indented as a whole. */
  readonly hasMargin?: boolean;
}

export interface CellRules {
  /** Matches the name that a notebook gives its language. */
  readonly kernel: RegExp;
  /** Matches the names that the kernel provides. */
  readonly globals: RegExp;
  /** The comment that stands before each cell where a notebook is kept as one text. */
  readonly divider: string;
  readonly readCell: (typed: string) => CellReading;
}

export interface Cell extends Span, CellReading {
  /** Among the code cells, from 1. */
  readonly number: number;
  /** In the file's list of all cells, from 0. */
  readonly index: number;
  /** The line of the whole text on which it starts. */
  readonly firstLine: number;
}

export interface Notebook {
  /** The file, without a byte-order mark. Empty if it was read from a script. */
  readonly json: string;
  /** The code cells as the user has them, with a line end after each. */
  readonly typed: string;
  readonly cells: readonly Cell[];
}
