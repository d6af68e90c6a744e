// Which memory is in use, and by what.
import { type Memory, pageOf } from "../machine/memory.ts";
import { isElastic, reachesOut } from "../debug/types.ts";
import type { Allocation, Cell, Region } from "./cells.ts";

/** How many of the latest regions to end are remembered, to say what a new dangling pointer led to. */
const MOST_ENDED = 64;

export const spans = ({ address, type }: Cell, at: number): boolean =>
  at >= address && at < address + Math.max(1, type.size);

export class Atlas {
  /** Sorted by address. */
  readonly allocations: Allocation[] = [];
  readonly temporaries = new Set<Region>();
  readonly lent = new Set<Region>();
  /** Blocks with a struct or array inside them that a pointer has led to. */
  readonly entered = new Set<Region>();
  /** Regions with a container or a string, whose contents lie elsewhere. */
  readonly indirect = new Set<Region>();
  private readonly pages = new Map<number, { regions: Set<Region>; seen?: Buffer }>();
  /** The pages that each region's cells lie on. */
  private readonly watched = new Map<Region, number[]>();
  /** Regions that reach past those pages. */
  private readonly large = new Set<Region>();
  private readonly ended: Region[] = [];
  private readonly freed: Allocation[] = [];
  private readonly touched = new Set<Region>();

  constructor(private readonly memory: Memory) {}

  add(region: Region): void {
    const { root } = region;
    const pages = new Set<number>();
    for (const { address, type, node, parts, length } of root.all()) {
      if (length > parts.length) this.large.add(region);
      const size = node && !isElastic(type) ? 1 : Math.max(1, type.size);
      for (let page = pageOf(address); page <= pageOf(address + size - 1); page++) pages.add(page);
    }
    for (const page of pages) {
      if (!this.pages.has(page)) this.pages.set(page, { regions: new Set() });
      this.pages.get(page)!.regions.add(region);
    }
    this.watched.set(region, [...pages]);
    this.touched.add(region);
    if (reachesOut(root.type)) this.indirect.add(region);
    if (region.kind === "temporary") this.temporaries.add(region);
    if (region.kind === "library") this.lent.add(region);
    region.allocation?.regions.add(region);
  }

  remove(region: Region): void {
    for (const page of this.watched.get(region) ?? []) {
      const { regions } = this.pages.get(page)!;
      if (regions.delete(region) && regions.size === 0) this.pages.delete(page);
    }
    for (const each of [
      this.watched,
      this.large,
      this.indirect,
      this.temporaries,
      this.lent,
      this.entered,
      this.touched,
    ])
      each.delete(region);
    region.allocation?.regions.delete(region);
  }

  bury(region: Region): void {
    this.remove(region);
    if (region.kind !== "temporary" && this.ended.push(region) > MOST_ENDED) this.ended.shift();
  }

  touch(cell: Cell): void {
    cell.touch();
    if (this.watched.has(cell.region)) this.touched.add(cell.region);
  }

  /** The regions that may have changed since the last call. Containers come first, since pointers lead into them. */
  suspects(): Set<Region> {
    const found = new Set([...this.indirect, ...this.touched]);
    this.touched.clear();
    for (const [number, page] of this.pages) {
      const bytes = this.memory.page(number);
      if (bytes && !page.seen?.equals(bytes)) for (const region of page.regions) found.add(region);
      page.seen = bytes;
    }
    return found;
  }

  /** The outermost cells that cover an address, newest first. */
  cellsAt(address: number): Cell[] {
    const regions = new Set([...this.large, ...(this.pages.get(pageOf(address))?.regions ?? [])]);
    const roots = [...regions].map(({ root }) => root).filter((root) => spans(root, address));
    const owner = this.allocationAt(address)?.owner;
    return [...(owner && !owner.isDead ? [owner] : []), ...roots.reverse()];
  }

  endedAt(address: number): Cell | undefined {
    return this.ended.findLast(({ root }) => spans(root, address))?.root;
  }

  /** A new call is given the room of those that have ended, and may keep there what is no variable. */
  forgetCalls(): void {
    this.ended.splice(0, Infinity, ...this.ended.filter(({ hasReturned }) => !hasReturned));
  }

  retire(allocation: Allocation): void {
    allocation.isFreed = true;
    if (this.freed.push(allocation) > MOST_ENDED) this.freed.shift();
  }

  /** Whether an address lies in one of the latest blocks to be freed, and neither in nor just past one in use. */
  isFreed(address: number): boolean {
    if (this.allocationAt(address) || this.allocationAt(address - 1)) return false;
    return this.freed.some((each) => address >= each.address && address < each.address + each.size);
  }

  allocationAt(address: number): Allocation | undefined {
    const found = this.allocations[this.countUpTo(address) - 1];
    return found && address < found.address + Math.max(1, found.size) ? found : undefined;
  }

  allocate(allocation: Allocation): void {
    this.allocations.splice(this.countUpTo(allocation.address), 0, allocation);
  }

  deallocate(address: number): Allocation | undefined {
    const index = this.countUpTo(address) - 1;
    return this.allocations[index]?.address === address ? this.allocations.splice(index, 1)[0] : undefined;
  }

  private countUpTo(address: number): number {
    let low = 0;
    let high = this.allocations.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.allocations[middle]!.address <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
