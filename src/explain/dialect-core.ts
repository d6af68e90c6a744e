// The half of a dialect that speaks of values, names and paths. A `Scene` is built on it, and dialect.ts adds the half
// that words a scene.
import type { Block, ObjectNode } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import type { Plain, Pointer, Value } from "../trace/values.ts";
import type { Slot } from "../trace/why.ts";
import type { Phrase, Sentence } from "./sentence.ts";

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

/** One side of a comparison, with the state in which it was compared. */
export interface Side {
  value: Value;
  state: State;
}

export interface Comparison {
  left: Side;
  /** As typed. */
  operator: string;
  right: Side;
  isTrue: boolean;
}

/** What a loop may use, and still be known to do the same in each turn. */
export interface Steadiness {
  /** The built-in types whose whole state the trace holds. */
  containers: Set<string>;
  /** The built-in functions, such as `len` and `Math.floor`, whose result only their arguments decide. */
  functions: Set<string>;
  /** The same for the methods of plain values and containers. */
  methods: Set<string>;
  /** More functions, and after a dot methods, whose result a reader can work out. They may change things, or call back. */
  foreseeable: Set<string>;
  /** The methods of containers that add an item, whatever is there. */
  appenders: Set<string>;
  /** The modules that can run the program's code, or end it, at any time. */
  interrupters: Set<string>;
  /** The recorder writes no reads. Then `functions` and `interrupters` are words of the source, keywords among them. */
  hasNoReads?: true;
}

export interface DialectCore {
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
  /** The variable that a name would mean in a scope, with or without a value. */
  resolve(state: State, scope: number, name: string): Variable | undefined;
  /** Throws a `QuestionError` if the text is not a variable with attributes and constant indexes. */
  parsePath(text: string): Path;
  /** The slot that supplies a part of a node, which may be in its class. A computed part has none. */
  locate(state: State, node: number, part: PathPart): Slot | undefined;

  // The rest have defaults, in dialect.ts.

  /** A variable is a place that holds its value, and not a name for an object. Each write to a place then changes it. */
  storesInPlace: boolean;
  /** As `slotText`, where `base` is a pointer. An index counts from the element that it points at. */
  pointedText(state: State, base: string, slot: Slot): string;
  /** Whether an instance may go by a label such as `Node 3`, which is its type and what tells it from its kin. */
  hasLabel(instance: ObjectNode): boolean;
  /** For an object without a class that is a link of a chain or tree: all such, oldest first. They get labels too. */
  linkedKin?(state: State, node: number): readonly number[] | undefined;
  /** The other views that lie over some of a view's bytes. */
  viewsBeside?(state: State, node: number): number[];
  /** The text of a part of an object whose contents the trace has only as text, such as an array of numbers. */
  elementIn?(state: State, node: number, parts: PathPart[]): string | undefined;
  /** What `why` adds about an object. `name` gives an expression for another, if the program holds that. */
  caveatsOn?(state: State, node: number, name: (other: number) => Phrase): Sentence[];
  /** What a picture writes beside a sequence's items, if that is more than their indexes. */
  itemLabels?(state: State, node: number): string[] | undefined;
  /** What a picture writes in an empty container, if the language has a word for that. */
  emptyText?(state: State, node: number): string | undefined;
  /** Whether a link adds nothing to the picture of this state. */
  isQuietLink?(state: State, node: number, name: string, target: Value): boolean;
  /** The state in which to ask about a variable whose call has just ended, if its own end has spoilt it in this one. */
  lastUse?(state: State, variable: Variable): State;
  /** The call that was the program itself, in the last state in which its variables were whole. */
  lastCall?(trace: Trace): { state: State; scope: number } | undefined;
  /** Whether a part, after a pointer, names just what the trace has that pointer lead to. */
  isWholeTarget?(pointer: Pointer, part: PathPart): boolean;
  /** The key under which a pointer's target is stored, if that is what a part after the pointer names. */
  keyOfTarget?(pointer: Pointer, part: PathPart): Value | undefined;
  isBuiltin(name: string): boolean;
  /** Whether an expression, which gave an object of this type, is of a form that makes a new one. */
  makesNew(source: string, type: string): boolean;
  /** Source text, split at whatever cannot be part of a name. */
  splitNames(source: string): string[];
  /** Whether an object's name is only what the engine calls one that has none. */
  isPlaceholder(name: string): boolean;
  /** Whether the engine sets this variable or field by itself. Those would bury the program's own, and are left out. */
  isEngineName(trace: Trace, node: number, name: string): boolean;
  /** False for the role of what a trace keeps among the variables, though the language counts it as none. */
  isVariable(role: Block["variables"][number]["role"]): boolean;
  /** Whether a link goes without saying, and so gets no arrow. */
  isObviousLink(trace: Trace, name: string, target: Value): boolean;
  /** Whether a link leads to no more than the class that an object's type names. */
  isClassLink(trace: Trace, node: number, name: string, target: Value): boolean;
  /** Whether a value is the language's word for no object, with which a chain or a branch ends. */
  isNothing(value: Plain): boolean;
  /** The names of a sequence's items, if they have any. */
  itemNames(state: State, node: number): string[] | undefined;
  /** The nearest scope around this one whose variables it can see, or 0. */
  outerScope(trace: Trace, scope: number): number;
  /** Whether the loop that gave a variable its value in the step `turn` is still running. */
  isInLoop(state: State, variable: Variable, turn: number): boolean;
  /** Whether a case that does not jump away runs on into the next. */
  casesFallThrough: boolean;
  /** The operator that gives its right side in place of a false left one, and how the plain values that are false print. */
  fallback?: { operator: string; falseTexts: ReadonlySet<string> };
  /** Without it, no loop is said to be endless. */
  steadiness?: Steadiness;
  /** Why a value counted as true or false, to follow "because". Nothing where it is plain to see, or is not known. */
  reasonForTruth(side: Side, isTrue: boolean): string | undefined;
  /** What the values alone do not show of a comparison, such as that two equal lists are not one. */
  remarkOnComparison(comparison: Comparison): { sentence: Sentence; isSurprise: boolean } | undefined;
  /** The same where one side left no value in the trace, and is known only by its `source`. */
  remarkOnUnseen(source: string, operator: string, other?: Side): ReturnType<DialectCore["remarkOnComparison"]>;
}
