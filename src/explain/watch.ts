// Finds, among steps that would be folded, those that must be told: an error or a surprise that is new at its place,
// or a test that goes a new way.
import type { Condition } from "../trace/condition-ops.ts";
import type { Op } from "../trace/ops.ts";
import { isEvent, type Trace } from "../trace/trace.ts";
import { Screen } from "./screen/screen.ts";
import { tell, type Told } from "./tell.ts";

/** In a run of up to this many steps, every event is put into words to learn its weight. A longer one is screened. */
const SHORT_RUN = 5000;
/** How many different surprises of one site are told. */
const MOST_SURPRISES = 3;

export class Watch {
  /** For each site, the wordings of the errors and surprises that the story has told. */
  private readonly wordings = new Map<number, Set<string>>();
  private readonly failing = new Set<number>();
  /** The sites of the tests that have been told true, and the negatives of those told false. */
  private readonly outcomes = new Set<number>();
  private readonly screen?: Screen;

  constructor(private readonly trace: Trace) {
    if (trace.stepCount > SHORT_RUN) this.screen = new Screen(trace);
  }

  /** Takes note of an event that is told, and says whether it is news at its site. */
  note(told: Told): boolean {
    const isNewWay = told.event.op === "condition" && this.noteOutcome(told.event);
    return this.noteWording(told) || isNewWay;
  }

  /** An `if` without an `else`, or a conditional expression, has no new line to show that it went the other way. */
  private noteOutcome({ site, isTrue }: Condition): boolean {
    const outcome = isTrue ? site : -site;
    if (this.outcomes.has(outcome)) return false;
    this.outcomes.add(outcome);
    return this.trace.testAt(site)?.purpose !== "loop";
  }

  private noteWording({ event, weight, sentence }: Told): boolean {
    if (weight !== "error" && weight !== "surprise") return false;
    const site = "site" in event ? event.site : 0;
    if (event.op === "note" && weight === "error") this.failing.add(site);
    if (weight === "surprise") this.screen?.settle(event);
    const words = sentence.map(({ kind, text }) => (kind === "text" ? text.replace(/[\d,]+/g, "") : "")).join("");
    const wording = event.op === "raise" ? event.type : words;
    const known = this.wordings.get(site) ?? new Set();
    if (known.has(wording) || (weight === "surprise" && known.size >= MOST_SURPRISES)) return false;
    this.wordings.set(site, known.add(wording));
    return true;
  }

  /** Whether a fold must open for a record. They are asked about in order. */
  isNews(op: Op, at: number, after: number, step: number): boolean {
    if (this.screen?.passes(op, at, after, step) === false || !isEvent(op) || op.op === "output") return false;
    return this.note(tell(this.trace, Object.assign(op, { step, at, after })));
  }

  /** Whether a record that is no news repeats an error. */
  isError(op: Op): boolean {
    return op.op === "raise" || (op.op === "note" && this.failing.has(op.site));
  }
}
