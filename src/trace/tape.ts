import { Agenda } from "./agenda.ts";
import { ByteWriter, damaged, INCOMPLETE } from "./bytes.ts";
import { Column } from "./columns.ts";
import type { Test } from "./condition-ops.ts";
import { Decoder } from "./decoder.ts";
import { Heap } from "./heap.ts";
import { requireWithin } from "./limits.ts";
import { Loops } from "./loops.ts";
import type { Bind, Block, Change, End, Header, Op, Read, Site, SourceFile, Unbind } from "./ops.ts";
import type { Call, Resume, Return, Yield } from "./ops.ts";
import { Stacks } from "./stacks.ts";
import { Suite } from "./suite.ts";

/** The name that languages give to the method by which an iterator hands over its next item. */
const NEXT = /^_*next_*$/;

const DEFINITIONS = new Set<Op["op"]>(["file", "block", "site", "test", "object", "fill"]);

/**
 * A trace's records, kept as the bytes they came in and decoded again on demand, with the indexes that one pass over
 * them builds. A position in those bytes is a *moment*: the state at a moment is the effect of the records before it.
 */
export class Tape {
  header?: Header;
  end?: End;
  readonly files: SourceFile[] = [];
  readonly blocks: Block[] = [];
  readonly sites: Site[] = [];
  /** By their sites. */
  readonly tests = new Map<number, Test>();
  readonly suite = new Suite();
  readonly agenda = new Agenda();
  readonly stepAt = new Column();
  readonly stepSite = new Column();
  readonly stepDepth = new Column();
  readonly outputAt = new Column();
  readonly rareAt = { raise: new Column(), import: new Column() };
  /** For each node, its changes that were found late: the first step in doubt, and the moment of the finding. */
  readonly doubts = new Map<number, { since: number; at: number }[]>();
  /** For each node that the runtime ever kept, where its `hold` records are. */
  readonly holds = new Map<number, number[]>();
  readonly heap = new Heap(
    (id) => this.blocks[id - 1]!,
    (at) => this.changesOf(this.opAt(at)),
  );
  readonly stacks = new Stacks((scope) => {
    const { kind } = this.blocks[this.heap.block.get(scope) - 1]!;
    return kind !== "block" && kind !== "comprehension";
  });
  /** The end of the last whole record. */
  length = 0;

  private readonly buffer = new ByteWriter();
  private readonly source = new Decoder(this.buffer);
  private readonly loops = new Loops();
  private readonly nextMethods = new Set<number>();
  private lastKind?: Op["op"];
  /** A huge record arrives in many chunks. Trying again only when its part has doubled keeps the work linear. */
  private retryAt = 0;
  private readonly tallies = { places: 0, notes: 0, values: 0 };
  /** The last scope to be defined, and where, while only definitions have followed it. */
  private newest?: { scope: number; at: number };

  get bytes(): Uint8Array {
    return this.buffer.bytes.subarray(0, this.buffer.length);
  }

  append(chunk: Uint8Array): void {
    requireWithin("bytes", this.buffer.length + chunk.length);
    this.buffer.append(chunk);
    if (this.buffer.length >= this.retryAt) this.load();
  }

  /** Takes in every whole record that has arrived. */
  load(): void {
    // What is about to arrive may lead to a node that seemed lost for good.
    if (this.length < this.buffer.length) this.heap.forgetLost();
    try {
      while (this.length < this.buffer.length) {
        const op = this.opAt(this.length);
        const next = this.source.position;
        // Records have many shapes, which makes each look at one slow.
        const kind = op.op;
        this.tally(kind);
        this.take(op, this.length);
        this.lastKind = kind;
        this.length = next;
      }
    } catch (error) {
      if (error !== INCOMPLETE) throw error;
    }
    this.retryAt = 2 * this.buffer.length - this.length;
  }

  opAt(at: number): Op {
    this.source.position = at;
    return this.source.record();
  }

  /** The record that starts a step, which definitions may precede. */
  stepOp(step: number): Op {
    let op = this.opAt(this.stepAt.get(step));
    while (op.op === "scope" || DEFINITIONS.has(op.op)) op = this.opAt(this.afterOp);
    return op;
  }

  /** The end of the record that `opAt` last returned. */
  get afterOp(): number {
    return this.source.position;
  }

  /** The name under which the variable of a record is stored. */
  variableOf(op: Read | Bind | Unbind): string {
    const site = this.sites[op.site - 1]!;
    return (op.op !== "read" ? op.name : undefined) ?? site.key ?? site.name ?? damaged("a variable has no name");
  }

  changesOf(op: Op): Change[] {
    if (op.op === "bind") return [{ kind: "field", name: this.variableOf(op), value: op.value }];
    if (op.op === "unbind") return [{ kind: "field", name: this.variableOf(op) }];
    return "changes" in op ? op.changes : [];
  }

  /** Counts what a record costs to keep, against the limits. */
  private tally(kind: Op["op"]): void {
    const { tallies, source } = this;
    if (kind === "step" || kind === "read" || kind === "operand" || kind === "condition") return;
    if (kind === "site" || kind === "block" || kind === "file" || kind === "test" || kind === "caseStart") {
      requireWithin("places in the source", (tallies.places += 1 + source.items));
    } else if (kind === "hold") requireWithin("holds and late changes", ++tallies.notes);
    requireWithin("changes and values", (tallies.values += 1 + source.items));
  }

  private take(op: Op, at: number): void {
    const { heap, stacks } = this;
    const { counts } = this.source;
    if (this.end) damaged("it goes on after its end");
    const kind = op.op;
    if ((kind === "header") !== (at === 0)) damaged("its header is out of place");
    const { newest } = this;
    if (kind === "scope") this.newest = { scope: counts.node + 1, at };
    else if (newest && !DEFINITIONS.has(kind)) this.newest = undefined;
    switch (kind) {
      case "step":
        if (!this.loops.isIdle) this.loops.step(stacks.call, op.site, this.sites[op.site - 1]!);
        return this.startStep(op.site, at);
      case "read":
        this.variableOf(op);
        if (op.scope) heap.expectScope(op.scope);
        return;
      case "bind":
      case "unbind":
        heap.expectScope(op.scope);
        return this.edit(op.scope, op, op.since, at);
      case "mutate":
        return this.edit(op.node, op, op.since, at);
      case "fill":
        return heap.edit(op.node, op.changes, at);
      case "scope":
      case "object":
        requireWithin("scopes and objects", ++counts.node);
        return heap.define(op, at);
      case "free":
        if (!heap.block.get(op.node)) return heap.free(op.node, at);
        for (const scope of [...stacks.abandon(op.node), op.node]) heap.finish(scope, at);
        return;
      case "call":
      case "resume":
      case "enter":
        heap.expectScope(op.scope);
        if (!this.loops.isIdle && op.op !== "enter") this.returnToHeader(op);
        stacks.push(op.scope, at);
        // A call's step starts where its scope is defined, so that the state before that step does not have the scope.
        if (op.op !== "enter") this.startStep(op.site, newest?.scope === op.scope && this.stepAt.size ? newest.at : at);
        return;
      case "return":
      case "yield":
      case "leave": {
        if (op.op !== "leave") this.startStep(op.site, at);
        const pause = op.op === "yield" || (op.op === "leave" && op.paused === true);
        const isOpening =
          op.op === "leave" && this.lastKind === "step" && this.blocks[heap.block.get(op.scope) - 1]?.kind === "block";
        const scopes = stacks.pop(op.scope, at, pause, isOpening);
        for (const scope of scopes) {
          if (pause) heap.lastPause.set(scope, at);
          else heap.finish(scope, at);
        }
        if (op.op !== "leave") this.handOver(op);
        return;
      }
      case "thread":
        return stacks.switchTo(op.thread, at);
      case "output":
      case "input":
        this.outputAt.push(at);
        return;
      case "raise":
      case "import":
        this.rareAt[op.op].push(at);
        return;
      case "hold":
        if (!this.holds.get(op.node)?.push(at)) this.holds.set(op.node, [at]);
        return;
      case "file":
        counts.file = this.files.push(op);
        return;
      case "block":
        counts.block = this.blocks.push(op);
        if (NEXT.test(op.name)) this.nextMethods.add(counts.block);
        return;
      case "site":
        counts.site = this.sites.push(op);
        this.loops.define(op);
        return;
      case "test":
        this.tests.set(op.site, op);
        return;
      case "caseStart":
      case "caseEnd":
        return this.suite.take(op, at, this.stepAt.size);
      case "work":
      case "progress":
      case "workCut":
        return this.agenda.take(op, this.stepAt.size);
      case "header":
        this.header = op;
        return;
      case "end":
        this.end = op;
    }
  }

  /** If a loop is asking for its next item, its frame waits at its header. */
  private returnToHeader(op: Call | Resume): void {
    const { stacks } = this;
    const waiting = this.sites[stacks.site - 1];
    if (!waiting || op.by !== undefined || (op.op === "call" && op.from)) return;
    const source = op.op === "resume" ? op.scope : -this.heap.block.get(op.scope);
    stacks.site = this.loops.turnFor(stacks.call, source, waiting) || stacks.site;
  }

  private handOver({ op, scope }: Return | Yield): void {
    const { stacks, loops } = this;
    const block = this.heap.block.get(scope);
    if (op === "return" && !loops.isIdle) loops.end(scope);
    if (op === "return" && !this.nextMethods.has(block)) return;
    const waiting = this.sites[stacks.site - 1];
    if (waiting && stacks.call) loops.offer(stacks.call, op === "yield" ? scope : -block, waiting);
  }

  private startStep(site: number, at: number): void {
    this.stacks.site = site;
    requireWithin("steps", this.stepAt.push(at));
    this.stepSite.push(site);
    this.stepDepth.push(this.stacks.depth);
  }

  private edit(node: number, op: Op, since: number | undefined, at: number): void {
    this.heap.edit(node, this.changesOf(op), at);
    if (since === undefined) return;
    requireWithin("holds and late changes", ++this.tallies.notes);
    if (!this.doubts.get(node)?.push({ since, at })) this.doubts.set(node, [{ since, at }]);
  }
}
