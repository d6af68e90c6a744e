// The tests of `if`, loops and `?:`, taken apart into terms.
import type { Node } from "web-tree-sitter";
import type { Span } from "../../../source/positions.ts";
import type { Term } from "../../../trace/condition-ops.ts";
import { childrenOf, type Expression, expressionOf, UNEVALUATED } from "./expressions.ts";

export interface TermTree {
  form: Term["form"];
  expression: Expression;
  /** As written, where `expression` has lost its parentheses. */
  span: Span;
  operator?: string;
  parts: TermTree[];
}

/** The test of a statement, and the code that each outcome leads to. */
export interface Fork {
  test: TermTree;
  whenTrue: Span[];
  /** An `else`. */
  whenFalse?: Span;
  /** For a loop: all of it, and whether it is a `do`. */
  loop?: Span;
  isDo?: boolean;
}

/** `case 1` or `default`, and the code from there to the next label. */
export interface Label extends Span {
  value?: TermTree;
  section: Span;
}

export interface Switch {
  subject: TermTree;
  labels: Label[];
}

/** One side of a `?:`, and the choices in it. */
type Side = Span & { choices: Choice[] };

/** A `?:` that runs whenever the code around it does. */
export interface Choice extends Span {
  test: TermTree;
  whenTrue: Side;
  whenFalse: Side;
  /** The names of the calls that it is an argument of. One may be a macro, which need not evaluate it. */
  callers: string[];
}

const JOINS: Record<string, "and" | "or"> = { "&&": "and", and: "and", "||": "or", or: "or" };
const COMPARISONS = /^(?:[!=]=|[<>]=?)$/;
const CONSTANTS = /^(?:(?:number|char)_literal|true|false|null|nullptr)$/;

const spanOf = (node: Node): Span => ({ start: node.startIndex, end: node.endIndex });
const operatorOf = (node: Node): string => node.childForFieldName("operator")?.text ?? "";

/** Without parentheses, and without the `init;` of C++'s `if (init; test)`. */
function bare(node: Node): Node {
  const isWrapped = node.type === "parenthesized_expression" && childrenOf(node).length === 1;
  const inner = node.type === "condition_clause" ? node.childForFieldName("value") : isWrapped && childrenOf(node)[0];
  return inner ? bare(inner) : node;
}

function termOf(node: Node, form: Term["form"], parts: TermTree[] = []): TermTree {
  const operator = form === "comparison" ? operatorOf(node) : undefined;
  return { form, expression: expressionOf(node), span: spanOf(node), operator, parts };
}

const valueOf = (node: Node): TermTree => termOf(node, CONSTANTS.test(node.type) ? "constant" : "value");

export function testOf(wrapped: Node): TermTree {
  const node = bare(wrapped);
  const operator = operatorOf(node);
  const argument = node.childForFieldName("argument");
  if (node.type === "unary_expression" && /^(?:!|not)$/.test(operator) && argument)
    return termOf(node, "not", [testOf(argument)]);
  const sides = ["left", "right"].flatMap((field) => node.childForFieldName(field) ?? []);
  if (node.type !== "binary_expression" || sides.length !== 2) return valueOf(node);
  if (COMPARISONS.test(operator)) return termOf(node, "comparison", sides.map(bare).map(valueOf));
  const form = JOINS[operator];
  if (!form) return valueOf(node);
  const parts = sides.map(testOf).flatMap((part) => (part.form === form ? part.parts : [part]));
  return termOf(node, form, parts);
}

/** Undefined if a label stands inside another statement, or may come out of a macro or an `#if`. */
export function switchOf(node: Node, condition: Node, body: Node): Switch | undefined {
  const cases = childrenOf(body);
  const ownerOf = (inner: Node): Node => (inner.type === "switch_statement" ? inner : ownerOf(inner.parent!));
  const count = body.descendantsOfType("case_statement").filter((each) => ownerOf(each).id === node.id).length;
  if (node.hasError || count !== cases.length || cases.some(({ type }) => type !== "case_statement")) return undefined;
  const labels = cases.map((each): Label => {
    const value = each.childForFieldName("value");
    const { endIndex } = value ?? each.firstChild!;
    return { start: each.startIndex, end: endIndex, value: value ? valueOf(value) : undefined, section: spanOf(each) };
  });
  return { subject: valueOf(bare(condition)), labels };
}

export function choicesIn(node: Node | null, callers: string[] = []): Choice[] {
  if (!node || UNEVALUATED.test(node.type) || !node.text.includes("?")) return [];
  const field = (name: string): Node | null => node.childForFieldName(name);
  if (node.type === "binary_expression" && JOINS[operatorOf(node)]) return choicesIn(field("left"), callers);
  if (node.type === "conditional_expression") {
    const [test, yes, no] = ["condition", "consequence", "alternative"].map(field);
    if (!test || !yes || !no) return [];
    const sideOf = (side: Node): Side => ({ ...spanOf(side), choices: choicesIn(side, callers) });
    return [{ ...spanOf(node), test: testOf(test), whenTrue: sideOf(yes), whenFalse: sideOf(no), callers }];
  }
  const around = node.type === "call_expression" ? [...callers, field("function")?.text ?? ""] : callers;
  return childrenOf(node).flatMap((child) => choicesIn(child, around));
}
