import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import { EMPTY, Pending, type Scope, type Tracked } from "./model.ts";
import { afterNative, effectOf } from "./natives.ts";
import { apply, type Callable, each, global, isArray, isObject, min, ownValue, pop, push } from "./safe.ts";
import { Site } from "./site.ts";
import { checkCall } from "./traps.ts";

const NativeProxy = global.Proxy;

/** The hooks of a call, its callee and its arguments. */
export class CallSite extends Site {
  private isTried = false;

  /** `receiver` is given for `super.method()`. */
  begin(scope: Scope, receiver?: unknown): Pending {
    // A call that crashes or never returns most often does so the first time.
    if (!this.isTried) this.session.writer.flush();
    this.isTried = true;
    if (scope.frame.pausedAt) this.session.returnTo(scope);
    const call = new Pending(this, scope.frame, this.plan.sources!.length);
    call.receiver = receiver;
    call.hasReceiver = receiver !== undefined;
    push(scope.frame.calls, call);
    return call;
  }

  callee<T>(value: T): T {
    this.pending().callee = value;
    return value;
  }

  pass(value: unknown): unknown {
    const call = this.pending();
    const { heap, queues } = this.session;
    push(call.args, value);
    call.count++;
    // An object's first contents must be those from before the call.
    if (isObject(value)) heap.track(value);
    return typeof value === "function" ? queues.wrap(call, value as Callable) : value;
  }

  spread<T>(value: T): T {
    const call = this.pending();
    call.spreadAt = min(call.spreadAt, call.args.length);
    push(call.args, value);
    call.count++;
    return value;
  }

  done<T>(call: Pending, result: T): T {
    const { heap, queues, changes, errors } = this.session;
    const { callee, receiver, args } = call;
    // A callee can fail without a hook of its own to see it, and turn the error into a rejected promise.
    if (this.session.top?.frame !== call.frame) this.session.unwindTo(call.frame);
    if (this.session.host.meet && !call.wasEntered) errors.mend(result, this);
    pop(call.frame.calls);
    errors.forget();
    queues.afterCall(call, result);
    const effect = effectOf(callee);
    const code = heap.peek(effect === "call" || effect === "apply" ? receiver : callee)?.code;
    if (code?.plan.isGenerator && isObject(result)) heap.track(result).origin = call;
    if (code || call.count < call.written) return result;
    checkCall(this.session, call, result);
    if (call.wasEntered) return result;
    errors.handed(call);
    if (this.role === "eval") {
      this.note("unseen", ["eval"]);
      changes.foreign();
    } else if (this.role === "new" && (callee === NativeProxy || callee === global.Proxy))
      this.link(result, "target", args[0], "handler", args[1]);
    else if (effect === "bind")
      this.link(result, "function", receiver, "this", args.length > 0 ? args[0] : undefined).bound = args;
    else if (effect === "call" || effect === "apply") this.forwarded(call, effect === "apply");
    else if (callee !== EMPTY || call.hasReceiver || args.length > 0)
      afterNative(this.session, this, "method", callee, receiver, args, call.spreadAt === Infinity);
    if (call.remark) this.note(call.remark.topic, call.remark.details);
    return result;
  }

  /** Makes a call that the syntax implies, such as that of a decorator. Its arguments are written nowhere. */
  invoke(scope: Scope, callee: Callable, receiver: unknown, args: unknown[]): unknown {
    const call = this.begin(scope, receiver);
    call.callee = callee;
    call.count = call.written;
    call.spreadAt = 0;
    each(args, (arg) => push(call.args, arg));
    each(args, (arg) => isObject(arg) && this.session.heap.track(arg));
    return this.done(call, apply(callee, receiver, args));
  }

  /** A stand-in through which a helper makes such a call. */
  implied(scope: Scope, callee: unknown): unknown {
    if (typeof callee !== "function") return callee;
    return (...args: unknown[]) => this.invoke(scope, callee as Callable, undefined, args);
  }

  private pending(): Pending {
    const { calls } = this.session.frame;
    return calls[calls.length - 1]!;
  }

  /** `push.call(list, 4)` does what `list.push(4)` does. */
  private forwarded({ receiver, args, spreadAt }: Pending, isApplied: boolean): void {
    const list = isApplied && args.length > 1 ? args[1] : undefined;
    const isListed = isObject(list) && !this.session.host.isProxy(list) && isArray(list);
    const rest: unknown[] = [];
    if (isListed) for (let index = 0; index < list.length; index++) push(rest, ownValue(list, index));
    else for (let index = 1; index < args.length; index++) push(rest, args[index]);
    const isExact = spreadAt === Infinity && isListed === isApplied;
    afterNative(
      this.session,
      this,
      "call",
      spreadAt > 0 ? receiver : EMPTY,
      args.length > 0 ? args[0] : undefined,
      rest,
      isExact,
    );
  }

  /** What a proxy or a bound function stands for can only be seen as it is made. */
  private link(
    result: unknown,
    name: JavaScriptKeyword<"link">,
    target: unknown,
    otherName: JavaScriptKeyword<"link">,
    other: unknown,
  ): Tracked {
    const { heap } = this.session;
    const tracked = heap.track(result as object);
    tracked.target = target;
    heap.write(tracked, [
      { kind: "link", name, value: heap.value(target) },
      { kind: "link", name: otherName, value: heap.value(other) },
    ]);
    return tracked;
  }
}
