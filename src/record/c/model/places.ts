// Which part of a cell an address means.
import type { Type } from "../debug/types.ts";
import { spans } from "./atlas.ts";
import { type Cell, isA, type Target, targetOf } from "./cells.ts";

export const holdsText = ({ data, length }: Cell, address: number): boolean =>
  address >= data && address <= data + length;

/** The place of that type at an address, inside a cell. One past the end of an array counts only with `orEnd`. */
export function descend(cell: Cell, address: number, wanted: Type, orEnd = false): Target | undefined {
  const { element, data, length, type } = cell;
  if (!orEnd && isA(type, wanted, address - cell.address)) return targetOf(cell);
  if (type.kind === "string") return wanted.name === "char" && holdsText(cell, address) ? { cell } : undefined;
  const probe = orEnd ? address - 1 : address;
  const entry = type.kind === "container" && !orEnd && cell.parts.find((part) => part.entry?.address === address);
  if (entry && isPair(wanted) && wanted.size === entry.entry!.type.size) return { cell: entry, isEntry: true };
  if (!element) {
    for (const part of cell.parts) {
      const found = spans(part, probe) && descend(part, address, wanted, orEnd);
      if (found) return found;
    }
    return undefined;
  }
  const index = Math.floor((probe - data) / element.size);
  if (!(index >= 0 && index < length)) return undefined;
  if (orEnd && isA(element, wanted))
    return address === data + length * element.size ? { cell, index: length } : undefined;
  const part = cell.parts[index];
  return part ? descend(part, address, wanted, orEnd) : { cell, index };
}

const isPair = ({ name }: Type): boolean => name.startsWith("std::pair<");

/** For a pointer of another type than what is there: the largest thing that starts at the address, or covers it. */
export function nearest(cell: Cell, address: number): Target {
  const index = cell.element && Math.floor((address - cell.data) / cell.element.size);
  const part = index === undefined ? cell.parts.find((each) => spans(each, address)) : cell.parts[index];
  if (part && (index !== undefined || address !== cell.address)) return nearest(part, address);
  return index !== undefined && index >= 0 ? { cell, index } : targetOf(cell);
}

/** The thing of that type at an address, in a cell or in one around it: what a cast of a pointer to the cell leads to. */
export function viewAs(cell: Cell | undefined, address: number, wanted: Type): Target | undefined {
  return cell && (descend(cell, address, wanted) ?? viewAs(cell.parent, address, wanted));
}
