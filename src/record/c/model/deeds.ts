// What effects.ts finds that a statement will do.
import type { Expression } from "../syntax/expressions.ts";
import type { Cell, Known } from "./cells.ts";
import type { Operand } from "./operands.ts";

export interface Write {
  cell: Cell;
  expression: Expression;
  target: Expression;
  via: Operand["via"];
  value: Known;
  /** It happens whenever the statement finishes. */
  isCertain: boolean;
  /** It goes to some part of `cell`. */
  isPart?: boolean;
}

/** The use of something that cannot be used: `subject` is the pointer that is followed, or the thing that is read. */
export interface Fault {
  kind: "null" | "dangling" | "bounds" | "small" | "uninitialised" | "unterminated" | "absent" | "wild";
  expression: Expression;
  subject: string;
  isCertain: boolean;
  details?: string[];
}

export interface Invocation {
  expression: Expression;
  name: string;
  args: Operand[];
  receiver?: Operand;
  /** The variable, field or element that holds the function. */
  callee?: Cell;
  /** It helps to find the place that an assignment writes to. */
  isInTarget?: boolean;
  /** A recorded call has been matched with it. */
  hasRun?: boolean;
}
