// Tells what an object is from its prototypes and internal slots, so that no getter, trap or `toString` runs.
import type { ObjectNode } from "../../../trace/ops.ts";
import type { Host, Kind } from "./model.ts";
import type { Primitives } from "./plain.ts";
import {
  attempt,
  descriptorOf,
  getPrototypeOf,
  getterOf,
  global,
  hasOwn,
  isArray,
  isData,
  isObject,
  ownKeys,
  ownValue,
} from "./safe.ts";
import { SafeMap, SafeWeakMap, uncurry } from "./safe.ts";

/** A built-in iterator's prototype has at most `next`, `return`, `throw` and its tag. */
const MOST_ITERATOR_KEYS = 4;

const TypedArray = Object.getPrototypeOf(Uint8Array) as Uint8ArrayConstructor;
const generatorPrototype = (fn: object): object => (Object.getPrototypeOf(fn) as { prototype: object }).prototype;
export const GENERATORS = [generatorPrototype(function* () {}), generatorPrototype(async function* () {})];

export const mapSize = getterOf<number>(Map.prototype, "size");
export const setSize = getterOf<number>(Set.prototype, "size");
export const typedLength = getterOf<number>(TypedArray.prototype, "length");
const time = uncurry<object, [], number>(Date.prototype.getTime);
const isoText = uncurry<object, [], string>(Date.prototype.toISOString);
const regexpSource = getterOf<string>(RegExp.prototype, "source");
const FLAGS = Object.entries({
  d: "hasIndices",
  g: "global",
  i: "ignoreCase",
  m: "multiline",
  s: "dotAll",
  u: "unicode",
  v: "unicodeSets",
  y: "sticky",
})
  .filter(([, name]) => name in RegExp.prototype)
  .map(([letter, name]) => ({ letter, isSet: getterOf<boolean>(RegExp.prototype, name) }));

export interface Family {
  kind: Kind;
  base: string;
  /** Throws for an object that only inherits from the prototype. For a wrapper, it gives the primitive. */
  brand: ((self: object) => unknown) | undefined;
}

const FAMILIES = new SafeMap<object, Family>();
const family = (prototype: object, kind: Kind, base: string, brand?: (self: object) => unknown): unknown =>
  FAMILIES.set(prototype, { kind, base, brand });
const PLAIN: Family = { kind: "object", base: "Object", brand: undefined };
const ARRAY: Family = { kind: "array", base: "Array", brand: undefined };
const LIBRARY: Family = { kind: "library", base: "Object", brand: undefined };
const ELEMENT: Family = { kind: "element", base: "ReactElement", brand: undefined };
const ARGUMENTS: Family = { kind: "arguments", base: "Arguments", brand: undefined };
FAMILIES.set(Object.prototype, PLAIN).set(Array.prototype, PLAIN);
for (const fn of [() => {}, async () => {}, function* () {}, async function* () {}])
  FAMILIES.set(Object.getPrototypeOf(fn), PLAIN);
family(Map.prototype, "map", "Map", mapSize);
family(Set.prototype, "set", "Set", setSize);
family(WeakMap.prototype, "weak", "WeakMap");
family(WeakSet.prototype, "weak", "WeakSet");
family(Date.prototype, "date", "Date", time);
family(RegExp.prototype, "regexp", "RegExp", regexpSource);
family(Error.prototype, "error", "exception");
family(TypedArray.prototype, "typed", "TypedArray", typedLength);
family(Promise.prototype, "promise", "Promise");
for (const prototype of GENERATORS) family(prototype, "generator", "Generator");
for (const { prototype, name } of [Number, String, Boolean, Symbol, BigInt])
  family(prototype, "boxed", name, uncurry(prototype.valueOf as (this: object) => unknown));

/** Prototypes that an object's type already implies. */
export const isImplied = (prototype: unknown): boolean => FAMILIES.has(prototype as object);

export const SHAPES: Record<Kind, ObjectNode["shape"]> = {
  object: "instance",
  element: "instance",
  error: "instance",
  array: "sequence",
  typed: "sequence",
  arguments: "sequence",
  map: "mapping",
  weak: "mapping",
  set: "set",
  function: "function",
  generator: "generator",
  date: "opaque",
  regexp: "opaque",
  boxed: "opaque",
  promise: "opaque",
  proxy: "opaque",
  library: "opaque",
} as const;

/** A property as found along the prototypes. Without a `descriptor`, the `holder` is a proxy. */
export interface Found {
  holder: object;
  descriptor: PropertyDescriptor | undefined;
}

export class Kinds {
  /** The names of objects that belong to the runtime or a library. */
  readonly libraries = new SafeWeakMap<string>();
  readonly argumentLists = new SafeWeakMap<true>();

  constructor(
    private readonly host: Host,
    private readonly primitives: Primitives,
    private readonly isRecorded: (fn: object) => boolean,
  ) {
    this.libraries.set(global, "globalThis");
    for (const name of Object.getOwnPropertyNames(global)) {
      const value = ownValue(global, name);
      if (isObject(value) && !this.libraries.has(value)) this.libraries.set(value, name);
    }
  }

  find(start: object, key: PropertyKey): Found | undefined {
    for (let holder: object | null = start; holder; holder = getPrototypeOf(holder)) {
      if (this.host.isProxy(holder)) return { holder, descriptor: undefined };
      const descriptor = descriptorOf(holder, key);
      if (descriptor) return { holder, descriptor };
    }
    return undefined;
  }

  /** The value of a data property, own or inherited. */
  data(start: object, key: PropertyKey): unknown {
    const descriptor = this.find(start, key)?.descriptor;
    return descriptor && isData(descriptor) ? descriptor.value : undefined;
  }

  nameOf(fn: object): string {
    const name = this.host.isProxy(fn) ? "" : ownValue(fn, "name");
    return typeof name === "string" ? name : "";
  }

  /** The function whose `prototype` this is. */
  ownerOf(prototype: object): object | undefined {
    const owner = this.host.isProxy(prototype) ? undefined : ownValue(prototype, "constructor");
    return typeof owner === "function" && !this.host.isProxy(owner) && ownValue(owner, "prototype") === prototype
      ? owner
      : undefined;
  }

  /** The name of the nearest constructor, as `util.inspect` finds it. */
  typeOf(object: object): string {
    for (let each = getPrototypeOf(object); each && !this.host.isProxy(each); each = getPrototypeOf(each)) {
      const owner = ownValue(each, "constructor");
      const name = typeof owner === "function" ? this.nameOf(owner) : "";
      if (name) return name;
    }
    return "Object";
  }

  familyOf(object: object): Family {
    if (this.libraries.has(object)) return LIBRARY;
    if (isArray(object)) return this.ownerOf(object) ? LIBRARY : ARRAY;
    if (this.argumentLists.has(object)) return ARGUMENTS;
    const first = getPrototypeOf(object);
    const owner = this.ownerOf(object);
    if (owner) return this.isRecorded(owner) ? PLAIN : LIBRARY;
    if (hasOwn(object, "$$typeof") && hasOwn(object, "props") && typeof ownValue(object, "$$typeof") === "symbol")
      return ELEMENT;
    if (!first) return ownValue(object, TAG) === "Module" ? LIBRARY : PLAIN;
    let found = PLAIN;
    for (let each: object | null = first; each && !this.host.isProxy(each); each = getPrototypeOf(each)) {
      if (!FAMILIES.has(each)) continue;
      found = FAMILIES.get(each)!;
      break;
    }
    if (found.brand && attempt(found.brand, object) === undefined) return PLAIN;
    return found === PLAIN && !isImplied(first) && this.isLibraryPrototype(first) ? LIBRARY : found;
  }

  /** What is worth saying of an object beyond its properties. */
  summaryOf(object: object, kind: Kind): string | undefined {
    if (kind === "date") return attempt(isoText, object) ?? "Invalid Date";
    if (kind === "boxed") return this.primitives.value(this.familyOf(object).brand?.(object)).text;
    if (kind === "regexp") {
      let flags = "";
      for (let index = 0; index < FLAGS.length; index++) if (FLAGS[index]!.isSet(object)) flags += FLAGS[index]!.letter;
      return `/${regexpSource(object)}/${flags}`;
    }
    if (kind !== "error") return undefined;
    const name = this.data(object, "name");
    const message = this.data(object, "message");
    const title = typeof name === "string" && name !== "Error" ? name : this.typeOf(object);
    return typeof message === "string" && message ? `${title}: ${message}` : title;
  }

  /** An iterator's prototype has a tag and no constructor. */
  private isLibraryPrototype(prototype: object): boolean {
    if (this.host.isProxy(prototype)) return false;
    const owner = this.ownerOf(prototype);
    if (owner) return !this.isRecorded(owner);
    const next = ownValue(prototype, "next");
    return typeof next === "function" && !this.isRecorded(next) && ownKeys(prototype).length <= MOST_ITERATOR_KEYS;
  }
}

export const TAG = Symbol.toStringTag;
