// The tests of `if`, loops and `?:`. The engine works each out as it would have, and hooks see the values go by.
import type { BinaryExpression, LogicalExpression } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { unwrap } from "../../../scopes/javascript/syntax.ts";
import type { Term, Test } from "../../../trace/condition-ops.ts";
import type { Plain } from "../../../trace/values.ts";
import { Primitives } from "../probe/plain.ts";
import { homeOf } from "./names.ts";
import type { Rewriter } from "./rewriter.ts";
import { markOperands, markUse } from "./uses.ts";

const COMPARISONS = /^(?:[!=]==?|[<>]=?|in|instanceof)$/;
const PRIMITIVES = new Primitives();

export function constantOf(rewriter: Rewriter, node: Node): Plain | undefined {
  if (node.type === "Literal") return node.regex ? undefined : PRIMITIVES.value(node.value);
  if (node.type === "UnaryExpression" && node.operator === "-" && node.argument.type === "Literal")
    return typeof node.argument.value === "number" ? PRIMITIVES.value(-node.argument.value) : undefined;
  if (node.type !== "Identifier" || node.name !== "undefined") return undefined;
  const { variable, dynamic } = rewriter.analysis.referenceOf(node)?.resolution ?? {};
  return dynamic || homeOf(rewriter, node) || variable?.declaration ? undefined : PRIMITIVES.value(undefined);
}

/** The `a`, `b` and `c` of `a && b && c`. */
function chainOf({ left, operator, right }: LogicalExpression): Node[] {
  const first = unwrap(left);
  return [...(first.type === "LogicalExpression" && first.operator === operator ? chainOf(first) : [first]), right];
}

class Terms {
  readonly list: Term[] = [];

  constructor(private readonly rewriter: Rewriter) {}

  /** A term whose truth is asked. That of the last to be reached follows from the outcome, so it needs no hook. */
  asked(wrapped: Node, isLast: boolean): void {
    const { rewriter } = this;
    const node = unwrap(wrapped);
    if (node.type === "UnaryExpression" && node.operator === "!") {
      this.add(node, "not", 1);
      return this.asked(node.argument, isLast);
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      const parts = chainOf(node);
      this.add(node, node.operator === "&&" ? "and" : "or", parts.length);
      return parts.forEach((part, index) => this.asked(part, isLast && index === parts.length - 1));
    }
    markUse(rewriter, node, "tested");
    const isComparison =
      node.type === "BinaryExpression" && COMPARISONS.test(node.operator) && node.left.type !== "PrivateIdentifier";
    const term = this.add(node, isComparison ? "comparison" : "value", 0);
    const rewrite = (): void => (isComparison ? this.comparison(term, node) : this.value(term, node));
    if (isLast) rewrite();
    else rewriter.through(node, term.site, "asked(", rewrite);
  }

  private add(node: Node, form: Term["form"], parts: number): Term {
    const term = { form, site: this.rewriter.site("test", "test", node), parts, operators: [] };
    this.list.push(term);
    return term;
  }

  private comparison(term: Term, node: BinaryExpression): void {
    const sides = [node.left, node.right].map(unwrap);
    term.parts = sides.length;
    term.operators = [node.operator];
    markOperands(this.rewriter, node);
    for (const side of sides) this.value(this.add(side, "value", 0), side);
  }

  private value(term: Term, node: Node): void {
    const { rewriter } = this;
    const constant = constantOf(rewriter, node);
    if (constant) return void Object.assign(term, { form: "constant", value: constant });
    const rewrite = (): void => rewriter.expression(node);
    // The first site that a variable or a property gets is that of its `read` or `attribute`.
    if (node.type === "Identifier" && homeOf(rewriter, node)) {
      term.from = rewriter.nextSite;
      return rewrite();
    }
    const isAttribute =
      node.type === "MemberExpression" &&
      !node.computed &&
      node.object.type !== "Super" &&
      node.property.type === "Identifier";
    if (isAttribute) term.from = rewriter.planOf(term.site).next = rewriter.nextSite;
    rewriter.through(node, term.site, "operand(", rewrite);
  }
}

export function rewriteTest(rewriter: Rewriter, test: Node, purpose: Test["purpose"]): void {
  const node = unwrap(test);
  const terms = new Terms(rewriter);
  const site = rewriter.site("test", "test", node, { purpose, terms: terms.list });
  rewriter.through(node, site, "decide(", () => terms.asked(node, true));
}
