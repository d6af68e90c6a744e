// What is being looked at: a trace, a step and a view. It knows nothing of editing or of running programs.
import { batch, computed, signal } from "@preact/signals";
import type { View } from "../../diagram/index.ts";
import { explainStep, type Lookup, type StepExplanation } from "../../explain/step.ts";
import { lookupOf } from "../../explain/tell.ts";
import type { Trace } from "../../trace/trace.ts";
import { changeOf, type Direction, runOfLine, type Selection, stepOut, stepOver } from "./moves.ts";

/** Milliseconds for each step when playing. */
const PACE = 900;

/** A trace changes as it grows, so each look at it is a new object. */
export interface Shown {
  trace: Trace;
  steps: number;
  /** More steps may come, so the last one is not the end of the run. */
  isOpen: boolean;
}

/** A trace is untrusted, so whatever is made from one may throw. That must cost one panel and not the page. */
export function attempt<T>(make: () => T): T | Error {
  try {
    return make();
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}

/** How many places a search went through. */
const reach = ({ stops }: Lookup): number => stops.filter(({ outcome }) => outcome !== "not reached").length;

const isWritten = ({ told: { event } }: Lookup): boolean => event.op === "bind" || event.op === "unbind";

/** How much a search deserves showing: most if it failed, then if it surprises, then by its length. A plain assignment's waits to be asked for. */
function worth(lookup: Lookup): number {
  if (isWritten(lookup)) return reach(lookup) > 1 ? reach(lookup) : -1;
  const isBuiltin = lookup.stops.some(({ place, outcome }) => place === "builtin" && outcome === "found");
  const weight = { routine: 0, change: 0, surprise: 100, error: 200 }[lookup.told.weight];
  return weight + (isBuiltin || (lookup.told.event.op === "attribute" && reach(lookup) < 2) ? 0 : reach(lookup));
}

/** A name that is written twice in a line, and sought the same way, is one search. */
function distinct(lookups: Lookup[]): Lookup[] {
  const keys = lookups.map(({ name, stops }) =>
    JSON.stringify([name, stops.map(({ node, outcome }) => [node, outcome])]),
  );
  return lookups.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

function explain(trace: Trace, step: number): StepExplanation {
  const explanation = explainStep(trace, step);
  // The engine's report of the error that ended the run is in the output, and is no sentence.
  const isFatal = step === trace.stepCount && trace.end?.reason === "error";
  const sentences = explanation.sentences.filter(
    ({ event }) => !(isFatal && event.op === "output" && event.stream === "stderr"),
  );
  // A name that is assigned has a chain too, which says which variable was set.
  const written = sentences.flatMap((told): Lookup[] => {
    const { event } = told;
    if (event.op !== "bind" && event.op !== "unbind") return [];
    const { name, role } = trace.site(event.site);
    const stops = name && role !== "parameter" ? lookupOf(trace, event) : [];
    return stops.length > 0 ? [{ name: name!, told, stops }] : [];
  });
  return { ...explanation, sentences, lookups: distinct([...explanation.lookups, ...written]) };
}

export class Viewer {
  readonly shown = signal<Shown | undefined>(undefined);
  /** 0 while there is no step to show. */
  readonly step = signal(0);
  readonly view = signal<View>({});
  readonly isPlaying = signal(false);
  /** Why the last move led nowhere. */
  readonly refusal = signal("");
  /** Counts the reader's own moves, as against those that a new trace causes. */
  readonly moves = signal(0);

  readonly trace = computed(() => this.shown.value?.trace);
  readonly steps = computed(() => this.shown.value?.steps ?? 0);

  readonly explanation = computed((): StepExplanation | Error | undefined => {
    const [trace, step] = [this.trace.value, this.step.value];
    return trace && step ? attempt(() => explain(trace, step)) : undefined;
  });

  /** The search that is spelled out. */
  readonly lookup = computed((): Lookup | undefined => {
    const explanation = this.explanation.value;
    if (!explanation || explanation instanceof Error) return undefined;
    const chosen = explanation.lookups.find((each) => siteOfLookup(each) === this.view.value.lookup);
    return chosen ?? explanation.lookups.filter((each) => worth(each) >= 0).sort((a, b) => worth(b) - worth(a))[0];
  });

  /** The site of the search to light, or 0. One that is unremarkable and unasked for would only distract from a change. */
  readonly lit = computed((): number => {
    const lookup = this.lookup.value;
    if (!lookup) return 0;
    const { sentences } = this.explanation.value as StepExplanation;
    const isChanging = sentences.some(({ event }) => event.op === "bind" || event.op === "mutate");
    return isChanging && worth(lookup) < 2 && this.view.value.lookup === undefined ? 0 : siteOfLookup(lookup);
  });

  private timer?: ReturnType<typeof setInterval>;

  /** Shows a trace, or more of the same one. The step is brought within it. */
  show(trace: Trace | undefined, step: number, isOpen = false): void {
    batch(() => {
      // These hold numbers that mean something in one trace only.
      if (trace !== this.trace.peek()) this.change({ selected: undefined, lookup: undefined, unfolded: undefined });
      const steps = trace?.stepCount ?? 0;
      this.shown.value = trace && { trace, steps, isOpen };
      this.step.value = Math.min(Math.max(step, 1), steps);
      this.refusal.value = "";
    });
  }

  change(options: View): void {
    this.view.value = { ...this.view.peek(), ...options };
  }

  /** Choosing what is chosen already lets it go. */
  select(selection: Selection | undefined): void {
    const { selected } = this.view.peek();
    const isSame = selected?.node === selection?.node && selected?.name === selection?.name;
    this.change({ selected: isSame ? undefined : selection });
  }

  goTo(step: number): void {
    this.pause();
    this.move(step);
  }

  by(count: number): void {
    this.goTo(this.step.peek() + count);
  }

  over(): void {
    this.jump(stepOver, "");
  }

  out(): void {
    this.jump(stepOut, "");
  }

  toLine(path: string, line: number, direction: Direction = 1): void {
    this.jump((trace, step) => runOfLine(trace, step, direction, path, line), `No step starts on line ${line}.`);
  }

  toChange(direction: Direction): void {
    const { selected } = this.view.peek();
    this.jump(
      (trace, step) => selected && changeOf(trace, step, direction, selected),
      selected ? `It has no ${direction > 0 ? "later" : "earlier"} change.` : "Choose a variable or an object first.",
    );
  }

  togglePlay(): void {
    if (this.isPlaying.peek()) return this.pause();
    const advance = (): void => {
      this.move(this.step.peek() + 1);
      if (this.step.peek() >= this.steps.peek()) this.pause();
    };
    this.isPlaying.value = true;
    this.timer = setInterval(advance, PACE);
    if (this.step.peek() >= this.steps.peek()) this.move(1);
    else advance();
  }

  pause(): void {
    clearInterval(this.timer);
    this.isPlaying.value = false;
  }

  private jump(find: (trace: Trace, step: number) => number | undefined, refusal: string): void {
    const [trace, step] = [this.trace.peek(), this.step.peek()];
    const target = trace && step ? find(trace, step) : undefined;
    if (target === undefined) this.refusal.value = refusal;
    else this.goTo(target);
  }

  private move(step: number): void {
    batch(() => {
      this.step.value = Math.min(Math.max(step, 1), this.steps.peek());
      this.moves.value++;
      this.refusal.value = "";
      if (this.view.peek().lookup !== undefined) this.change({ lookup: undefined });
    });
  }
}

export const siteOfLookup = ({ told: { event } }: Lookup): number => ("site" in event ? event.site : 0);
