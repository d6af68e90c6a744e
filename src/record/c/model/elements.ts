// Keeps the cells of a container's elements in step with it. Each stays the same cell for as long as it stays in place.
//
// A map's values are the fields of its node, under names such as `["a"]`, so that a pointer can lead to one.
import type { Change } from "../../../trace/ops.ts";
import type { Value } from "../../../trace/values.ts";
import { BYTE_BITS } from "../abi.ts";
import { type Container, contains } from "../debug/types.ts";
import type { Memory } from "../machine/memory.ts";
import { type Allocation, type Birth, Cell, changeOf, type Edit } from "./cells.ts";
import type { Element, Listing } from "./containers.ts";
import { keyText } from "./keys.ts";

/** What this needs of store.ts. */
interface Store {
  readonly memory: Memory;
  readonly opaque: Set<Cell>;
  build(cell: Cell): Cell;
  populate(cell: Cell, birth: Birth): Value;
  compare(cell: Cell, edits: Edit[]): void;
  drop(part: Cell): void;
  adopt(owner: Cell, blocks: Allocation[]): void;
  strand(container: Cell): void;
}

/** `taken` has the names in use, since a `multimap` may have a key twice. */
function cellFor(memory: Memory, container: Cell, { address, type }: Element, taken: Set<string | number>): Cell {
  const { region, node } = container;
  const { isMap, layout } = container.type as Container;
  const [first, second] = isMap && type.kind === "struct" ? type.fields : [];
  if (!first || !second) return new Cell(type, address, region, node, layout === "function" ? "target" : 0, container);
  const key = keyText(memory, first.type, address);
  let name = `[${key}]`;
  for (let count = 2; taken.has(name); count++) name = `[${key} #${count}]`;
  taken.add(name);
  const cell = new Cell(second.type, address + second.offset, region, node, name, container);
  cell.entry = { address, type, key: { kind: "plain", type: first.type.name, text: key } };
  return cell;
}

/** An address, with a fraction for a bit. */
const placeOf = (address: number, bit = 0): number => address + bit / BYTE_BITS;

/** The one splice that makes the old elements the new. */
function spliceOf(old: Cell[], parts: Cell[]): Change[] {
  const shorter = Math.min(old.length, parts.length);
  let start = 0;
  let tail = 0;
  while (start < shorter && old[start] === parts[start]) start++;
  while (start + tail < shorter && old.at(-1 - tail) === parts.at(-1 - tail)) tail++;
  const values = parts.slice(start, parts.length - tail).map(({ value }) => value);
  const remove = old.length - start - tail;
  return remove + values.length > 0 ? [{ kind: "splice", start, remove, values }] : [];
}

export function readContainer(store: Store, cell: Cell, { elements, length }: Listing, edits: Edit[]): void {
  const { parts: old, region } = cell;
  const { isMap, layout, element } = cell.type as Container;
  const omitted = cell.length - old.length;
  const byAddress = new Map(old.map((part) => [placeOf(part.entry?.address ?? part.address, part.bits?.start), part]));
  const found = elements.map(({ address, block, type, bit }) => {
    const part = byAddress.get(placeOf(address, bit));
    return part?.home === block && (part?.entry ?? part)?.type === type ? part : undefined;
  });
  const isSame = length === cell.length && old.every((part, index) => part === found[index]);
  if (isSame) return old.forEach((part) => store.compare(part, edits));

  const kept = new Set(found.filter((part) => part !== undefined));
  const removed = old.filter((part) => !kept.has(part));
  for (const part of removed) store.drop(part);
  const taken = new Set([...kept].map(({ key }) => key));
  const isKeyed = isMap || layout === "function";
  const parts: Cell[] = [];
  for (const [index, each] of elements.entries()) {
    // Once it is cut short, the elements that have cells must still be its first.
    if (!found[index] && region.budget <= 0) break;
    const part = found[index] ?? store.build(cellFor(store.memory, cell, each, taken));
    part.home = each.block;
    if (each.bit !== undefined) part.bits = { start: each.bit, count: 1 };
    if (!isKeyed) part.key = index;
    parts.push(part);
  }
  const cut = found.slice(parts.length).filter((part) => part !== undefined);
  for (const part of cut) store.drop(part);
  cell.parts = parts;
  cell.length = length;
  store.adopt(cell, [...new Set(parts.flatMap(({ home }) => home ?? []))]);
  store.strand(cell);
  const type = element();
  const key = isMap && type.kind === "struct" ? type.fields[0]?.type : undefined;
  if (length > parts.length || (key && contains(key, "pointer", "opaque"))) store.opaque.add(cell);
  else store.opaque.delete(cell);

  const added = parts.filter((part) => !kept.has(part));
  for (const part of added) store.populate(part, "copied");
  const inner: Edit[] = [];
  for (const part of parts) if (kept.has(part)) store.compare(part, inner);
  // An index means something only together with the splice, so both go into one edit.
  const isOwn = (edit: Edit): boolean => !isKeyed && edit.cell.parent === cell && !edit.changes;
  const changes: Change[] = isKeyed
    ? [...[...removed, ...cut].map(({ key }): Change => ({ kind: "field", name: String(key) })), ...added.map(changeOf)]
    : [...spliceOf(old, parts), ...inner.filter(isOwn).map((edit) => changeOf(edit.cell))];
  if (length - parts.length !== omitted) changes.push({ kind: "omitted", count: length - parts.length });
  // The trace puts a new field last.
  const order = [...old.filter((part) => !part.isDead), ...added];
  const first = isKeyed ? parts.findIndex((part, index) => part !== order[index]) : -1;
  if (changes.length > 0 || first >= 0) edits.push({ cell, changes, misplaced: first < 0 ? [] : parts.slice(first) });
  edits.push(...inner.filter((edit) => !isOwn(edit)));
}

/** The changes that move a map's entries to the end of its fields, in this order. */
export const reordering = (parts: Cell[]): Change[] =>
  parts.flatMap((part): Change[] => [{ kind: "field", name: String(part.key) }, changeOf(part)]);
