// Follows a program from stop to stop, and writes its trace.
import type { CKeyword } from "../../trace/keywords/c.ts";
import type { End } from "../../trace/ops.ts";
import type { Value } from "../../trace/values.ts";
import type { TraceWriter } from "../../trace/writer.ts";
import { atLimit } from "../child.ts";
import { FRAME_POINTER_BELOW, RED_ZONE_BYTES, RETURN_ADDRESS_BELOW } from "./abi.ts";
import { Allocator } from "./allocator.ts";
import { passOn, startCall } from "./calls.ts";
import { recordChanges } from "./changes.ts";
import { LibraryCalls } from "./checks/library-calls.ts";
import { Conditions } from "./conditions.ts";
import { locate } from "./debug/entries.ts";
import { isTrivial } from "./debug/types.ts";
import { Definitions, nameSpan } from "./definitions.ts";
import { recordFaults, recordSignal } from "./faults.ts";
import { expect, type Frame } from "./frame.ts";
import { Lessons } from "./lessons.ts";
import type { Process } from "./machine/process.ts";
import type { Streams } from "./machine/streams.ts";
import { addressOf, type Cell, type Region } from "./model/cells.ts";
import { Holds, isPointedAt } from "./model/holds.ts";
import { Store } from "./model/store.ts";
import { covers, type Plan, type Stop, type Variable } from "./plan.ts";
import type { Run } from "./run.ts";

/** The functions by which calls end without returning, and what such an end is called. */
const LEAPS = { __cxa_throw: "error", __cxa_rethrow: "error", _longjmp: "jump" } as const;

class StepLimit extends Error {}

export class Session implements Run {
  readonly definitions: Definitions;
  readonly store: Store;
  readonly lessons: Lessons = new Lessons(this);
  readonly module: number;
  readonly globals = new Map<Variable, Cell>();
  steps = 0;
  private readonly frames: Frame[] = [];
  private readonly holds: Holds;
  private readonly allocator: Allocator;
  private readonly libraryCalls: LibraryCalls;
  private readonly conditions: Conditions;
  private readonly leaps = new Map<number, keyof typeof LEAPS>();
  /** Once the program has leapt, each stop checks which calls are left. */
  private leap?: CKeyword<"returnHow">;
  private hasBegun = false;

  constructor(
    readonly plan: Plan,
    readonly writer: TraceWriter,
    private readonly process: Process,
    private readonly streams: Streams,
    private readonly maxSteps: number,
  ) {
    this.definitions = new Definitions(plan, writer);
    this.module = writer.define({ op: "scope", block: this.definitions.globals });
    this.store = new Store(process.memory, writer, plan);
    this.store.pointers.wake = (address) =>
      this.frames
        .slice(-2)
        .reverse()
        .some((frame) => frame.wake(address));
    this.holds = new Holds(this.store, writer);
    this.conditions = new Conditions(plan, writer);
    this.allocator = new Allocator(this, process);
    this.libraryCalls = new LibraryCalls(this, process, () => this.sync(false));
  }

  countStep(): void {
    if (this.steps >= this.maxSteps) throw new StepLimit();
    this.steps++;
  }

  async record(): Promise<End> {
    const { process, plan, allocator } = this;
    await Promise.all([...plan.stops.keys()].map((address) => process.breakAt(address)));
    await allocator.watch();
    await this.libraryCalls.watch();
    for (const name of Object.keys(LEAPS) as (keyof typeof LEAPS)[]) {
      const address = await process.addressOf(name);
      if (!address) continue;
      this.leaps.set(address, name);
      await process.breakAt(address);
    }
    try {
      return await this.follow();
    } catch (error) {
      if (!(error instanceof StepLimit)) throw error;
      return atLimit("steps");
    }
  }

  private get frame(): Frame | undefined {
    return this.frames.at(-1);
  }

  private async follow(): Promise<End> {
    const { process, writer } = this;
    for (;;) {
      let halt = await process.resume();
      if (!("op" in halt) && process.gdb.threads > 1) {
        if (this.frame)
          writer.write({
            op: "note",
            site: this.frame.site(this.frame.span, "statement"),
            topic: "threads",
            details: [],
          });
        halt = await process.release();
      }
      if ("op" in halt) {
        this.recordOutput();
        return halt;
      }
      const { address, signal } = halt;
      if (signal) {
        this.sync(false);
        if (this.frame) await recordSignal(this, this.frame, process, signal, address);
        continue;
      }
      await this.allocator.stoppedAt(address, this.frame);
      await this.libraryCalls.returnedTo(address, this.frame);
      const stop = this.plan.stops.get(address);
      const leap = this.leaps.get(address);
      if (stop) await this.stopped(stop, address);
      else if (leap) await this.leapt(leap);
      await this.libraryCalls.reached(address, this.frame);
    }
  }

  private async stopped(stop: Stop, address: number): Promise<void> {
    const { procedure } = stop;
    if (stop.isEntry || this.leap) {
      const { rbp, rsp } = await this.process.registers();
      const base = stop.isExit ? rsp + RETURN_ADDRESS_BELOW : rbp + FRAME_POINTER_BELOW;
      if (this.leap) this.unwind(base, stop);
      this.store.pointers.stack = rsp - RED_ZONE_BYTES;
      // A loop at the very start of a function comes back to its entry.
      if (stop.isEntry && (this.frame?.address !== base || this.frame.procedure !== procedure)) {
        if (!this.hasBegun) this.begin();
        this.frame?.stepAtBrace();
        this.sync(false);
        this.store.atlas.forgetCalls();
        this.frames.push(startCall(this, procedure, base, this.frame));
        if (this.store.hasStranded) recordChanges(this, this.frame, false);
        this.lessons.countOwners(this.frame!);
        this.settle();
      } else if (stop.isEntry && !stop.starts) {
        this.conditions.abandon(this.frame!);
        this.frame!.step(this.frame!.span, "turn");
      }
    }
    const { frame } = this;
    if (frame?.procedure !== procedure) return;
    if (stop.turned && frame.statement !== stop.turned) {
      this.sync(true);
      this.conditions.finish(frame, stop.starts);
      frame.endTurn(stop.turned);
    }
    if (stop.closes && (!frame.statement || covers(stop.closes, frame.statement.start))) {
      this.sync(true);
      this.conditions.finish(frame, stop.starts);
      if (frame.closing?.at !== stop.closes.end - 1) frame.closing = { at: stop.closes.end - 1, hasStep: false };
    }
    if (stop.starts) {
      this.sync(true);
      this.conditions.finish(frame, stop.starts);
      frame.begin(stop.starts, address);
      this.retype(frame);
      recordFaults(this, frame);
      this.lessons.begin(frame);
      this.conditions.begin(frame, stop.starts);
    }
    if (stop.isExit) await this.returned(frame);
  }

  /** A cast may be the first to say what a block holds. */
  private retype(frame: Frame): void {
    const { pointers } = this.store;
    if (!frame.effects!.casts.some(({ target, type }) => pointers.retype(addressOf(target), type))) return;
    frame.effects = undefined;
    this.sync(false);
    frame.foresee();
  }

  /** Globals and statics exist, with their first values, before any of the program's code runs. */
  private begin(): void {
    const { plan, writer, store, definitions, module } = this;
    this.hasBegun = true;
    writer.write({ op: "enter", scope: module });
    for (const variable of plan.globals) {
      const address = locate(variable.location, 0, store.memory.word)!;
      this.globals.set(variable, store.createVariable(variable.type, address, module, variable.name));
    }
    let last;
    for (const [variable, cell] of this.globals) {
      const { source, at, name } = variable;
      const declaration = source.declarations.findLast((each) => covers(each, at)) ?? nameSpan(variable);
      if (declaration !== last) {
        this.countStep();
        writer.write({ op: "step", site: definitions.site(source, (last = declaration), "statement") });
      }
      const site = definitions.site(source, nameSpan(variable), "own" in variable ? "static" : "declaration", { name });
      writer.write({ op: "bind", site, scope: module, value: store.populate(cell, "set") });
    }
    writer.write({ op: "leave", scope: module });
  }

  /** Records all that has happened since the last stop. `isFinished` says that the running statement has ended. */
  private sync(isFinished: boolean): void {
    const { frame, writer } = this;
    this.recordOutput();
    const text = this.streams.takeInput(this.store.memory);
    if (text && frame) writer.write({ op: "input", site: frame.site(frame.span, "statement"), text });
    this.store.isClosing = frame?.closing !== undefined;
    recordChanges(this, frame, isFinished);
    if (frame?.effects && isFinished) {
      frame.declare(frame.unborn);
      frame.declare(frame.unpacked, "copied");
      // A block that has just got its type leaves pointers to be led there.
      if (this.store.hasStranded) recordChanges(this, frame, false);
      this.lessons.finish(frame);
      for (const region of frame.passed.splice(0)) if (!region.root.isDead) this.store.release(region);
      if (frame.statement?.kind === "return") frame.result = frame.effects.result;
      frame.effects = undefined;
      for (const allocation of frame.result ? [] : frame.inFlight.splice(0)) this.store.pointers.reveal(allocation);
    }
    if (frame && isFinished) this.lessons.countOwners(frame);
    this.settle();
  }

  private settle(): void {
    // A temporary is shown only while something points at it, though it may last until its statement ends.
    for (const region of this.store.atlas.temporaries) {
      if (isPointedAt(region)) continue;
      this.frames.findLast(({ address }) => address > region.root.address)?.carry(region.root);
      this.store.release(region);
    }
    const carried: Region[] = [];
    for (const { inFlight } of this.frames) for (const { regions } of inFlight) carried.push(...regions);
    this.holds.update(carried);
  }

  private recordOutput(): void {
    for (const [stream, text] of this.streams.takeOutput()) this.writer.write({ op: "output", stream, text });
  }

  private async returned(frame: Frame): Promise<void> {
    const { store, writer } = this;
    const { procedure, statement } = frame;
    this.sync(true);
    // A macro in the test may have returned.
    if (!this.plan.mayReturn(statement)) this.conditions.finish(frame, undefined);
    const isMissing = !frame.result && procedure.result.kind !== "void" && !this.plan.mayReturn(statement);
    const address = isMissing && procedure.name !== "main" ? undefined : await this.process.result(procedure.result);
    let result: Cell | undefined;
    let value: Value | undefined;
    if (address !== undefined) {
      result = store.createVariable(procedure.result, address, 0, "");
      store.atlas.remove(result.region);
      if (frame.result) expect(result, frame.result, !result.node);
      value = store.populate(result, "copied");
    }
    const { end } = procedure.routine;
    const site = frame.site(frame.result ? statement! : { start: end - 1, end }, "return", {}, frame.scopes[0]!.scope);
    this.countStep();
    writer.write({ op: "return", site, scope: frame.scopes[0]!.node, value, how: isMissing ? "implicit" : undefined });
    this.frames.pop();
    const caller = this.frame;
    if (result) caller?.carry(result);
    // It is the caller that destroys a parameter.
    for (const { name, type } of procedure.parameters) {
      const cell = frame.scopes[0]!.cells.get(name);
      if (cell && !isTrivial(type)) caller?.carry(cell);
    }
    // A local that was built where the result goes lives on as the caller's object.
    for (const local of procedure.locals) {
      const cell = frame.cellOf(local);
      if (cell && cell.address === address) store.replace(cell.region);
    }
    frame.release();
    if (caller && frame.call) passOn(caller, frame.call, result?.known ?? { isGarbage: isMissing });
    if (result) store.discard(result.region);
    store.pointers.stack = frame.address;
    this.settle();
  }

  private async leapt(name: keyof typeof LEAPS): Promise<void> {
    const { frame, process } = this;
    // After an exception, frames that it has passed may still be listed, and their memory is no longer theirs.
    if (!this.leap || frame?.effects) this.sync(false);
    this.leap = LEAPS[name];
    if (!frame) return;
    if (this.leap === "error") {
      const type = name === "__cxa_throw" ? await process.thrownType() : "the same exception";
      this.writer.write({ op: "raise", site: frame.site(frame.span, "throw"), type });
    }
    frame.effects = undefined;
    this.conditions.abandon(frame);
  }

  /** Ends the calls that an exception or a `longjmp` has passed. */
  private unwind(base: number, { procedure }: Stop): void {
    for (let frame; (frame = this.frame);) {
      const isPassed = frame.address < base || (frame.address === base && frame.procedure !== procedure);
      if (!isPassed && this.store.memory.word(frame.address - RETURN_ADDRESS_BELOW) === frame.returnTo) return;
      this.countStep();
      this.writer.write({
        op: "return",
        site: frame.site(frame.span, "return"),
        scope: frame.scopes[0]!.node,
        how: this.leap,
      });
      this.frames.pop()!.release();
      this.store.sweep();
      if (!this.frame) return;
      this.frame.effects = undefined;
      this.conditions.abandon(this.frame);
    }
  }
}
