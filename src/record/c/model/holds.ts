// A block that no recorded pointer leads to is shown as leaked, so whatever else still leads to it must be said.
import { nodeOf } from "../../../trace/values.ts";
import type { TraceWriter } from "../../../trace/writer.ts";
import { ADDRESS_BYTES, WORD_BYTES } from "../abi.ts";
import type { Allocation, Cell, Region } from "./cells.ts";
import type { Store } from "./store.ts";

/** How much of one undecoded object is searched for pointers. */
const MOST_SEARCHED = 1 << 20;

export const isPointedAt = (region: Region): boolean =>
  [...region.pointers].some((pointer) => pointer.region !== region);

const isOwn = ({ origin, caption }: Allocation): boolean => origin !== undefined || caption !== undefined;

export class Holds {
  private held = new Map<Region, string>();

  constructor(
    private readonly store: Store,
    private readonly writer: TraceWriter,
  ) {}

  /** `inFlight` has the blocks whose addresses are on their way through a statement that has not finished. */
  update(inFlight: Iterable<Region>): void {
    const { store, writer } = this;
    const held = new Map<Region, string>();
    for (const region of inFlight) if (!isPointedAt(region)) held.set(region, "the running statement");
    for (const region of store.atlas.lent) {
      // Only smart pointers own what `make_shared` made, so a cycle of them is a leak.
      const counts = (pointer: Cell): boolean =>
        region.allocation?.caption !== undefined || pointer.region.kind === "variable";
      if (![...region.pointers].some(counts)) held.set(region, "the library");
    }
    for (const region of store.atlas.entered) {
      const isWhole = ({ value }: Cell): boolean => nodeOf(value) === region.root.node;
      if (isPointedAt(region) && ![...region.pointers].some(isWhole)) held.set(region, "a pointer into it");
    }
    for (const region of this.hidden()) held.set(region, "unrecorded data");
    for (const [{ root }, by] of held) {
      if (this.held.get(root.region) !== by && !root.isDead) writer.write({ op: "hold", node: root.node, by });
    }
    for (const [{ root }, by] of this.held) {
      if (!held.has(root.region) && !root.isDead) writer.write({ op: "hold", node: root.node, by, released: true });
    }
    this.held = held;
    store.sweep();
  }

  /** The program's blocks whose addresses are in a library's container, or in the part of an array that was cut. */
  private *hidden(): Generator<Region> {
    const { atlas, opaque, memory } = this.store;
    if (opaque.size === 0 || !atlas.allocations.some(isOwn)) return;
    const areas = atlas.allocations
      .filter(
        (each) => !each.origin && (!each.owner || opaque.has(each.owner)) && !(isOwn(each) && each.regions.size > 0),
      )
      .map(({ address, size }) => ({ address, size }));
    for (const { address, type, element, data, parts, length } of opaque) {
      const skipped = element ? parts.length * element.size : 0;
      areas.push(
        element ? { address: data + skipped, size: length * element.size - skipped } : { address, size: type.size },
      );
    }
    for (const { address, size } of areas) {
      const bytes = memory.read(address, Math.min(size, MOST_SEARCHED)) ?? Buffer.alloc(0);
      for (let at = 0; at + WORD_BYTES <= bytes.length; at += WORD_BYTES) {
        const allocation = atlas.allocationAt(bytes.readUIntLE(at, ADDRESS_BYTES));
        if (allocation && isOwn(allocation)) yield* allocation.regions;
      }
    }
  }
}
