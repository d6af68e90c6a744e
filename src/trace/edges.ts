import { Chains, Column, NEVER } from "./columns.ts";

/** A target with more edges than this keeps a cursor, so that asking in time order costs only what changed. */
const BUSY = 32;

interface Cursor {
  all: number[];
  next: number;
  moment: number;
  live: number[];
}

/** Every reference that a holder ever had to a target, and from when until when. */
export class Edges {
  private readonly byTarget = new Chains();
  private readonly holder = new Column();
  private readonly target = new Column();
  private readonly from = new Column();
  private readonly until = new Column();
  private readonly cursors = new Map<number, Cursor>();

  open(holder: number, target: number, at: number): number {
    this.holder.push(holder);
    this.target.push(target);
    this.from.push(at);
    this.until.push(NEVER);
    return this.byTarget.add(target);
  }

  /** Returns the edge's target. */
  close(edge: number, at: number): number {
    this.until.set(edge, at);
    return this.target.get(edge);
  }

  /** When each reference to `target` was made, oldest first. */
  openings(target: number): number[] {
    return this.byTarget.collect(target, []).map((edge) => this.from.get(edge));
  }

  /**
   * The holder of each reference to `target` at a moment, oldest first. A holder of two appears twice. With `most`, just
   * that many of the newest, at a cost that does not depend on how many there are.
   */
  holders(target: number, moment: number, most = Infinity): number[] {
    const cursor = this.cursors.get(target) ?? { all: [], next: 0, moment: 0, live: [] };
    const all = this.byTarget.collect(target, cursor.all);
    if (all.length > BUSY) this.cursors.set(target, cursor);
    const isOpen = (edge: number): boolean => this.until.get(edge) >= moment;
    if (moment < cursor.moment) [cursor.next, cursor.live] = [0, []];
    cursor.moment = moment;
    const { live } = cursor;
    for (; cursor.next < all.length && this.from.get(all[cursor.next]!) < moment; cursor.next++) {
      if (isOpen(all[cursor.next]!)) live.push(all[cursor.next]!);
    }
    const found: number[] = [];
    while (live.length > 0 && found.length < most) {
      const edge = live.pop()!;
      if (isOpen(edge)) found.push(edge);
    }
    for (const edge of found.reverse()) live.push(edge);
    return found.map((edge) => this.holder.get(edge));
  }
}
