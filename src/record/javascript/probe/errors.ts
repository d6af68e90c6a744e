// Reports each error once, at the most exact place that is known, and takes the rewriting out of its message.
import { HOOKS } from "../plan.ts";
import { EMPTY, type Scope } from "./model.ts";
import { afterNative } from "./natives.ts";
import type { NameSite } from "./name-site.ts";
import { defineHidden, exec, indexOf, isObject, ownValue, pop, slice } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";

const HOOK = new RegExp(String.raw`${HOOKS.replace("$", "\\$")}\[(\d+)\]\.\w+(\(\.\.\.\))?`);
const NOT_ITERABLE = /^ is not a function or its return value is not (async )?iterable/;

export class Errors {
  /** A name that is being read, and its scope. If it is still set when an error is seen, the engine refused it. */
  seeking: NameSite | undefined = undefined;
  seekingIn: Scope | null = null;
  /** A property of `null` or `undefined` that is about to be used. */
  doomed: Site | undefined = undefined;
  /** The error that is on its way up the stack, and where it was thrown. */
  current: unknown = EMPTY;
  site: Site | undefined = undefined;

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
      if (failure && slice(quoted, -5) === "(...)") quoted = slice(quoted, 0, -5);
      else if (failure) rest = ` is not ${failure[1] ?? ""}iterable${slice(rest, failure[0].length)}`;
      message = slice(message, 0, match.index) + quoted + rest;
    }
    return message;
  }

  /** An error has reached code in `scope`. */
  arrive(scope: Scope, error: unknown): void {
    const { session } = this;
    const { frame } = scope;
    this.mend(error);
    const pausedAt = frame.pausedAt;
    if (pausedAt) session.resume(frame, EMPTY);
    const call = frame.calls.length > 0 ? frame.calls[frame.calls.length - 1] : undefined;
    const isCalled = !!call && call.count === call.written && !pausedAt && !this.seeking && !this.doomed;
    if (isCalled && !call.wasEntered) session.host.mend?.(error, call);
    if (isCalled && !call.wasEntered && typeof call.callee === "function")
      afterNative(session, call.site, "method", undefined, call.receiver, call.args, false);
    if (pausedAt || this.current === EMPTY || !(error === this.current || error !== error)) {
      this.seeking?.missed(this.seekingIn);
      const callee = isCalled && typeof call.callee !== "function" ? call.callee : EMPTY;
      this.raise(
        pausedAt ?? this.seeking ?? this.doomed ?? (isCalled ? call.site : (session.top ?? scope).frame.site),
        error,
        callee,
      );
    }
    while (frame.calls.length > 0) pop(frame.calls);
    frame.targets.length = 0;
    this.forget();
  }

  raise(site: Site, error: unknown, callee: unknown = EMPTY): void {
    const { heap, writer } = this.session;
    const value = heap.value(error);
    const isError = heap.peek(error)?.kind === "error";
    const name = isError ? heap.kinds.data(error as object, "name") : undefined;
    const message = isError ? heap.kinds.data(error as object, "message") : undefined;
    const own = typeof name === "string" && name !== "Error" ? name : undefined;
    writer.write({
      op: "raise",
      site: site.id,
      type: own ?? (isObject(error) && !this.session.host.isProxy(error) ? heap.kinds.typeOf(error) : typeof error),
      message: typeof message === "string" ? message : undefined,
      value,
      callee: callee === EMPTY ? undefined : heap.value(callee),
    });
    this.current = error;
    this.site = site;
  }

  /** Nothing caught the error, so the program ends. */
  uncaught(error: unknown): void {
    const { session } = this;
    this.mend(error);
    if (session.top) this.arrive(session.top, error);
    session.clearStack();
  }

  /** The stack is left alone unless it needs mending, since reading it is what makes the engine write it. */
  mend(error: unknown): void {
    if (!isObject(error) || this.session.host.isProxy(error)) return;
    const message = ownValue(error, "message");
    if (typeof message !== "string" || indexOf(message, HOOKS) < 0) return;
    defineHidden(error, "message", this.restore(message));
    const { stack } = error as Error;
    if (typeof stack === "string") (error as Error).stack = this.restore(stack);
  }
}
