// What is being looked at: a trace, a step and a view. It knows nothing of editing or of running programs.
import { batch, computed, signal } from "@preact/signals";
import { draw, type Drawing, type Theme, type View } from "../../diagram/index.ts";
import { lineNumber, positionIn } from "../../explain/source.ts";
import { caption, leadingLookup, litSite } from "../../explain/spotlight.ts";
import type { Lookup, StepExplanation } from "../../explain/step.ts";
import type { Trace } from "../../trace/trace.ts";
import { latestTwo } from "./latest.ts";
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

export class Viewer {
  readonly shown = signal<Shown | undefined>(undefined);
  /** 0 while there is no step to show. */
  readonly step = signal(0);
  readonly view = signal<View>({});
  /** The variable under the pointer. It is apart from the view, which goes into links. */
  readonly pointed = signal<View["pointed"]>(undefined);
  readonly isPlaying = signal(false);
  /** Why the last move led nowhere. */
  readonly refusal = signal("");
  /** Counts the reader's own moves, as against those that a new trace causes. */
  readonly moves = signal(0);
  readonly isPredicting = signal(false);
  /** An answer is being read, so a question that is due at the same step waits for the next move. */
  readonly isRevealing = signal(false);
  /** The question that is open: no move goes as far as its step, and its site is marked while it is asked. */
  readonly barrier = signal<{ step: number; site: number } | undefined>(undefined);

  readonly trace = computed(() => this.shown.value?.trace);
  readonly steps = computed(() => this.shown.value?.steps ?? 0);

  readonly isAsking = computed(() => this.barrier.value?.step === this.step.value + 1 && !this.isRevealing.value);

  private readonly drawnView = computed((): View => ({ ...this.view.value, pointed: this.pointed.value }));
  private readonly isOpen = computed(() => this.shown.value?.isOpen);

  private readonly explain = latestTwo((trace: Trace, step: number) => attempt(() => caption(trace, step)));
  /** The last argument is `isOpen`, since the end of a run may change what is known of a step. */
  private readonly draw = latestTwo<[Trace, number, View, number, Theme, boolean | undefined], Drawing | Error>(
    (...[trace, step, view, lit, theme]) => attempt(() => draw(trace, step, { ...view, lookup: lit }, theme)),
  );

  readonly explanation = computed((): StepExplanation | Error | undefined => {
    const trace = this.trace.value;
    const step = this.step.value;
    return trace && step ? this.explain(trace, step) : undefined;
  });

  /** The search that is spelled out. */
  readonly lookup = computed((): Lookup | undefined => {
    const explanation = this.explanation.value;
    if (!explanation || explanation instanceof Error) return undefined;
    return leadingLookup(explanation, this.view.value.lookup);
  });

  /** The site of the search to light, or 0. */
  readonly lit = computed((): number =>
    this.lookup.value && !this.isAsking.value
      ? litSite(this.explanation.value as StepExplanation, this.view.value.lookup)
      : 0,
  );

  private timer?: ReturnType<typeof setInterval>;

  /** Shows a trace, or more of the same one. The step is brought within it. */
  show(trace: Trace | undefined, step: number, isOpen = false): void {
    batch(() => {
      // These hold numbers that mean something in one trace only.
      if (trace !== this.trace.peek()) this.change({ selected: undefined, lookup: undefined, unfolded: undefined });
      this.isRevealing.value = false;
      const steps = trace?.stepCount ?? 0;
      this.shown.value = trace && { trace, steps, isOpen };
      this.step.value = Math.min(Math.max(step, 1), steps);
      this.refusal.value = "";
    });
  }

  drawing(theme: Theme): Drawing | Error | undefined {
    const trace = this.trace.value;
    const step = this.step.value;
    return trace && step
      ? this.draw(trace, step, this.drawnView.value, this.lit.value, theme, this.isOpen.value)
      : undefined;
  }

  /** Explains and draws a step to which the reader is likely to move next. */
  prepare(step: number, theme: Theme): Drawing | Error | undefined {
    const trace = this.trace.peek();
    if (!trace || this.isOpen.peek() || step < 1 || step > this.steps.peek()) return undefined;
    const told = this.explain(trace, step);
    return told instanceof Error ? told : this.draw(trace, step, this.drawnView.peek(), litSite(told), theme, false);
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
    const file = this.trace.value?.files.find((each) => each.path === path);
    const shown = file ? lineNumber(positionIn(file, line)) : line;
    this.jump((trace, step) => runOfLine(trace, step, direction, path, line), `No step starts on line ${shown}.`);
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
      if (this.step.peek() >= this.steps.peek() || this.isAsking.peek()) this.pause();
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
    const trace = this.trace.peek();
    const step = this.step.peek();
    const target = trace && step ? find(trace, step) : undefined;
    if (target === undefined) this.refusal.value = refusal;
    else this.goTo(target);
  }

  private move(step: number): void {
    batch(() => {
      const isBarred = this.isAsking.peek() && step > this.step.peek();
      this.step.value = Math.min(Math.max(step, 1), this.steps.peek(), (this.barrier.peek()?.step ?? Infinity) - 1);
      this.moves.value++;
      this.isRevealing.value = false;
      this.refusal.value = isBarred ? "Answer the question, or skip it." : "";
      if (this.view.peek().lookup !== undefined) this.change({ lookup: undefined });
    });
  }
}
