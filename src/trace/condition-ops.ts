// The records of conditions. A `test` says once how a condition is written. Each time that it runs, `operand` records
// give its parts as they are worked out, and a `condition` its outcome. So a recorder keeps nothing in between.
import type { Value } from "./values.ts";

/**
 * What a test decides: an `if` (`branch`), another turn of a loop, the side of a conditional expression (`choice`),
 * whether a comprehension takes an item (`filter`), whether a case that matched is taken (`guard`), or an assertion.
 *
 * A `switch` or `match` writes a true `case` at the label that matches, a true `default` at the one that takes the rest, or a
 * false `case` if there is none. The terms are a comparison of the subject with those labels' values that are of interest.
 */
export const PURPOSES = ["branch", "loop", "choice", "filter", "guard", "assertion", "case", "default"] as const;

/** `and` and `or` stop at the part that settles them. A `value` is any expression that is not taken apart. */
export const TERM_FORMS = ["value", "constant", "comparison", "not", "and", "or"] as const;

/** A part of a test as written. */
export interface Term {
  form: (typeof TERM_FORMS)[number];
  /** Its text, and what its `operand` records name. */
  site: number;
  /** How many terms stand directly inside it. Each follows in the list, with its own parts. */
  parts: number;
  /** Of a comparison: the operator between each two parts, as typed. */
  operators: string[];
  /** The site of a `read` or `attribute` that each evaluation writes. It has the value, so no `operand` need. */
  from?: number;
  /** Of a constant. */
  value?: Value;
}

/** Comes before the first `condition` at its site. */
export interface Test {
  op: "test";
  /** The whole test, without its keyword. */
  site: number;
  purpose: (typeof PURPOSES)[number];
  /** The whole test first. Empty if it is not taken apart. */
  terms: Term[];
  /** What it guards runs when it is false, as with `unless` and `until`. */
  inverted?: true;
}

/** A term has been worked out. It is no event: it only supplies the `condition` that follows in the same scope. */
export interface Operand {
  op: "operand";
  site: number;
  /** Absent where it is not known for certain. */
  value?: Value;
  /** For a part of `and` or `or` that the engine has tested, the one of these that it found. */
  isTrue?: true;
  isFalse?: true;
}

/** The engine has tested a condition. It comes before anything that the outcome leads to. */
export interface Condition {
  op: "condition";
  site: number;
  isTrue?: true;
}

/** A loop over items has found no more. It is not written for a loop that is left in any other way. */
export interface Exhausted {
  op: "exhausted";
  /** That of the loop's turns. Its `subject` is what the loop walks. */
  site: number;
}
