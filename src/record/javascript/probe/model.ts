// What the probe keeps about the program's code, scopes and objects.
import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import type { End } from "../../../trace/ops.ts";
import type { Reference } from "../../../trace/values.ts";
import type { BlockPlan, ExportPlan, Script } from "../plan.ts";
import type { Job, Outcome, Shadow } from "./promises.ts";
import type { Site } from "./site.ts";
import { type Key, SafeMap } from "./safe.ts";

/** What the probe needs from the engine around it. */
/** Where an unrecorded function is from. Both paths start from the working folder. */
export interface Origin {
  /** Its file, or its package's folder. */
  path: string;
  /** The path of the `--exclude` that keeps it out, if one does. */
  excluded: string;
}

export interface Host {
  /** Only a host whose files can be chosen has this. */
  originOf?(fn: object): Origin | undefined;
  engine: string;
  maxSteps: number;
  /** In characters. */
  maxOutput: number;
  pace: "exhaustive" | "unswept" | undefined;
  /** The names that `--only` was given. */
  only?: string[];
  emit(chunk: Uint8Array, steps: number): void;
  isProxy(value: object): boolean;
  /** Ends the run at a limit. If it returns, the probe keeps the program from taking another step. */
  stop(end: End): void;
  /** Defines a global that only browsers have, such as `alert`, if the host has a stand-in for it. */
  provide(name: string): void;
  /** Mends an error that a library function threw after looking at the code that called it. */
  mend?(error: unknown, call: Pending): void;
  /**
   * For an engine that does not let a host write stacks: sees each object before the program can read its `stack`.
   * `place` is where the running code is, if that is where the object was made.
   */
  meet?(object: object, place: Site | undefined): void;
  /** The file that an import leads to, or nothing for a library. */
  imported(from: Module, specifier: string): Module | undefined;
}

/** A block of a compiled file. */
export class Code {
  id = 0;
  /** Where each variable is in `Scope.values`. */
  private readonly slots = new SafeMap<string, number>();
  /** How many variables the source declares. The globals that a program makes come after them. */
  readonly declared: number;

  constructor(
    readonly plan: BlockPlan,
    readonly parent: Code | undefined,
  ) {
    for (let index = 0; index < plan.variables.length; index++) this.slotOf(plan.variables[index]!.name);
    this.declared = this.slots.size;
  }

  slotOf(name: string): number {
    if (!this.slots.has(name)) this.slots.set(name, this.slots.size);
    return this.slots.get(name)!;
  }

  declares(name: string): boolean {
    return (this.slots.get(name) ?? this.declared) < this.declared;
  }
}

export interface Module {
  path: string;
  source: string;
  codes: Code[];
  firstSite: number;
  scope: Scope | undefined;
  isImported: boolean;
  /** Its code has run to the end. */
  hasFinished: boolean;
  isModule: boolean;
  /** Its `var`s and functions are properties of the global object. */
  isPage: boolean;
  exports: readonly ExportPlan[];
  scripts: readonly Script[];
}

/** In `Scope.values`: the variable has no value yet. In `Tracked.items`: a hole. */
export const EMPTY = Symbol("empty");
/** In `Scope.values`: the variable is another name for one in another module. */
export const ALIAS = Symbol("alias");

/** A call that the program has begun to evaluate, and that has not returned. */
export class Pending {
  /** `EMPTY` where it cannot be known without running code. */
  callee: unknown = EMPTY;
  receiver: unknown = undefined;
  hasReceiver = false;
  readonly args: unknown[] = [];
  /** How many written arguments have been evaluated. */
  count = 0;
  /** The first argument to be spread, from which on positions are not those in the source. */
  spreadAt = Infinity;
  /** A recorded function has run as this very call. */
  wasEntered = false;
  /** The callbacks that it queues. */
  queued: Queued[] | undefined = undefined;
  /** The promises that it is known to return. */
  promises: Shadow[] | undefined = undefined;
  /** How many times it has called a function of the program back. */
  callbacks = 0;
  /** A note that is written after what the call changed. */
  remark: { topic: JavaScriptKeyword<"topic">; details: string[] } | undefined = undefined;

  constructor(
    readonly site: Site,
    readonly frame: Frame,
    /** How many arguments are written. */
    readonly written: number,
  ) {}
}

/** A callback that waits for a timer or a promise. */
export interface Queued {
  callback: Tracked;
  name: string;
  by: string;
  site: Site;
  /** For one that a promise calls for only one outcome. */
  outcome: Outcome | undefined;
  /** It is a function of the program. */
  isRecorded: boolean;
  isHeld: boolean;
  job: Job | undefined;
}

/** A property that is about to be written. */
export interface Target {
  site: Site;
  object: unknown;
  key: unknown;
  read: ((object: unknown) => unknown) | null | undefined;
}

/** The latest run of a `for…of` or `for…in` in a frame. */
export interface Walk {
  site: Site;
  /** The object that a `for…of` walks, until it has ended. */
  walked: Tracked | undefined;
  turns: number;
  isBroken: boolean;
}

/** One run of a function or module. */
export class Frame {
  readonly calls: Pending[] = [];
  readonly targets: Target[] = [];
  /** The left operands whose right ones are being evaluated. */
  readonly operands: unknown[] = [];
  walks: Walk[] | undefined = undefined;
  /** The generator whose body this is, if that is known. */
  generator: Tracked | undefined = undefined;
  /** The step that it is at. */
  site: Site;
  /** While it is paused: where, and the innermost scope that was running. */
  pausedAt: Site | undefined = undefined;
  pausedIn: Scope | undefined = undefined;
  /** While it awaits. */
  job: Job | undefined = undefined;
  /** An async function's own, once it has paused or ended. `null` if it is not followed. */
  promise: Shadow | null | undefined = undefined;
  result: unknown = EMPTY;
  resultSite: Site | undefined = undefined;
  hasFailed = false;
  /** Its default values are being evaluated. */
  isEarly = false;
  boundParameters = 0;
  /** The parameters whose default value was used. */
  defaulted: string[] | undefined = undefined;
  /** The call whose arguments it got, and how many of those come before its own. */
  origin: Pending | undefined = undefined;
  skipped = 0;
  /** The generator that its current loop walks. */
  walking: Tracked | undefined = undefined;

  constructor(
    readonly scope: Scope,
    start: Site,
  ) {
    this.site = start;
  }

  /** The call that it is making, or else its step. */
  get place(): Site {
    const call = this.calls.length > 0 ? this.calls[this.calls.length - 1] : undefined;
    return call && call.count === call.written ? call.site : this.site;
  }
}

/** One run of a block. */
export class Scope {
  /** Each variable as the trace has it. */
  readonly values: unknown[] = [];
  frame!: Frame;
  /** The scope beneath it on the stack. */
  below: Scope | undefined = undefined;
  isRunning = false;
  isCopy = false;
  /** Check the variables that unrewritten code can set. */
  watchers: (() => void)[] | undefined = undefined;

  constructor(
    readonly node: number,
    readonly code: Code,
    readonly parent: Scope | undefined,
    readonly since: number,
  ) {
    for (let slot = 0; slot < code.declared; slot++) this.values[slot] = EMPTY;
  }

  get(slot: number): unknown {
    return slot < this.values.length ? this.values[slot] : EMPTY;
  }

  set(slot: number, value: unknown): void {
    while (this.values.length < slot) this.values[this.values.length] = EMPTY;
    this.values[slot] = value;
  }
}

/** What can be read from an object without running any of the program's code. `library` shows only what it stored. */
export type Kind =
  | "object"
  | "element"
  | "array"
  | "typed"
  | "arguments"
  | "map"
  | "set"
  | "weak"
  | "date"
  | "regexp"
  | "error"
  | "boxed"
  | "function"
  | "generator"
  | "promise"
  | "proxy"
  | "library";

/** An object, and a copy of what the trace says that it holds. */
export class Tracked {
  readonly reference: Reference;
  fields: Map<string, unknown> | undefined = undefined;
  items: unknown[] | undefined = undefined;
  entries: Map<unknown, unknown> | undefined = undefined;
  /** The properties to compare, where listing them all would be too slow or would show a library's insides. */
  keys: Key[] | undefined = undefined;
  omitted = 0;
  summary: string | undefined = undefined;
  prototype: unknown = EMPTY;
  /** The step at which all of it was last compared. */
  checked = 0;
  /** Unrecorded code may have changed it since then. */
  isDoubtful = false;
  /** Methods are not enumerable, and would all be shown as hidden. */
  isPrototype = false;
  /** For a function of the program. */
  code: Code | undefined = undefined;
  /** For a bound function or a proxy: what it stands for. */
  target: unknown = undefined;
  /** For a bound function: its `this` and first arguments. */
  bound: unknown[] | undefined = undefined;
  /** For a generator: the call that made it. */
  origin: Pending | undefined = undefined;
  /** For an iterator: where it was used up. */
  spentAt: Site | undefined = undefined;
  /** For a view that shares its bytes: their buffer. */
  buffer: object | undefined = undefined;
  holds = 0;

  constructor(
    readonly object: object,
    readonly node: number,
    readonly kind: Kind,
  ) {
    this.reference = { kind: "reference", node };
  }

  get size(): number {
    return 1 + (this.fields?.size ?? 0) + (this.items?.length ?? 0) + (this.entries?.size ?? 0);
  }
}
