// What the parts of a test are worth, as far as the cells show it without running anything.
import type { Value } from "../../../trace/values.ts";
import type { Expression } from "../syntax/expressions.ts";
import type { TermTree } from "../syntax/tests.ts";
import { addressOf, type Cell } from "./cells.ts";
import { Effects } from "./effects.ts";
import { combine } from "./operands.ts";

export interface Worth {
  value: Value;
  /** An integer's value, or the address in a pointer. */
  number?: number;
  /** Beside it, a negative number may be converted to a large one. */
  isUnsigned?: boolean;
}

/** What the names in a test stand for. */
export interface Names {
  lookUp(name: string): Cell | undefined;
  /** The macros that are surely one whole number. */
  numbers: Map<string, number>;
}

const integer = (number: number, isUnsigned?: boolean): Worth => ({
  value: { kind: "plain", type: "int", text: String(number) },
  number,
  isUnsigned,
});

/** A literal as it is written. */
export function constantOf(expression: Expression): Worth {
  const { text } = expression;
  const value = { kind: "plain", type: "literal", text } as const;
  if (expression.kind === "number") return { value, number: expression.value, isUnsigned: /u|^0[xb]/i.test(text) };
  if (/^'[ -[\]-~]'$/.test(text)) return { value, number: text.charCodeAt(1) };
  if (text === "true") return { value, number: 1 };
  return { value, number: /^(?:false|NULL|nullptr|'\\0')$/.test(text) ? 0 : undefined };
}

/** The cell that an expression names, if finding it changes nothing. */
function cellOf(expression: Expression, { lookUp }: Names): Cell | undefined {
  const { cell, calls, writes, faults } = new Effects(expression, lookUp);
  return calls.length + writes.length + faults.length === 0 ? cell : undefined;
}

function worthIn({ value, known, type }: Cell): Worth | undefined {
  if (value.kind !== "plain" && value.kind !== "pointer") return undefined;
  const { target, number } = known;
  if (target) return { value, number: target.cell.isDead ? undefined : addressOf(target), isUnsigned: true };
  return { value, number, isUnsigned: type.kind === "scalar" && type.encoding === "unsigned" };
}

export function worthOf(expression: Expression, names: Names): Worth | undefined {
  if (expression.kind === "number") return constantOf(expression);
  if (expression.kind === "name" && names.numbers.has(expression.name))
    return integer(names.numbers.get(expression.name)!);
  if (expression.kind === "binary") {
    const sides = [expression.left, expression.right].map((side) => worthOf(side, names));
    if (!sides.every((side) => side?.value.kind === "plain" && side.number !== undefined)) return undefined;
    const { number } = combine(sides[0]!, expression.operator, sides[1]!);
    const isUnsigned = sides.some((side) => side!.isUnsigned);
    const isWrapped = isUnsigned && [number, sides[0]!.number, sides[1]!.number].some((each) => each! < 0);
    return number === undefined || isWrapped ? undefined : integer(number + 0, isUnsigned);
  }
  if (expression.kind === "call") {
    const { callee, name } = expression;
    const isSize = callee?.kind === "member" && !callee.isArrow && (name === "size" || name === "length");
    const cell = isSize ? cellOf(callee.object, names) : undefined;
    const hasLength = cell?.type.kind === "vector" || cell?.type.kind === "string";
    if (isSize) return hasLength && cell.value.kind !== "unknown" ? integer(cell.length, true) : undefined;
  }
  const cell = cellOf(expression, names);
  return cell && worthIn(cell);
}

const COMPARE: Record<string, (a: number, b: number) => boolean> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** Two numbers that differ by more than this part of the larger are in the same order, however each was rounded. */
const CLEAR_GAP = 1e-4;
const DECIMAL = /^(-?(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?)[fl]?$/i;

/** A comparison with a floating-point number, which is known only as it prints. */
function truthOfRounded(left: Worth, operator: string, right: Worth): boolean | undefined {
  const [a, b] = [left, right].map(({ value, number }) => {
    if (value.kind !== "plain") return NaN;
    return (
      number ?? Number(/^(?:long )?(?:float|double)$/.test(value.type) ? value.text : DECIMAL.exec(value.text)?.[1])
    );
  }) as [number, number];
  const isClear = Math.abs(a - b) > CLEAR_GAP * Math.max(Math.abs(a), Math.abs(b));
  return isClear ? COMPARE[operator]!(a, b) : undefined;
}

/** The truth of a term, where the worths of its parts leave no doubt. */
export function truthOf(term: TermTree, worths: Map<TermTree, Worth>): boolean | undefined {
  const { form, parts, operator } = term;
  if (form === "comparison") {
    const [a, b] = parts.map((part) => worths.get(part));
    if (a?.number === undefined || b?.number === undefined) return a && b && truthOfRounded(a, operator!, b);
    const isConverted = (a.isUnsigned || b.isUnsigned) && (a.number < 0 || b.number < 0);
    if (isConverted) return undefined;
    return COMPARE[operator!]!(a.number, b.number);
  }
  if (form === "value" || form === "constant") {
    const number = worths.get(term)?.number;
    return number === undefined ? undefined : number !== 0;
  }
  for (const part of parts) {
    const isTrue = truthOf(part, worths);
    if (isTrue === undefined) return undefined;
    if (form === "not") return !isTrue;
    if (isTrue !== (form === "and")) return isTrue;
  }
  return form === "and";
}
