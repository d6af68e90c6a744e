import { countBelow } from "./columns.ts";
import type { Contents, Entry } from "./contents.ts";
import type { Heap } from "./heap.ts";
import type { Hold, ObjectNode } from "./ops.ts";
import { Reach } from "./reach.ts";
import type { Frame } from "./stacks.ts";
import type { Trace } from "./trace.ts";
import { keyOf, type Value } from "./values.ts";

/** A scope can have very many closures, and one of these few nearly always shows that a variable is kept. */
const NEWEST_KEEPERS = 4;

/**
 * `running` and `waiting` scopes are on a stack, at its top call or beneath. `paused` ones can be resumed, `kept` ones
 * have ended but a closure uses their variables, and `loaded` ones are modules that have run.
 */
export type ScopeStatus = "running" | "waiting" | "paused" | "kept" | "loaded" | "gone";

export interface Variable {
  scope: number;
  name: string;
}

/**
 * The scopes and objects at one moment. It is a view that costs nothing until asked, and its answers are copies.
 * A parameter `most` asks for just the newest frames or references, and bounds the cost.
 */
export class State {
  private readonly heap: Heap;
  private onStack?: Map<number, "running" | "waiting">;
  private reach?: Reach;

  constructor(
    readonly trace: Trace,
    readonly moment: number,
    /** It is the state after a step, as opposed to before the next record. */
    private readonly isAfterStep = false,
  ) {
    this.heap = trace.tape.heap;
  }

  get step(): number {
    return this.trace.tape.stepAt.lastBelow(this.moment);
  }

  /** The thread that is running. After a step it is the one that took the step, unless that one has ended. */
  get thread(): number {
    const { stacks } = this.trace.tape;
    const latest = stacks.threadAt(this.moment);
    if (!this.isAfterStep) return latest;
    const own = this.trace.threadOf(this.step);
    return stacks.depthAt(own, this.moment) > 0 ? own : latest;
  }

  /** How many calls, modules and class bodies are running. */
  get depth(): number {
    return this.trace.tape.stacks.depthAt(this.thread, this.moment);
  }

  /** A thread's stack, outermost first, with its blocks and comprehensions. A `site` is 0 where it is not known. */
  stack(thread = this.thread, most = Infinity): Frame[] {
    const { stacks, stepAt } = this.trace.tape;
    const { step } = this;
    const site = stacks.siteOf(thread, this.moment, stepAt.get(step), this.trace.siteAt(step));
    return stacks.frames(thread, this.moment, site, most);
  }

  /** The running frame, or the one that many beneath it, at a cost that does not depend on the stack's depth. */
  frame(beneath = 0): Frame | undefined {
    return this.stack(this.thread, beneath + 1).at(-1 - beneath);
  }

  /** The threads that have something on their stack. */
  threads(): number[] {
    return this.trace.tape.stacks.threadIds.filter((thread) => this.stack(thread, 1).length > 0);
  }

  /** The scopes of the program's modules so far. The first is the main file's. */
  modules(): number[] {
    return this.heap.modules.filter((module) => this.exists(module));
  }

  /** Whether the node has been seen and has not been freed. */
  exists(node: number): boolean {
    return this.heap.born.get(node) < this.moment && this.heap.died.get(node) >= this.moment;
  }

  /** Every node that exists, oldest first. */
  *nodes(): Generator<number> {
    const last = this.heap.born.lastBelow(this.moment);
    for (let node = 1; node <= last; node++) if (this.heap.died.get(node) >= this.moment) yield node;
  }

  statusOf(scope: number): ScopeStatus {
    const active = this.activeScopes().get(scope);
    if (active) return active;
    if (!this.exists(scope)) return "gone";
    if (this.trace.blockOf(scope).kind === "module") return "loaded";
    return this.hasFinished(scope) ? "kept" : "paused";
  }

  /** The functions, and scopes that can still run, which use variables of this scope. */
  keepers(scope: number, most = Infinity): number[] {
    return this.heap.captures.holders(scope, this.moment, most);
  }

  /** The scopes whose variables a function or scope uses, innermost first. */
  captured(node: number): number[] {
    const captures = this.capturesOf(node);
    if (captures.length === 0) return [];
    const home = this.trace.parentOf(node);
    const scopes = new Set(captures.map(({ block }) => this.heap.enclosing(home, block)));
    return [...scopes].filter(Boolean).sort((a, b) => b - a);
  }

  /** An object's fields, or a scope's variables. Of a scope that has ended: those that a closure still uses. */
  fields(node: number, most = Infinity): [name: string, value: Value][] {
    const first: [string, Value][] = [];
    for (const field of this.contents(node).fields ?? []) {
      if (first.length >= most) break;
      first.push(field);
    }
    return this.hasFinished(node) ? first.filter(([name]) => this.isKept(node, name)) : first;
  }

  field(node: number, name: string): Value | undefined {
    const value = this.contents(node).fields?.get(name);
    return value && this.isKept(node, name) ? value : undefined;
  }

  links(node: number): [name: string, value: Value][] {
    return [...(this.contents(node).links ?? [])];
  }

  link(node: number, name: string): Value | undefined {
    return this.contents(node).links?.get(name);
  }

  /** How many items or entries the trace has for a node. */
  length(node: number): number {
    const { items, entries } = this.contents(node);
    return items?.length ?? entries?.size ?? 0;
  }

  /** How many more the real object has, which were cut at capture. */
  omitted(node: number): number {
    return this.contents(node).omitted;
  }

  items(node: number, start = 0, end = Infinity): Value[] {
    return this.contents(node).items?.slice(start, end) ?? [];
  }

  /** The index of the first item of a node that refers to `target`, or -1. */
  indexOf(node: number, target: number): number {
    return this.contents(node).indexOf(target);
  }

  entries(node: number, start = 0, end = Infinity): Entry[] {
    const found: Entry[] = [];
    let index = 0;
    for (const entry of this.contents(node).entries?.values() ?? []) {
      if (index >= end) break;
      if (index++ >= start) found.push(entry);
    }
    return found;
  }

  entry(node: number, key: Value): Entry | undefined {
    return this.contents(node).entries?.get(keyOf(key));
  }

  /** What the recorder could safely say of a node beyond its slots: a function's signature, a date. */
  summary(node: number): string | undefined {
    return this.contents(node).summary;
  }

  /** The bytes that the object itself takes, if sizes were recorded. */
  bytes(node: number): number | undefined {
    return this.contents(node).bytes;
  }

  /** If a change that was found late may already have happened to this node: the step that found it. */
  doubtUntil(node: number): number | undefined {
    const doubts = this.trace.tape.doubts.get(node) ?? [];
    const next = doubts[countBelow(doubts.length, (index) => doubts[index]!.at, this.moment)];
    return next && next.since <= this.step ? this.trace.stepOf(next.at) : undefined;
  }

  /** The variables that hold this node, or point into it, in scopes that can still be used. */
  variablesHolding(node: number, most = Infinity): Variable[] {
    const holders = this.scopesHolding(node, most);
    const scopes = holders.length > 1 ? [...new Set(holders)].sort((a, b) => a - b) : holders;
    const variables: Variable[] = [];
    for (const scope of scopes) {
      for (const [name, value] of this.contents(scope).fields ?? []) {
        if ("node" in value && value.node === node && this.isKept(scope, name)) variables.push({ scope, name });
      }
    }
    return variables;
  }

  /** The objects that refer to this node, once for each reference. Some may themselves be unreachable. */
  objectsHolding(node: number, most = Infinity): number[] {
    return this.heap.fromObjects.holders(node, this.moment, most);
  }

  /** The oldest few of `objectsHolding`. */
  oldestHolding(node: number, most: number): number[] {
    return this.heap.fromObjects.oldest(node, this.moment, most);
  }

  /** What part of the runtime keeps this node, if the recorder knows of one. */
  heldBy(node: number): string | undefined {
    const { tape } = this.trace;
    const holds = tape.holds.get(node) ?? [];
    const at = holds[countBelow(holds.length, (index) => holds[index]!, this.moment) - 1];
    const hold = at === undefined ? undefined : (tape.opAt(at) as Hold);
    return hold?.released ? undefined : hold?.by;
  }

  /**
   * Whether a chain of recorded references leads here from a module, a stack or the runtime. Unrecorded code may hold
   * an object that is not reachable in this sense.
   */
  isReachable(node: number): boolean {
    return (this.reach ??= new Reach(this)).has(node);
  }

  /** The scopes that hold a node and can still be used. Each round leaves fewer that are not known to be lost. */
  private scopesHolding(node: number, most: number): number[] {
    const { fromScopes } = this.heap;
    if (this.trace.header.frees) return fromScopes.holders(node, this.moment, most);
    for (;;) {
      const scopes = (this.reach ??= new Reach(this)).holders(fromScopes, node, most);
      const usable = scopes.filter((scope) => this.isReachable(scope));
      if (usable.length === scopes.length || scopes.length < most) return usable;
    }
  }

  private contents(node: number): Contents {
    return this.heap.contents(node, this.moment);
  }

  private hasFinished(scope: number): boolean {
    return this.heap.finished.get(scope) < this.moment;
  }

  private capturesOf(node: number): { name: string; block: number }[] {
    const block = this.heap.block.get(node) || (this.trace.node(node) as ObjectNode).block;
    return block ? this.trace.block(block).captures : [];
  }

  private isKept(node: number, name: string): boolean {
    if (!this.hasFinished(node) || this.trace.blockOf(node).kind === "module") return true;
    const block = this.heap.block.get(node);
    if (!this.trace.block(block).variables.some((variable) => variable.captured && variable.name === name))
      return false;
    const uses = (keeper: number): boolean =>
      this.capturesOf(keeper).some((capture) => capture.block === block && capture.name === name);
    return this.keepers(node, NEWEST_KEEPERS).some(uses) || this.keepers(node).some(uses);
  }

  private activeScopes(): Map<number, "running" | "waiting"> {
    if (this.onStack) return this.onStack;
    this.onStack = new Map();
    for (const thread of this.trace.tape.stacks.threadIds) {
      let status: "running" | "waiting" = thread === this.thread ? "running" : "waiting";
      for (const { scope } of this.stack(thread).reverse()) {
        this.onStack.set(scope, status);
        if (this.trace.blockOf(scope).kind !== "block") status = "waiting";
      }
    }
    return this.onStack;
  }
}
