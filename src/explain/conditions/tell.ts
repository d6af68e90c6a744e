// A test's outcome with the values that decided it, and the end of a loop over items.
import type { Condition, Exhausted, Test } from "../../trace/condition-ops.ts";
import type { Side } from "../dialect-core.ts";
import type { Telling } from "../dialect.ts";
import { QUOTED, type Scene } from "../scene.ts";
import { code, counted, listOf, type Part, prose, say, type Sentence } from "../sentence.ts";
import { sourceAt } from "../source.ts";
import { isCase, tellCase } from "./cases.ts";
import { type Course, courseOf, type Tree, treeOf, type Verdict } from "./course.ts";
import { type Evidence, evidenceFor } from "./evidence.ts";

/** How many parts of an `and` or `or` are told. They are the last, since the very last settled it. */
const MOST_VERDICTS = 4;

const EQUALITY = /^[=!]==?$/;
const TEXT_OR_NUMBER = /^["'\d]/;

/** What follows from a test that does not let its code run, where the next line told does not show it. */
const REFUSALS: Partial<Record<Test["purpose"], string>> = {
  loop: "the loop ends",
  filter: "this item is left out",
  guard: "this case is passed over",
};

/** Words the parts of one run of a test. */
class Teller {
  /** Whole sentences, which follow the outcome. */
  readonly remarks: Sentence[] = [];
  isSurprise = false;
  /** Whether several parts are told, so that a remark must say which one it is about. */
  private isCompound = false;

  constructor(
    private readonly scene: Scene<Condition>,
    private readonly evidence: Evidence,
  ) {}

  quote({ term }: Tree): Part {
    return this.scene.source(sourceAt(this.scene.trace, term.site));
  }

  private remark(tree: Tree, sentence: Sentence, isSurprise = false): void {
    const [first, ...rest] = sentence;
    const start = first?.kind === "text" ? first.text.charAt(0).toLowerCase() + first.text.slice(1) : first;
    this.remarks.push(this.isCompound ? say`In ${this.quote(tree)}, ${start}${rest}` : sentence);
    this.isSurprise ||= isSurprise;
  }

  /** `answer == "y" or "Y"`, which reads as two comparisons and is one. */
  private remarkOnBareConstant(comparison: Tree, constant: Tree): void {
    const [subject, other] = comparison.parts;
    const { form, operators } = comparison.term;
    if (form !== "comparison" || !EQUALITY.test(operators[0] ?? "") || other?.term.form !== "constant") return;
    if (constant.term.form !== "constant" || !TEXT_OR_NUMBER.test(this.quote(constant).text)) return;
    this.remarks.push(
      say`${this.quote(constant)} is tested by itself, and is not compared with ${this.quote(subject!)}.`,
    );
    this.isSurprise = true;
  }

  /** "`x > 1` is `0 > 1`, which is false". */
  clause(verdict: Verdict): Sentence {
    const { term, parts } = verdict.tree;
    const isComparison = term.form === "comparison" && parts.length > 1 && parts.length === term.operators.length + 1;
    return isComparison ? this.comparison(verdict) : this.value(verdict);
  }

  /** An object is shown as it was once `last` too had been worked out, which may have changed it. */
  private side({ term }: Tree, last?: Tree): Side | undefined {
    const { trace, before } = this.scene;
    const { sightings } = this.evidence;
    if (term.value) return { value: term.value, state: before };
    const { value, at = 0 } = sightings.get(term.site) ?? {};
    return value && { value, state: trace.stateOf(Math.max(at, sightings.get(last?.term.site ?? 0)?.at ?? 0)) };
  }

  private value({ tree, isTrue }: Verdict): Sentence {
    const { scene } = this;
    const name = this.quote(tree);
    const side = this.side(tree);
    const shown = side && scene.value(side.value, side.state);
    if (!side || !shown || shown.text.toLowerCase() === String(isTrue)) {
      return say`${name} is ${tree.term.form === "constant" && "always "}${String(isTrue)}`;
    }
    const reason = scene.dialect.reasonForTruth(side, isTrue);
    const counts = say`counts as ${String(isTrue)}${reason && ` because ${reason}`}`;
    const isSpeltOut = tree.term.form === "constant" || shown.text === name.text;
    return isSpeltOut ? say`${name} ${counts}` : say`${name} is ${shown}, which ${counts}`;
  }

  private comparison({ tree, isTrue }: Verdict): Sentence {
    const { scene } = this;
    const { parts, term } = tree;
    const sides = parts.map((part, index) => this.side(part, index === 0 ? parts[1] : undefined));
    const written = parts.map((part) => this.quote(part).text);
    const texts = sides.map((side, index) =>
      side && parts[index]!.term.form !== "constant" ? scene.value(side.value, side.state).text : written[index]!,
    );
    const between = (first: number, last: number): Part =>
      code(texts.slice(first, last + 1).reduce((text, next, n) => `${text} ${term.operators[first + n - 1]} ${next}`));

    const [left, right] = sides;
    if (parts.length === 2) {
      const operator = term.operators[0]!;
      const unseen = sourceAt(scene.trace, parts[left ? 1 : 0]!.term.site);
      const remark =
        left && right
          ? scene.dialect.remarkOnComparison({ left, operator, right, isTrue })
          : scene.dialect.remarkOnUnseen(unseen, operator, left ?? right);
      if (remark) this.remark(tree, remark.sentence, remark.isSurprise);
    } else if (parts.length > 2 && !isTrue && this.evidence.isComplete) {
      const reached = parts.findLastIndex((part) => this.evidence.sightings.has(part.term.site));
      const last = Math.max(1, reached);
      const rest = parts.slice(last + 1).filter((part) => part.term.form !== "constant");
      const skipped = rest.length > 0 && say`, so ${this.neverEvaluated(rest)}`;
      this.remark(tree, say`The chain fails at ${between(last - 1, last)}${skipped}.`);
    }
    const hasValues = texts.some((text, index) => text !== written[index]);
    return say`${this.quote(tree)} is ${hasValues && say`${between(0, parts.length - 1)}, which is `}${String(isTrue)}`;
  }

  neverEvaluated(trees: Tree[]): Sentence {
    return say`${listOf(trees.map((tree) => this.quote(tree)))} ${trees.length > 1 ? "are" : "is"} never evaluated`;
  }

  /** Each verdict, with a `but` where one pulls the test the other way. */
  clauses({ verdicts }: Course): Sentence {
    const untold = verdicts.length - MOST_VERDICTS;
    const opening = untold > 0 && `After ${counted(untold, "earlier part")}, `;
    const pull = ({ isTrue, isNegated }: Verdict): boolean => isTrue !== isNegated;
    this.isCompound = verdicts.length > 1;
    if (this.isCompound) this.remarkOnBareConstant(verdicts.at(-2)!.tree, verdicts.at(-1)!.tree);
    return verdicts.slice(-MOST_VERDICTS).flatMap((verdict, index, told) => {
      const link = index === 0 ? opening : pull(told[index - 1]!) === pull(verdict) ? ", and " : ", but ";
      return say`${link}${this.clause(verdict)}`;
    });
  }
}

export function tellCondition(scene: Scene<Condition>): Telling {
  const { trace, event } = scene;
  const outcome = event.isTrue === true;
  const test = trace.testAt(event.site);
  if (isCase(test)) return tellCase(scene, test!);
  const source = sourceAt(trace, event.site);
  const refusal = test && outcome === (test.inverted === true) ? REFUSALS[test.purpose] : undefined;
  const so = refusal && `, so ${refusal}`;

  const root = test && treeOf(test);
  const evidence = root && evidenceFor(trace, event, test);
  const course = evidence && courseOf(root, outcome, evidence);
  if (!course) return { sentence: say`${scene.source(source)} is ${String(outcome)}${so}.`, weight: "change" };

  const teller = new Teller(scene, evidence);
  const clauses = teller.clauses(course);
  let statement = say`${clauses}${so}.`;
  if (course.verdicts[0]!.tree !== root) {
    const whole = source.length <= QUOTED && !source.includes("\n") ? scene.source(source) : "the whole test";
    const result = say`${whole} is ${String(outcome)}`;
    statement =
      course.skipped.length > 0
        ? prose(
            say`${clauses}.`,
            say`That settles it: ${result}, and ${teller.neverEvaluated(course.skipped)}.`,
            refusal && `So ${refusal}.`,
          )
        : say`${clauses}. So ${result}${refusal && `, and ${refusal}`}.`;
  }
  return { sentence: prose(statement, ...teller.remarks), weight: teller.isSurprise ? "surprise" : "change" };
}

export function tellExhausted(scene: Scene<Exhausted>): Telling {
  const { subject, line } = scene.site;
  const loop = say`the loop on ${scene.line(line)}`;
  const sentence = subject
    ? say`${scene.source(subject)} has no items left, so ${loop} ends.`
    : say`No items are left, so ${loop} ends.`;
  return { sentence, weight: "change" };
}
