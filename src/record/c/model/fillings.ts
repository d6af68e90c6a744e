// A library may store the very byte that new memory is filled with. That is a value, though memory shows no change.
import { INT_BYTES } from "../abi.ts";
import type { Atlas } from "./atlas.ts";
import type { Cell } from "./cells.ts";

/** The numbers and pointers that lie wholly in some bytes. */
function cellsIn(atlas: Atlas, start: number, bytes: number): Cell[] {
  return atlas
    .cellsAt(start)
    .flatMap((root) => [...root.all()])
    .filter(({ type }) => type.kind === "scalar" || type.kind === "pointer")
    .filter(({ address, type }) => address >= start && address + type.size <= start + bytes);
}

function expectValue(cell: Cell): void {
  cell.expected = { isCertain: cell.blank !== undefined, isMeant: true };
}

/** A library stores so many bytes at an address. If it copies them from `source`, what had no value gives none. */
export function expectBytes(atlas: Atlas, address: number, bytes: number, source?: number): void {
  const blanks = new Set<number>();
  for (const cell of source === undefined ? [] : cellsIn(atlas, source, bytes)) {
    if (!cell.known.isGarbage) continue;
    for (let at = 0; at < cell.type.size; at++) blanks.add(cell.address - source! + at);
  }
  for (const cell of cellsIn(atlas, address, bytes)) {
    // A long run of the filling has far more likely been copied from memory that has no cells.
    const isDoubtful = source !== undefined && cell.type.size >= INT_BYTES;
    if (cell.type.kind !== "scalar" || isDoubtful || blanks.has(cell.address - address)) continue;
    expectValue(cell);
    atlas.touch(cell);
  }
}

/** In an array of bytes, one that lies between two which unrecorded code has just stored was stored with them. */
export function expectGaps({ parts, raw: old }: Cell, raw: Buffer): void {
  const isStored = (index: number): boolean => raw[index] !== old?.[index] && !parts[index]!.expected;
  for (let index = 1; old && index < parts.length - 1; index++) {
    const part = parts[index]!;
    if (!part.blank || raw[index] !== old[index] || !isStored(index - 1) || !isStored(index + 1)) continue;
    expectValue(part);
    part.raw = undefined;
  }
}
