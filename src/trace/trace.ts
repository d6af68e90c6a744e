import type { PlaceInRun } from "../source/place.ts";
import type { Agenda } from "./agenda.ts";
import type { Test } from "./condition-ops.ts";
import type { Bind, Block, End, EventOp, Header, Input, ObjectNode, Op, Output, Read } from "./ops.ts";
import type { ScopeNode, Site, SourceFile, Unbind } from "./ops.ts";
import { State } from "./state.ts";
import type { Suite, TestCase } from "./suite.ts";
import { Tape } from "./tape.ts";

export interface Step {
  number: number;
  kind: "step" | "call" | "return" | "yield" | "resume";
  site: number;
  /** How many calls, modules and class bodies are running. A return still counts its own. */
  depth: number;
}

/** A record with its place in the run. `at` is the moment before it and `after` the moment after it. */
export type TraceEvent<T extends EventOp = EventOp> = T & { step: number; at: number; after: number };

export type Place = PlaceInRun;

const EVENTS = new Set<Op["op"]>([
  "call",
  "return",
  "yield",
  "resume",
  "read",
  "bind",
  "unbind",
  "attribute",
  "mutate",
  "raise",
  "import",
  "output",
  "input",
  "note",
  "condition",
  "exhausted",
  "free",
]);

export const isEvent = (op: Op): op is EventOp => EVENTS.has(op.op);

/** How many nodes are kept decoded, since a picture asks for each of its own many times. */
const RECENT_NODES = 256;

/** A recorded run. It can be read while it is still growing. */
export class Trace {
  /** For this folder's own use. */
  readonly tape = new Tape();
  private readonly recentIds = new Int32Array(RECENT_NODES).fill(-1);
  private readonly recentNodes = new Array<ScopeNode | ObjectNode>(RECENT_NODES);

  /** `version` is that of the file which it was read from, if any. */
  constructor(readonly version?: number) {}

  /** Takes the next bytes from a `TraceWriter`, cut anywhere. Throws a `TraceError` if they are not valid. */
  append(chunk: Uint8Array): void {
    this.tape.append(chunk);
  }

  get bytes(): Uint8Array {
    return this.tape.bytes;
  }

  /** Whether the header and the program have arrived. */
  get started(): boolean {
    this.tape.load();
    return this.tape.files.length > 0;
  }

  get header(): Header {
    return this.tape.header!;
  }

  /** How the run ended; undefined while it is being recorded, or if the trace was cut short. */
  get end(): End | undefined {
    return this.tape.end;
  }

  get files(): readonly SourceFile[] {
    return this.tape.files;
  }

  get blocks(): readonly Block[] {
    return this.tape.blocks;
  }

  /** Whether the run was started with `-m`. File 1 then only stands for the command. */
  get isOfModule(): boolean {
    return this.tape.files[0]?.path.startsWith("-m ") ?? false;
  }

  /** The named tests, if the run was of a test suite. */
  get suite(): Suite {
    return this.tape.suite;
  }

  /** The promises, queued callbacks and tasks. */
  get agenda(): Agenda {
    return this.tape.agenda;
  }

  /** The test in which a step was taken. */
  caseOf(step: number): TestCase | undefined {
    return step > 0 ? this.suite.caseAt(this.tape.stepAt.get(step)) : undefined;
  }

  /** The number of whole steps. */
  get stepCount(): number {
    const { size } = this.tape.stepAt;
    return this.end ? size : Math.max(0, size - 1);
  }

  file(id: number): SourceFile {
    return this.tape.files[id - 1]!;
  }

  block(id: number): Block {
    return this.tape.blocks[id - 1]!;
  }

  site(id: number): Site {
    return this.tape.sites[id - 1]!;
  }

  /** How the condition at a site is written, if the recorder said. */
  testAt(site: number): Test | undefined {
    return this.tape.tests.get(site);
  }

  fileOf(site: number): SourceFile {
    return this.file(this.block(this.site(site).block).file);
  }

  node(id: number): ScopeNode | ObjectNode {
    const place = id % RECENT_NODES;
    if (this.recentIds[place] !== id) {
      this.recentNodes[place] = this.tape.opAt(this.tape.heap.born.get(id)) as ScopeNode | ObjectNode;
      this.recentIds[place] = id;
    }
    return this.recentNodes[place]!;
  }

  isScope(node: number): boolean {
    return this.tape.heap.block.get(node) !== 0;
  }

  blockOf(scope: number): Block {
    return this.block(this.tape.heap.block.get(scope));
  }

  /** The scope in which a scope's code, a function or a class was defined, or 0. */
  parentOf(node: number): number {
    return this.tape.heap.parent.get(node);
  }

  /** The step at which a node was first seen. */
  firstSeen(node: number): number {
    return this.stepOf(this.tape.heap.born.get(node));
  }

  step(number: number): Step {
    const kind = this.tape.stepOp(number).op as Step["kind"];
    return { number, kind, site: this.siteAt(number), depth: this.depthAt(number) };
  }

  /** As `step(number).site`, and quick enough to scan a million steps. */
  siteAt(number: number): number {
    return this.tape.stepSite.get(number);
  }

  /** As `step(number).depth`, and as quick. */
  depthAt(number: number): number {
    return this.tape.stepDepth.get(number);
  }

  /** The thread that took a step. */
  threadOf(step: number): number {
    return this.tape.stacks.threadAt(this.tape.stepAt.get(step) + 1);
  }

  /** The step of the record that starts at a moment. What comes before the first step belongs to it. */
  stepOf(at: number): number {
    return Math.max(1, this.tape.stepAt.lastBelow(at + 1));
  }

  /** The moment after a step's last event. Step 0 ends where step 1 begins. */
  endOf(step: number): number {
    return step < this.tape.stepAt.size ? this.tape.stepAt.get(step + 1) : this.tape.length;
  }

  /** The state after all the events of a step. */
  stateAt(step: number): State {
    return new State(this, this.endOf(step), true);
  }

  /** The state at a moment, such as an event's `at` or `after`. */
  stateOf(moment: number): State {
    return new State(this, moment);
  }

  /** The events of the steps from `first` to `last`, in order. */
  *events(first = 1, last = this.stepCount): Generator<TraceEvent> {
    const { tape } = this;
    const end = this.endOf(Math.min(last, this.stepCount));
    let step = first;
    for (let at = first <= 1 ? 0 : this.endOf(first - 1), after; at < end; at = after) {
      const op = tape.opAt(at);
      after = tape.afterOp;
      if (at >= this.endOf(step)) step++;
      if (isEvent(op)) yield Object.assign(op, { step, at, after });
    }
  }

  /** The bindings of a scope's variables, or the mutations of an object, before a moment: newest first. */
  *changesBefore(node: number, moment: number): Generator<TraceEvent> {
    for (const at of this.tape.heap.editsOf(node, moment, -1)) yield* this.eventAt(at);
  }

  /** The same from a moment on: oldest first. */
  *changesFrom(node: number, moment: number): Generator<TraceEvent> {
    for (const at of this.tape.heap.editsOf(node, moment, 1)) {
      if (at < this.endOf(this.stepCount)) yield* this.eventAt(at);
    }
  }

  /** The bindings of variables to a node before a moment, oldest first. */
  *bindingsTo(node: number, moment: number): Generator<TraceEvent> {
    for (const at of this.tape.heap.fromScopes.openings(node)) if (at < moment) yield* this.eventAt(at);
  }

  /** Every `raise` or `import`, in order, without a pass over the other events. */
  *all<K extends "raise" | "import">(kind: K): Generator<TraceEvent<Extract<EventOp, { op: K }>>> {
    const moments = this.tape.rareAt[kind];
    for (let row = 1; row <= moments.size; row++) {
      yield* this.eventAt(moments.get(row)) as TraceEvent<Extract<EventOp, { op: K }>>[];
    }
  }

  /** What was printed and typed up to the end of a step: the last `most` pieces, in order. */
  output(step: number, most = Infinity): TraceEvent<Output | Input>[] {
    const { outputAt } = this.tape;
    const last = outputAt.lastBelow(this.endOf(step));
    const length = Math.min(most, last);
    const moments = Array.from({ length }, (_, index) => outputAt.get(last - length + 1 + index));
    return moments.flatMap((at) => this.eventAt(at)) as TraceEvent<Output | Input>[];
  }

  /** The name under which an event's variable is stored in its scope. */
  variableOf(event: Read | Bind | Unbind): string {
    return this.tape.variableOf(event);
  }

  placeOf(event: Read | Bind | Unbind): Place {
    if (event.op === "read" && event.miss) return event.miss;
    if (!event.scope) return "builtin";
    const owner = this.blockOf(event.scope);
    if (owner.kind === "module") return "global";
    let block = this.block(this.site(event.site).block);
    while (block !== owner && block.kind === "block" && block.parent) block = this.block(block.parent);
    if (owner.kind === "class" && (block === owner || block.kind === "annotation")) return "class";
    return block === owner ? "local" : "enclosing";
  }

  private eventAt(at: number): [TraceEvent] | [] {
    const op = this.tape.opAt(at);
    return EVENTS.has(op.op)
      ? [Object.assign(op as EventOp, { step: this.stepOf(at), at, after: this.tape.afterOp })]
      : [];
  }
}
