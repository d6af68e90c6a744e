// A JavaScript program is recorded in its own realm, where it can replace any built-in. Code that runs beside it uses
// these private copies, and no `for...of`, spread or array destructuring, which look up an iterator.
const { bind, call } = Function.prototype;

/** Turns a method into a function that takes its receiver first. */
export const uncurry = bind.bind(call) as <This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
) => (self: This, ...args: Args) => Result;

export const { hasOwn } = Object;
export const charCodeAt = uncurry<string, [number], number>(String.prototype.charCodeAt);

/** Gives a subclass its own copy of each method of its base. */
export function copyMethods(subclass: { prototype: object }): void {
  const methods = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(subclass.prototype));
  Object.defineProperties(subclass.prototype, methods);
}

export class SafeMap<Key, Item> extends Map<Key, Item> {
  // The default constructor would spread its arguments.
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor
  constructor() {
    super();
  }
}
copyMethods(SafeMap);
