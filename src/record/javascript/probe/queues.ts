// Callbacks that wait for a timer or a promise. Each is wrapped, so that when it runs the probe knows what queued it.
import { Ledger } from "./ledger.ts";
import { EMPTY, type Pending, type Queued } from "./model.ts";
import { declarePure } from "./natives.ts";
import { COMBINATORS, PromiseCalls } from "./promise-calls.ts";
import { Job, NativePromise, type Outcome, Promises } from "./promises.ts";
import { apply, type Callable, each, global, isObject, max, ownValue, push, SafeMap, slice } from "./safe.ts";
import type { Session } from "./session.ts";
import { timerCallback } from "./timer-callback.ts";

/** A callback with no name goes by this much of its text. */
const MOST_TEXT = 80;

/** A built-in that has to do with waiting work. A `reaction` is `then` or its like, and a `static` is one of `Promise`. */
interface Role {
  kind: "timer" | "microtask" | "reaction" | "canceller" | "static" | "constructor";
  name: string;
}

export class Queues {
  readonly ledger: Ledger;
  readonly promises: Promises;
  readonly calls: PromiseCalls;
  private readonly roles = new SafeMap<unknown, Role>();
  private readonly timers = new SafeMap<unknown, Queued>();

  constructor(private readonly session: Session) {
    this.ledger = new Ledger(session);
    this.promises = new Promises(session, this.ledger);
    this.calls = new PromiseCalls(session, this.ledger, this.promises);
    for (const name of ["setTimeout", "setInterval", "setImmediate"]) this.add(global[name], name, "timer");
    for (const name of ["clearTimeout", "clearInterval", "clearImmediate"]) this.add(global[name], name, "canceller");
    for (const name of ["then", "catch", "finally"] as const) this.add(Promise.prototype[name], name, "reaction");
    for (const name of ["resolve", "reject", "withResolvers", ...COMBINATORS])
      this.add(ownValue(Promise, name), name, "static");
    this.add(global.queueMicrotask, "queueMicrotask");
    this.add(NativePromise, "Promise", "constructor");
  }

  add(builtin: unknown, name: string, kind: Role["kind"] = "microtask"): void {
    if (!builtin) return;
    this.roles.set(builtin, { kind, name });
    declarePure(builtin);
  }

  /** What to pass in place of an argument. */
  wrap(call: Pending, fn: Callable): Callable {
    const role = this.roles.get(call.callee);
    if (!role || role.kind === "canceller" || role.kind === "static") return fn;
    const { heap } = this.session;
    const { kind, name: by } = role;
    if (call.args.length > (by === "then" ? 2 : 1)) return fn;
    if (kind === "constructor")
      return call.site.role === "new" && !this.ledger.isCut ? this.calls.executor(call, fn) : fn;
    // `catch` and `finally` hand their callback to the promise's own `then`, which may be the program's.
    const then =
      kind === "reaction" && by !== "then" && isObject(call.receiver) && heap.kinds.data(call.receiver, "then");
    if (then && !this.roles.has(then)) return fn;
    const callback = heap.track(fn);
    const isRecorded = !!(callback.code ?? heap.peek(callback.target)?.code);
    const resolver = this.calls.resolvers.get(fn);
    const name = resolver?.name ?? (heap.kinds.nameOf(fn) || slice(callback.code?.plan.text ?? "", 0, MOST_TEXT));
    // V8 finds an error's `async` frames through a resolver that is given to `then`, but only through the real one.
    if (kind === "reaction" && resolver) {
      if (!resolver.shadow.isLocked) this.promises.doubt(resolver.shadow, this.ledger.step);
      resolver.shadow.isLocked = true;
      return resolver.native;
    }
    if (!isRecorded && (this.ledger.isCut || (kind === "reaction" && !name))) return fn;
    if (kind === "reaction") this.promises.expectWaiter(call.receiver);
    const isSecond = by === "catch" || call.args.length > 1;
    const outcome = kind !== "reaction" || by === "finally" ? undefined : isSecond ? "rejected" : "fulfilled";
    const queued: Queued = { callback, name, by, site: call.site, outcome, isRecorded, isHeld: false, job: undefined };
    const siblings = (call.queued ??= []);
    push(siblings, queued);
    const start = (args: unknown[]): number => this.start(queued, args);
    const end = (step: number, how: Outcome, result: unknown): void => this.end(queued, siblings, step, how, result);
    const wrapper = function (this: unknown, ...args: unknown[]): unknown {
      const step = start(args);
      let how: Outcome = "rejected";
      let result: unknown = EMPTY;
      try {
        // To catch a timer's error would move the place at which the engine says that it was thrown.
        if (kind !== "reaction") return apply(fn, this, args);
        try {
          result = apply(fn, this, args);
          how = "fulfilled";
          return result;
        } catch (error) {
          result = error;
          throw error;
        }
      } finally {
        end(step, how, result);
      }
    };
    return kind === "timer" && !this.session.host.isProxy(fn) ? timerCallback(fn, wrapper) : wrapper;
  }

  afterCall(call: Pending, result: unknown): void {
    if (call.promises) this.calls.returned(call, result);
    const role = this.roles.get(call.callee);
    if (!role) return;
    const { kind, name } = role;
    if (kind === "canceller") return this.cancel(call.args.length > 0 ? this.timers.get(call.args[0]) : undefined);
    each(call.queued ?? [], (queued) => {
      if (kind === "timer") this.timers.set(result, queued);
      if (!queued.isRecorded) return;
      queued.isHeld = true;
      queued.callback.holds++;
      this.session.writer.write({ op: "hold", node: queued.callback.node, by: name });
    });
    if (this.ledger.isCut || call.count < call.written) return;
    if (kind === "static") this.calls.afterStatic(name, call, result);
    else if (call.queued && kind === "reaction") this.react(call, call.queued, result);
    else if (call.queued) this.ledger.write(this.jobOf(call), kind === "timer" ? "timed" : "ready", this.ledger.step);
  }

  /** The two callbacks of one `then` are one job. */
  private jobOf({ queued: callbacks, site, args, spreadAt }: Pending): Job {
    const { by, name: first } = callbacks![0]!;
    const second = callbacks!.length > 1 ? callbacks![1]!.name : "";
    const name = first && second ? `${first} or ${second}` : callbacks!.length > 1 ? "" : first;
    const given = args.length > 1 ? args[1] : 0;
    const hasDelay =
      (by === "setTimeout" || by === "setInterval") && typeof given === "number" && spreadAt === Infinity;
    const delay = hasDelay ? `${given} ms` : undefined;
    const job = new Job(this.ledger.define({ kind: "callback", by, name: name || undefined, site: site.id, delay }));
    job.name = name || undefined;
    if (callbacks![0]!.isRecorded) job.node = callbacks![0]!.callback.node;
    each(callbacks!, (queued) => (queued.job = job));
    return job;
  }

  private react(call: Pending, callbacks: Queued[], result: unknown): void {
    const { promises } = this;
    const { step } = this.ledger;
    const { receiver, args, site, spreadAt } = call;
    const job = this.jobOf(call);
    job.onlyIf = callbacks.length === 1 ? callbacks[0]!.outcome : undefined;
    let functions = 0;
    each(args, (arg) => typeof arg === "function" && functions++);
    const promise = promises.of(receiver as object, step);
    if (promises.isPlain(receiver) && functions === callbacks.length && spreadAt === Infinity) {
      job.derived = promises.make(callbacks[0]!.by, site, step, undefined, job.name);
      job.derived.source = job;
      promises.bind(job.derived, result);
    }
    promises.wait(job, promise, step);
  }

  /** Returns the first step at which the callback has been called. */
  private start(queued: Queued, args: unknown[]): number {
    const { session } = this;
    session.clearStack();
    if (queued.isRecorded) session.due = queued;
    session.outside?.admit(queued.isRecorded);
    const step = session.steps + 1;
    if (queued.job) this.promises.start(queued.job, step, queued.outcome, args.length > 0 ? args[0] : undefined);
    return step;
  }

  private end({ job, by }: Queued, siblings: Queued[], first: number, outcome: Outcome, result: unknown): void {
    const step = max(first, this.session.steps);
    this.session.due = undefined;
    this.session.outside?.admit(false);
    if (by !== "setInterval") each(siblings, (queued) => this.release(queued));
    else if (job?.state === "started") this.ledger.write(job, "timed", step);
    if (!job?.derived) return;
    // What `finally` gives takes on the earlier outcome, in a way of its own.
    if (by === "finally" && outcome === "fulfilled") this.promises.doubt(job.derived, step);
    else this.promises.resolve(job.derived, outcome, result, step);
  }

  private cancel(timer: Queued | undefined): void {
    if (!timer) return;
    this.release(timer);
    const { job, by } = timer;
    const isDue = job?.state === "timed" || (job?.state === "started" && by === "setInterval");
    if (isDue) this.ledger.write(job, "cancelled", this.ledger.step);
  }

  private release(queued: Queued): void {
    const { callback, by, isHeld } = queued;
    queued.isHeld = false;
    if (isHeld && --callback.holds === 0)
      this.session.writer.write({ op: "hold", node: callback.node, by, released: true });
  }
}
