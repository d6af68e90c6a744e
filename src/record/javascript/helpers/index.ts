// What compiled syntax needs at run time. Rewritten code finds these beside the sites, as `$sw·.disposal()`. None of it
// is recorded, so it takes no steps and has no variables, and stacks leave its frames out.
import { apply, type Callable, each, push, SafeWeakMap } from "../probe/safe.ts";
import { Decoration, defineField } from "./decoration.ts";
import { Disposal } from "./disposal.ts";

/** The `key` of a JSX element, among its props. It holds a function, since a key is evaluated after all else. */
const KEY = Symbol();
const waitingFields = new SafeWeakMap<Callable[]>();

export const HELPERS = {
  disposal: (): Disposal => new Disposal(),
  decoration: (...args: ConstructorParameters<typeof Decoration>): Decoration => new Decoration(...args),
  defineField,
  KEY,

  /** Keeps a field's initializer until the constructor has set its parameter properties. */
  later(self: object, initialize: Callable): void {
    if (!waitingFields.has(self)) waitingFields.set(self, []);
    push(waitingFields.get(self)!, initialize);
  },

  now(self: object): void {
    const waiting = waitingFields.get(self) ?? [];
    waitingFields.delete(self);
    each(waiting, (initialize) => initialize());
  },

  /** Calls `jsx` or `jsxs` of the automatic runtime, or `jsxDEV` with the rest of its arguments in `more`. */
  element(make: Callable, more: unknown[] | undefined, type: unknown, props: { [KEY]?: Callable }): unknown {
    const key = props[KEY];
    const args = [type, props];
    if (key) Reflect.deleteProperty(props, KEY);
    if (key || more) push(args, key?.());
    if (more) each(more, (arg) => push(args, arg));
    return apply(make, undefined, args);
  },
};
