// Reports each error once, at the most exact place that is known, and takes the rewriting out of its message.
import { HOOKS, type Role } from "../plan.ts";
import { EMPTY, type Pending, type Scope, type Target } from "./model.ts";
import { afterNative } from "./natives.ts";
import type { MemberSite } from "./member-site.ts";
import type { NameSite } from "./name-site.ts";
import {
  attempt,
  defineHidden,
  exec,
  getterOf,
  indexOf,
  isObject,
  ownValue,
  pop,
  replaceAll,
  SafeWeakMap,
  slice,
  text,
} from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";
import { unweave } from "./unweave.ts";

/** How V8 ends its quotation of a call. */
const CALLED = "(...)";

/** A hook as V8 and SpiderMonkey print it, which is without its arguments. */
const HOOK = new RegExp(String.raw`${HOOKS.replace("$", "\\$")}\[(\d+)\]\.\w+(?:\(\.\.\.\)|(?![\w(]))`);
/** SpiderMonkey escapes the name when a built-in quotes its argument. */
const ESCAPED_HOOKS = HOOKS.replace("·", "\\xB7");
/** JavaScriptCore takes code that ends in a hook for a call, though `item of list` is none. */
const NO_CALL = / is not a function\. \(In '([^]*[^)])', '[^]*' is (.*)\)$/;
const NOT_ITERABLE = /^ is not a function or its return value is not (async )?iterable/;

const { reject } = Promise;

let overflowMessage: unknown;
/** What this engine says of a full stack, learnt by filling it. */
function messageOfOverflow(): unknown {
  const descend = (): number => descend() + 1;
  try {
    overflowMessage ??= descend();
  } catch (error) {
    overflowMessage = ownValue(error as object, "message");
  }
  return overflowMessage;
}

/** A DOMException keeps both behind getters, which are known not to be the program's. */
const domName = getterOf<string>(DOMException.prototype, "name");
const domMessage = getterOf<string>(DOMException.prototype, "message");

export class Errors {
  /** A name that is being read, and its scope. If it is still set when an error is seen, the engine refused it. */
  seeking: NameSite | undefined = undefined;
  seekingIn: Scope | null = null;
  /** A property of `null` or `undefined` that is about to be used, or a constant that is about to be assigned. */
  doomed: Site | undefined = undefined;
  /** The error that is on its way up the stack, and where it was thrown. */
  current: unknown = EMPTY;
  site: Site | undefined = undefined;
  /** For an error that the engine threw because it refused a name: that name. */
  readonly refusedNames = new SafeWeakMap<string>();

  /** Where each object was last thrown, or given as the reason for a rejection. */
  private readonly origins = new SafeWeakMap<Site>();
  /** The same for the latest reason that is no object. */
  private lastReason: { value: unknown; site: Site } | undefined = undefined;

  constructor(private readonly session: Session) {}

  forget(): void {
    this.seeking = this.doomed = undefined;
  }

  /** A message or stack with the program's own expressions in place of the hooks around them. */
  restore(message: string): string {
    for (let match; (match = exec(HOOK, message));) {
      let quoted = this.session.sites[+match[1]!]?.plan.quoted ?? "(intermediate value)";
      let rest = slice(message, match.index + match[0].length);
      const failure = exec(NOT_ITERABLE, rest);
      if (failure && slice(quoted, -CALLED.length) === CALLED) quoted = slice(quoted, 0, -CALLED.length);
      else if (failure) rest = ` is not ${failure[1] ?? ""}iterable${slice(rest, failure[0].length)}`;
      message = slice(message, 0, match.index) + quoted + rest;
    }
    return unweave(this.session.modules, message);
  }

  /** An error has reached code in `scope`. */
  arrive(scope: Scope, error: unknown): void {
    const { session } = this;
    const { frame } = scope;
    const pausedAt = frame.pausedAt;
    this.mend(error, pausedAt ? undefined : this.place);
    if (frame.job) frame.job.error = error;
    if (pausedAt) session.resume(frame, EMPTY);
    const call = frame.calls.length > 0 ? frame.calls[frame.calls.length - 1] : undefined;
    const isCalled = !!call && call.count === call.written && !pausedAt && !this.seeking && !this.doomed;
    if (isCalled && !call.wasEntered) session.host.mend?.(error, call);
    if (isCalled && !call.wasEntered && typeof call.callee === "function")
      afterNative(session, call.site, "method", undefined, call.receiver, call.args, false);
    if (pausedAt || this.current === EMPTY || !(error === this.current || error !== error)) {
      this.seeking?.missed(this.seekingIn);
      if (this.seeking && isObject(error)) this.refusedNames.set(error, this.seeking.name!);
      if (!pausedAt && !isCalled && !this.seeking && !this.doomed) this.explainWrite(frame.targets, error);
      const callee = isCalled && typeof call.callee !== "function" ? call.callee : EMPTY;
      this.raise(
        pausedAt ?? this.seeking ?? this.doomed ?? (isCalled ? call.site : (session.top ?? scope).frame.site),
        error,
        callee,
      );
    }
    while (frame.calls.length > 0) pop(frame.calls);
    frame.targets.length = 0;
    frame.operands.length = 0;
    this.forget();
  }

  private explainWrite(targets: Target[], error: unknown): void {
    const { heap, host } = this.session;
    if (targets.length === 0 || !isObject(error) || host.isProxy(error)) return;
    const target = targets[targets.length - 1]!;
    if (heap.kinds.typeOf(error) === "TypeError") (target.site as MemberSite).explainRefusal(target);
  }

  raise(site: Site, error: unknown, callee: unknown = EMPTY): void {
    this.write(site, error, callee);
    this.remember(error, site);
    this.current = error;
    this.site = site;
  }

  /** A call of unrecorded code has ended. The engine's functions that settle a promise have no name. */
  handed({ callee, args, site }: Pending): void {
    if (args.length !== 1 || typeof callee !== "function") return;
    if (callee === reject || (site.name === undefined && !this.session.heap.kinds.nameOf(callee)))
      this.remember(args[0], site);
  }

  private remember(reason: unknown, site: Site): void {
    if (isObject(reason)) this.origins.set(reason, site);
    else this.lastReason = { value: reason, site };
  }

  /** Node puts a reason that is no error into the message of an error of its own. */
  private originOf(error: unknown): Site | undefined {
    const known = isObject(error) ? this.origins.get(error) : undefined;
    const last = this.lastReason;
    if (known || !last) return known;
    const message = isObject(error) && !this.session.host.isProxy(error) ? ownValue(error, "message") : undefined;
    const isQuoted = typeof message === "string" && indexOf(message, `reason "${text(last.value)}"`) >= 0;
    return isQuoted || error === last.value ? last.site : undefined;
  }

  private write(site: Site, error: unknown, callee: unknown, role?: Role): void {
    const { heap, writer } = this.session;
    const value = heap.value(error);
    const isError = heap.peek(error)?.kind === "error";
    const name = isError ? (attempt(domName, error as object) ?? heap.kinds.data(error as object, "name")) : undefined;
    const message = isError
      ? (attempt(domMessage, error as object) ?? heap.kinds.data(error as object, "message"))
      : undefined;
    const own = typeof name === "string" && name !== "Error" ? name : undefined;
    const mayBeOverflow = !role && site.role !== "throw" && (name === "RangeError" || name === "InternalError");
    writer.write({
      op: "raise",
      site:
        mayBeOverflow && message === messageOfOverflow()
          ? site.defineAs("overflow")
          : role
            ? site.defineAs(role)
            : site.id,
      type: own ?? (isObject(error) && !this.session.host.isProxy(error) ? heap.kinds.typeOf(error) : typeof error),
      message: typeof message === "string" ? message : undefined,
      value,
      callee: callee === EMPTY ? undefined : heap.value(callee),
    });
  }

  /** Nothing caught the error, so the program ends. */
  uncaught(error: unknown, isRejection: boolean): void {
    const { session } = this;
    this.mend(error, this.place);
    if (session.top) this.arrive(session.top, error);
    else if (session.site && error !== this.current && !session.outside)
      this.write(this.originOf(error) ?? session.site, error, EMPTY, isRejection ? "rejection" : "library");
    session.clearStack();
  }

  /** The most exact place that is known of the running code. */
  get place(): Site | undefined {
    const { top } = this.session;
    return top && (this.seeking ?? this.doomed ?? top.frame.place);
  }

  /** An error is about to get its node. Only one whose class fields are being set is known to have been made here. */
  meet(error: object): void {
    const { top, host } = this.session;
    const isBeingMade = top?.code.plan.flavour === "initializer";
    if (host.meet) this.mend(error, isBeingMade ? top.below?.frame.place : undefined);
  }

  /** Takes the rewriting out of an error. `place` is where it was made, if that is known. */
  mend(error: unknown, place: Site | undefined): void {
    const { host } = this.session;
    if (!isObject(error) || host.isProxy(error)) return;
    this.mendMessage(error);
    host.meet?.(error, place);
  }

  /** The stack is left alone unless it needs mending, since reading it is what makes V8 write it. */
  private mendMessage(error: object): void {
    const { kinds } = this.session.heap;
    const isOfHost = kinds.typeOf(error) === "DOMException" && kinds.familyOf(error).kind === "error";
    const raw = isOfHost ? attempt((self) => (self as Error).message, error) : ownValue(error, "message");
    if (typeof raw !== "string") return;
    const message = replaceAll(raw, ESCAPED_HOOKS, HOOKS);
    if (indexOf(message, HOOKS) < 0) return;
    const restored = this.restore(message);
    const noCall = exec(NO_CALL, restored);
    defineHidden(error, "message", noCall ? `${noCall[2]} is not a function (near '...${noCall[1]}...')` : restored);
    if (this.session.host.meet) return;
    const { stack } = error as Error;
    if (typeof stack === "string") (error as Error).stack = this.restore(stack);
  }
}
