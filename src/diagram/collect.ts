// Chooses what a step shows, by walking out from its scopes until a budget is spent. The rest of the heap is never read.
import { isUnstartedBlock } from "../explain/scene.ts";
import { counted, say } from "../explain/sentence.ts";
import type { Frame } from "../trace/stacks.ts";
import type { State } from "../trace/state.ts";
import type { Value } from "../trace/values.ts";
import { Census } from "./census.ts";
import type { Context } from "./context.ts";
import { builtinsBox, classify, objectBox, scopeBox, withCaption } from "./headers.ts";
import { lightUp } from "./lookup.ts";
import { append, type Box, boxId, BUILTINS, newBox, type Picture } from "./model.ts";
import { PAGE } from "./slots.ts";
import { isGarbage, markStrays } from "./strays.ts";
import { Filler, type Walk } from "./values.ts";
import { timesOpened } from "./view.ts";
import { WaitingBoxes } from "./waiting.ts";

const MOST_OBJECTS = 60;
/** The same, however many folds are open. */
const MOST_OPENED = 600;
/** How many references a chain is followed from a variable. */
const MOST_DEPTH = 7;
/** How much of that a link between two records of one type uses up, where those are drawn as a chain or tree. */
const LINK_DEPTH = 3 / 8;
const MOST_RESTING = 10;
/** Of the nodes that no variable leads to: how many are looked at, and how many of them are shown. */
const MOST_SOUGHT = 100;
const MOST_STRAYS = 12;
/** How many separate cycles or leaks from earlier steps are shown. */
const MOST_GARBAGE = 4;
/** A stack of more than `whole` frames is shown by its `head` and `tail`, and `page` more with each opening. */
const STACK = { whole: 11, head: 2, tail: 4, page: 10 };

interface Holder {
  type: string | undefined;
  depth: number;
}

class Collector implements Walk {
  readonly boxes = new Map<string, Box>();
  /** The nodes that have a box. */
  private readonly shown = new Set<number>();
  private readonly filler: Filler;
  private readonly waiting?: WaitingBoxes;
  private readonly frames = new Map<number, Frame & { thread: number }>();
  /** Each fold in the column of scopes, with the scope that it comes before. */
  private readonly folds: [number, Box][] = [];
  private readonly foldedFrames = new Set<number>();
  private readonly foldedResting = new Set<number>();
  private readonly queue: { box: Box; depth: number; isLive: boolean; record?: Holder }[] = [];
  private depth = 0;
  /** The record that is being filled, or whose container is. */
  private record?: Holder;
  private objectsLeft: number;
  private restingLeft: number;
  /** Whether all that is being walked is known to be reachable. */
  private isLive = true;

  constructor(private readonly context: Context) {
    this.filler = new Filler(context, this);
    if (context.trace.agenda.pieces.length > 0 || context.trace.agenda.cutAt < Infinity)
      this.waiting = new WaitingBoxes(context, this.filler);
    const { view } = context;
    const openings = Object.keys(view.unfolded ?? {}).reduce((sum, fold) => sum + timesOpened(view, fold), 0);
    this.objectsLeft = Math.min(MOST_OBJECTS + openings * PAGE, MOST_OPENED);
    this.restingLeft = MOST_RESTING * (1 + timesOpened(context.view, "scopes"));
  }

  collect(): Picture {
    const { state, changes, wanted, trace, reach } = this.context;
    for (const thread of state.threads()) this.addStack(thread);
    for (const module of state.modules()) if (!this.isBare(module)) this.show(module, module === state.modules()[0]);
    // A value on its way to the caller is in use, though no variable may hold it yet.
    if (changes.exit?.value && "node" in changes.exit.value) reach.add(changes.exit.value.node);
    this.drain();

    this.isLive = false;
    if (changes.exit) this.show(changes.exit.scope, true);
    this.drain();
    this.filler.followOldValues();
    for (const node of wanted) if (this.isWorthABox(node)) this.show(this.filler.outermost(node), true);
    this.drain();
    const census = Census.of(trace);
    for (const scope of census.newest(state, "scopes", MOST_SOUGHT).reverse()) {
      if (!this.frames.has(scope) && !this.has(scope) && !reach.isLost(scope)) this.showResting(scope);
    }
    this.drain();
    const existing = trace.header.frees ? census.newest(state, "objects", MOST_SOUGHT) : [];
    this.addStrays([...changes.dropped].filter((node) => changes.before.exists(node)).slice(0, MOST_SOUGHT), true);
    this.addStrays(existing, false);
    return this.finish();
  }

  show(node: number, isForced = false): boolean {
    const { context } = this;
    if (this.isLive) context.reach.add(node);
    if (this.shown.has(node)) return true;
    const isOpened = timesOpened(context.view, `object ${node}`) > 0;
    const isScope = context.trace.isScope(node);
    if (isOpened) this.objectsLeft = Math.max(this.objectsLeft, 0) + MOST_DEPTH * 2;
    else if (!isForced && !context.wanted.has(node)) {
      if (isScope ? !this.admitScope(node) : this.depth >= MOST_DEPTH || this.objectsLeft <= 0) return false;
    }
    if (!isScope) this.objectsLeft--;
    const box = isScope ? scopeBox(context, node, this.frames.get(node)) : objectBox(context, node);
    this.boxes.set(box.id, box);
    this.shown.add(node);
    const isRecord = context.hasShapes && !isScope && context.object(node)!.shape === "instance";
    const below = isRecord && box.type === this.record?.type ? this.record!.depth + LINK_DEPTH : this.depth + 1;
    const depth = isScope || isOpened ? 0 : below;
    const owner = !isScope && this.record?.depth === this.depth ? this.record : undefined;
    this.queue.push({ box, depth, isLive: this.isLive, record: isRecord ? { type: box.type, depth } : owner });
    if (isScope) this.notePointers(node);
    return true;
  }

  pass(node: number): void {
    if (this.isLive) this.context.reach.add(node);
  }

  showCaptured(node: number): void {
    for (const scope of this.context.state.captured(node)) this.showResting(scope);
  }

  private has(node: number): boolean {
    return this.shown.has(node) || this.filler.isInPlace(node);
  }

  /** Where functions are no variables, a program often has no globals at all. */
  private isBare(scope: number): boolean {
    const { kind, variables } = this.context.trace.blockOf(scope);
    return variables.length === 0 && (kind === "block" || (kind === "module" && this.context.dialect.storesInPlace));
  }

  private isWorthABox(node: number): boolean {
    const { context } = this;
    if (context.trace.isScope(node) && this.isBare(node)) return false;
    return !this.has(node) && !context.isJustAName(node) && !context.hides({ kind: "reference", node });
  }

  private admitScope(scope: number): boolean {
    if (this.foldedFrames.has(scope)) return false;
    if (this.restingLeft-- > 0) return true;
    this.foldedResting.add(scope);
    return false;
  }

  /** Shows a scope that is off the stack, unless it has nothing to show. */
  private showResting(scope: number): void {
    const state = this.stateOf(scope);
    if (!this.isWorthABox(scope) || !state.exists(scope)) return;
    const { kind } = state.trace.blockOf(scope);
    const isEmpty = (kind === "class" || state.statusOf(scope) === "kept") && state.fields(scope).length === 0;
    if (!isEmpty && (kind !== "class" || this.frames.has(scope))) this.show(scope);
  }

  private addStack(thread: number): void {
    const { state, view, wanted } = this.context;
    const frames = state.stack(thread);
    for (const frame of frames) this.frames.set(frame.scope, { scope: frame.scope, site: frame.site, thread });
    const stack = frames.filter(({ scope }) => !isUnstartedBlock(state, scope));
    const fold = `stack ${thread}`;
    const opened = timesOpened(view, fold);
    const tail = stack.length <= STACK.whole ? 0 : stack.length - STACK.tail - opened * STACK.page;
    let hidden: number[] = [];
    const endFold = (): void => {
      if (hidden.length === 1) this.show(hidden[0]!, true);
      else if (hidden.length > 1) {
        for (const scope of hidden) this.foldedFrames.add(scope);
        const title = say`${counted(hidden.length, "more scope")} waiting`;
        this.folds.push([hidden[0]!, newBox(`fold ${hidden[0]}`, "fold", title, { fold })]);
      }
      hidden = [];
    };
    stack.forEach(({ scope }, index) => {
      if (index >= STACK.head && index < tail && !wanted.has(scope)) return void hidden.push(scope);
      endFold();
      if (this.isWorthABox(scope)) this.show(scope, true);
      this.showCaptured(scope);
    });
    if (opened && stack.length > STACK.whole) {
      this.folds.push([stack[STACK.head]!.scope, newBox(fold, "fold", say`fewer scopes`, { refold: fold })]);
    }
  }

  private notePointers(scope: number): void {
    for (const [, value] of this.stateOf(scope).fields(scope)) {
      if (value.kind === "pointer" && value.index !== undefined)
        append(this.context.pointedAt, value.node, value.index);
    }
  }

  /** A scope that ended in this step is shown as it last was. */
  private stateOf(node: number): State {
    const { state, trace, changes } = this.context;
    if (!trace.isScope(node)) return state;
    if (changes.exit?.scope === node && changes.exit.op === "return") return trace.stateOf(changes.exit.at);
    return state.exists(node) ? state : changes.before;
  }

  private drain(): void {
    const { changes, trace, state } = this.context;
    const wasLive = this.isLive;
    for (const { box, depth, isLive, record } of this.queue) {
      this.depth = depth;
      const { node } = box;
      this.record = record;
      this.isLive = isLive && !(changes.exit?.scope === node && changes.exit.op === "return");
      box.slots = withCaption(this.context, node, this.filler.slotsOf(box, node, this.stateOf(node)));
      this.waiting?.describe(box);
      if (changes.exit?.scope === node && changes.exit.value) this.addResult(box, changes.exit.value);
      if (box.kind === "object" ? this.context.object(node)!.shape === "function" : state.statusOf(node) === "paused") {
        this.showCaptured(node);
      }
      // A class has many holders, so this saves a long search.
      const type = trace.isScope(node) ? undefined : state.link(node, "class");
      if (this.isLive && type && "node" in type) this.context.reach.add(type.node);
    }
    this.isLive = wasLive;
    this.record = undefined;
    this.queue.length = this.depth = 0;
  }

  private addResult(box: Box, value: Value): void {
    const { op, how } = this.context.changes.exit!;
    const label = op === "return" ? "returns" : how === "await" ? "awaits" : "yields";
    box.slots.push(this.filler.fill(box, { id: `${box.node} result`, kind: "result", label, lit: "local" }, value));
  }

  private addStrays(nodes: number[], isDropped: boolean): void {
    const { context } = this;
    let left = isDropped ? MOST_STRAYS : MOST_GARBAGE;
    this.objectsLeft = Math.min(Math.max(this.objectsLeft, MOST_STRAYS), 2 * MOST_STRAYS);
    for (const node of nodes) {
      const object = context.object(node);
      // A class is in a cycle with its own parts, and only waits for the collector.
      if (!object || (!isDropped && object.shape === "class")) continue;
      if (!this.isWorthABox(node) || !context.reach.isLost(node) || this.filler.isStoredInPlace(node)) continue;
      if (!isDropped && !isGarbage(context, node)) continue;
      if (left-- === 0 || !this.show(node)) break;
      this.drain();
    }
  }

  private finish(): Picture {
    const { context, boxes, folds } = this;
    const { trace, view, search } = context;
    const builtins = builtinsBox(context);
    if (builtins) boxes.set(BUILTINS, builtins);
    this.filler.finish();
    for (const box of boxes.values()) if (box.kind === "object" && box.node) classify(context, box);
    markStrays(context, boxes);
    const hops = search ? lightUp(search, boxes) : [];
    const chosen = view.selected && view.selected.name === undefined && boxes.get(boxId(view.selected.node));
    if (chosen) chosen.isSelected = true;

    if ([...this.foldedResting].some((scope) => !this.has(scope))) {
      folds.push([Infinity, newBox("scopes", "fold", say`more scopes are alive`, { fold: "scopes" })]);
    }
    if (timesOpened(view, "scopes")) folds.push([Infinity, newBox("fewer", "fold", say`fewer`, { refold: "scopes" })]);
    const all = [...boxes.values()];
    const scopes = all.filter(({ kind }) => kind === "scope");
    for (const box of scopes) {
      let parent = trace.parentOf(box.node);
      while (parent && !boxes.has(boxId(parent))) parent = trace.parentOf(parent);
      box.parent = parent ? boxId(parent) : trace.blockOf(box.node).kind === "module" ? builtins?.id : undefined;
    }
    // In order of birth, so that a scope keeps its place when it returns, pauses or continues.
    const column = [...folds, ...scopes.map((box): [number, Box] => [box.node, box])].sort(([a], [b]) => a - b || 0);
    return {
      scopes: [...(builtins ? [builtins] : []), ...column.map(([, box]) => box)],
      objects: all.filter(({ kind }) => kind === "object"),
      queues: this.waiting?.queues((node) => boxes.has(boxId(node))),
      hops,
    };
  }
}

export const collect = (context: Context): Picture => new Collector(context).collect();
