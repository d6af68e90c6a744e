// What all questions are made of. The right option is read from the trace, and each wrong one is what a known
// misconception would expect.
import type { Scene } from "../explain/scene.ts";
import { say, type Sentence, toText } from "../explain/sentence.ts";
import { lineNumberIn } from "../explain/source.ts";
import { tell } from "../explain/tell.ts";
import type { State } from "../trace/state.ts";
import type { TraceEvent } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";

/** Each completes "That would be so if …". */
export const MISCONCEPTIONS = {
  copies: "each name had a copy of its own",
  equal: "objects that look alike were one object",
  reaches: "assigning to a parameter reached the caller",
  tied: "assigning to one name moved the others too",
  frozen: "a closure froze its values when it was made",
  oneScope: "all variables of one name were one variable",
  caller: "a function saw its caller's variables",
  outerFirst: "a name meant the outer variable until the inner one had a value",
  local: "every assignment made a local variable",
  gone: "a call's variables always ended with it",
  walled: "a function saw only its own variables and the globals",
  freshDefault: "a default were made anew for each call",
  otherWay: "the test came out the other way",
  handsOn: "a call always handed on the result of the last call that it made",
  innermost: "the innermost call's return ended all the calls",
  sameResult: "every call of a function gave the same result",
  unchanged: "a call gave back what it was given",
  earlier: "the variable had missed its last assignment",
  otherValue: "the line took another of the values at hand",
  unmoved: "the assignment left the arrow where it was",
  oneShort: "the line followed one arrow fewer",
  oneFurther: "the line followed one arrow more",
  sibling: "the line followed the arrow beside that one",
} as const;

export type Misconception = keyof typeof MISCONCEPTIONS;

export interface Option {
  text: Sentence;
  /** The right option has none. */
  misconception?: Misconception;
  /** Completes "That would be so if …" in the program's own names, in place of the misconception's general words. */
  belief?: Sentence;
}

export type WrongOption = Option & { misconception: Misconception };

export interface Question {
  kind: "which" | "sees" | "value" | "printed" | "branch" | "returns" | "arrow";
  /** The step that answers it. It is asked just before. */
  step: number;
  /** The code that it is about. */
  site: number;
  prompt: Sentence;
  /** Exactly one is right, and no two read alike. */
  options: Option[];
  explanation: Sentence;
}

/** One event, among all those of its step. */
export interface Moment<T extends Scene = Scene> {
  scene: T;
  events: TraceEvent[];
  /** The states in which the question is asked, and answered. */
  start: State;
  end: State;
}

const MOST_OPTIONS = 4;
const WIDTH = 60;

/** A value's text, if the trace has all of it for certain and it is short enough to be an option. */
export function shown({ dialect }: Scene, state: State, value: Value | undefined): string | undefined {
  if (value?.kind !== "plain" && value?.kind !== "reference") return undefined;
  if (nodeOf(value) && (!state.exists(nodeOf(value)) || state.doubtUntil(nodeOf(value)))) return undefined;
  const text = dialect.print(state, value, { width: WIDTH });
  return /…|\.\.\.|\n/.test(text) ? undefined : text;
}

export const explanationOf = ({ trace, event }: Scene): Sentence => tell(trace, event).sentence;

/** The line of the scene's event, with its file if the program has several. */
export const where = ({ trace, site, block }: Scene): Sentence =>
  say`line ${lineNumberIn(trace, block, site.line)}${trace.files.length > 1 && ` of ${trace.file(block.file).path}`}`;

// The FNV-1a hash, and a last mix so that texts which differ only at their ends come out far apart.
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const MIX_SHIFT = 15;
const MIX_FACTOR = 0x85ebca6b;

/** Any fixed order would give the answer away, and a random one would differ between the readers of one link. */
function scramble(text: string): number {
  let hash = FNV_OFFSET;
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0)!, FNV_PRIME);
  return Math.imul(hash ^ (hash >>> MIX_SHIFT), MIX_FACTOR) >>> 0;
}

/** A wrong option that reads like the truth is dropped, and with none left there is no question. */
export function pose(question: Omit<Question, "options">, truth: Sentence, wrong: WrongOption[]): Question | undefined {
  const options = new Map<string, Option>([[toText(truth), { text: truth }]]);
  for (const option of wrong) {
    if (options.size < MOST_OPTIONS && !options.has(toText(option.text))) options.set(toText(option.text), option);
  }
  if (options.size < 2) return undefined;
  const rank = (text: string): number => scramble(`${question.step} ${text}`);
  return { ...question, options: [...options].sort(([a], [b]) => rank(a) - rank(b)).map(([, option]) => option) };
}
