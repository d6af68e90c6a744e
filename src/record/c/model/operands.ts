// What can be known of an expression's result without running it.
import type { Type } from "../debug/types.ts";
import { type Cell, isA, type Known, type Target, targetOf, typeAt } from "./cells.ts";

/** The first number that an `int` cannot hold. */
const INT_END = 2 ** 31;

/** An expression's result. Any of it may be unknown. */
export interface Operand extends Known {
  /** The cell that it stands for, and whether a pointer or a reference led there. */
  cell?: Cell;
  via?: "pointer" | "reference";
  /** It stands for a place that has no cell, or for some part of the string or map `cell`. */
  place?: Target;
  isPart?: boolean;
  /** It stands for a `declared` struct at this address, where the cells are of another type. */
  overlay?: Target;
  /** For an address: the type of pointer that may follow it is not known. */
  isCast?: boolean;
  isArray?: boolean;
  /** For an address: what it led to is gone. */
  isDangling?: boolean;
  /** It stands for a map's pair, of which `cell` is the second half. */
  isEntry?: boolean;
  /** The type that a pointer or a reference says is there: for an address, and for what it has led to. */
  declared?: Type;
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (a >= 0 && b > 0 ? Math.floor(a / b) : NaN),
  "%": (a, b) => (a >= 0 && b > 0 ? a % b : NaN),
};

export const addressFor = ({ cell, place, isPart, isEntry }: Operand): Known => ({
  target: cell && !isPart ? { ...targetOf(cell), isEntry } : place,
});

/** Whether a pointer's type is not that of what it leads to, so that its arithmetic is not the array's. */
export function isRetyped(target: Target | undefined, pointer: Cell | undefined): boolean {
  if (!target || pointer?.type.kind !== "pointer") return false;
  return !isA(typeAt(target), pointer.type.target());
}

export function combine(a: Operand, operator: string, b: Operand): Operand {
  const isGarbage = a.isGarbage || b.isGarbage;
  if (a.target && b.number !== undefined && (operator === "+" || operator === "-")) {
    const isBack = operator === "+" ? b.number < 0 : b.number > 0;
    const { cell, index } = (isBack && a.target.orEnd) || a.target;
    if (index === undefined) return b.number === 0 ? a : {};
    return {
      target: { cell, index: ARITHMETIC[operator]!(index, b.number) },
      isCast: a.isCast,
      isDangling: a.isDangling,
    };
  }
  const number =
    a.number === undefined || b.number === undefined ? NaN : (ARITHMETIC[operator]?.(a.number, b.number) ?? NaN);
  // Anything larger might have wrapped around.
  return { number: Math.abs(number) < INT_END ? number : undefined, isGarbage };
}
