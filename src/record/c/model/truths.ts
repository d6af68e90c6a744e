// Which side of `&&`, `||` or `?:` runs, where the cells leave no doubt. A truth is the number 0 or 1, as in C.
import type { Expression } from "../syntax/expressions.ts";
import { addressOf } from "./cells.ts";
import type { Operand } from "./operands.ts";

/** For each comparison: the signs of `a - b` that make it true. */
const SIGNS: Record<string, number[]> = { "==": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };

export function truthIn({ number, target, isDangling }: Operand): boolean | undefined {
  if (number !== undefined) return number !== 0;
  return target || isDangling ? true : undefined;
}

export const fromTruth = (truth: boolean | undefined): Operand => ({
  number: truth === undefined ? undefined : Number(truth),
});

function numberIn({ number, target }: Operand, { text }: Expression): number | undefined {
  if (/^(?:NULL|nullptr|'\\0')$/.test(text)) return 0;
  return target && !target.cell.isDead ? addressOf(target) : number;
}

/** Gives nothing if the operator is no comparison. */
export function compare(expression: Expression & { kind: "binary" }, a: Operand, b: Operand): Operand | undefined {
  const { left, operator, right } = expression;
  if (!Object.hasOwn(SIGNS, operator)) return undefined;
  const first = numberIn(a, left);
  const second = numberIn(b, right);
  const isGarbage = a.isGarbage || b.isGarbage;
  // A pointer that dangles is not null.
  if (a.isDangling && second === 0 && operator.endsWith("=")) return fromTruth(SIGNS[operator]!.includes(1));
  if (first === undefined || second === undefined) return { isGarbage };
  // Beside an unsigned number, a negative one would be converted. Two pointers to one object may differ by its base.
  const isSafe = (first >= 0 && second >= 0) || (/^-?\d{1,9}$/.test(right.text) && (first < 0 || second >= 0));
  const isOfObjects = a.target && b.target && a.declared?.name !== b.declared?.name;
  return isSafe && !isOfObjects ? fromTruth(SIGNS[operator]!.includes(Math.sign(first - second))) : { isGarbage };
}
