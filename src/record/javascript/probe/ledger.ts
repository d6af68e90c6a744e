// Writes the records of waiting work, and tells in which step the microtask that is running was queued.
//
// No engine shows its queue. But the queue is first in, first out, so a marker that the probe adds at the start of each
// step divides it: whatever runs after the marker of step 7, and before the next, was queued in step 7. A marker touches
// no promise of the program's, so it changes neither the order of the others, nor a stack, nor what counts as handled.
import type { Progress, Work, WorkState } from "../../../trace/work-ops.ts";
import { EMPTY } from "./model.ts";
import type { Session } from "./session.ts";

/** Beyond this many records, waiting work is no longer followed. */
const MOST_RECORDS = 50_000;
const MOST_MARKERS = 20_000;

/** A piece of waiting work, and what the trace last said of it. */
export class Entry {
  last: Progress | undefined = undefined;
  node: number | undefined = undefined;
  on: number[] | undefined = undefined;

  constructor(readonly number: number) {}

  get state(): WorkState | undefined {
    return this.last?.state;
  }
}

export class Ledger {
  isCut = false;
  /** Each step gets a marker. */
  isMarking = false;
  /** The step in which the running microtask was queued, or 0 if that is not known. */
  queuedIn = 0;
  private pieces = 0;
  private records = 0;
  private markers = 0;
  private markersAhead = 0;

  constructor(private readonly session: Session) {}

  /** What happens while none of the program is running is first seen at the next step. */
  get step(): number {
    return this.session.top ? this.session.steps : this.session.steps + 1;
  }

  /** Returns the number of a new piece of work. */
  define(work: Omit<Work, "op">): number {
    if (this.hasRoom()) this.session.writer.write({ op: "work", ...work });
    return ++this.pieces;
  }

  write(entry: Entry, state: WorkState, step: number, result: unknown = EMPTY): void {
    const value = result === EMPTY || this.isCut ? undefined : this.session.heap.value(result);
    entry.last = { op: "progress", work: entry.number, state, step, on: entry.on, node: entry.node, value };
    if (this.hasRoom()) this.session.writer.write(entry.last);
  }

  /** Says which object a piece of work is. */
  identify(entry: Entry, node: number): void {
    entry.node = node;
    if (entry.last && this.hasRoom()) this.session.writer.write({ ...entry.last, node });
  }

  /** Call it before the engine can queue the microtask that is in question. */
  startMarking(step: number): void {
    if (this.isMarking || this.isCut) return;
    this.isMarking = true;
    this.mark(step);
  }

  mark(step: number): void {
    if (this.markers++ <= MOST_MARKERS) void this.passMarker(this.markers > MOST_MARKERS ? 0 : step);
    else this.isMarking = false;
  }

  /** `await` is the one way to queue a microtask that looks up nothing which the program could have replaced. */
  private async passMarker(step: number): Promise<void> {
    this.markersAhead++;
    await nextMicrotask();
    this.queuedIn = step;
    const { steps } = this.session;
    if (--this.markersAhead === 0 && this.isMarking && step <= steps) this.mark(steps + 1);
  }

  private hasRoom(): boolean {
    if (this.records++ === MOST_RECORDS) {
      this.session.writer.write({ op: "workCut" });
      this.isCut = true;
      this.isMarking = false;
    }
    return !this.isCut;
  }
}

/** To await this takes one turn of the queue. It is no real promise, since the engine would read that one's `constructor`. */
export const nextMicrotask = (): Promise<void> => undefined as never;
