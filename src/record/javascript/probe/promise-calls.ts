// Follows what makes, settles and awaits promises: `Promise` and its methods, async functions and `await`.
import type { Ledger } from "./ledger.ts";
import { EMPTY, type Frame, type Pending } from "./model.ts";
import { Job, NativePromise, type Outcome, type Promises, type Shadow } from "./promises.ts";
import { apply, type Callable, defineHidden, each, isObject, ownValue, push, SafeWeakMap, uncurry } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";

export const COMBINATORS = ["all", "allSettled", "race", "any"];
/** Of the promises that a combinator is given, this many are listed. */
const MOST_INPUTS = 100;
const arrayMap = Array.prototype.map;
const bind = uncurry(Function.prototype.bind) as (fn: Callable, self: unknown) => Callable;

/** What a stand-in for a promise's `resolve` or `reject` stands for. */
export interface Resolver {
  shadow: Shadow;
  native: Callable;
  name: "resolve" | "reject";
}

export class PromiseCalls {
  readonly resolvers = new SafeWeakMap<Resolver>();

  constructor(
    private readonly session: Session,
    private readonly ledger: Ledger,
    private readonly promises: Promises,
  ) {}

  /** What to give `new Promise` in place of its executor. */
  executor(call: Pending, fn: Callable): Callable {
    const { ledger, promises } = this;
    const shadow = promises.make("new Promise", call.site, ledger.step);
    call.promises = [shadow];
    return (resolve, reject) => {
      try {
        return fn(this.standIn(shadow, resolve, "resolve"), this.standIn(shadow, reject, "reject"));
      } catch (error) {
        promises.resolve(shadow, "rejected", error, ledger.step);
        throw error;
      }
    };
  }

  /** A call has returned the promises that were made for it. */
  returned({ callee, promises: made }: Pending, result: unknown): void {
    if (callee !== arrayMap) return this.promises.bind(made![0]!, result);
    if (!isObject(result) || this.session.host.isProxy(result) || ownValue(result, "length") !== made!.length) return;
    each(made!, (shadow, index) => this.promises.bind(shadow, ownValue(result, index)));
  }

  /** A static method of `Promise` has returned. */
  afterStatic(name: string, { receiver, args, site, spreadAt }: Pending, result: unknown): void {
    const { ledger, promises } = this;
    const { step } = ledger;
    const first = args.length > 0 ? args[0] : undefined;
    if (receiver !== NativePromise || spreadAt !== Infinity || result === first) return;
    const isSimple = name === "resolve" || name === "reject";
    const shadow = promises.make(`Promise.${name}`, site, step, isSimple ? undefined : this.inputsOf(first));
    if (name === "withResolvers") {
      const made = result as Record<Resolver["name"] | "promise", unknown>;
      made.resolve = this.standIn(shadow, made.resolve, "resolve");
      made.reject = this.standIn(shadow, made.reject, "reject");
      return promises.bind(shadow, made.promise);
    }
    promises.bind(shadow, result);
    if (isSimple) promises.resolve(shadow, name === "resolve" ? "fulfilled" : "rejected", first, step);
    else promises.doubt(shadow, step);
  }

  /** A frame that is still on the stack is about to wait. `value` is `EMPTY` where the engine's is not seen. */
  pause(site: Site, frame: Frame, value: unknown): void {
    const { ledger, promises } = this;
    if (ledger.isCut) return;
    const { step } = ledger;
    this.promiseOf(frame);
    const job = new Job(ledger.define({ kind: "callback", by: "await", site: site.id }));
    job.node = frame.scope.node;
    frame.job = job;
    if (value !== EMPTY && !promises.mayBeThenable(value)) return ledger.write(job, "ready", step);
    const isFollowed = site.role === "await" && promises.isPlain(value);
    promises.expectWaiter(isFollowed ? value : undefined);
    promises.wait(job, isFollowed ? promises.of(value, step) : undefined, step);
  }

  resume(frame: Frame, value: unknown): void {
    const job = frame.job!;
    const outcome = job.error !== EMPTY ? "rejected" : value !== EMPTY ? "fulfilled" : undefined;
    frame.job = undefined;
    this.promises.start(job, this.session.steps, outcome, outcome === "rejected" ? job.error : value);
  }

  /** An async function that is still on the stack has ended. */
  finish(frame: Frame, outcome: Outcome, value: unknown): void {
    const shadow = this.promiseOf(frame);
    if (shadow) this.promises.resolve(shadow, outcome, value, this.session.steps);
  }

  /** Only if it is certain which object that promise will be: the result of the call, or an item of what `map` gives. */
  private promiseOf(frame: Frame): Shadow | undefined {
    if (frame.promise !== undefined) return frame.promise ?? undefined;
    frame.promise = null;
    const { code, below } = frame.scope;
    const calls = below?.frame.calls;
    const outer = calls?.length ? calls[calls.length - 1] : undefined;
    const isMapped =
      outer?.callee === arrayMap && outer.count > 0 && this.session.heap.peek(outer.args[0])?.code === code;
    const call = frame.origin ?? (isMapped ? outer : undefined);
    if (!call || call.callee === EMPTY || code.plan.isGenerator || this.ledger.isCut) return undefined;
    frame.promise = this.promises.make(`${code.plan.name}()`, call.site, this.ledger.step);
    push((call.promises ??= []), frame.promise);
    return frame.promise;
  }

  private inputsOf(list: unknown): number[] | undefined {
    const items = this.session.heap.peek(list)?.items;
    if (!items) return undefined;
    const numbers: number[] = [];
    each(items, (item, index) => {
      if (index < MOST_INPUTS && this.promises.isPlain(item))
        push(numbers, this.promises.of(item, this.ledger.step).number);
    });
    return numbers;
  }

  /** It is bound, so that it prints as native code, as the real one does. */
  private standIn(shadow: Shadow, resolver: unknown, name: Resolver["name"]): Callable {
    const native = resolver as Callable;
    const standIn = bind((value: unknown) => {
      this.promises.resolve(shadow, name === "resolve" ? "fulfilled" : "rejected", value, this.ledger.step);
      return apply(native, undefined, [value]);
    }, undefined);
    defineHidden(standIn, "name", "", false);
    this.resolvers.set(standIn, { shadow, native, name });
    return standIn;
  }
}
