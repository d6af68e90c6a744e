// `using` and `await using`, for one run of one block.
import { apply, type Callable, defineHidden, global, isObject, pop, push } from "../probe/safe.ts";

/** Makes the call of a resource's method in such a way that the probe sees it. */
export type Caller = (method: Callable, receiver: unknown) => unknown;

interface Resource {
  value: unknown;
  /** `await using x = null` has none, and still waits. */
  method: Callable | undefined;
  waits: boolean;
  /** It has only `Symbol.dispose`, whose result is never waited for. */
  isSynchronous: boolean;
  caller: Caller;
}

const plainly: Caller = (method, receiver) => apply(method, receiver, []);
const SUPPRESSED = "An error was suppressed during disposal";

/** A well-known symbol, or what compilers agree to use where the engine lacks it. */
export const knownSymbol = (name: string): symbol =>
  (Symbol as unknown as Record<string, symbol | undefined>)[name] ?? Symbol.for(`Symbol.${name}`);

/** Without these, a program could not name the method that `using` calls. */
export function provideDisposalSymbols(): void {
  for (const name of ["dispose", "asyncDispose"]) if (!(name in Symbol)) defineHidden(Symbol, name, knownSymbol(name));
}

function suppressing(error: unknown, suppressed: unknown): unknown {
  const Native = global.SuppressedError as (new (...args: unknown[]) => Error) | undefined;
  if (typeof Native === "function") return new Native(error, suppressed, SUPPRESSED);
  return Object.assign(new Error(SUPPRESSED), { name: "SuppressedError", error, suppressed });
}

export class Disposal {
  /** What the block must wait for, after `next` has said so. */
  awaited: unknown = undefined;
  private readonly resources: Resource[] = [];
  private hasFailed = false;
  private error: unknown = undefined;

  use<T>(waits: boolean, caller: Caller | undefined, value: T): T {
    const resource: Resource = { value, method: undefined, waits, isSynchronous: true, caller: caller ?? plainly };
    if (value !== null && value !== undefined) {
      if (!isObject(value)) throw new TypeError("Object expected");
      const methods = value as Record<symbol, Callable | undefined>;
      if (waits) resource.method = methods[knownSymbol("asyncDispose")];
      resource.isSynchronous = resource.method === undefined;
      if (resource.isSynchronous) resource.method = methods[knownSymbol("dispose")];
      if (typeof resource.method !== "function") throw new TypeError("Object not disposable");
    }
    push(this.resources, resource);
    return value;
  }

  fail(error: unknown): void {
    this.error = this.hasFailed ? suppressing(error, this.error) : error;
    this.hasFailed = true;
  }

  /** Disposes of resources, last first, and tells whether one has to be waited for. After the last, throws any error. */
  next(): boolean {
    for (let resource; (resource = pop(this.resources));) {
      try {
        const result = resource.method && resource.caller(resource.method, resource.value);
        this.awaited = resource.isSynchronous ? undefined : result;
        if (resource.waits) return true;
      } catch (error) {
        this.fail(error);
      }
    }
    if (this.hasFailed) throw this.error;
    return false;
  }
}
