import { lineNumber, positionIn } from "../../explain/source.ts";
import { ENTRIES } from "../../source/language.ts";
import { cellStarts } from "../../source/notebook-script.ts";

const DIVIDERS = ENTRIES.flatMap(({ cells }) => cells?.divider ?? []);

const startsIn = (lines: readonly string[]): number[] =>
  cellStarts(lines, DIVIDERS.find((divider) => lines.includes(divider)) ?? DIVIDERS[0]!);

/** What follows the word "line" for a line of a notebook's script. Without `lines`, it is of no notebook. */
export function numberInScript(lines: readonly string[], line: number): string {
  return lineNumber(positionIn({ op: "file", path: "", source: "", cells: startsIn(lines) }, line));
}

/** For each line of a notebook's script: its number within its cell, or for a divider the cell's own, as in `[2]`. */
export function marginLabels(lines: readonly string[]): string[] {
  const starts = startsIn(lines);
  let cell = 0;
  return lines.map((_, index) => {
    const line = index + 1;
    if (starts[cell] === line) cell++;
    return starts[cell] === line + 1 ? `[${cell + 1}]` : String(line - (starts[cell - 1] ?? 1) + 1);
  });
}
