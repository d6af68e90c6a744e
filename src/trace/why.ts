// Why a value is what it is: the events that put it there and changed it.
import type { Change, ObjectNode } from "./ops.ts";
import type { State } from "./state.ts";
import type { TraceEvent } from "./trace.ts";
import { keyOf, nodeOf, type Value } from "./values.ts";

/** A place inside a node: a variable or field, an element, or the value under a key. */
export type Slot = { node: number } & ({ name: string } | { index: number } | { key: Value });

export function valueIn(state: State, slot: Slot): Value | undefined {
  if ("name" in slot) return state.field(slot.node, slot.name);
  if ("index" in slot) return state.items(slot.node, slot.index, slot.index + 1)[0];
  return state.entry(slot.node, slot.key)?.value;
}

/** The slots of a node with what they hold: fields, then elements or entries, and at most `most` of each. */
export function slotsOf(state: State, node: number, most = Infinity): [Slot, Value][] {
  const fields = state.fields(node).slice(0, most);
  return [
    ...fields.map(([name, value]): [Slot, Value] => [{ node, name }, value]),
    ...state.items(node, 0, most).map((value, index): [Slot, Value] => [{ node, index }, value]),
    ...state
      .entries(node, 0, most)
      .flatMap(({ key, value }): [Slot, Value][] => (value ? [[{ node, key }, value]] : [])),
  ];
}

/** Those of a holder's slots, among the first `most` of each kind, that lead to a node. */
export function slotsHolding(state: State, holder: number, target: number, most: number): Slot[] {
  const slots: Slot[] = [];
  for (const [name, value] of state.fields(holder)) if (nodeOf(value) === target) slots.push({ node: holder, name });
  state
    .items(holder, 0, most)
    .forEach((value, index) => nodeOf(value) === target && slots.push({ node: holder, index }));
  for (const { key, value } of state.entries(holder, 0, most))
    if (nodeOf(value) === target) slots.push({ node: holder, key });
  return slots;
}

/** An edit that shifts an element counts as a write to each position that it shifts. */
export function writes(change: Change, slot: Slot): boolean {
  if ("name" in slot) return change.kind === "field" && change.name === slot.name;
  if ("key" in slot) return change.kind === "put" && keyOf(change.key) === keyOf(slot.key);
  if (change.kind !== "splice" || slot.index < change.start) return false;
  return slot.index < change.start + change.values.length || change.remove !== change.values.length;
}

/**
 * The last event that wrote or removed a slot. There is none if the slot is as it was when its node was first seen, or
 * if the search gave up after `most` of the node's changes.
 */
export function latestWrite(state: State, slot: Slot, most = Infinity): TraceEvent | undefined {
  const { trace, moment } = state;
  for (const event of trace.changesBefore(slot.node, moment)) {
    if (trace.tape.changesOf(event).some((change) => writes(change, slot))) return event;
    if (--most <= 0) return undefined;
  }
  const body = "name" in slot ? bodyOf(state, slot.node) : 0;
  return body ? latestWrite(state, { ...slot, node: body }, most) : undefined;
}

/** The run of a class's body, whose variables became the class's first fields; or 0. */
function bodyOf({ trace }: State, node: number): number {
  const object = trace.node(node);
  if (object.op !== "object" || object.shape !== "class" || !object.block) return 0;
  const block = trace.block(object.block);
  let scope = node - 1;
  while (scope > 0 && !(trace.isScope(scope) && trace.blockOf(scope) === block)) scope--;
  return scope;
}

/**
 * A node and the data inside it, nearest first, up to `most` nodes. Code that it merely refers to (functions, classes,
 * modules) is not inside.
 */
export function nodesInside(state: State, root: number, most: number): Set<number> {
  const { trace } = state;
  const found = new Set([root]);
  const add = (value: Value | undefined): void => {
    const node = nodeOf(value);
    if (!node || found.size >= most || found.has(node) || trace.isScope(node)) return;
    const { shape } = trace.node(node) as ObjectNode;
    if (shape !== "function" && shape !== "class") found.add(node);
  };
  for (const node of found) {
    if (found.size >= most) break;
    for (const [, value] of state.fields(node)) add(value);
    state.items(node).forEach(add);
    for (const { key, value } of state.entries(node)) [key, value].forEach(add);
    // A view or a bound method has no contents but what it is linked to. An array's are in its summary.
    const isLinkOnly = (trace.node(node) as ObjectNode).shape === "opaque" && state.summary(node) === undefined;
    if (isLinkOnly) for (const [, value] of state.links(node)) add(value);
  }
  return found;
}

/** Every write to a slot, back to the last one that named it as a variable. */
function* writesTo({ trace, moment }: State, slot: Slot): Generator<TraceEvent> {
  for (const event of trace.changesBefore(slot.node, moment)) {
    if (!trace.tape.changesOf(event).some((change) => writes(change, slot))) continue;
    yield event;
    if (event.op === "bind" && event.name === undefined) return;
  }
}

/**
 * Oldest first: the latest write to each slot of a path, and every mutation of or inside the value that it reaches. A
 * value that `isInPlace` is mutated by each write to its slot. Only the nearest `most` objects are looked at.
 */
export function causesOf(state: State, path: Slot[], value: Value, isInPlace = false, most = Infinity): TraceEvent[] {
  const events = new Map<number, TraceEvent>();
  for (const slot of path) {
    const event = latestWrite(state, slot);
    if (event) events.set(event.at, event);
  }
  for (const event of isInPlace && path.length > 0 ? writesTo(state, path.at(-1)!) : []) events.set(event.at, event);
  for (const node of nodeOf(value) ? nodesInside(state, nodeOf(value), most) : []) {
    for (const event of state.trace.changesBefore(node, state.moment)) {
      if (event.op === "mutate") events.set(event.at, event);
    }
  }
  return [...events.values()].sort((a, b) => a.at - b.at);
}
