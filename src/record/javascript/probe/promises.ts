// What is known of each promise. No engine lets code look inside one, and a handler of the probe's would hide an unhandled
// rejection and cut an error's `async` frames. So a state is known in one of three ways, or else recorded as unknown:
//   seen     the probe sees a resolver called, or an async function or a callback end
//   passed   it takes on another's outcome, within a few microtasks, during which it is unknown
//   learnt   one of its waiters runs, and the ledger's markers tell when that was queued
import { Entry, type Ledger, nextMicrotask } from "./ledger.ts";
import { EMPTY } from "./model.ts";
import { each, getPrototypeOf, hasOwn, isData, isObject, max, ownValue, push, SafeWeakMap } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";

export const NativePromise = Promise;
const { prototype } = Promise;
const { then } = prototype;
/** An outcome passes from one promise to the next in at most this many microtasks. */
const PASSING = 2;

export type Outcome = "fulfilled" | "rejected";

/** The probe's copy of a promise. */
export class Shadow extends Entry {
  outcome: Outcome | undefined = undefined;
  value: unknown = EMPTY;
  /** A step by which it had settled. */
  settledAt = Infinity;
  /** The step from which it may have settled unseen, or 0 while `settledAt` or its being pending is certain. */
  doubtedAt = 0;
  /** Its resolvers have no more effect, or none that can be known. */
  isLocked = false;
  readonly waiters: Job[] = [];
  /** The promises that were resolved with this one. */
  readonly followers: Shadow[] = [];
  /** The callback whose result it gets. */
  source: Job | undefined = undefined;
}

/** A callback, or the rest of a paused function. */
export class Job extends Entry {
  name: string | undefined = undefined;
  promise: Shadow | undefined = undefined;
  /** The promise that `then` returned. */
  derived: Shadow | undefined = undefined;
  /** The one outcome for which it has a callback, if it has not one for both. */
  onlyIf: Outcome | undefined = undefined;
  /** The step from which it waits for a promise, or 0 if it does not. */
  since = 0;
  /** What its `await` threw. */
  error: unknown = EMPTY;
}

export class Promises {
  private readonly shadows = new SafeWeakMap<Shadow>();
  private waiting = 0;

  constructor(
    private readonly session: Session,
    private readonly ledger: Ledger,
  ) {}

  /** Whether the engine treats a value as a promise without running any of the program's code. */
  isPlain(value: unknown): value is object {
    if (!isObject(value) || this.session.host.isProxy(value) || getPrototypeOf(value) !== prototype) return false;
    if (hasOwn(value, "then") || hasOwn(value, "constructor")) return false;
    return ownValue(prototype, "then") === then && ownValue(prototype, "constructor") === NativePromise;
  }

  /** False only if the engine will certainly take it as it is. */
  mayBeThenable(value: unknown): boolean {
    const found = isObject(value) && this.session.heap.kinds.find(value, "then");
    if (!found) return false;
    return !found.descriptor || !isData(found.descriptor) || typeof found.descriptor.value === "function";
  }

  make(by: string, site: Site | undefined, step: number, on?: number[], name?: string): Shadow {
    const shadow = new Shadow(this.ledger.define({ kind: "promise", by, name, site: site?.id }));
    shadow.on = on;
    this.ledger.write(shadow, "pending", step);
    return shadow;
  }

  bind(shadow: Shadow, promise: unknown): void {
    if (!isObject(promise) || this.shadows.has(promise)) return;
    this.shadows.set(promise, shadow);
    const tracked = this.session.heap.peek(promise);
    if (tracked) this.ledger.identify(shadow, tracked.node);
  }

  /** A promise has got its node. */
  meet(promise: object, node: number): void {
    const shadow = this.shadows.get(promise);
    if (shadow) this.ledger.identify(shadow, node);
  }

  /** One that has no shadow yet was made by unrecorded code. */
  of(promise: object, step: number): Shadow {
    const known = this.shadows.get(promise);
    if (known) return known;
    const shadow = this.make("", undefined, step);
    this.bind(shadow, promise);
    this.doubt(shadow, step);
    return shadow;
  }

  /** Call it just before the engine does the same. */
  resolve(shadow: Shadow, outcome: Outcome, value: unknown, step: number): void {
    if (shadow.isLocked) return;
    shadow.isLocked = true;
    if (outcome === "rejected" || !this.mayBeThenable(value)) return this.settle(shadow, outcome, value, step);
    const inner = this.isPlain(value) ? this.of(value, step) : shadow;
    if (inner === shadow) return this.doubt(shadow, step);
    shadow.on = [inner.number];
    this.ledger.write(shadow, "pending", step);
    if (inner.outcome) void this.pass(inner, shadow);
    else push(inner.followers, shadow);
    if (inner.doubtedAt && !inner.outcome) this.doubt(shadow, step);
  }

  /** From now on it may settle unseen, and so may all that can take on its outcome. */
  doubt(first: Shadow, step: number): void {
    const shadows = [first];
    each(shadows, (shadow) => {
      if (shadow.doubtedAt || shadow.outcome) return;
      shadow.doubtedAt = step;
      this.ledger.write(shadow, "unknown", step);
      if (this.waiting > 0) this.ledger.startMarking(step);
      each(shadow.followers, (follower) => push(shadows, follower));
      each(shadow.waiters, ({ derived, onlyIf }) => derived && onlyIf && push(shadows, derived));
    });
  }

  /** Call it before the engine gets a waiter for this value. */
  expectWaiter(value: unknown): void {
    const shadow = isObject(value) ? this.shadows.get(value) : undefined;
    if (!shadow || shadow.doubtedAt) this.ledger.startMarking(this.ledger.step);
  }

  /** Without a promise, it waits for something that the probe cannot follow. */
  wait(job: Job, promise: Shadow | undefined, step: number): void {
    job.promise = promise;
    job.since = step;
    job.on = promise && [promise.number];
    this.waiting++;
    if (promise?.outcome) return this.wake(job, promise, step);
    this.ledger.write(job, "waiting", step);
    if (!promise) return;
    push(promise.waiters, job);
    if (promise.doubtedAt && job.derived && job.onlyIf) this.doubt(job.derived, step);
  }

  /** A job starts. If it waited for a promise, `outcome` and `value` are what it was given. */
  start(job: Job, step: number, outcome?: Outcome, value: unknown = EMPTY): void {
    const { promise, derived } = job;
    if (job.since && (!promise || promise.doubtedAt)) this.learn(job, step, outcome, value);
    this.end(job, "started", step);
    if (derived) this.confirm(derived);
  }

  private learn(job: Job, now: number, outcome: Outcome | undefined, value: unknown): void {
    const { ledger } = this;
    const { promise, since } = job;
    const isTimed = ledger.queuedIn >= since && ledger.queuedIn <= now;
    const step = isTimed ? ledger.queuedIn : now;
    // A job that was queued after it began to wait was queued by the settling itself.
    const isExact = isTimed && step > since;
    if (promise && outcome && isExact) this.confirm(promise);
    if (promise && outcome && (isExact || step < promise.settledAt)) this.settle(promise, outcome, value, step);
    else if (job.state === "waiting" || step < job.last!.step) ledger.write(job, "ready", step);
  }

  /** It was pending all the while that it was in doubt. */
  private confirm(shadow: Shadow): void {
    if (shadow.doubtedAt) this.ledger.write(shadow, "pending", shadow.doubtedAt);
    shadow.doubtedAt = 0;
  }

  private settle(first: Shadow, outcome: Outcome, value: unknown, step: number): void {
    const shadows = [first];
    each(shadows, (shadow) => {
      const isNews = !shadow.outcome;
      shadow.outcome = outcome;
      shadow.value = value;
      shadow.settledAt = step;
      this.ledger.write(shadow, outcome, step, value);
      each(shadow.waiters, (job) => job.since && this.wake(job, shadow, max(step, job.since)));
      if (isNews) each(shadow.followers, (follower) => void this.pass(shadow, follower));
      // If its own callback never ran, the outcome came from the promise before.
      const before = shadow.source?.state === "waiting" ? shadow.source.promise : undefined;
      if (before && !before.outcome) push(shadows, before);
    });
  }

  private wake(job: Job, promise: Shadow, step: number): void {
    if (!job.onlyIf || job.onlyIf === promise.outcome) return this.ledger.write(job, "ready", step);
    this.end(job, "cancelled", step);
    if (job.derived) void this.pass(promise, job.derived);
  }

  private end(job: Job, state: "started" | "cancelled", step: number): void {
    this.ledger.write(job, state, step);
    if (job.since && --this.waiting === 0) this.ledger.isMarking = false;
    job.since = 0;
  }

  /** Its first microtask is just ahead of the engine's, or straight behind it, and its last is behind them all. */
  private async pass(from: Shadow, to: Shadow): Promise<void> {
    if (this.ledger.isCut) return;
    this.ledger.startMarking(this.ledger.step);
    await nextMicrotask();
    this.doubt(to, this.ledger.step);
    for (let turn = 0; turn < PASSING; turn++) await nextMicrotask();
    if (!to.outcome) this.settle(to, from.outcome!, from.value, this.ledger.step);
  }
}
