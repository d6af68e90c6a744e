// The value in a cell's bytes, or the reason why there is none.
import { keyOf, type Value } from "../../../trace/values.ts";
import { BYTE_BITS, INT_BYTES, WORD_BYTES } from "../abi.ts";
import { COUNTS_AT, OWNERS_AT } from "../debug/standard.ts";
import type { Type } from "../debug/types.ts";
import { FILLING, type Memory } from "../machine/memory.ts";
import type { Atlas } from "./atlas.ts";
import { type Allocation, type Cell, pointerTo, type Target, unknown } from "./cells.ts";
import { integerOf, MOST_TEXT, plain, scalarValue, stringValue } from "./literals.ts";
import { END, type Pointers, type Usage } from "./pointers.ts";

/** Where a short `std::string` keeps its characters, inside itself. */
const SHORT_TEXT = 16;
/** How many fit there. */
const MOST_SHORT = 15;
/** The bytes of a larger cell are not read. */
const MOST_BYTES = 1 << 20;

function isSame({ bits }: Cell, a: Buffer, b: Buffer): boolean {
  return bits ? integerOf(a, false, bits) === integerOf(b, false, bits) : a.equals(b);
}

/** Padding is not filled, and lies past the first eight bytes. */
export function isFilling(cell: Cell, raw: Buffer): boolean {
  const start = raw.subarray(0, cell.bits ? raw.length : WORD_BYTES);
  return start.length > 0 && isSame(cell, start, Buffer.alloc(start.length, FILLING));
}

export class Decoder {
  constructor(
    private readonly memory: Memory,
    private readonly atlas: Atlas,
    private readonly pointers: Pointers,
  ) {}

  /** Of an array that is cut short, only the bytes of the elements that have cells. */
  bytesOf({ type, address, parts, bits }: Cell): Buffer | undefined {
    const size = bits
      ? Math.ceil((bits.start + bits.count) / BYTE_BITS)
      : type.kind === "array"
        ? parts.length * type.element.size
        : type.size;
    return type.kind === "void" || size > MOST_BYTES ? undefined : this.memory.read(address, size);
  }

  /** With `isSet`, bytes that look like the filling are a value. */
  decode(cell: Cell, raw: Buffer | undefined, isSet: boolean, usage: Usage): Value {
    const { type, expected, blank } = cell;
    const hint = expected?.target;
    cell.aim({});
    if (!raw) return unknown("unrecorded");
    if (type.kind === "string" || type.kind === "vector") {
      if (blank?.raw.equals(raw) && !expected?.isCertain) return blank.value;
      cell.blank = undefined;
      const value =
        type.kind === "string"
          ? this.text(cell)
          : this.contentsOf(cell) && { kind: "inline" as const, node: cell.node };
      return value ?? cell.value;
    }
    if (type.kind !== "scalar" && type.kind !== "pointer") return unknown("unrecorded");
    const none = isSet ? undefined : this.lack(cell, raw);
    if (none) {
      cell.known = { isGarbage: none.kind === "unknown" && none.reason !== "unrecorded" };
      return none;
    }
    if (type.kind === "pointer") return this.pointer(cell, type, hint, usage);
    const [value, number] = scalarValue(type, raw, cell.bits);
    cell.known = { number };
    return value;
  }

  /** For a pointer whose target has moved or been replaced. Says whether its value differs now. */
  resolveAgain(cell: Cell): boolean {
    const old = cell.value;
    if (cell.type.kind !== "pointer") return false;
    const block = cell.leadsInto;
    cell.aim({});
    if (block?.isFreed) cell.value = unknown("dangling");
    else if (block && !block.origin && block.regions.size === 0 && (!block.owner || block.owner.isDead)) {
      // Its container has been moved from, and the one that took the block over has no cell yet.
      (block.adrift ??= new Set()).add(cell);
      cell.value = unknown("unrecorded");
    } else {
      const value = this.pointer(cell, cell.type, undefined, "again");
      // An address that leads to no cell is a number in a pointer, and unknown in a reference.
      const isLost = value.kind !== "pointer" && cell.raw?.some(Boolean) && !block?.owner;
      cell.value = isLost ? unknown("dangling") : value;
    }
    return keyOf(old) !== keyOf(cell.value);
  }

  /** The count of owners that a `shared_ptr` or a `weak_ptr` leads to, unless its block has been freed. */
  ownersOf({ address }: Cell): number | undefined {
    const block = this.atlas.allocationAt(this.memory.word(address + COUNTS_AT));
    return block && this.memory.read(block.address + OWNERS_AT, INT_BYTES)?.readInt32LE();
  }

  /** The address of what a pointer or an iterator leads to. */
  addressIn({ address, type }: Cell): number {
    const stored = this.memory.word(address);
    return stored && stored + ((type.kind === "pointer" && type.nodeOffset) || 0);
  }

  /** The text of a `string_view`. With `isKept`, it stays as it was when its string ends. */
  viewed(cell: Cell, isKept: boolean): Value {
    const { value, known, leadsInto } = cell.parent!.parts[0]!;
    if (leadsInto?.isFreed || known.target?.cell.isDead) return isKept ? cell.value : unknown("dangling");
    if (value.kind === "unknown" && value.reason !== "unrecorded") return value;
    const length = this.memory.word(cell.address);
    const bytes = this.memory.read(this.memory.word(cell.address + WORD_BYTES), Math.min(length, MOST_TEXT));
    if (length === 0) return stringValue(cell.type.name, Buffer.alloc(0));
    return bytes ? stringValue(cell.type.name, bytes, length) : unknown("unrecorded");
  }

  /** A vector's elements. There are none to read before it is constructed, or after it is destroyed. */
  contentsOf(cell: Cell): { data: number; length: number; allocation?: Allocation } | undefined {
    const data = this.memory.word(cell.address);
    const end = this.memory.word(cell.address + WORD_BYTES);
    if (data === 0) return end === 0 ? { data, length: 0 } : undefined;
    const allocation = this.atlas.allocationAt(data);
    const length = (end - data) / cell.element!.size;
    const isWhole =
      allocation?.address === data && Number.isInteger(length) && length >= 0 && end <= data + allocation.size;
    return isWhole && !allocation.origin ? { data, length, allocation } : undefined;
  }

  /** Why a scalar or pointer has no value, if it has none. */
  private lack(cell: Cell, raw: Buffer): Value | undefined {
    const { type, expected, blank, parent } = cell;
    if (blank && !expected?.isCertain) {
      // A store in a smaller member of a union leaves the top of this one as it was.
      const isPartial = parent?.type.kind === "struct" && parent.type.isUnion && raw.at(-1) === FILLING;
      if (isSame(cell, blank.raw, raw) || isPartial) return blank.value;
    }
    cell.blank = undefined;
    if (!isFilling(cell, raw)) return expected?.isGarbage ? unknown("indeterminate") : undefined;
    if (expected?.isMeant) return undefined;
    // A sum such as `unset + 0` leaves the filling as it was, but it has been written.
    if (expected?.isCertain && expected.isGarbage && !parent) return unknown("indeterminate");
    // A short number can well have these bytes. A long one has them only as a copy of the filling, or as a constant.
    const isLong = raw.length >= INT_BYTES && !cell.bits;
    const isMeant = isLong ? expected?.number !== undefined : expected?.isCertain === true || type.name !== "char";
    return isMeant && !expected?.isGarbage ? undefined : unknown("uninitialised");
  }

  private pointer(cell: Cell, type: Type & { kind: "pointer" }, hint: Target | undefined, usage: Usage): Value {
    const address = this.addressIn(cell);
    if (type.isWeak && address !== 0 && !this.ownersOf(cell)) return plain(type.name, "expired");
    const isOfObject = type.isReference || usage !== "passed" || cell.key === "this";
    const found = this.pointers.resolve(type, address, hint, isOfObject ? usage : "stored");
    const isLive = "kind" in found ? found.kind === "plain" : !found.cell.isDead;
    // One past the end lies outside its block.
    cell.leadsInto = isLive ? (this.atlas.allocationAt(address) ?? this.atlas.allocationAt(address - 1)) : undefined;
    if ("kind" in found) {
      cell.aim(found === END ? { isEnd: true } : address === 0 ? { number: 0 } : {});
      return found;
    }
    cell.aim({ target: found });
    const pointer = pointerTo(found);
    const { region, isDead } = found.cell;
    if (region.kind === "block" && !isDead && pointer.node !== region.root.node) this.atlas.entered.add(region);
    return { ...pointer, alias: type.isReference || undefined };
  }

  private text(cell: Cell): Value | undefined {
    const data = this.memory.word(cell.address);
    const length = this.memory.word(cell.address + WORD_BYTES);
    const allocation = this.atlas.allocationAt(data);
    const isShort = data === cell.address + SHORT_TEXT && length <= MOST_SHORT;
    if (!isShort && (allocation?.address !== data || allocation.origin || length >= allocation.size)) return undefined;
    if (!isShort && allocation!.owner?.isDead) allocation!.owner = cell;
    cell.data = data;
    cell.length = length;
    const bytes = this.memory.read(data, Math.min(length, MOST_TEXT));
    return bytes && stringValue(cell.type.name, bytes, length);
  }
}
