// Whether a place that a pointer or an index leads to lies outside what it started from.
import type { Type } from "../debug/types.ts";
import { spans } from "./atlas.ts";
import { addressOf, type Cell, type Target } from "./cells.ts";

/** A kind of fault, and the figures for its sentence. */
export interface Excess {
  kind: "bounds" | "small";
  details: string[];
}

/** `whole` is what is indexed, which is named by its kind if it is no array. */
export function outside(index: number, length: number, whole?: Cell): Excess {
  const kind = whole?.type.kind === "array" ? undefined : /^std::(\w+)/.exec(whole?.type.name ?? "")?.[1];
  return { kind: "bounds", details: [String(index), String(length), ...(kind ? [kind] : [])] };
}

/** How what a dangling pointer led to came to its end, where the pointer still shows that. */
export function fateOf(target: Target | undefined): string[] {
  const region = target?.cell.region;
  if (!region?.root.isDead) return [];
  return region.kind === "block" ? ["freed"] : region.kind === "variable" ? ["ended"] : [];
}

const small = (needed: number, size: number): Excess => ({ kind: "small", details: [String(needed), String(size)] });

/** With `isInPlace`, the array is indexed by its own name and not through a pointer. */
export function excessOfIndex(target: Target, isInPlace: boolean): Excess | undefined {
  const { cell, index } = target;
  if (index === undefined || (index >= 0 && index < cell.length)) return undefined;
  // Of memory that a library keeps, only a part may have cells.
  const isSample = !cell.parent && cell.type.kind === "array" && !["variable", "block"].includes(cell.region.kind);
  // A pointer into a table of rows may walk them all.
  let table = cell;
  while (!isInPlace && table.parent?.type.kind === "array") table = table.parent;
  return isSample || (table !== cell && spans(table, addressOf(target)))
    ? undefined
    : outside(index, cell.length, cell);
}

/** For the `index`th thing of a type from a target, where that is no element of an array of such. */
export function excessOfBytes(target: Target, type: Type, index: number): Excess | undefined {
  const { region } = target.cell;
  const block = region.kind === "block" ? region.allocation : undefined;
  const whole =
    block ?? (region.kind === "variable" ? { address: region.root.address, size: region.root.type.size } : undefined);
  const start = addressOf(target) - (whole?.address ?? NaN);
  if (!whole || type.size === 0 || !(start >= 0 && start < Math.max(1, whole.size))) return undefined;
  // Of a struct, the program may use only the first field.
  const end = start + index * type.size + (type.kind === "struct" ? 1 : type.size);
  if (end <= whole.size && start + index * type.size >= 0) return undefined;
  if (block && index >= 0) return small(start + (index + 1) * type.size, whole.size);
  return start === 0 && whole.size >= type.size ? outside(index, Math.floor(whole.size / type.size)) : undefined;
}

/** For a field of a struct that a cast has laid over a block of another type. */
export function excessOfField(target: Target, type: Type, name: string): Excess | undefined {
  const { kind, allocation } = target.cell.region;
  const field = type.kind === "struct" ? type.fields.find((each) => each.name === name) : undefined;
  if (kind !== "block" || !allocation || !field) return undefined;
  const start = addressOf(target) - allocation.address;
  return start >= 0 && start + field.offset >= allocation.size && field.type.size > 0
    ? small(start + type.size, allocation.size)
    : undefined;
}

/** For a struct in a block that is too small: the use of one of its fields or, without a name, of all of it. */
export function excessOfStruct({ type }: Cell, name?: string): Excess | undefined {
  const lacking = type.kind === "struct" ? type.lacking : undefined;
  const isMissing = lacking && (name === undefined || lacking.fields.some((field) => field.name === name));
  return isMissing ? small(lacking.size, type.size) : undefined;
}
