// The recorder's picture of the program's memory. A cell is an identity: it is never reused, as an address is.
import type { CKeyword } from "../../../trace/keywords/c.ts";
import type { Change } from "../../../trace/ops.ts";
import type { Plain, Pointer, Value } from "../../../trace/values.ts";
import type { Field, Type } from "../debug/types.ts";

/** In one region. */
const MOST_CELLS = 10_000;

export const unknown = (reason: CKeyword<"unknownReason">): Value => ({ kind: "unknown", reason });

/** What a pointer leads to: a cell, or the place `index` in an array, which may lie outside it. */
export interface Target {
  cell: Cell;
  index?: number;
  /** It leads to a map's pair, of which `cell` is the second half. */
  isEntry?: boolean;
  /** The end of the array before, where the address alone cannot tell which is meant. */
  orEnd?: Target;
}

/** What is known of a value before it is stored. */
export interface Known {
  /** An integer's value. */
  number?: number;
  target?: Target;
  /** It is a container's `end()`. */
  isEnd?: boolean;
  /** It comes from memory that holds no value. */
  isGarbage?: boolean;
  /** It is a copy of this struct. */
  original?: Cell;
  /** A constructor makes it from this struct. */
  source?: Cell;
}

/** A block from the C library's allocator. */
export interface Allocation {
  address: number;
  size: number;
  /** If the program's own code asked for it: with what, and where. */
  origin?: { by: string; where: string };
  /** The type that the source names for it. */
  typeName?: string;
  /** Which kind of function gave it, and so must take it back, if that is known. */
  family?: Family;
  /** For one that the library made for a smart pointer: the same, as a caption. */
  caption?(): string;
  isZeroed: boolean;
  regions: Set<Region>;
  /** The container or string whose contents it holds. */
  owner?: Cell;
  /** The pointers into it that have lost their cells, while it is on its way from one owner to the next. */
  adrift?: Set<Cell>;
  isFreed?: boolean;
}

export type Family = "malloc" | "new" | "new[]";

/** A cell has a new value or, with `changes`, a container has other elements. */
export interface Edit {
  cell: Cell;
  changes?: Change[];
  /** The entries of a map that those changes leave out of order. */
  misplaced?: Cell[];
  /** Nothing was stored in the pointer, but what it led to has moved or has been removed. */
  loss?: "stranded" | "orphaned";
}

/**
 * What new memory holds. In `fresh` memory the filling means no value, and in `set` memory it is a value. In a `copied`
 * object it is judged by its length. `unseen` memory has no filling, so nothing in it counts until it changes.
 */
export type Birth = "fresh" | "set" | "copied" | "unseen";

/** Memory that comes and goes as one. `library` memory is shown only because the program points into it. */
export class Region {
  root!: Cell;
  /** The pointers that lead into it. */
  readonly pointers = new Set<Cell>();
  /** How many more cells it may get. Arrays are cut short past that. */
  budget = MOST_CELLS;
  /** It is a variable of a call that has ended. */
  hasReturned = false;
  /** It is a variable of a call, and no global. */
  isLocal = false;

  constructor(
    readonly kind: "variable" | "block" | "library" | "temporary",
    readonly allocation?: Allocation,
  ) {}
}

/** A variable, field or element, which the trace knows as the slot `key` of the node `holder`. */
export class Cell {
  /** For a struct, array or vector: its own node, and its parts. */
  node = 0;
  parts: Cell[] = [];
  /** How many elements it really has, and the address of the first. For a string: the same of its characters. */
  length = 0;
  data = 0;
  bits?: Field["bits"];
  /** For a container or a string: the blocks that hold its contents. */
  blocks?: Allocation[];
  /** For a container's element: the block that it lies in. */
  home?: Allocation;
  /** For a map's value: the pair that it is half of. */
  entry?: { address: number; type: Type; key: Plain };
  /** For a pointer: the block that it led into when it was stored. */
  leadsInto?: Allocation;

  value = unknown("unrecorded");
  /** The bytes from which `value` was read. Without them, it is read again. */
  raw?: Buffer;
  known: Known = {};
  /** While it has these bytes, nothing is known to have been stored in it. */
  blank?: { raw: Buffer; value: Value };
  /** What the running statement is about to store in it. With `isMeant`, that is a value whatever its bytes are. */
  expected?: Known & { isCertain: boolean; isMeant?: boolean };
  /** For an empty `optional`: the pointers to its last value, which will lead to its next. */
  waiting?: Set<Cell>;
  isDead = false;
  /** For a container: its destructor has run, and it keeps what it last held for as long as it is shown. */
  isDestroyed = false;

  constructor(
    readonly type: Type,
    public address: number,
    readonly region: Region,
    readonly holder: number,
    public key: string | number,
    readonly parent?: Cell,
  ) {}

  get element(): Type | undefined {
    return this.type.kind === "array"
      ? this.type.element
      : this.type.kind === "vector"
        ? this.type.element()
        : undefined;
  }

  /** It and all that is inside it. */
  *all(): Generator<Cell> {
    yield this;
    for (const part of this.parts) yield* part.all();
  }

  isWithin(outer: Cell): boolean {
    return this === outer || (this.parent?.isWithin(outer) ?? false);
  }

  /** Makes the next look at memory report it, whether or not its bytes differ. */
  touch(): void {
    this.raw = undefined;
    this.parent?.touch();
  }

  aim(known: Known): void {
    this.known.target?.cell.region.pointers.delete(this);
    this.known = known;
    known.target?.cell.region.pointers.add(this);
  }
}

export const changeOf = ({ key, value }: Cell): Change =>
  typeof key === "string"
    ? { kind: "field", name: key, value }
    : { kind: "splice", start: key, remove: 1, values: [value] };

export const targetOf = (cell: Cell): Target =>
  typeof cell.key === "number" && cell.parent?.element ? { cell: cell.parent, index: cell.key } : { cell };

/** There is none outside an array's bounds, or in the part of it that was cut short. */
export const cellAt = ({ cell, index }: Target): Cell | undefined => (index === undefined ? cell : cell.parts[index]);

export function addressOf({ cell, index, isEntry }: Target): number {
  if (index !== undefined) return cell.data + index * cell.element!.size;
  return isEntry ? cell.entry!.address : cell.address;
}

export function typeAt({ cell, index, isEntry }: Target): Type {
  if (index !== undefined) return cell.element!;
  return isEntry ? cell.entry!.type : cell.type;
}

export function pointerTo({ cell, index, isEntry }: Target): Pointer {
  if (cell.node && !isEntry) return { kind: "pointer", node: cell.node, index };
  return {
    kind: "pointer",
    node: cell.holder,
    ...(typeof cell.key === "number" ? { index: cell.key } : { name: cell.key }),
  };
}

/** Whether an object of this type, or the base class of one, lies at that offset. */
export function isA(type: Type, wanted: Type, offset = 0): boolean {
  if (type.name === wanted.name && offset === 0) return true;
  return type.kind === "struct" && type.bases.some((base) => base.name === wanted.name && base.offset === offset);
}
