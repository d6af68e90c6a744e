import { cellAt } from "../../source/notebook.ts";
import type { Lines, Span } from "../../source/positions.ts";
import type { Notebook } from "../../source/cells.ts";
import type { Problem, Scope } from "../model.ts";

/**
 * A notebook's cells are compiled one by one. So each may await at its top level, start with a `__future__` import of
 * its own, and declare a name that an earlier one has used.
 */
export function isFineInCell(problem: Problem, notebook: Notebook, lines: Lines, scopes: readonly Scope[]): boolean {
  if (problem.code === "invalid-future-import") return problem.message.includes("must come before");
  const cellOf = ({ start }: Span): number => cellAt(notebook, lines.position(start).line).number;
  if (problem.code.startsWith("declared-") && problem.related) return cellOf(problem.related) !== cellOf(problem);
  const isNested = scopes.some(
    ({ parent, kind, start, end }) =>
      parent && kind !== "comprehension" && start <= problem.start && problem.end <= end,
  );
  return !isNested && problem.message.includes("`async def`");
}
