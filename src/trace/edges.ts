import { Chains, Column, NEVER } from "./columns.ts";

/** A target with more edges than this keeps a cursor, so that asking in time order costs only what changed. */
const BUSY = 32;
/** This many edges are sooner looked at one by one than through a cursor. */
const FEW = 8;

interface Cursor {
  all: number[];
  next: number;
  moment: number;
  live: number[];
  /** Open edges that are set aside, and the first moment after which one of them may count again. */
  skipped: number[];
  skippedUntil: number;
}

/** Every reference that a holder ever had to a target, and from when until when. */
export class Edges {
  private readonly byTarget = new Chains();
  private readonly holder = new Column();
  private readonly target = new Column();
  private readonly from = new Column();
  private readonly until = new Column();
  /** By target: how many references it has while the trace loads, and when it first had two that lasted. */
  private readonly liveCount = new Column();
  private readonly firstShared = new Column();
  private readonly cursors = new Map<number, Cursor>();
  private readonly skippingCursors = new Map<number, Cursor>();

  open(holder: number, target: number, at: number): number {
    this.holder.push(holder);
    this.target.push(target);
    this.from.push(at);
    this.until.push(NEVER);
    while (this.liveCount.size < target) {
      this.liveCount.push(0);
      this.firstShared.push(NEVER);
    }
    const count = this.liveCount.get(target) + 1;
    this.liveCount.set(target, count);
    if (count > 1 && this.firstShared.get(target) === NEVER) this.firstShared.set(target, at);
    return this.byTarget.add(target);
  }

  /** Returns the edge's target. */
  close(edge: number, at: number): number {
    this.until.set(edge, at);
    const target = this.target.get(edge);
    const count = this.liveCount.get(target) - 1;
    this.liveCount.set(target, count);
    // A slot that is given what it holds opens the new edge before it closes the old one.
    if (count < 2 && this.firstShared.get(target) === at) this.firstShared.set(target, NEVER);
    return target;
  }

  /** When each reference to `target` was made, oldest first. */
  openings(target: number): number[] {
    return this.byTarget.collect(target, []).map((edge) => this.from.get(edge));
  }

  /** For each of `holders`, in order, the moments at which it gained or lost a reference to `target`. */
  momentsOf(target: number, holders: ReadonlySet<number>): Map<number, number[]> {
    const moments = new Map<number, Set<number>>();
    for (const edge of this.byTarget.collect(target, [])) {
      const holder = this.holder.get(edge);
      if (!holders.has(holder)) continue;
      moments.set(holder, (moments.get(holder) ?? new Set()).add(this.from.get(edge)).add(this.until.get(edge)));
    }
    return new Map([...moments].map(([holder, all]) => [holder, [...all].sort((a, b) => a - b)]));
  }

  /** How many references a target has at a moment, up to `most`. One that had few in the whole run needs no cursor. */
  count(target: number, moment: number, most: number): number {
    let count = 0;
    let budget = FEW;
    for (let edge = this.byTarget.lastOf(target); edge; edge = this.byTarget.before(edge)) {
      if (budget-- === 0) return this.holders(target, moment, most).length;
      if (this.from.get(edge) < moment && this.until.get(edge) >= moment) count++;
    }
    return Math.min(count, most);
  }

  /** Whether a target has two references or more at a moment. */
  isShared(target: number, moment: number): boolean {
    return (
      target <= this.firstShared.size && this.firstShared.get(target) < moment && this.count(target, moment, 2) > 1
    );
  }

  /** When the first reference to `target` from a moment on is made, or `NEVER`. */
  nextOpening(target: number, moment: number): number {
    const { all, next } = this.cursorAt(this.cursors, target, moment);
    return next < all.length ? this.from.get(all[next]!) : NEVER;
  }

  /** The first few of `holders`. */
  oldest(target: number, moment: number, most: number): number[] {
    const { live } = this.cursorAt(this.cursors, target, moment);
    for (let index = 0; index < Math.min(most, live.length); index++) {
      let end = index;
      while (end < live.length && this.until.get(live[end]!) < moment) end++;
      if (end > index) live.splice(index, end - index);
    }
    return live.slice(0, most).map((edge) => this.holder.get(edge));
  }

  /**
   * The holder of each reference to `target` at a moment, oldest first. A holder of two appears twice. With `most`, just
   * that many of the newest, at a cost that does not depend on how many there are. `skipUntil` gives the moment up to
   * which a holder is to be left out, or 0, and is not asked about it again until then.
   */
  holders(target: number, moment: number, most = Infinity, skipUntil?: (holder: number) => number): number[] {
    const cursor = this.cursorAt(skipUntil ? this.skippingCursors : this.cursors, target, moment);
    const { live } = cursor;
    const found: number[] = [];
    while (live.length > 0 && found.length < most) {
      const edge = live.pop()!;
      if (this.until.get(edge) < moment) continue;
      const until = skipUntil?.(this.holder.get(edge));
      if (!until) found.push(edge);
      else if (until !== NEVER) {
        cursor.skipped.push(edge);
        cursor.skippedUntil = Math.min(cursor.skippedUntil, until);
      }
    }
    for (const edge of found.reverse()) live.push(edge);
    return found.map((edge) => this.holder.get(edge));
  }

  forgetSkipped(): void {
    this.skippingCursors.clear();
  }

  private cursorAt(cursors: Map<number, Cursor>, target: number, moment: number): Cursor {
    const cursor = cursors.get(target) ?? { all: [], next: 0, moment: 0, live: [], skipped: [], skippedUntil: NEVER };
    const all = this.byTarget.collect(target, cursor.all);
    if (all.length > BUSY) cursors.set(target, cursor);
    if (moment < cursor.moment) {
      cursor.next = 0;
      cursor.live = [];
      cursor.skipped = [];
    } else if (moment > cursor.skippedUntil) {
      cursor.live = cursor.live.concat(cursor.skipped).sort((a, b) => a - b);
      cursor.skipped = [];
      cursor.skippedUntil = NEVER;
    }
    cursor.moment = moment;
    for (; cursor.next < all.length && this.from.get(all[cursor.next]!) < moment; cursor.next++) {
      if (this.until.get(all[cursor.next]!) >= moment) cursor.live.push(all[cursor.next]!);
    }
    return cursor;
  }
}
