// Which case a `switch` takes. The hooks compare as the engine is about to, and `===` never runs any code.
import type { SwitchCase, SwitchStatement } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { unwrap } from "../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../source/positions.ts";
import type { Term, Test } from "../../../trace/condition-ops.ts";
import { HOOKS } from "../plan.ts";
import { constantOf } from "./conditions.ts";
import { hook, type Rewriter } from "./rewriter.ts";

/** The variable, in a block around the statement, that keeps what is switched on. */
export const SUBJECT = `${HOOKS}subject`;

/** How many of the constants that a value did not match are kept, in case it looks like one. */
const MOST_MISSED = 64;

export class Cases {
  private readonly subject: Term;
  private readonly constants: Term[] = [];

  constructor(
    private readonly rewriter: Rewriter,
    private readonly node: SwitchStatement,
  ) {
    const { discriminant } = node;
    this.subject = this.termOf(discriminant);
    rewriter.around(discriminant, `${SUBJECT}=(`, () => rewriter.expression(discriminant), ")");
  }

  label({ start, test }: SwitchCase): void {
    if (!test) return;
    const { rewriter } = this;
    const term = this.termOf(test);
    if (term.value) this.constants.push(term);
    const site = this.test({ start, end: test.end }, "case", [term]);
    rewriter.through(test, site, `tried(${SUBJECT},`, () => rewriter.expression(test));
  }

  /** The engine tries a `default` last, wherever it stands. So one more case is reached just when no other matches. */
  finish(): void {
    const { node } = this;
    const start = node.cases.find(({ test }) => !test)?.start;
    const span = start === undefined ? node.discriminant : { start, end: start + "default".length };
    const site = this.test(span, start === undefined ? "case" : "default", this.constants.slice(0, MOST_MISSED));
    this.rewriter.insert(node.end - 1, `${node.cases.length > 0 ? ";" : ""}case${hook(site)}.missed(${SUBJECT}):`);
  }

  private termOf(wrapped: Node): Term {
    const node = unwrap(wrapped);
    const value = constantOf(this.rewriter, node);
    const site = this.rewriter.site("test", "test", node);
    return { form: value ? "constant" : "value", site, parts: 0, operators: [], value };
  }

  private test(span: Span, purpose: Test["purpose"], labels: Term[]): number {
    const operators = labels.map(() => "===");
    const whole: Term = { form: "comparison", site: this.rewriter.nextSite, parts: labels.length + 1, operators };
    return this.rewriter.site("test", "test", span, { purpose, terms: [whole, this.subject, ...labels] });
  }
}
