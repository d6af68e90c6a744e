import type { Attribute, Bind, Block, Read, Unbind } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Place } from "../trace/trace.ts";
import type { Value } from "../trace/values.ts";
import type { Slot } from "../trace/why.ts";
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

export interface PrintOptions {
  /** The most code units to print. The work done is in proportion to it. */
  width?: number;
  /** A text to print for a node inside the value, in place of its contents. */
  label?: (node: number) => string | undefined;
}

/** One move along an expression such as `order.items[0]`. A key stands for each of the values that equal it. */
export type PathPart = { text: string } & ({ attribute: string } | { keys: Value[]; index?: number });

export interface Path {
  name: string;
  parts: PathPart[];
}

/** A question that the trace cannot answer. The message names the cause and is fit to show. */
export class QuestionError extends Error {}

/** All that explaining needs to know of one language. */
export interface Dialect {
  /** A variable is a place that holds its value, and not a name for an object. Each write to a place then changes it. */
  storesInPlace?: boolean;
  /** A value as the language prints it. */
  print(state: State, value: Value, options?: PrintOptions): string;
  /** What to call a node's kind, without an article: `list`, `function`, `Duck` object. */
  noun(state: State, node: number): Sentence;
  /** What to call a block: its name as code, or `the lambda`. */
  blockName(block: Block): Sentence;
  /** The expression for a slot of the node that `base` stands for. */
  slotText(state: State, base: string, slot: Slot): string;
  /** Whether sharing this node matters, because it is data that can change. */
  isChangeable(state: State, node: number): boolean;
  isBuiltin(name: string): boolean;
  /** Whether an expression, which gave an object of this type, is of a form that makes a new one. */
  makesNew(source: string, type: string): boolean;
  /** The variable that a name would mean in a scope, with or without a value. */
  resolve(state: State, scope: number, name: string): Variable | undefined;
  /** Throws a `QuestionError` if the text is not a variable with attributes and constant indexes. */
  parsePath(text: string): Path;
  /** The slot that supplies a part of a node, which may be in its class. A computed part has none. */
  locate(state: State, node: number, part: PathPart): Slot | undefined;
  nameLookup(scene: Scene<Read | Bind | Unbind>): Stop[];
  attributeLookup(scene: Scene<Attribute>): Stop[];
  /** The language's own telling of an event, which may build on those in events/. Without one, those are used. */
  tell(scene: Scene): Telling | undefined;
}
