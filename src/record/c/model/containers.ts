// Finds the elements of libstdc++'s containers in memory.
//
// The program may be stopped before a container is made, after it is destroyed, or in a callback while it is being
// changed. So each link is checked against the allocator's blocks, and a container that is not whole gives nothing.
import { BYTE_BITS, INT_BYTES, WORD_BYTES } from "../abi.ts";
import { ELEMENT_AT } from "../debug/standard.ts";
import { type Container, isTrivial, type Layout, type Type } from "../debug/types.ts";
import type { Memory } from "../machine/memory.ts";
import type { Plan } from "../plan.ts";
import type { Atlas } from "./atlas.ts";
import type { Allocation } from "./cells.ts";

/** How many elements of an array or a container get cells. */
export const MOST_ELEMENTS = 1000;

// Offsets and sizes in bytes. A comparison or a hash function comes first, so a tree and a table count from their ends.
const TREE = { bytes: 40, root: 8, left: 16, right: 24, count: 32 };
const TABLE = { bytes: 56, first: 16, count: 24, singleBucket: 48 };
const LIST = { count: 16 };
const DEQUE = { start: 16, finish: 48, first: 8, last: 16, node: 24 };
const BITS = { lastWord: 16, bitsInLast: 24 };
const FUNCTION = { storage: 16, manager: 16 };
/** A red-black tree that fits in memory is not deeper. */
const MOST_DEPTH = 128;
/** A `forward_list` keeps no count, and is not followed further for one. */
const MOST_COUNTED = 1_000_000;

export interface Element {
  address: number;
  type: Type;
  /** The block that it lies in, unless it lies in the container itself. */
  block?: Allocation;
  /** In a `vector<bool>`: which bit of the byte at that address it is. */
  bit?: number;
}

/** The first elements, in the order of iteration, and how many there are. */
export interface Listing {
  elements: Element[];
  length: number;
}

const EMPTY: Listing = { elements: [], length: 0 };

export class Containers {
  constructor(
    private readonly memory: Memory,
    private readonly atlas: Atlas,
    private readonly plan: Plan,
  ) {}

  list(type: Container, address: number): Listing | undefined {
    const { word } = this.memory;
    const element = type.element();
    const walks: Record<Layout, () => Listing | undefined> = {
      tree: () => this.tree(address + type.size - TREE.bytes, element),
      table: () => this.table(address + type.size - TABLE.bytes, element),
      list: () => this.chain(word(address), address, ELEMENT_AT.list, element, word(address + LIST.count)),
      chain: () => this.chain(word(address), 0, ELEMENT_AT.chain, element),
      deque: () => this.deque(address, element),
      bits: () => this.bits(address, element),
      optional: () => [EMPTY, { elements: [{ address, type: element }], length: 1 }][this.byte(address + element.size)],
      function: () => this.callable(address),
    };
    return element.size > 0 || type.layout === "function" ? walks[type.layout]() : undefined;
  }

  private byte(address: number): number {
    return this.memory.read(address, 1)?.[0] ?? NaN;
  }

  /** The library's block that starts at an address. */
  private blockAt(address: number): Allocation | undefined {
    const block = this.atlas.allocationAt(address);
    return block?.address === address && !block.origin ? block : undefined;
  }

  private tree(header: number, type: Type): Listing | undefined {
    const { word } = this.memory;
    const length = word(header + TREE.count);
    const elements: Element[] = [];
    const above: Allocation[] = [];
    for (let node = word(header + TREE.root); node || above.length > 0;) {
      if (node) {
        const block = this.blockAt(node);
        if (!block || above.push(block) > MOST_DEPTH) return undefined;
        node = word(node + TREE.left);
        continue;
      }
      const block = above.pop()!;
      if (elements.push({ address: block.address + ELEMENT_AT.tree, type, block }) === MOST_ELEMENTS) break;
      node = word(block.address + TREE.right);
    }
    return elements.length === Math.min(length, MOST_ELEMENTS) ? { elements, length } : undefined;
  }

  private table(start: number, type: Type): Listing | undefined {
    const { word } = this.memory;
    // Its destructor empties it, and only the freed buckets tell that from `clear`.
    const buckets = word(start);
    if (buckets !== start + TABLE.singleBucket && !this.blockAt(buckets)) return undefined;
    return this.chain(word(start + TABLE.first), 0, ELEMENT_AT.table, type, word(start + TABLE.count));
  }

  /** Nodes that each start with the address of the next, up to `end`. */
  private chain(first: number, end: number, offset: number, type: Type, count?: number): Listing | undefined {
    const elements: Element[] = [];
    const most = count === undefined ? MOST_COUNTED : MOST_ELEMENTS;
    let seen = 0;
    for (let node = first; node !== end && seen < most; node = this.memory.word(node)) {
      const block = this.blockAt(node);
      if (!block) return undefined;
      if (seen++ < MOST_ELEMENTS) elements.push({ address: node + offset, type, block });
    }
    const length = count ?? seen;
    return seen < MOST_COUNTED && elements.length === Math.min(length, MOST_ELEMENTS)
      ? { elements, length }
      : undefined;
  }

  /** Equal buffers, of which an array has the addresses. Its two ends each say which buffer they are in, and where. */
  private deque(address: number, type: Type): Listing | undefined {
    const { word } = this.memory;
    const start = address + DEQUE.start;
    const finish = address + DEQUE.finish;
    const bytes = word(start + DEQUE.last) - word(start + DEQUE.first);
    const skipped = word(start) - word(start + DEQUE.first);
    const buffers = (word(finish + DEQUE.node) - word(start + DEQUE.node)) / WORD_BYTES;
    const length = (buffers * bytes + word(finish) - word(finish + DEQUE.first) - skipped) / type.size;
    if (!this.blockAt(word(address)) || !Number.isInteger(length) || length < 0) return undefined;
    const elements: Element[] = [];
    for (let index = 0; index < Math.min(length, MOST_ELEMENTS); index++) {
      const offset = skipped + index * type.size;
      const block = this.blockAt(word(word(start + DEQUE.node) + WORD_BYTES * Math.floor(offset / bytes)));
      if (!block) return undefined;
      elements.push({ address: block.address + (offset % bytes), type, block });
    }
    return { elements, length };
  }

  private bits(address: number, type: Type): Listing | undefined {
    const { word } = this.memory;
    const start = word(address);
    const rest = this.memory.read(address + BITS.bitsInLast, INT_BYTES)?.readUInt32LE() ?? NaN;
    const length = (word(address + BITS.lastWord) - start) * BYTE_BITS + rest;
    if (start === 0) return length === 0 ? EMPTY : undefined;
    const block = this.blockAt(start);
    if (!block || !(length >= 0 && length <= block.size * BYTE_BITS)) return undefined;
    const elements = Array.from({ length: Math.min(length, MOST_ELEMENTS) }, (_, index) => {
      return { address: start + Math.floor(index / BYTE_BITS), type, block, bit: index % BYTE_BITS };
    });
    return { elements, length };
  }

  /** What a `std::function` calls. The function that manages that tells its type. A small, plain one is kept inside. */
  private callable(address: number): Listing | undefined {
    const manager = this.memory.word(address + FUNCTION.manager);
    if (manager === 0) return EMPTY;
    const type = this.plan.callableOf(manager);
    if (!type) return undefined;
    const block = this.blockAt(this.memory.word(address));
    const isSmall = type.size <= FUNCTION.storage;
    if (isSmall && (isTrivial(type) || block?.size !== type.size)) return { elements: [{ address, type }], length: 1 };
    return block && { elements: [{ address: block.address, type, block }], length: 1 };
  }
}

/** Where a deque's `end()` points. */
export const endOfDeque = ({ word }: Memory, address: number): number => word(address + DEQUE.finish);
