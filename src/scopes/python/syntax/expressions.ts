// Operators, from the loosest to the tightest.
import type { Expression } from "./ast.ts";
import { primary } from "./atoms.ts";
import type { Cursor } from "./cursor.ts";
import { parameters } from "./parameters.ts";
import { toTarget } from "./targets.ts";

const STARTERS = new Set("NAME NUMBER STRING FSTART ( [ { - + ~ * ... not lambda await None True False".split(" "));
const COMPARISONS = new Set("< > <= >= == != in not is".split(" "));
const PRECEDENCE = new Map(
  ["|", "^", "&", "<< >>", "+ -", "* / // % @"].flatMap((level, index) =>
    level.split(" ").map((op) => [op, index + 1] as const),
  ),
);

export function atExpression(cursor: Cursor): boolean {
  return STARTERS.has(cursor.token.kind);
}

/** One item, or a tuple of several with no brackets. */
export function commaList(cursor: Cursor, item: (cursor: Cursor) => Expression): Expression {
  const { start } = cursor.token;
  const first = item(cursor);
  if (!cursor.at(",")) return first;
  const elts = [first];
  while (cursor.eat(",") && atExpression(cursor)) elts.push(item(cursor));
  return { type: "Tuple", start, end: cursor.end, elts, ctx: "load" };
}

/** What may stand on the right of `=`. */
export function yieldOrList(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (!cursor.eat("yield")) return commaList(cursor, starOrExpression);
  if (cursor.eat("from")) {
    const value = expression(cursor);
    return { type: "YieldFrom", start, end: cursor.end, value };
  }
  const value = atExpression(cursor) ? commaList(cursor, starOrExpression) : undefined;
  return { type: "Yield", start, end: cursor.end, value };
}

export function starred(cursor: Cursor, operand: (cursor: Cursor) => Expression): Expression {
  const { start } = cursor.next();
  const value = operand(cursor);
  return { type: "Starred", start, end: cursor.end, value, ctx: "load" };
}

export function starOrExpression(cursor: Cursor): Expression {
  return cursor.at("*") ? starred(cursor, binary) : expression(cursor);
}

export function starOrNamed(cursor: Cursor): Expression {
  return cursor.at("*") ? starred(cursor, binary) : named(cursor);
}

/** One target after `as` or `for`. It stops before `in`. */
export function target(cursor: Cursor): Expression {
  return toTarget(cursor, cursor.at("*") ? starred(cursor, binary) : binary(cursor), "store");
}

export function targetList(cursor: Cursor): Expression {
  return toTarget(cursor, commaList(cursor, target), "store");
}

/** An expression, or `name := expression`. */
export function named(cursor: Cursor): Expression {
  if (!cursor.at("NAME") || cursor.peek() !== ":=") return expression(cursor);
  const name = cursor.name("store");
  cursor.next();
  const value = expression(cursor);
  return { type: "NamedExpr", start: name.start, end: cursor.end, target: name, value };
}

export function expression(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.eat("lambda")) {
    const params = parameters(cursor, ":");
    const body = expression(cursor);
    return { type: "Lambda", start, end: cursor.end, params, body };
  }
  const body = logical(cursor);
  if (!cursor.eat("if")) return body;
  const test = logical(cursor);
  cursor.expect("else");
  const orelse = expression(cursor);
  return { type: "IfExp", start, end: cursor.end, test, body, orelse };
}

export function logical(cursor: Cursor, op: "or" | "and" = "or"): Expression {
  const { start } = cursor.token;
  let values: Expression[] | undefined;
  do {
    const value = op === "or" ? logical(cursor, "and") : comparison(cursor);
    if (!values && !cursor.at(op)) return value;
    (values ??= []).push(value);
  } while (cursor.eat(op));
  return { type: "BoolOp", start, end: cursor.end, op, values };
}

function comparison(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.eat("not")) {
    const operand = comparison(cursor);
    return { type: "UnaryOp", start, end: cursor.end, op: "not", operand };
  }
  const left = binary(cursor);
  if (!COMPARISONS.has(cursor.token.kind)) return left;
  const ops: string[] = [];
  const comparators: Expression[] = [];
  while (COMPARISONS.has(cursor.token.kind)) {
    const { kind } = cursor.next();
    if (kind === "not") cursor.expect("in");
    ops.push(kind === "not" ? "not in" : kind === "is" && cursor.eat("not") ? "is not" : kind);
    comparators.push(binary(cursor));
  }
  return { type: "Compare", start, end: cursor.end, left, ops, comparators };
}

/** Arithmetic and bit operators that bind more tightly than `floor`. */
export function binary(cursor: Cursor, floor = 0): Expression {
  const { start } = cursor.token;
  let left = unary(cursor);
  for (;;) {
    const precedence = PRECEDENCE.get(cursor.token.kind) ?? 0;
    if (precedence <= floor) return left;
    const op = cursor.next().kind;
    const right = binary(cursor, precedence);
    left = { type: "BinOp", start, end: cursor.end, left, op, right };
  }
}

function unary(cursor: Cursor): Expression {
  const { start, kind } = cursor.token;
  if (kind === "-" || kind === "+" || kind === "~") {
    cursor.next();
    const operand = unary(cursor);
    return { type: "UnaryOp", start, end: cursor.end, op: kind, operand };
  }
  const awaited = cursor.eat("await");
  const value = primary(cursor);
  const left: Expression = awaited ? { type: "Await", start, end: cursor.end, value } : value;
  if (!cursor.eat("**")) return left;
  const right = unary(cursor);
  return { type: "BinOp", start, end: cursor.end, left, op: "**", right };
}
