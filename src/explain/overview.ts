// The scopes and objects of one state as structured text, with sharing made plain.
import { isStandIn } from "../trace/only.ts";
import type { ObjectNode } from "../trace/ops.ts";
import type { ScopeStatus, State } from "../trace/state.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { slotsHolding } from "../trace/why.ts";
import { isPassingAwait } from "./awaits.ts";
import { dialectOf } from "./dialects.ts";
import { contentsText } from "./labels.ts";
import { isMainScope, isUnstartedBlock, referenceTo, scopeName } from "./scene.ts";
import { code, type Phrase, say, type Sentence, someOf } from "./sentence.ts";
import { qualifiedName } from "./sharing.ts";
import { lineNumberOf } from "./source.ts";
import { Waiting, type WorkLine } from "./waiting.ts";

export interface ScopeView {
  scope: number;
  title: string;
  status: ScopeStatus;
  /** Where it is at, what it is inside, and who keeps it. */
  notes: Sentence[];
  /** A variable that holds a listed object has that object's `label`. */
  variables: { name: string; text: string; label?: string }[];
}

export interface ObjectView {
  node: number;
  /** `#1`, in the order of listing. Objects inside `text` are written by their labels. */
  label: string;
  kind: string;
  text: string;
  bytes?: number;
  /** The variables and slots that hold it, if there are several. */
  sharedBy?: Sentence;
  notes: Sentence[];
}

/** A queue or list of waiting work. */
export interface QueueView {
  title: string;
  note?: string;
  lines: Sentence[];
  omitted: number;
}

export interface Overview {
  scopes: ScopeView[];
  objects: ObjectView[];
  queues: QueueView[];
  omittedScopes: number;
  /** Whether more objects can be reached than are listed. */
  hasMoreObjects: boolean;
}

export interface Limits {
  scopes: number;
  objects: number;
  /** Of each value's text. */
  width: number;
}

const MOST_HOLDERS = 8;
/** How many slots of a holder are searched for the one that holds an object. */
const MOST_SLOTS = 1000;

/** Modules, then scopes that are kept or paused, then the stacks: the running scope comes last. */
function scopesOf(state: State): number[] {
  const { trace } = state;
  const threads = [...state.threads().filter((thread) => thread !== state.thread), state.thread];
  const onStack = threads.flatMap((thread) => state.stack(thread).map(({ scope }) => scope));
  const active = new Set(onStack);
  const isAlive = (node: number): boolean => trace.header.frees === true || state.isReachable(node);
  const resting = [...state.nodes()].filter(
    (node) => trace.isScope(node) && !active.has(node) && isAlive(node) && ownVariables(state, node).length > 0,
  );
  return [...new Set([...state.modules(), ...resting, ...onStack])].filter((scope) => !isUnstartedBlock(state, scope));
}

/** A scope's variables, without those that the engine sets by itself. */
function ownVariables(state: State, scope: number): [string, Value][] {
  const dialect = dialectOf(state.trace);
  return state.fields(scope).filter(([name]) => !dialect.isEngineName(state.trace, scope, name));
}

class Lister {
  private readonly titles = new Map<number, string>();
  private readonly waiting: Waiting;
  hasMoreObjects = false;

  constructor(
    private readonly state: State,
    private readonly limits: Limits,
    scopes: number[],
    readonly labels = new Map<number, string>(),
  ) {
    const { trace } = state;
    this.waiting = new Waiting(trace, state.step, (scope) => this.titleOf(scope), limits.scopes);
    const runs = new Map<string, number[]>();
    for (const scope of [...scopes].sort((a, b) => a - b)) {
      const name = isMainScope(trace, scope) ? "Global" : scopeName(trace, scope);
      if (!runs.get(name)?.push(scope)) runs.set(name, [scope]);
    }
    for (const [name, all] of runs) {
      all.forEach((scope, index) => this.titles.set(scope, all.length > 1 ? `${name}(${index + 1})` : name));
    }
  }

  /** An object's label, which puts it on the list if there is room. A library's code is printed in place instead. */
  private readonly labelOf = (node: number): string | undefined => {
    const object = this.state.trace.node(node);
    if (object.op === "scope" || (object.library && object.name)) return undefined;
    if (!this.labels.has(node)) {
      if (this.labels.size >= this.limits.objects) this.hasMoreObjects = true;
      else this.labels.set(node, `#${this.labels.size + 1}`);
    }
    return this.labels.get(node);
  };

  /** Then only what lies outside all variables is listed as an object. */
  private get isInPlace(): boolean {
    return dialectOf(this.state.trace).storesInPlace;
  }

  private print(value: Value, label?: (node: number) => string | undefined): string {
    return dialectOf(this.state.trace).print(this.state, value, { width: this.limits.width, label });
  }

  private brief(value: Value): Phrase {
    return code((nodeOf(value) && this.labelOf(nodeOf(value))) || this.print(value));
  }

  private titleOf(scope: number): string {
    return this.titles.get(scope) ?? scopeName(this.state.trace, scope);
  }

  private workLine({ label, remark, value }: WorkLine): Sentence {
    const told = value ? this.brief(value) : remark;
    return told ? say`${code(label)}: ${told}` : [code(label)];
  }

  /** Ask once the objects have been listed. */
  queues(): QueueView[] {
    return this.waiting
      .lists((node) => this.labels.has(node))
      .map(({ title, note, lines, omitted }) => ({
        title,
        note,
        omitted,
        lines: lines.map((line) => this.workLine(line)),
      }));
  }

  private doubt(node: number): Sentence[] {
    const step = this.state.doubtUntil(node);
    return step ? [say`may have changed already: a change was found at step ${step}`] : [];
  }

  scope(scope: number, { site, thread }: { site?: number; thread?: number } = {}): ScopeView {
    const { state } = this;
    const { trace } = state;
    const status = state.statusOf(scope);
    const { kind } = trace.blockOf(scope);
    const parent = trace.parentOf(scope);
    const variables = ownVariables(state, scope).map(([name, value]) => {
      if (this.isInPlace) return { name, text: this.print(value, this.labelOf) };
      const text = contentsText(state, dialectOf(trace), value, this.limits.width);
      return { name, text, label: nodeOf(value) ? this.labelOf(nodeOf(value)) : undefined };
    });
    const notes: Sentence[] = [];
    if (kind === "class" || (kind === "module" && !isMainScope(trace, scope)))
      notes.push(say`${kind === "class" ? "class body" : kind}`);
    if (thread) notes.push(say`thread ${thread}`);
    if (status === "running" || status === "waiting")
      notes.push(say`${status}${site ? ` at line ${lineNumberOf(trace, site)}` : ""}`);
    if (isPassingAwait(trace, state.step, scope)) notes.push(say`need not wait`);
    else if (status === "paused") notes.push(kind === "annotation" ? say`type parameters` : say`paused`);
    if (status === "kept") {
      const keepers = state.keepers(scope, MOST_HOLDERS);
      const names = keepers.map((node) =>
        trace.isScope(node) ? code(this.titleOf(node)) : this.brief(referenceTo(node)),
      );
      notes.push(say`${isStandIn(trace, scope) ? "not recorded" : "ended"}, kept by ${someOf(names)}`);
    }
    if (parent && this.titles.has(parent) && !isMainScope(trace, parent))
      notes.push(say`inside ${code(this.titleOf(parent))}`);
    return { scope, title: this.titleOf(scope), status, notes: [...notes, ...this.doubt(scope)], variables };
  }

  /** Listing an object labels those inside it, which are then listed in their turn. */
  objects(earlier?: Lister): ObjectView[] {
    const views: ObjectView[] = [];
    for (const [node, label] of this.labels) {
      const isGone = earlier !== undefined && !this.state.exists(node);
      const view = (isGone ? earlier : this).object(node, label);
      if (isGone) view.notes.push(say`freed since`);
      else if (earlier && !this.state.isReachable(node)) view.notes.push(say`leaked`);
      views.push(view);
    }
    // Only an object that is no part of another has a summary.
    for (const node of this.isInPlace ? this.state.nodes() : []) {
      if (this.state.trace.isScope(node) || !this.state.summary(node)) continue;
      if (views.some((view) => view.node === node)) continue;
      const label = this.state.isReachable(node) ? undefined : this.labelOf(node);
      if (!label) continue;
      const view = this.object(node, label);
      views.push({ ...view, notes: [...view.notes, say`leaked`] });
    }
    for (const view of views) view.sharedBy = (earlier?.state.exists(view.node) ? earlier : this).sharers(view.node);
    return views;
  }

  private object(node: number, label: string): ObjectView {
    const { state } = this;
    const { shape, type, name = "" } = state.trace.node(node) as ObjectNode;
    const isCode = shape === "function" || shape === "class";
    const text = isCode ? name + (state.summary(node) ?? "") : this.print(referenceTo(node), this.labelOf);
    const isShown = ([field, value]: [string, Value]): boolean =>
      nodeOf(value) !== 0 || !dialectOf(state.trace).isEngineName(state.trace, node, field);
    const fields = shape === "instance" || this.isInPlace ? [] : state.fields(node).filter(isShown);
    const links = state.links(node).filter(([link]) => link !== "class");
    const notes = [
      ...(this.waiting.linesOf(node) ?? []).map((line) => this.workLine(line)),
      ...fields.map(([field, value]) => say`${code(field)} = ${this.brief(value)}`),
      ...links.map(([link, value]) => {
        const scope = state.trace.isScope(nodeOf(value)) && nodeOf(value);
        return say`${link.replace(/^base \d+$/, "base")}: ${scope ? code(this.titleOf(scope)) : this.brief(value)}`;
      }),
      ...(shape === "function" ? state.captured(node) : []).map((scope) => say`keeps ${code(this.titleOf(scope))}`),
      ...this.doubt(node),
    ];
    return { node, label, kind: isCode ? shape : type, text, bytes: state.bytes(node), notes };
  }

  private sharers(node: number): Sentence | undefined {
    const { state } = this;
    const { trace } = state;
    const variables = state.variablesHolding(node, MOST_SLOTS).map((variable) => {
      const isPlain = isMainScope(trace, variable.scope) || !this.titles.has(variable.scope);
      return isPlain ? qualifiedName(trace, variable) : `${this.titleOf(variable.scope)}.${variable.name}`;
    });
    const slots = [...new Set(state.objectsHolding(node, MOST_SLOTS))].flatMap((holder) => {
      const base = this.labels.get(holder);
      if (!base) return [];
      const held = slotsHolding(state, holder, node, MOST_SLOTS);
      const defaults = state
        .links(holder)
        .filter(([link, value]) => link.startsWith("default ") && nodeOf(value) === node);
      return [
        ...held.map((slot) => dialectOf(trace).slotText(state, base, slot)),
        ...defaults.map(([link]) => `${link} of ${base}`),
      ];
    });
    const names = [...variables, ...slots];
    return names.length > 1 ? someOf(names.map(code), MOST_HOLDERS) : undefined;
  }
}

/** With `keepsMain`, the end of a run also has the variables of the call that was the program, if there was one. */
export function overview(state: State, limits: Limits, keepsMain = false): Overview {
  const all = scopesOf(state);
  const half = Math.floor(limits.scopes / 2);
  const scopes = all.length > limits.scopes ? [...all.slice(0, half), ...all.slice(half - limits.scopes)] : all;
  const frames = state.threads().flatMap((thread) => state.stack(thread).map((frame) => ({ ...frame, thread })));
  const places = new Map(frames.map((frame) => [frame.scope, frame]));
  const lister = new Lister(state, limits, all);
  const views = scopes.map((scope) => lister.scope(scope, places.get(scope)));
  const last = keepsMain ? dialectOf(state.trace).lastCall?.(state.trace) : undefined;
  const earlier = last && new Lister(last.state, limits, [...all, last.scope], lister.labels);
  if (earlier) views.push({ ...earlier.scope(last.scope), notes: [say`as it was about to return`] });
  const objects = lister.objects(earlier);
  return {
    scopes: views,
    objects,
    queues: lister.queues(),
    omittedScopes: all.length - scopes.length,
    hasMoreObjects: lister.hasMoreObjects || earlier?.hasMoreObjects === true,
  };
}
