// The questions of the run in view, and the answers so far.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { toText } from "../../explain/sentence.ts";
import { type Option, type Question, questionsOf } from "../../predict/index.ts";
import { attempt, type Viewer } from "../viewer/viewer.ts";

/** An edit or a line of input makes a new trace. A question that it leaves as it was stays answered. */
const keyOf = ({ step, prompt, options }: Question): string =>
  JSON.stringify([step, toText(prompt), options.map(({ text, misconception }) => [toText(text), misconception])]);

export class Quiz {
  /** The index of each chosen option, or -1 for a skip. */
  private readonly answers = signal(new Map<string, number>());

  readonly questions = computed((): Question[] | Error => {
    const shown = this.viewer.shown.value;
    return shown ? attempt(() => questionsOf(shown.trace)) : [];
  });
  readonly all = computed(() => (this.questions.value instanceof Error ? [] : this.questions.value));
  /** The first that has no answer. */
  readonly open = computed(() => this.all.value.find((question) => !this.answers.value.has(keyOf(question))));

  constructor(private readonly viewer: Viewer) {}

  /** Keeps the viewer before the open question, until the returned function is called. */
  hold(): () => void {
    const { viewer } = this;
    const stop = effect(() => {
      const open = (viewer.barrier.value = this.open.value);
      if (open && viewer.step.value >= open.step) untracked(() => (viewer.step.value = open.step - 1));
    });
    return () => {
      stop();
      viewer.barrier.value = undefined;
    };
  }

  /** Undefined if the question was skipped, or is still to come. */
  chosen(question: Question): Option | undefined {
    return question.options[this.answers.value.get(keyOf(question)) ?? -1];
  }

  isRight(question: Question): boolean {
    const chosen = this.chosen(question);
    return chosen !== undefined && !chosen.misconception;
  }

  /** Takes an answer, or none, and runs the step that shows the truth. */
  answer(question: Question, index = -1): void {
    batch(() => {
      this.answers.value = new Map(this.answers.value).set(keyOf(question), index);
      this.viewer.barrier.value = this.open.value;
      this.viewer.goTo(question.step);
      this.viewer.isRevealing.value = true;
    });
  }

  restart(): void {
    this.answers.value = new Map();
    this.viewer.goTo(1);
  }
}
