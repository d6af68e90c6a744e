// The probe's private copies of built-ins. See trace/primordials.ts for the rules that all code in this folder keeps.
import { copyMethods, hasOwn, uncurry } from "../../../trace/primordials.ts";

export { charCodeAt, hasOwn, SafeMap, uncurry } from "../../../trace/primordials.ts";

export const { is, isExtensible, isFrozen } = Object;
export const { apply, ownKeys, getPrototypeOf } = Reflect;
export const { isArray } = Array;
export const { min, max } = Math;
export const global = globalThis as unknown as Record<PropertyKey, unknown>;
export const text = String;

export type Key = string | symbol;
export type Callable = (...args: unknown[]) => unknown;

export class SafeWeakMap<Item> extends WeakMap<object, Item> {
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- The default one would spread its arguments.
  constructor() {
    super();
  }
}
copyMethods(SafeWeakMap);

export const slice = uncurry<string, [number, number?], string>(String.prototype.slice);
export const indexOf = uncurry<string, [string, number?], number>(String.prototype.indexOf);
export const lastIndexOf = uncurry<string, [string], number>(String.prototype.lastIndexOf);
export const exec = uncurry<RegExp, [string], RegExpExecArray | null>(RegExp.prototype.exec);
export const pop = uncurry(Array.prototype.pop) as <T>(items: T[]) => T | undefined;
export const shift = uncurry(Array.prototype.shift) as <T>(items: T[]) => T | undefined;
export const copyWithin = uncurry(Array.prototype.copyWithin) as (
  items: unknown[],
  to: number,
  from: number,
  end: number,
) => void;
export const nativeSource = uncurry<unknown, [], string>(Function.prototype.toString);

export function push<T>(items: T[], item: T): void {
  items[items.length] = item;
}

export function each<T>(items: readonly T[], visit: (item: T, index: number) => void): void {
  for (let index = 0; index < items.length; index++) visit(items[index]!, index);
}

export function map<T, U>(items: readonly T[], convert: (item: T) => U): U[] {
  const converted: U[] = [];
  for (let index = 0; index < items.length; index++) converted[index] = convert(items[index]!);
  return converted;
}

export function replaceAll(whole: string, part: string, by: string): string {
  const at = indexOf(whole, part);
  return at < 0 ? whole : slice(whole, 0, at) + by + replaceAll(slice(whole, at + part.length), part, by);
}

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

const { getOwnPropertyDescriptor, defineProperty } = Reflect;

/** The getters that the compiler writes for exports. Each only reads a variable, so the probe may run it. */
let harmless: SafeWeakMap<true> | undefined;

export function markHarmless<T extends object>(getter: T): T {
  (harmless ??= new SafeWeakMap()).set(getter, true);
  return getter;
}

export const isHarmless = (getter: unknown): getter is Callable => harmless?.has(getter as object) === true;

/** Whether a property only shows a variable of a module. Never for a proxy. */
export function isExport(object: object, key: PropertyKey): boolean {
  const descriptor = harmless && getOwnPropertyDescriptor(object, key);
  return !!descriptor && !isData(descriptor) && isHarmless(descriptor.get);
}

/**
 * Never for a proxy. A module's export is given as a plain value. For a name in its dead zone, a module throws, and that
 * counts as absent.
 */
export function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  try {
    const descriptor = getOwnPropertyDescriptor(object, key);
    if (!harmless || !descriptor || isData(descriptor) || !isHarmless(descriptor.get)) return descriptor;
    return { value: descriptor.get(), writable: false, enumerable: descriptor.enumerable, configurable: false };
  } catch {
    return undefined;
  }
}

export const isData = (descriptor: PropertyDescriptor): boolean => hasOwn(descriptor, "value");

/** The value of an own data property. Never for a proxy. */
export function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = descriptorOf(object, key);
  return descriptor && isData(descriptor) ? descriptor.value : undefined;
}

/** Sets a property as built-ins are: writable, configurable and not enumerable. */
export function defineHidden(object: object, key: PropertyKey, value: unknown, writable = true): void {
  defineProperty(object, key, { __proto__: null, value, writable, configurable: true, enumerable: false } as object);
}

export function getterOf<T>(prototype: object, key: PropertyKey): (self: object) => T {
  return uncurry(getOwnPropertyDescriptor(prototype, key)!.get!) as (self: object) => T;
}

/** Calls a built-in that may refuse its receiver. */
export function attempt<T>(read: (self: object) => T, self: object): T | undefined {
  try {
    return read(self);
  } catch {
    return undefined;
  }
}
