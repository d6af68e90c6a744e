// Callbacks that wait for a timer or a promise. Each is wrapped, so that when it runs the probe knows what queued it.
import { EMPTY, type Pending, type Queued } from "./model.ts";
import { declarePure } from "./natives.ts";
import { apply, type Callable, each, global, isObject, push, SafeMap } from "./safe.ts";
import type { Session } from "./session.ts";

export class Queues {
  private readonly schedulers = new SafeMap<unknown, string>();
  private readonly cancellers = new SafeMap<unknown, true>();
  private readonly timers = new SafeMap<unknown, Queued>();

  constructor(private readonly session: Session) {
    for (const name of ["setTimeout", "setInterval", "setImmediate", "queueMicrotask"]) this.add(global[name], name);
    for (const name of ["then", "catch", "finally"] as const) this.add(Promise.prototype[name], name);
    for (const name of ["clearTimeout", "clearInterval", "clearImmediate"]) {
      this.cancellers.set(global[name] ?? EMPTY, true);
      declarePure(global[name]);
    }
  }

  add(scheduler: unknown, name: string): void {
    if (!scheduler) return;
    this.schedulers.set(scheduler, name);
    declarePure(scheduler);
  }

  /** What to pass in place of an argument. */
  wrap(call: Pending, fn: Callable): Callable {
    const { session } = this;
    const by = this.schedulers.get(call.callee);
    // `catch` and `finally` hand their callback to the promise's own `then`, which may be the program's.
    const then =
      (by === "catch" || by === "finally") && isObject(call.receiver) && session.heap.kinds.data(call.receiver, "then");
    if (then && !this.schedulers.has(then)) return fn;
    const callback = by && call.args.length <= (by === "then" ? 2 : 1) ? session.heap.track(fn) : undefined;
    if (!callback || !(callback.code ?? session.heap.peek(callback.target)?.code)) return fn;
    const queued: Queued = { callback, by: by!, site: call.site, isHeld: false };
    const siblings = (call.queued ??= []);
    push(siblings, queued);
    const release = (each: Queued): void => this.release(each);
    return function (this: unknown, ...args: unknown[]) {
      session.clearStack();
      session.due = queued;
      try {
        return apply(fn, this, args);
      } finally {
        session.due = undefined;
        if (by !== "setInterval") each(siblings, release);
      }
    };
  }

  afterCall({ queued, callee, args }: Pending, result: unknown): void {
    const timer = callee !== EMPTY && this.cancellers.has(callee) && args.length > 0 && this.timers.get(args[0]);
    if (timer) this.release(timer);
    if (!queued) return;
    each(queued, (each) => {
      each.isHeld = true;
      each.callback.holds++;
      this.session.writer.write({ op: "hold", node: each.callback.node, by: each.by });
      if (each.by[0] === "s") this.timers.set(result, each);
    });
  }

  private release(queued: Queued): void {
    const { callback, by, isHeld } = queued;
    queued.isHeld = false;
    if (isHeld && --callback.holds === 0)
      this.session.writer.write({ op: "hold", node: callback.node, by, released: true });
  }
}
