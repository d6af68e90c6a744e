import { checkSpent, iteratorOf } from "./iterators.ts";
import { EMPTY, type Frame, type Scope, type Walk } from "./model.ts";
import { push } from "./safe.ts";
import { Site } from "./site.ts";

function walkOf(frame: Frame, site: Site): Walk {
  const walks = (frame.walks ??= []);
  for (let index = 0; index < walks.length; index++) if (walks[index]!.site === site) return walks[index]!;
  push(walks, { site, walked: undefined, turns: 0, isBroken: false });
  return walks[walks.length - 1]!;
}

/** The hooks of statements, pauses and errors. */
export class FlowSite extends Site {
  step(scope: Scope): void {
    this.session.step(this, scope);
  }

  /** The other arguments are hooks that had to run after the first was evaluated. */
  first<T>(value: T): T {
    return value;
  }

  result<T>({ frame }: Scope, value?: T): T | undefined {
    frame.result = value;
    frame.resultSite = this;
    return value;
  }

  /** An async generator waits for what it returns. */
  lastResult<T>(scope: Scope, value: T): T {
    this.result(scope, value);
    if (scope.frame.scope.code.plan.isAsync) this.session.pause(this, scope, value, "await");
    return value;
  }

  pause<T>(scope: Scope, value?: T): T | undefined {
    const { role } = this;
    if (role === "delegate") scope.frame.walking = this.session.heap.peek(value);
    this.session.pause(this, scope, value, role === "await" || role === "delegate" ? role : undefined);
    return value;
  }

  resume<T>({ frame }: Scope, value: T): T {
    if (frame.pausedAt) this.session.resume(frame, value);
    return value;
  }

  walk<T>(scope: Scope, value: T): T {
    scope.frame.walking = this.session.heap.peek(value);
    const walk = walkOf(scope.frame, this);
    const isForOf = this.plan.lastLine !== undefined;
    walk.walked = isForOf ? scope.frame.walking : undefined;
    walk.turns = 0;
    walk.isBroken = false;
    const iterator = isForOf && iteratorOf(this.session, value);
    if (iterator) checkSpent(this, iterator, this.plan.subject);
    if (this.role === "for-await") this.wait(scope);
    return value;
  }

  turn(scope: Scope): void {
    const walk = walkOf(scope.frame, this.session.sites[this.plan.next!]!);
    walk.turns++;
    walk.isBroken = false;
    this.session.step(this, scope);
  }

  broke({ frame }: Scope): void {
    walkOf(frame, this).isBroken = true;
  }

  /** The loop has run out, or a `break` has ended it. That closes a generator, but no other iterator. */
  walked({ frame }: Scope): void {
    const walk = walkOf(frame, this.session.sites[this.plan.next!]!);
    const iterator = iteratorOf(this.session, walk.walked?.object);
    if (iterator && (!walk.isBroken || iterator.kind === "generator")) iterator.spentAt ??= this;
    walk.walked = undefined;
    // After `for await` the frame counts as paused, so there is no step for this to belong to.
    if (!walk.isBroken && !frame.pausedAt) this.session.writer.write({ op: "exhausted", site: this.id });
  }

  /** `for await` waits before each turn, and once more as it ends. */
  wait(scope: Scope): void {
    this.session.pause(this, scope, EMPTY, "await");
  }

  thrown<T>(_scope: Scope, error: T): T {
    this.session.errors.raise(this, error);
    return error;
  }

  /** The engine is about to refuse an assignment to a constant. */
  refused<T>(value?: T): T | undefined {
    this.session.errors.doomed = this;
    return value;
  }

  /** An error is about to run a `finally` block. */
  passing(scope: Scope, error: unknown): unknown {
    this.session.errors.arrive(scope, error);
    return error;
  }

  caught(scope: Scope, error: unknown): unknown {
    const { session } = this;
    session.errors.arrive(scope, error);
    session.errors.current = EMPTY;
    session.step(this, scope);
    return error;
  }

  unseen<T>(value: T): T {
    const { heap, changes } = this.session;
    heap.value(value);
    this.note("unseen", [this.role]);
    changes.foreign();
    return value;
  }

  imports(): void {
    const { host, writer } = this.session;
    const module = this.plan.module!;
    const file = host.imported(this.home, module);
    const how = file && !file.hasFinished ? "cycle" : file?.isImported ? "cached" : "ran";
    writer.write({ op: "import", site: this.id, module, how, path: file?.path, own: file ? true : undefined });
    if (file) file.isImported = true;
  }
}
