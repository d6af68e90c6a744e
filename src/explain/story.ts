// A run told as a story: each line that ran, what it changed, and what is surprising in it.
import { isOutside } from "../trace/only.ts";
import type { TestCase } from "../trace/suite.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf } from "../trace/values.ts";
import { type CaseMark, caseMarks, summaryOf } from "./cases.ts";
import { dialectOf } from "./dialects.ts";
import { stretches } from "./fold.ts";
import { Scene } from "./scene.ts";
import type { Sentence } from "./sentence.ts";
import { aliasesOf } from "./sharing.ts";
import { type Position, positionOf, sourceAt } from "./source.ts";
import { endingOf, eventsOf } from "./step.ts";
import { tell, type Told } from "./tell.ts";
import { isUnwatched } from "./unwatched.ts";
import { hasThreads } from "./threads.ts";
import { Watch } from "./watch.ts";

export interface StoryOptions {
  /** Tell every event of every step. */
  all?: boolean;
  /** Tell only the events that involve a variable or attribute of this name, and every one of those. */
  name?: string;
  /** Tell only these steps, and fold none of them. */
  steps?: { first: number; last: number };
}

/** A line that is about to be told. With `isResumed`, it ran earlier and now goes on, after a call or an import. */
export interface Heading extends Position {
  kind: "line";
  step: number;
  site: number;
  depth: number;
  isResumed: boolean;
  /** In a run that has several. */
  thread?: number;
}

export type Passage =
  | Heading
  | CaseMark
  | ({ kind: "event" } & Told)
  | { kind: "fold"; first: number; last: number; sentence: Sentence }
  /** The events that follow happen while none of the program's code is running. */
  | { kind: "outside"; step: number; at: number }
  | { kind: "more"; count: number }
  /** How the tests went. */
  | { kind: "tests"; sentences: Sentence[] }
  | { kind: "end"; sentence: Sentence };

function involves(trace: Trace, event: TraceEvent, name: string): boolean {
  if (event.op === "read" || event.op === "bind" || event.op === "unbind") {
    return (
      trace.variableOf(event) === name || ((event.op === "read" || !event.name) && trace.site(event.site).name === name)
    );
  }
  if (event.op === "raise" || event.op === "note") {
    const texts = [sourceAt(trace, event.site), trace.site(event.site).subject ?? ""];
    return texts.some((text) => text.includes(name) && dialectOf(trace).splitNames(text).includes(name));
  }
  if (event.op !== "attribute" && event.op !== "mutate") return false;
  const site = trace.site(event.site);
  if (site.name === name || (event.op === "attribute" && site.subject === name)) return true;
  if (event.op === "attribute") return false;
  const scene = new Scene(trace, dialectOf(trace), event);
  return aliasesOf(scene, event.node).some(
    ({ variable, slot }) => variable.name === name || (slot && "name" in slot && slot.name === name),
  );
}

/** How many events of one place in the source are told for one step. A star import can have dozens. */
const CROWD = 5;

function* withoutCrowds(told: Told[]): Generator<Told | Extract<Passage, { kind: "more" }>> {
  const siteOf = (index: number): number | undefined => (told[index]?.event as { site?: number } | undefined)?.site;
  for (let start = 0, end = 1; start < told.length; start = end++) {
    while (siteOf(end) !== undefined && siteOf(end) === siteOf(start)) end++;
    const shown = end - start > CROWD + 1 ? CROWD : end - start;
    yield* told.slice(start, start + shown);
    if (start + shown < end) yield { kind: "more", count: end - start - shown };
  }
}

const isSameLine = (a: Heading, b: Heading): boolean =>
  a.line === b.line && a.cell === b.cell && a.file === b.file && a.depth === b.depth && a.thread === b.thread;

class Narrator {
  private last?: Heading;
  private pending?: Heading;
  private isOutside = false;
  /** The test that was running when that was last said. */
  private outsideOf?: TestCase;
  private readonly hasThreads: boolean;
  /** The reads whose lesson has been given. Giving it again for the same name in the same code adds nothing. */
  private readonly taught = new Set<string>();

  constructor(
    private readonly trace: Trace,
    private readonly options: StoryOptions,
    private readonly watch: Watch,
  ) {
    this.hasThreads = hasThreads(trace);
  }

  /** A line with nothing to tell is held back, since a loop's header and its first turn are one line to a reader. */
  *flush(next?: Heading): Generator<Passage> {
    const { pending } = this;
    this.pending = undefined;
    if (pending && !(next && isSameLine(next, pending) && this.trace.site(next.site).role === "turn")) yield pending;
  }

  *step(step: number, isChosen: (at: number) => boolean): Generator<Passage> {
    const { trace, options, last } = this;
    const { kind, site, depth } = trace.step(step);
    const isLeaving = kind === "return" || kind === "yield";
    // After a fold, a function that returns without having called anything has not been away.
    const wasAway = isLeaving && (trace.step(step - 1).depth !== depth || this.hasThreads);
    const own = this.heading(step, site, depth, wasAway && options.name === undefined, trace.threadOf(step));
    // A return is the end of the statement before it, and needs no heading of its own.
    const isSequel = isLeaving && last?.step === step - 1 && last.depth === depth && last.thread === own.thread;
    const events = eventsOf(trace, step).filter(({ at }) => isChosen(at));
    // What `--only` left out is found once a call has begun, but came before it.
    const isEarlier = (event: TraceEvent): boolean =>
      !isLeaving && isOutside(trace, event) && ("site" in event || event.at < trace.endOf(step - 1));
    yield* this.earlier(step, events.filter(isEarlier));
    this.isOutside = false;
    if (options.name === undefined) {
      if (!isSequel) {
        yield* this.flush(own);
        if (kind === "call" || kind === "resume") yield* this.askingLoop(own);
        this.pending = own;
      }
      this.last = own;
    }

    const all = events.filter((event) => !isEarlier(event)).map((event) => tell(trace, event));
    for (const each of all) this.watch.note(each);
    const told = all.filter((each) => this.isWorthTelling(each));
    for (const passage of options.all ? told : withoutCrowds(told)) {
      if ("event" in passage) {
        const heading = this.headingFor(passage.event, own);
        yield* this.flush();
        if (heading) {
          const isAtSameSite =
            this.last?.step === step && this.last.site === heading.site && isSameLine(this.last, heading);
          const isCurrent = !this.isOutside && (this.last === heading || (heading !== own && isAtSameSite));
          if (!isCurrent) yield (this.last = heading);
        } else if (!this.isOutside || trace.suite.caseAt(passage.event.at) !== this.outsideOf) {
          this.outsideOf = trace.suite.caseAt(passage.event.at);
          yield { kind: "outside", step, at: passage.event.at };
        }
        this.isOutside = !heading;
        yield { kind: "event", ...passage };
      } else yield passage;
    }
  }

  private *earlier(step: number, events: TraceEvent[]): Generator<Passage> {
    const told = events.map((event) => tell(this.trace, event)).filter((each) => this.isWorthTelling(each));
    if (told.length === 0) return;
    yield* this.flush();
    if (!this.isOutside) yield { kind: "outside", step, at: told[0]!.event.at };
    for (const each of this.options.all ? told : withoutCrowds(told))
      yield "event" in each ? { kind: "event", ...each } : each;
  }

  private heading(step: number, site: number, depth: number, isResumed: boolean, thread: number): Heading {
    const position = positionOf(this.trace, site);
    return { kind: "line", step, site, depth, isResumed, ...position, ...(this.hasThreads && { thread }) };
  }

  /** The header of a loop that has gone back to its iterator for the next item, which is no step of its own. */
  private *askingLoop({ step, depth }: Heading): Generator<Heading> {
    const { trace, last } = this;
    const [first] = trace.events(step, step);
    const site = first && trace.stateOf(first.after).frame(1)?.site;
    if (!site || trace.site(site).role !== "turn" || last?.step !== step - 1 || last.depth !== depth - 1) return;
    const heading = this.heading(step, site, depth - 1, true, trace.threadOf(step));
    if (!isSameLine(last, heading)) yield heading;
  }

  /**
   * Once a call has returned or a module has run, the rest of the step belongs to the statement that was waiting. If none
   * was, it belongs to no line.
   */
  private headingFor(event: TraceEvent, own: Heading): Heading | undefined {
    const { trace } = this;
    if (event.op === "call" || event.op === "resume" || event.op === "return" || event.op === "yield") return own;
    if (isOutside(trace, event)) return undefined;
    const state = trace.stateOf(event.at);
    const site = state.frame()?.site;
    if (!site) return trace.step(own.step).kind === "step" || event.at < trace.endOf(own.step - 1) ? own : undefined;
    const heading = this.heading(own.step, site, state.depth, true, state.thread);
    return isSameLine(heading, own) ? own : heading;
  }

  private isWorthTelling({ event, weight, isTrap }: Told): boolean {
    const { trace, options } = this;
    if (options.all || options.name !== undefined || weight === "error") return true;
    if (weight === "routine") return false;
    // The engine's own report of an uncaught error repeats what the story has just told.
    const isReport = event.op === "output" && event.stream === "stderr" && trace.end?.reason === "error";
    if (isReport && event.step === trace.stepCount && !trace.stateOf(event.at).frame()) return false;
    if (event.op !== "read" && event.op !== "attribute") return true;
    // Each call on a library's object may be a change to it.
    if (event.op === "attribute" && isUnwatched(trace.stateOf(event.at), dialectOf(trace), nodeOf(event.subject)))
      return true;
    const { block, name, subject } = trace.site(event.site);
    const found = event.op === "read" ? trace.placeOf(event) : `${subject} ${event.found}`;
    // What a read is handed to differs from one place to the next.
    const lesson = `${block} ${name} ${found} ${isTrap} ${event.op === "read" && weight === "change" && event.site}`;
    return !this.taught.has(lesson) && Boolean(this.taught.add(lesson));
  }
}

/** The moment at which a passage stands among the beginnings and ends of tests. */
function momentOf(trace: Trace, passage: Passage): number {
  if (passage.kind === "event") return passage.event.at;
  if (passage.kind === "fold") return trace.tape.stepAt.get(passage.first);
  if (passage.kind === "outside") return passage.at;
  if (passage.kind === "line") return trace.tape.stepAt.get(passage.step);
  return passage.kind === "end" ? Infinity : 0;
}

/** The passages of a story, made as they are taken. The whole costs one or two passes over the trace. */
export function* story(trace: Trace, options: StoryOptions = {}): Generator<Passage> {
  if (trace.suite.cases.length === 0) return yield* passages(trace, options);
  const { name, steps: range } = options;
  const marks = caseMarks(trace, range?.first ?? 1, range?.last ?? Infinity).reverse();
  const passedOver = new Set<TestCase>();
  function* marksBefore(moment: number): Generator<CaseMark> {
    while (marks.length > 0 && marks.at(-1)!.at < moment) {
      const mark = marks.pop()!;
      // A story of one name passes over the tests that do not involve it.
      const isIdle = name !== undefined && !mark.isEnd && (mark.test.end ?? Infinity) <= moment;
      if (isIdle) passedOver.add(mark.test);
      else if (!passedOver.has(mark.test)) yield mark;
    }
  }
  for (const passage of passages(trace, options)) {
    yield* marksBefore(momentOf(trace, passage));
    yield passage;
  }
  yield* marksBefore(Infinity);
  if (name === undefined && !range) yield { kind: "tests", sentences: [...summaryOf(trace)] };
}

function* passages(trace: Trace, options: StoryOptions): Generator<Passage> {
  const { all, name, steps: range } = options;
  const first = range?.first ?? 1;
  const last = Math.min(range?.last ?? Infinity, trace.stepCount);
  const chosen = new Set<number>();
  const chosenSteps = new Set<number>();
  if (name !== undefined) {
    for (const event of trace.events(first, last)) {
      if (!involves(trace, event, name)) continue;
      chosen.add(event.at);
      chosenSteps.add(event.step);
    }
  }
  const isChosen = (at: number): boolean => name === undefined || chosen.has(at);
  const hasChosen = (step: number): boolean => name === undefined || chosenSteps.has(step);

  const watch = new Watch(trace);
  const narrator = new Narrator(trace, options, watch);
  if (all || range) {
    for (let step = first; step <= last; step++) if (hasChosen(step)) yield* narrator.step(step, isChosen);
  } else {
    for (const { steps, summary } of stretches(trace, { hasChosen, isChosen, watch })) {
      if (!summary) for (const step of steps) yield* narrator.step(step, isChosen);
      else {
        yield* narrator.flush();
        yield { kind: "fold", first: steps[0]!, last: steps.at(-1)!, sentence: summary };
      }
    }
  }
  yield* narrator.flush();
  const ending = last === trace.stepCount ? endingOf(trace) : undefined;
  if (ending && (name === undefined || trace.end?.reason !== "error")) yield { kind: "end", sentence: ending };
}
