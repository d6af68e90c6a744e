// Where things lie in languages that store aggregates in place and point at single slots.
import type { State } from "./state.ts";
import type { Pointer, Value } from "./values.ts";
import { type Slot, valueIn } from "./why.ts";

/** Nothing real is nested deeper. It ends the search in a damaged trace. */
const MOST_NESTING = 64;

/** The slot in which a node is stored, if it is stored in place. */
export function homeOf(state: State, node: number): Slot | undefined {
  const { trace, moment } = state;
  if (trace.isScope(node)) return undefined;
  const { fromScopes, fromObjects } = trace.tape.heap;
  const isIt = (value: Value): boolean => value.kind === "inline" && value.node === node;
  for (const holder of new Set([...fromScopes.holders(node, moment), ...fromObjects.holders(node, moment)])) {
    const [name] = state.fields(holder).find(([, value]) => isIt(value)) ?? [];
    if (name !== undefined) return { node: holder, name };
    // An array's elements are all stored alike, so its first tells whether the rest are worth a look.
    const index = state.items(holder, 0, 1)[0]?.kind === "inline" ? state.items(holder).findIndex(isIt) : -1;
    if (index >= 0) return { node: holder, index };
  }
  return undefined;
}

/** The slots that a node lies in, outermost first. The first is a variable, or a part of an object on the heap. */
export function homesOf(state: State, node: number): Slot[] {
  const homes: Slot[] = [];
  for (let home; homes.length < MOST_NESTING && (home = homeOf(state, node)); node = home.node) homes.unshift(home);
  return homes;
}

/** The slot that a pointer names, moved by `offset` elements. There is none for a pointer to a whole node. */
export function slotAt({ node, name, index }: Pointer, offset = 0): Slot | undefined {
  return index !== undefined ? { node, index: index + offset } : name === undefined ? undefined : { node, name };
}

/** What a pointer leads to, with the slots that it lies in. There is nothing if it dangles or is out of bounds. */
export function pointee(state: State, pointer: Pointer, offset = 0): { value: Value; slots: Slot[] } | undefined {
  const { node, index } = pointer;
  if (!state.exists(node) || (index === undefined ? offset !== 0 : index + offset < 0)) return undefined;
  const slot = slotAt(pointer, offset);
  const value: Value | undefined = slot ? valueIn(state, slot) : { kind: "inline", node };
  return value && { value, slots: [...homesOf(state, node), ...(slot ? [slot] : [])] };
}
