// Records the outcomes of tests. The program is never made to evaluate anything, so what is not certain is left out.
import type { Span } from "../../source/positions.ts";
import type { Term, Test } from "../../trace/condition-ops.ts";
import { keyOf } from "../../trace/values.ts";
import type { TraceWriter } from "../../trace/writer.ts";
import { caseTaken } from "./cases.ts";
import { outcomeOf } from "./forks.ts";
import type { Frame } from "./frame.ts";
import { constantOf, type Names, truthOf, type Worth, worthOf } from "./model/terms.ts";
import type { Plan } from "./plan.ts";
import type { Expression } from "./syntax/expressions.ts";
import { macrosOf, type Macros } from "./syntax/macros.ts";
import type { Statement } from "./syntax/outline.ts";
import type { Choice, Switch, TermTree } from "./syntax/tests.ts";

type Worths = Map<TermTree, Worth>;

const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

const termsOf = (term: TermTree): TermTree[] => [term, ...term.parts.flatMap(termsOf)];

/** The `c` of `(c = getchar())`, whose value afterwards is that of the assignment. */
const assignedBy = ({ expression }: TermTree): Expression | undefined =>
  expression.kind === "assign" && expression.target.kind === "name" ? expression.target : undefined;

export class Conditions {
  private readonly macros: Macros;
  private readonly described = new Set<number>();
  /** For each call whose test is being worked out: what its terms were worth before. */
  private readonly pending = new WeakMap<Frame, { statement: Statement; worths: Worths | undefined }>();

  constructor(
    plan: Plan,
    private readonly writer: TraceWriter,
  ) {
    this.macros = macrosOf([...plan.sources.values()].map(({ text }) => text));
  }

  /** A statement's step has begun, and none of its code has run. */
  begin(frame: Frame, statement: Statement): void {
    const { fork, choices = [], expression } = statement;
    // A `static` variable's value may have been worked out before.
    if (!/^\s*(?:static|constexpr)\b/.test(expression.text)) this.choose(frame, choices);
    const test = fork?.test ?? statement.cases?.subject;
    if (!test) return;
    const effects = this.effectsIn(frame);
    const outermost = effects.filter((inner) => !effects.some((outer) => outer !== inner && encloses(outer, inner)));
    // One change could be undone by another, with an operand read in between.
    const isSimple = outermost.length <= 1 && frame.effects!.writes.length <= 1;
    this.pending.set(frame, { statement, worths: isSimple ? this.worthsOf(frame, test) : undefined });
  }

  /** An exception or a jump has cut the statement short. */
  abandon(frame: Frame): void {
    this.pending.delete(frame);
  }

  /** The running statement has finished, and its changes are recorded. */
  finish(frame: Frame, next: Statement | undefined): void {
    const pending = this.pending.get(frame);
    if (!pending) return;
    this.pending.delete(frame);
    const { statement, worths } = pending;
    if (statement.cases) return this.finishSwitch(frame, statement.cases, worths, next);
    const { test, loop } = statement.fork!;
    const outcome = outcomeOf(frame.procedure, statement, next);
    if (outcome === undefined) return;
    const certain: Worths = worths ? this.unchanged(frame, test, worths) : new Map();
    if (truthOf(test, certain) === !outcome) certain.clear();
    this.write(frame, test, loop ? "loop" : "branch", outcome, certain);
  }

  private finishSwitch(frame: Frame, choice: Switch, before: Worths | undefined, next: Statement | undefined): void {
    const { writer } = this;
    const { subject, labels } = choice;
    const worths: Worths = before ? this.unchanged(frame, subject, before) : new Map();
    for (const { value } of labels) for (const known of value ? this.worthsOf(frame, value) : []) worths.set(...known);
    const taken = caseTaken(frame.procedure, choice, worths, next);
    if (!taken) return;
    const subjectSite = frame.site(subject.span, "test");
    const site = frame.site(taken === "none" ? frame.span : taken, "test");
    if (!this.described.has(site)) {
      const terms: Term[] = [
        { form: "comparison", site, parts: 1, operators: [] },
        { form: "value", site: subjectSite, parts: 0, operators: [] },
      ];
      writer.write({ op: "test", site, purpose: taken === "none" || taken.value ? "case" : "default", terms });
      this.described.add(site);
    }
    const value = worths.get(subject)?.value;
    if (value) writer.write({ op: "operand", site: subjectSite, value });
    writer.condition(site, taken !== "none");
  }

  /** A test may change an operand before or after it reads that, so only those that stayed the same are certain. */
  private unchanged(frame: Frame, test: TermTree, before: Worths): Worths {
    const worths = this.worthsOf(frame, test);
    for (const [term, { value }] of worths)
      if (!before.has(term) || keyOf(before.get(term)!.value) !== keyOf(value)) worths.delete(term);
    for (const term of termsOf(test)) {
      const target = assignedBy(term);
      const worth = target && worthOf(target, this.namesIn(frame));
      if (worth) worths.set(term, worth);
    }
    return worths;
  }

  /** The parts of the running statement that may change something. A vector's `size()` does not. */
  private effectsIn(frame: Frame): Expression[] {
    const { calls, writes } = frame.effects!;
    return [...calls, ...writes]
      .map(({ expression }) => expression)
      .filter((expression) => expression.kind !== "call" || !worthOf(expression, this.namesIn(frame)));
  }

  /**
   * A `?:` has no stop of its own, so its outcome is known only where its operands are and nothing can run first.
   * `skipped` are the sides that the choices around these did not take.
   */
  private choose(frame: Frame, choices: Choice[], skipped: Span[] = []): void {
    for (const choice of choices) {
      const notBefore = [choice.whenTrue, choice.whenFalse, ...skipped];
      const comesLater = (effect: Expression): boolean =>
        encloses(effect, choice) || notBefore.some((side) => encloses(side, effect));
      if (!this.effectsIn(frame).every(comesLater)) continue;
      if (choice.callers.some((name) => this.macros.names.has(name))) continue;
      const worths = this.worthsOf(frame, choice.test);
      const outcome = truthOf(choice.test, worths);
      if (outcome === undefined) continue;
      this.write(frame, choice.test, "choice", outcome, worths);
      const taken = outcome ? choice.whenTrue : choice.whenFalse;
      this.choose(frame, taken.choices, [...skipped, outcome ? choice.whenFalse : choice.whenTrue]);
    }
  }

  private namesIn(frame: Frame): Names {
    return { lookUp: (name) => frame.lookUp(name), numbers: this.macros.numbers };
  }

  private worthsOf(frame: Frame, test: TermTree): Worths {
    const worths: Worths = new Map();
    for (const term of termsOf(test)) {
      const { form, expression } = term;
      const worth =
        form === "constant" ? constantOf(expression) : form === "value" && worthOf(expression, this.namesIn(frame));
      if (worth) worths.set(term, worth);
    }
    return worths;
  }

  private write(frame: Frame, test: TermTree, purpose: Test["purpose"], outcome: boolean, worths: Worths): void {
    const { writer } = this;
    const siteOf = ({ span }: TermTree): number => frame.site(span, "test");
    const site = siteOf(test);
    if (!this.described.has(site)) {
      const describe = (term: TermTree): Term => ({
        form: term.form,
        site: siteOf(term),
        parts: term.parts.length,
        operators: term.operator ? [term.operator] : [],
        value: term.form === "constant" ? constantOf(term.expression).value : undefined,
      });
      writer.write({ op: "test", site, purpose, terms: termsOf(test).map(describe) });
      this.described.add(site);
    }

    /** Writes the operands of a term that was reached. `known` is its truth, if the terms around it settle that. */
    const follow = (term: TermTree, known: boolean | undefined): boolean | undefined => {
      const { form, parts } = term;
      if (form === "not") {
        const inner = follow(parts[0]!, known === undefined ? undefined : !known);
        return inner === undefined ? undefined : !inner;
      }
      if (form === "and" || form === "or") {
        const goesOnIf = form === "and";
        for (const [index, part] of parts.entries()) {
          const isTrue = follow(part, known === goesOnIf || index === parts.length - 1 ? known : undefined);
          if (isTrue !== goesOnIf) return isTrue;
        }
        return goesOnIf;
      }
      for (const each of form === "comparison" ? parts : [term]) {
        const value = each.form === "value" ? worths.get(each)?.value : undefined;
        if (value) writer.write({ op: "operand", site: siteOf(each), value });
      }
      const isTrue = known ?? truthOf(term, worths);
      if (known === undefined && isTrue !== undefined)
        writer.write({ op: "operand", site: siteOf(term), ...(isTrue ? { isTrue } : { isFalse: true }) });
      return isTrue;
    };
    follow(test, outcome);
    writer.condition(site, outcome);
  }
}
