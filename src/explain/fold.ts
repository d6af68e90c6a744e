// Long repetitions, left out of a story and summed up.
import type { Bind, Mutate, Output } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { TestCase } from "../trace/suite.ts";
import type { Trace } from "../trace/trace.ts";
import { nodeOf } from "../trace/values.ts";
import { hasGoneWrong } from "./cases.ts";
import { dialectOf } from "./dialects.ts";
import { contentsText, shortText } from "./labels.ts";
import { QUOTED } from "./scene.ts";
import { code, counted, listOf, prose, say, type Sentence } from "./sentence.ts";
import { qualifiedName } from "./sharing.ts";
import { positionOf } from "./source.ts";
import type { Watch } from "./watch.ts";

/** How often a step is told for one place that calls it, and for all such places together. */
const TELLINGS = 3;
const MOST_TELLINGS = 30;
/** A shorter repetition takes less room to tell than to sum up. */
const SHORTEST_FOLD = 10;
/** How many runs of lines, and how many variables, a summary names. */
const MOST_RANGES = 6;
const MOST_RESULTS = 5;
/** How many of the innermost scopes a summary takes variables from. */
const MOST_FRAMES = 4;

/** Steps, in order, that are all told or all folded. */
export interface Stretch {
  steps: number[];
  /** What is said in their place, if they are folded. */
  summary?: Sentence;
}

/** What a story is about, and what it has told so far. */
export interface Choice {
  hasChosen: (step: number) => boolean;
  /** For the record that starts at a moment. */
  isChosen: (at: number) => boolean;
  watch: Watch;
}

/** Counts how often each key has come up, and says whether that is still within a limit. */
type Allowance = (key: number) => boolean;

function allowance(limit: number): Allowance {
  const counts = new Map<number, number>();
  let lastSpent = -1;
  return (key) => {
    if (key === lastSpent) return false;
    const count = (counts.get(key) ?? 0) + 1;
    if (count <= limit) counts.set(key, count);
    else lastSpent = key;
    return count <= limit;
  };
}

/**
 * Splits the chosen steps into stretches. A step repeats if it has been told a few times already for the statement that
 * called it. That covers loops, comprehensions and recursion alike, and a branch that is first taken late still shows.
 */
export function* stretches(trace: Trace, choice: Choice): Generator<Stretch> {
  const forCallers: (Allowance | undefined)[] = Array.from({ length: 2 * (trace.tape.sites.length + 1) });
  const forSite = allowance(MOST_TELLINGS);
  const forRaise = allowance(1);
  const errors = new Set<number>();
  let lastError = 0;
  for (const { site, step } of trace.all("raise")) {
    if (forRaise(site)) errors.add(step);
    lastError = step;
  }
  if (trace.end?.reason === "error") errors.add(lastError);

  const siteAtDepth: number[] = [];
  // A fold stays within one test, so that each test's name and outcome stand around its own steps.
  const borders = new Set(trace.suite.cases.flatMap(({ first, last }) => [first, last + 1]));
  const failures = new Map<TestCase, number>();
  for (const { step } of trace.suite.cases.length > 0 ? trace.all("raise") : []) {
    const test = trace.caseOf(step);
    if (test && hasGoneWrong(test)) failures.set(test, step);
  }
  for (const step of failures.values()) errors.add(step);
  let repeats: number[] = [];
  for (let step = 1; step <= trace.stepCount; step++) {
    const site = trace.siteAt(step);
    const depth = trace.depthAt(step);
    siteAtDepth[depth] = site;
    if (borders.size > 0 && borders.has(step) && repeats.length > 0) {
      yield* foldAroundNews(trace, repeats, choice);
      repeats = [];
    }
    if (!choice.hasChosen(step)) continue;
    // A call and its return may share a site, but a call is deeper than the step before it.
    const isCall = step > 1 && depth > trace.depthAt(step - 1);
    const own = site * 2 + Number(isCall);
    const forCaller = (forCallers[own] ??= allowance(TELLINGS));
    const caller = depth > 0 ? (siteAtDepth[depth - 1] ?? 0) : 0;
    if ((forCaller(caller) && forSite(own)) || errors.has(step)) {
      if (repeats.length > 0) yield* foldAroundNews(trace, repeats, choice);
      repeats = [];
      yield { steps: [step] };
    } else repeats.push(step);
  }
  yield* foldAroundNews(trace, repeats, choice);
}

/** `lines 3–5 and 9`, with the file where there are several. */
function linesOf(trace: Trace, steps: number[]): Sentence {
  const files = new Map<string, Set<number>>();
  const sites = new Set<number>();
  for (const step of steps) sites.add(trace.siteAt(step));
  for (const site of sites) {
    const { file, cell, line } = positionOf(trace, site);
    const place = `${cell ? ` of cell ${cell}` : ""}${trace.files.length > 1 ? ` of ${file}` : ""}`;
    files.set(place, (files.get(place) ?? new Set<number>()).add(line));
  }
  const parts = [...files].map(([place, lines]) => {
    const starts = [...lines].filter((line) => !lines.has(line - 1)).sort((a, b) => a - b);
    const ranges = starts.map((start) => {
      let end = start;
      while (lines.has(end + 1)) end++;
      return end > start ? `${start}–${end}` : `${start}`;
    });
    return say`${lines.size === 1 ? "line" : "lines"} ${listOf(ranges, MOST_RANGES)}${place}`;
  });
  return listOf(parts);
}

/** What the events of a stretch did, gathered in the pass that looks for news in it. */
class Tally {
  private readonly bound = new Map<number, Set<string>>();
  private readonly mutated = new Set<number>();
  /** The step of each line that was printed, and of each error. */
  private readonly printed: number[] = [];
  private readonly errors: number[] = [];

  /** Only the variables of scopes that are in use at one of these steps are followed. */
  constructor(
    private readonly trace: Trace,
    steps: number[],
  ) {
    for (const step of steps) for (const scope of scopesInUse(trace.stateAt(step))) this.bound.set(scope, new Set());
  }

  add(event: Bind | Mutate | Output, step: number): void {
    if (event.op === "bind") this.bound.get(event.scope)?.add(this.trace.variableOf(event));
    else if (event.op === "mutate") this.mutated.add(event.node);
    else {
      for (let lines = event.text.split("\n").length - 1; lines > 0; lines--) this.printed.push(step);
    }
  }

  addError(step: number): void {
    this.errors.push(step);
  }

  /** What folded steps ran, what they printed, and what they left in the variables that are still in use. */
  summary(steps: number[]): Sentence {
    const { trace, bound, mutated } = this;
    const first = steps[0]!;
    const last = steps.at(-1)!;
    const state = trace.stateAt(last);
    const running = state.frame()?.scope;
    const results = scopesInUse(state).flatMap((scope) =>
      state.fields(scope).flatMap(([name, value]) => {
        // A pointer prints as an address, which a change to its target leaves as it was.
        const isAddress = value.kind === "pointer" && !value.alias;
        const isChanged = !isAddress && mutated.has(nodeOf(value)) && state.exists(nodeOf(value));
        if (!bound.get(scope)?.has(name) && !isChanged) return [];
        const variable: Variable = { scope, name };
        const text = (bound.get(scope)?.has(name) ? shortText : contentsText)(state, dialectOf(trace), value, QUOTED);
        return [say`${code(scope === running ? name : qualifiedName(trace, variable))} is ${code(text)}`];
      }),
    );
    const countIn = (all: number[]): number => all.filter((step) => step >= first && step <= last).length;
    const printed = countIn(this.printed);
    const errors = countIn(this.errors);
    return prose(
      say`${counted(steps.length, "more step")} (${first} to ${last}) repeat ${linesOf(trace, steps)}${printed > 0 && `, and print ${counted(printed, "line")}`}.`,
      errors > 0 && say`They have ${counted(errors, "more error")} like those told above.`,
      results.length > 0 && say`After them, ${listOf(results, MOST_RESULTS)}.`,
    );
  }
}

/** The modules and the innermost scopes. Of several calls of one function, only the innermost. */
function scopesInUse(state: State): number[] {
  const calls = new Map(state.stack(state.thread, MOST_FRAMES).map(({ scope }) => [state.trace.blockOf(scope), scope]));
  return [...new Set([...state.modules(), ...calls.values()])];
}

/** The last of the repeats is told, since it leads to whatever comes next. */
function fold(repeats: number[], tally: Tally): Stretch[] {
  if (repeats.length <= SHORTEST_FOLD) return [{ steps: repeats }];
  const steps = repeats.slice(0, -1);
  return [{ steps, summary: tally.summary(steps) }, { steps: repeats.slice(-1) }];
}

/** The first step with news, or 0. The tally gets all that comes before. Records are quicker to pass over than events. */
function findNews(trace: Trace, first: number, last: number, { watch, isChosen }: Choice, tally: Tally): number {
  const { tape } = trace;
  for (let step = first, at = trace.endOf(first - 1); step <= last; step++) {
    for (let end = trace.endOf(step), after; at < end; at = after) {
      const op = tape.opAt(at);
      after = tape.afterOp;
      if (!isChosen(at)) continue;
      if (watch.isNews(op, at, after, step)) return step;
      const kind = op.op;
      if (kind === "bind" || kind === "mutate" || kind === "output") tally.add(op, step);
      else if ((kind === "raise" || kind === "note") && watch.isError(op)) tally.addError(step);
    }
  }
  return 0;
}

/** Folds repeats, but for each step with an error or a surprise that is new. That takes one pass over their records. */
function* foldAroundNews(trace: Trace, repeats: number[], choice: Choice): Generator<Stretch> {
  if (repeats.length <= SHORTEST_FOLD) return yield { steps: repeats };
  const lastFolded = repeats.at(-2)!;
  let start = 0;
  while (repeats.length - start > SHORTEST_FOLD) {
    const tally = new Tally(trace, [repeats[start]!, lastFolded]);
    const news = findNews(trace, repeats[start]!, lastFolded, choice, tally);
    if (!news) return yield* fold(start > 0 ? repeats.slice(start) : repeats, tally);
    const end = repeats.indexOf(news, start);
    yield* fold(repeats.slice(start, end), tally);
    yield { steps: [news] };
    start = end + 1;
  }
  yield { steps: repeats.slice(start) };
}
