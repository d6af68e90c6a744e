// What an address means at the moment when it is stored. From then on the pointer keeps that meaning.
import type { Value } from "../../../trace/values.ts";
import { WORD_BYTES } from "../abi.ts";
import { ELEMENT_AT } from "../debug/standard.ts";
import { arrayOf, isTrivial, type Type, VOID } from "../debug/types.ts";
import type { Memory } from "../machine/memory.ts";
import type { Plan } from "../plan.ts";
import { type Atlas, spans } from "./atlas.ts";
import { filling, startsWith, truncated } from "./blocks.ts";
import {
  addressOf,
  type Allocation,
  type Birth,
  type Cell,
  isA,
  Region,
  type Target,
  typeAt,
  unknown,
} from "./cells.ts";
import { endOfDeque } from "./containers.ts";
import { MOST_TEXT, plain, stringValue } from "./literals.ts";
import { descend, nearest } from "./places.ts";

/** `new[]` keeps the count in front of objects that need destroying. */
const COOKIE = 8;
/** How far below its top the stack is taken to reach. */
const STACK_REACH = 1 << 23;
/** A larger number is not taken for `argc`. */
const MOST_ARGUMENTS = 100_000;

export const END = plain("iterator", "end()");

/**
 * How the pointer came by its address. A reference or `this` that is `passed` to a call leads to a living object. One
 * that is resolved `again` was stored earlier, and has lost its cell.
 */
export type Usage = "stored" | "passed" | "constructed" | "again";

/** What this needs of store.ts: memory gets its cells only when a pointer first says what type it has. */
interface Store {
  readonly atlas: Atlas;
  readonly memory: Memory;
  createObject(region: Region, type: Type, address: number, birth: Birth, caption: string): Cell;
  replace(region: Region): void;
}

export class Pointers {
  /** The top of the stack, when it was last read. */
  stack = 0;
  /** Gives the variable whose declaration is running its cell, if it covers the address. */
  wake: (address: number) => boolean = () => false;

  constructor(
    private readonly store: Store,
    private readonly plan: Plan,
  ) {}

  /** `hint` is where the expression that gave the address was expected to lead. */
  resolve(type: Type & { kind: "pointer" }, address: number, hint: Target | undefined, usage: Usage): Target | Value {
    const { atlas } = this.store;
    const wanted = type.target();
    if (type.nodeOffset !== undefined && this.isEnd(address, type.nodeOffset)) return END;
    if (address === 0) return plain(type.name, this.plan.variant === "c" ? "NULL" : "nullptr");
    if (hint && addressOf(hint) === address) {
      if (hint.cell.isDead || wanted.kind === "void" || isA(typeAt(hint), wanted)) return hint;
    }
    const allocation = atlas.allocationAt(address);
    const isStored = usage === "stored" || usage === "again";
    if (usage !== "again") this.retype(address, wanted);
    const found = this.find(address, wanted) ?? (this.wake(address) ? this.find(address, wanted) : undefined);
    const mayBeEnd = isStored && !type.isReference && (!found || (found.index === 0 && !hint));
    const end = mayBeEnd ? this.find(address, wanted, true) : undefined;
    if (found || end) return found && end ? { ...found, orEnd: end } : (found ?? end)!;
    const owner = allocation?.owner?.isDead ? undefined : allocation?.owner;
    const inside = owner && this.inContainer(owner, address, type, usage);
    if (inside) return inside;
    const [cover] = atlas
      .cellsAt(address)
      .filter((cell) => cell.region.kind !== "temporary" && (isStored || cell !== owner));
    if (cover) return nearest(cover, address);
    const made = allocation ? this.inBlock(allocation, address, type, usage) : this.outside(address, type, usage);
    return made ?? this.unowned(address, type);
  }

  /**
   * Gives a block of the program's the type of a pointer to it, and says whether it did. So far it was plain bytes, which
   * only `void*` had led to, or it was taken for the smaller struct that this one starts as.
   */
  retype(address: number, wanted: Type): boolean {
    const allocation = this.store.atlas.allocationAt(address);
    const [region] = allocation?.origin && wanted.size > 0 ? allocation.regions : [];
    if (!allocation || !region) return false;
    const old = region.root.element ?? region.root.type;
    const isLarger = old.kind === "struct" && wanted.kind === "struct" && wanted.size > old.size;
    const fits =
      address === allocation.address && wanted.size <= allocation.size && !allocation.origin!.by.startsWith("new");
    if (old.kind !== "void" && !(isLarger && fits)) return false;
    this.store.replace(region);
    this.inBlock(allocation, address, { kind: "pointer", name: "", size: WORD_BYTES, target: () => wanted }, "stored");
    return true;
  }

  /** A tree's or a list's `end()` is a node inside the container itself. That of a hash table or a `forward_list` is null. */
  private isEnd(address: number, nodeOffset: number): boolean {
    const { atlas, memory } = this.store;
    if (nodeOffset === ELEMENT_AT.chain) return address === 0;
    const node = address - nodeOffset;
    const block = atlas.allocationAt(node);
    if (nodeOffset === 0) return block?.owner !== undefined && endOfDeque(memory, block.owner.address) === address;
    if (!block) return address !== 0 && !atlas.isFreed(node);
    return block.address !== node || block.origin !== undefined || block.owner?.type.kind === "vector";
  }

  /** For an address in a container's block at which it has no element of that type. */
  private inContainer(
    owner: Cell,
    address: number,
    pointer: Type & { kind: "pointer" },
    usage: Usage,
  ): Value | undefined {
    const isCut = owner.length > owner.parts.length;
    if (owner.type.kind === "vector") {
      const isPast = address >= owner.data + owner.length * owner.element!.size;
      return usage === "again" && isPast ? unknown("dangling") : undefined;
    }
    if (owner.type.kind !== "container" || owner.parts.some((part) => spans(part, address))) return undefined;
    const { entry } =
      owner.parts.find((part) => part.entry && address >= part.entry.address && address < part.address) ?? {};
    // A key cannot change, so a reference to it shows no less as its value.
    if (entry?.address === address && pointer.isReference && pointer.target().name === entry.key.type) return entry.key;
    if (entry || isCut) return unknown("unrecorded");
    return usage === "again" ? unknown("dangling") : usage === "stored" ? unknown("unrecorded") : undefined;
  }

  /** Shows a block of the program's to which no pointer has led. */
  reveal(allocation: Allocation): void {
    const { address, regions } = allocation;
    const isUnseen = allocation.origin && regions.size === 0 && this.store.atlas.allocationAt(address) === allocation;
    if (isUnseen)
      this.inBlock(
        allocation,
        address,
        { kind: "pointer", name: "void*", size: WORD_BYTES, target: () => VOID },
        "stored",
      );
  }

  private find(address: number, wanted: Type, orEnd = false): Target | undefined {
    for (const cell of this.store.atlas.cellsAt(orEnd ? address - 1 : address)) {
      const found = descend(cell, address, wanted, orEnd);
      if (found) return found;
    }
    return undefined;
  }

  private inBlock(
    allocation: Allocation,
    address: number,
    pointer: Type & { kind: "pointer" },
    usage: Usage,
  ): Target | undefined {
    const { origin, size } = allocation;
    const wanted = pointer.target();
    const named = this.plan.types.named(allocation.typeName ?? "");
    const isDerived =
      named?.kind === "struct" &&
      named.size <= size &&
      (named.bases.some(({ name }) => name === wanted.name) || (wanted.kind === "struct" && startsWith(named, wanted)));
    if (!origin) {
      if (wanted.size === 0 || wanted.kind === "opaque") return undefined;
      const isArray = wanted.kind === "scalar" && address === allocation.address && !pointer.isReference;
      const own = isDerived && isA(named, wanted) && address + named.size <= allocation.address + size ? named : wanted;
      const type = isArray && size >= 2 * wanted.size ? arrayOf(wanted, Math.floor(size / wanted.size)) : own;
      const region = new Region(allocation.owner ? "temporary" : "library", allocation);
      const birth = usage === "constructed" ? "unseen" : "copied";
      return this.create(
        region,
        type,
        address,
        birth,
        (pointer.isSmart || usage === "constructed" ? allocation.caption?.() : undefined) ?? "made by the library",
        address,
        wanted,
      );
    }
    if (allocation.regions.size > 0) return undefined;
    const element = filling(isDerived ? named : wanted, size);
    const skipped = origin.by === "new[]" && !isTrivial(element) && address > allocation.address ? COOKIE : 0;
    const count =
      origin.by === "new" ? Math.min(1, Math.floor(size / element.size)) : Math.floor((size - skipped) / element.size);
    const isOne = count === 1 && origin.by !== "new[]";
    const bytes: Type = { kind: "void", name: `${size} bytes`, size };
    const part = element.kind === "struct" && size > 0 && size < element.size ? truncated(element, size) : bytes;
    const type = element.size === 0 || count === 0 ? part : isOne ? element : arrayOf(element, count);
    const region = new Region("block", allocation);
    const caption = `${origin.by}, ${origin.where}`;
    return this.create(
      region,
      type,
      allocation.address + skipped,
      allocation.isZeroed ? "set" : "fresh",
      caption,
      address,
      wanted,
    );
  }

  private outside(address: number, pointer: Type & { kind: "pointer" }, usage: Usage): Target | undefined {
    const { atlas, memory } = this.store;
    const wanted = pointer.target();
    const ended = atlas.endedAt(address);
    const isOnStack = address >= this.stack && address < this.stack + STACK_REACH;
    const isObject = usage === "passed" || usage === "constructed" || (pointer.isReference === true && !ended);
    if (isOnStack && isObject && wanted.size > 0) {
      const birth = usage === "constructed" ? "unseen" : "copied";
      return this.create(new Region("temporary"), wanted, address, birth, "temporary", address, wanted);
    }
    if (ended && !(ended.region.hasReturned && this.plan.growsStack))
      return descend(ended, address, wanted) ?? nearest(ended, address);
    // The system puts the count of `main`'s arguments in front of them.
    if (wanted.name !== "char*" || !isOnStack) return undefined;
    const count = memory.word(address - WORD_BYTES);
    if (count < 1 || count > MOST_ARGUMENTS || memory.word(address + WORD_BYTES * count) !== 0) return undefined;
    return this.create(
      new Region("library"),
      arrayOf(wanted, count + 1),
      address,
      "set",
      "the arguments",
      address,
      wanted,
    );
  }

  private create(
    region: Region,
    type: Type,
    start: number,
    birth: Birth,
    caption: string,
    address: number,
    wanted: Type,
  ): Target {
    const root = this.store.createObject(region, type, start, birth, caption);
    return descend(root, address, wanted) ?? nearest(root, address);
  }

  /** A function, a string literal, or memory that the recorder knows nothing of. */
  private unowned(address: number, type: Type & { kind: "pointer" }): Value {
    const name = this.plan.functionNames.get(address);
    if (name) return plain(type.name, name);
    const isBelow = address < this.stack && address > this.stack - STACK_REACH && !this.plan.growsStack;
    if (isBelow || this.store.atlas.isFreed(address)) return unknown("dangling");
    if (type.isReference) return unknown("unrecorded");
    const isText =
      type.target().name === "char" && (this.plan.executable.constantAt(address) !== undefined || address > this.stack);
    const bytes: number[] = [];
    for (let byte; isText && (byte = this.store.memory.read(address + bytes.length, 1)?.[0]) !== undefined;) {
      if (byte === 0) return stringValue(type.name, Buffer.from(bytes.slice(0, MOST_TEXT)), bytes.length);
      bytes.push(byte);
    }
    return plain(type.name, `0x${address.toString(16)}`);
  }
}
