// A range `for` keeps an iterator that has no name, and a change to its container can leave that dangling.
import { locate } from "./debug/entries.ts";
import type { Allocation } from "./model/cells.ts";
import type { Store } from "./model/store.ts";
import type { Procedure } from "./plan.ts";

/** Those of one call. Each loop is known by its depth among the range loops that are running. */
export class Cursors {
  /** The block that each loop's iterator led into at the start of its last turn. */
  private readonly blocks: (Allocation | undefined)[] = [];

  constructor(
    private readonly store: Store,
    private readonly procedure: Procedure,
    private readonly frameAddress: number,
  ) {}

  start(depth: number): void {
    this.blocks[depth] = undefined;
  }

  /** A turn begins with the code at `address`. Says whether the loop has come there by way of freed memory. */
  turn(depth: number, address: number): boolean {
    const { memory, atlas } = this.store;
    const isStale = this.blocks[depth]?.isFreed === true;
    const around = this.procedure.cursors.filter(({ ranges }) =>
      ranges.some(([start, end]) => address >= start && address < end),
    );
    const cursor = around[depth];
    // The program's own iterator may well be made to outlive its element.
    const isStandard = cursor?.type.kind === "pointer" && cursor.type.name === "iterator";
    const place = isStandard ? locate(cursor.location, this.frameAddress, memory.word) : undefined;
    this.blocks[depth] = place === undefined ? undefined : atlas.allocationAt(memory.word(place));
    return isStale;
  }
}
