// Node prints a timer with its callback, so the wrapper that stands in for one must print as it does.
import { apply, type Callable, descriptorOf, each, getPrototypeOf, indexOf, nativeSource, ownKeys } from "./safe.ts";

const { defineProperty, setPrototypeOf } = Reflect;
const ASYNC_PROTOTYPE = getPrototypeOf(async () => {});

/** A function that calls `wrapper`, and has the kind, name and properties of `original`, which must be no proxy. */
export function timerCallback(original: Callable, wrapper: Callable): Callable {
  const prototype = getPrototypeOf(original);
  const isAsync = prototype === ASYNC_PROTOTYPE && indexOf(nativeSource(original), "async") === 0;
  // A timer ignores the result. An async function throws nothing, and its own promise stays unhandled.
  const likeness = isAsync
    ? async function (this: unknown, ...args: unknown[]) {
        apply(wrapper, this, args);
      }
    : function (this: unknown, ...args: unknown[]) {
        return apply(wrapper, this, args);
      };
  setPrototypeOf(likeness, prototype);
  each(ownKeys(original), (key) => {
    const descriptor = descriptorOf(original, key)!;
    setPrototypeOf(descriptor, null);
    defineProperty(likeness, key, descriptor);
  });
  return likeness;
}
