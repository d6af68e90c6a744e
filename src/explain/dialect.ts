import type { Attribute, Bind, ObjectNode, Read, Unbind } from "../trace/ops.ts";
import type { Place } from "../trace/trace.ts";
import type { DialectCore } from "./dialect-core.ts";
import type { Scene } from "./scene.ts";
import type { Sentence } from "./sentence.ts";

/**
 * How much an event deserves a reader's attention. `routine` is what the line itself makes obvious, and a `surprise` is
 * what it does not: a name from another scope, a hidden built-in, a change that another variable sees.
 */
export type Weight = "routine" | "change" | "surprise" | "error";

export interface Telling {
  sentence: Sentence;
  weight: Weight;
  /** It tells of a trap, so a story gives it even for a name whose reading it has explained before. */
  isTrap?: true;
}

/** One place in which a name or an attribute is sought. */
export interface Stop {
  /** `Local`, `Enclosing`, `Instance`, `Class`. */
  label: string;
  /** Which function, class or module it is. */
  name?: string;
  /** For a name's stop: the place of a variable found there. */
  place?: Place;
  node?: number;
  outcome: "found" | "unbound" | "missed" | "skipped" | "not reached";
  /** Why it is skipped, or why the search ends here without a value. */
  reason?: Sentence;
}

/** A question that the trace cannot answer. The message names the cause and is fit to show. */
export class QuestionError extends Error {}

/** What could make a later event a surprise, though an earlier one of the same site and outline was none. */
export interface Doubts {
  /** A read could be one as soon as its variable has been assigned. */
  restsOnValue?: boolean;
  /** Gives something true for each event that could be one. It should cost less than the sentence. */
  test?: (scene: Scene) => unknown;
}

export const ALWAYS: Doubts = { test: () => true };

/** What screen/ needs in order to rule out the language's own surprises. It knows those of events/ by itself. */
export interface Screening {
  /** Asked for the first event of each outline at a site. */
  doubtsAbout(first: Scene): Doubts | undefined;
  mayBeView(object: ObjectNode): boolean;
  /** The name of a field that it is a surprise to write. */
  oddField?: string;
  /**
   * Whether `remarkOnComparison` could find a surprise between values of these kinds: the types of plain values, `object`,
   * `display` for one written in brackets, `lookalike` for a text such as `"1"`, and `odd` for NaN or an unknown value.
   */
  mayMislead(operator: string, left: ReadonlySet<string>, right: ReadonlySet<string>): boolean;
}

/** What a language calls the parts of waiting work: its two queues, a promise of unknown origin, and the two outcomes. */
export type WorkWords = Record<"ready" | "timed" | "promise" | "fulfilled" | "rejected", string>;

/** All that sentences, diagrams and questions need to know of one language. Start one from `DEFAULTS`. */
export interface Dialect extends DialectCore {
  nameLookup(scene: Scene<Read | Bind | Unbind>): Stop[];
  attributeLookup(scene: Scene<Attribute>): Stop[];
  /** The language's own telling of an event, which may build on those in events/. Without one, those are used. */
  tell(scene: Scene): Telling | undefined;
  /** Without it, a story words every event that it folds, to learn which are surprises. */
  screening?: Screening;
  workWords: WorkWords;
}

/** What holds for a language that says nothing else. Where the truth depends on the language, they claim nothing. */
export const DEFAULTS = {
  storesInPlace: false,
  pointedText: (_, base, slot) =>
    "name" in slot ? `${base}->${slot.name}` : `${base}[${"index" in slot ? slot.index : 0}]`,
  hasLabel: ({ base, library, name }) => !base && !library && !name,
  isBuiltin: () => false,
  makesNew: () => false,
  splitNames: (source) => source.split(/[^\p{ID_Continue}$]+/u),
  isPlaceholder: () => false,
  isEngineName: () => false,
  isVariable: () => true,
  isObviousLink: () => false,
  isClassLink: () => false,
  isNothing: ({ text }) => /^(?:none|null|nullptr|nil|undefined)$/i.test(text),
  itemNames: () => undefined,
  outerScope: (trace, scope) => trace.parentOf(scope),
  // A variable of the loop's own block ends with the loop, so whatever can still write to it is inside.
  isInLoop: ({ trace }, { scope }) => trace.blockOf(scope).kind === "block",
  casesFallThrough: true,
  reasonForTruth: () => undefined,
  remarkOnComparison: () => undefined,
  remarkOnUnseen: () => undefined,
  attributeLookup: () => [],
  workWords: { ready: "Ready", timed: "Sleeping", promise: "a future", fulfilled: "done", rejected: "failed" },
} satisfies Partial<Dialect>;
