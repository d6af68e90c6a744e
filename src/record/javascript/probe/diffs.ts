// Brings the probe's copy of an object up to date, and returns the edits that do the same in the trace.
import type { Change } from "../../../trace/ops.ts";
import type { Value } from "../../../trace/values.ts";
import type { Heap } from "./heap.ts";
import { isImplied, mapSize, setSize, typedLength } from "./kinds.ts";
import { EMPTY, type Tracked } from "./model.ts";
import {
  copyWithin,
  descriptorOf,
  each,
  getPrototypeOf,
  is,
  isData,
  type Key,
  map,
  max,
  min,
  ownKeys,
  ownValue,
} from "./safe.ts";
import { push, SafeMap, shift, uncurry } from "./safe.ts";
import type { Session } from "./session.ts";

/** How many items or entries of one object are recorded. The rest are counted. */
export const MOST_ITEMS = 1 << 20;
/** Listing an array's keys makes a string for each index, so a longer one is not searched for extra properties. */
const MOST_LISTED = 64;
/** The same when an array is first seen, which happens only once. */
const MOST_LISTED_AT_FIRST = 1024;
/** The language takes a number from this one up for a property's name, and not for an index. */
const INDEX_END = 2 ** 32 - 1;

const HOLE: Value = { kind: "unknown", reason: "hole" };
const ACCESSORS = (["getter", "setter", "accessor"] as const).map((reason): Value => ({ kind: "unknown", reason }));
type Walk = (self: object, visit: (value: unknown, key: unknown) => void) => void;
const eachOfMap = uncurry(Map.prototype.forEach) as Walk;
const eachOfSet = uncurry(Set.prototype.forEach) as Walk;

/** The array index that a key stands for, or -1. */
export function indexFor(key: unknown): number {
  const index = typeof key === "number" ? key : typeof key === "string" && `${+key}` === key ? +key : -1;
  return index >>> 0 === index && index < INDEX_END ? index : -1;
}

export const hasItems = ({ kind }: Tracked): boolean => kind === "array" || kind === "typed" || kind === "arguments";

export function lengthOf({ object, kind }: Tracked): number {
  if (kind === "typed") return typedLength(object);
  return kind === "array" ? (object as unknown[]).length : max(0, indexFor(ownValue(object, "length")));
}

function accessorOf({ get, set }: PropertyDescriptor): Value {
  return ACCESSORS[get && set ? 2 : get ? 0 : 1]!;
}

const isMarker = (held: unknown): held is Value =>
  held === ACCESSORS[0] || held === ACCESSORS[1] || held === ACCESSORS[2];

export class Diffs {
  constructor(
    private readonly heap: Heap,
    private readonly session: Session,
  ) {}

  whole(tracked: Tracked, isNew = false): Change[] {
    const changes: Change[] = [];
    const { kind, object } = tracked;
    if (kind !== "proxy") {
      if (hasItems(tracked)) this.items(tracked, changes);
      else if (kind === "map" || kind === "set") this.entries(tracked, changes);
      this.fields(tracked, changes, isNew);
      if (kind !== "library" && kind !== "generator") this.prototype(tracked, changes);
      const summary = this.heap.kinds.summaryOf(object, kind);
      if (summary !== undefined && summary !== tracked.summary) push(changes, { kind: "summary", text: summary });
      tracked.summary = summary;
    }
    tracked.checked = this.session.steps;
    tracked.isDoubtful = false;
    return changes;
  }

  /** One property. With `isWritten`, it is an edit even if the value is the same. */
  property(tracked: Tracked, key: Key | number, isWritten = false): Change[] {
    const changes: Change[] = [];
    const index = hasItems(tracked) ? indexFor(key) : -1;
    if (index >= 0 || (key === "length" && hasItems(tracked))) {
      const count = tracked.items!.length;
      const length = lengthOf(tracked);
      if (index >= 0 && index < min(count, length)) {
        if (isWritten || !is(this.item(tracked, index), tracked.items![index]))
          this.splice(tracked, index, 1, 1, changes);
      } else this.resize(tracked, changes);
      return changes;
    }
    const name = typeof key === "number" ? `${key}` : key;
    if (name === "__proto__" || tracked.kind === "error") return this.whole(tracked);
    const isNew = this.field(tracked, name, changes, isWritten) === "new";
    if (isNew && tracked.keys) push(tracked.keys, name);
    return changes;
  }

  /** Sets a field of the copy to a value that is known without looking, as a private field's is. */
  store(tracked: Tracked, name: string, value: unknown): Change {
    (tracked.fields ??= new SafeMap()).set(name, value);
    return { kind: "field", name, value: isMarker(value) ? value : this.heap.value(value) };
  }

  /** `remove` items at `start` have become `add` items. */
  splice(tracked: Tracked, start: number, remove: number, add: number, changes: Change[]): void {
    const items = tracked.items!;
    const { length } = items;
    if (start === 0 && remove === 1 && add === 0) shift(items);
    else if (add !== remove) {
      for (let index = length; index < length + add - remove; index++) items[index] = EMPTY;
      if (start + remove < length) copyWithin(items, start + add, start + remove, length);
      items.length = length + add - remove;
    }
    const added: unknown[] = [];
    for (let index = 0; index < add; index++) items[start + index] = added[index] = this.item(tracked, start + index);
    const values = map(added, (item) => (item === EMPTY ? HOLE : isMarker(item) ? item : this.heap.value(item)));
    if (remove + add > 0) push(changes, { kind: "splice", start, remove, values });
  }

  /** Compares the items from `first` up to `last`, of an array whose length is the same. */
  within(tracked: Tracked, first: number, last: number, changes: Change[]): void {
    const items = tracked.items!;
    let start = max(0, first);
    let end = min(last, items.length);
    while (start < end && is(items[start], this.item(tracked, start))) start++;
    while (start < end && is(items[end - 1], this.item(tracked, end - 1))) end--;
    if (start < end) this.splice(tracked, start, end - start, end - start, changes);
  }

  /** The array has only grown or shrunk at its end. */
  resize(tracked: Tracked, changes: Change[]): void {
    const length = lengthOf(tracked);
    const count = tracked.items!.length;
    const kept = min(count, length);
    this.splice(tracked, kept, count - kept, min(length, MOST_ITEMS) - kept, changes);
    this.omit(tracked, length, changes);
  }

  put(tracked: Tracked, key: unknown, value: unknown, isSet: boolean): Change {
    (tracked.entries ??= new SafeMap()).set(key, value);
    return {
      kind: "put",
      key: this.heap.key(is(key, -0) ? 0 : key),
      value: isSet ? undefined : this.heap.value(value),
    };
  }

  drop(tracked: Tracked, key: unknown): Change {
    tracked.entries!.delete(key);
    return { kind: "drop", key: this.heap.key(is(key, -0) ? 0 : key) };
  }

  private omit(tracked: Tracked, length: number, changes: Change[]): void {
    const count = max(0, length - MOST_ITEMS);
    if (count !== tracked.omitted) push(changes, { kind: "omitted", count });
    tracked.omitted = count;
  }

  private item({ object, kind }: Tracked, index: number): unknown {
    if (kind === "typed") return (object as unknown[])[index];
    const descriptor = descriptorOf(object, index);
    return !descriptor ? EMPTY : isData(descriptor) ? descriptor.value : accessorOf(descriptor);
  }

  /** One splice, of what lies between the parts that are the same at both ends. */
  private items(tracked: Tracked, changes: Change[]): void {
    const items = (tracked.items ??= []);
    const length = lengthOf(tracked);
    const count = min(length, MOST_ITEMS);
    const shared = min(count, items.length);
    let start = 0;
    let end = 0;
    while (start < shared && is(items[start], this.item(tracked, start))) start++;
    while (start + end < shared && is(items[items.length - 1 - end], this.item(tracked, count - 1 - end))) end++;
    this.splice(tracked, start, items.length - start - end, count - start - end, changes);
    this.omit(tracked, length, changes);
  }

  /** An entry that has moved was deleted and added again, and so was each one after it. */
  private entries(tracked: Tracked, changes: Change[]): void {
    const { object } = tracked;
    const isSet = tracked.kind === "set";
    const old = (tracked.entries ??= new SafeMap());
    const now = new SafeMap<unknown, unknown>();
    (isSet ? eachOfSet : eachOfMap)(object, (value, key) => now.size < MOST_ITEMS && now.set(key, value));
    const order: unknown[] = [];
    old.forEach((_, key) => (now.has(key) ? push(order, key) : push(changes, this.drop(tracked, key))));
    let index = 0;
    let isInOrder = true;
    now.forEach((value, key) => {
      isInOrder &&= index < order.length && is(order[index++], key);
      if (!isInOrder && old.has(key)) push(changes, this.drop(tracked, key));
      if (!isInOrder || !is(old.get(key), value)) push(changes, this.put(tracked, key, value, isSet));
    });
    this.omit(tracked, (isSet ? setSize : mapSize)(object), changes);
  }

  private fields(tracked: Tracked, changes: Change[], isNew: boolean): void {
    const mostListed = isNew ? MOST_LISTED_AT_FIRST : MOST_LISTED;
    if (tracked.kind === "boxed" || (tracked.items?.length ?? 0) > mostListed) tracked.keys ??= [];
    const isListed = hasItems(tracked) && tracked.items!.length <= mostListed;
    const keys = (isListed ? undefined : tracked.keys) ?? ownKeys(tracked.object);
    const shown: Key[] = [];
    each(keys, (key) => {
      if ((!isListed || indexFor(key) < 0) && this.field(tracked, key, changes, false)) push(shown, key);
    });
    if (isListed || tracked.keys) tracked.keys = shown.length > 0 || !isListed ? shown : undefined;
    if (!tracked.fields || tracked.fields.size === shown.length) return;
    const names = new SafeMap<string, true>();
    each(shown, (key) => names.set(this.nameOf(tracked, key, descriptorOf(tracked.object, key)!), true));
    tracked.fields.forEach((_, name) => name[0] === "#" || names.has(name) || this.remove(tracked, name, changes));
  }

  private nameOf({ isPrototype, kind }: Tracked, key: Key, { enumerable }: PropertyDescriptor): string {
    return this.heap.primitives.fieldName(key, !enumerable && !isPrototype && kind !== "function");
  }

  private remove({ fields }: Tracked, name: string, changes: Change[]): void {
    if (fields?.delete(name)) push(changes, { kind: "field", name });
  }

  /** Returns whether the property is shown. */
  private field(tracked: Tracked, key: Key, changes: Change[], isWritten: boolean): "new" | "known" | undefined {
    // The engine works these out when they are looked at, by walking or writing out a stack.
    if (
      tracked.kind === "function"
        ? key === "arguments" || key === "caller"
        : tracked.kind === "error" && key === "stack"
    )
      return undefined;
    // The rest of an element is React's own bookkeeping, which leads to all of its renderer.
    if (tracked.kind === "element" && key !== "type" && key !== "key" && key !== "props") return undefined;
    const descriptor = descriptorOf(tracked.object, key);
    const { primitives } = this.heap;
    if (!descriptor) {
      this.remove(tracked, primitives.fieldName(key, false), changes);
      this.remove(tracked, primitives.fieldName(key, true), changes);
      return undefined;
    }
    if (!descriptor.enumerable && !isWritten && this.isRoutine(tracked, key, descriptor)) return undefined;
    if (key === "length" && hasItems(tracked)) return undefined;
    const name = this.nameOf(tracked, key, descriptor);
    const value = isData(descriptor) ? descriptor.value : accessorOf(descriptor);
    const isKnown = tracked.fields?.has(name) ?? false;
    if (isKnown && !isWritten && is(tracked.fields!.get(name), value)) return "known";
    if (!isKnown && typeof key === "string" && tracked.fields)
      this.remove(tracked, primitives.fieldName(key, name[0] !== "["), changes);
    push(changes, this.store(tracked, name, value));
    if (isMarker(value)) {
      // An accessor's functions keep their scopes alive.
      const { get, set } = descriptor;
      if (get && this.heap.codeOf(get))
        push(changes, { kind: "link", name: `get ${name}`, value: this.heap.value(get) });
      if (set && this.heap.codeOf(set))
        push(changes, { kind: "link", name: `set ${name}`, value: this.heap.value(set) });
    }
    return isKnown ? "known" : "new";
  }

  /** The hidden properties that the engine gives to every object of a kind. */
  private isRoutine(tracked: Tracked, key: Key, descriptor: PropertyDescriptor): boolean {
    const { kind, code, isPrototype, fields } = tracked;
    if (kind === "function" && key === "prototype")
      return code!.plan.kind !== "class" && !fields?.has(key) && !this.heap.peek(descriptor.value);
    if (kind === "function") return key === "length" || key === "name";
    if (kind === "error") return key === "message";
    if (!isData(descriptor) && descriptor.get && (key === "key" || key === "ref"))
      return !this.session.host.isProxy(descriptor.get) && ownValue(descriptor.get, "isReactWarning") === true;
    return isPrototype ? key === "constructor" : kind === "arguments" || kind === "regexp";
  }

  private prototype(tracked: Tracked, changes: Change[]): void {
    const prototype = getPrototypeOf(tracked.object);
    if (prototype === tracked.prototype) return;
    const isFirst = tracked.prototype === EMPTY;
    tracked.prototype = prototype;
    if (isFirst && isImplied(prototype)) return;
    push(changes, { kind: "link", name: "[[Prototype]]", value: this.heap.value(prototype) });
  }
}
