import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import type { Change } from "../../../trace/ops.ts";
import { type Code, EMPTY, Frame, type Pending, type Scope, type Tracked } from "./model.ts";
import type { NameSite } from "./name-site.ts";
import { effectOf } from "./natives.ts";
import type { Reader } from "./outside.ts";
import { defineHidden, descriptorOf, each, exec, isData, isObject, map, ownKeys, ownValue, push } from "./safe.ts";
import { Site } from "./site.ts";

type Rule = JavaScriptKeyword<"rule">;

/** How a function came to run. */
interface Arrival {
  /** The program's own call of it. */
  call: Pending | undefined;
  callee: Tracked | undefined;
  /** The rule that chose `this`. */
  rule: Rule;
  by: string | undefined;
}

/** The hooks that make functions, and that start and end the scopes of modules, calls and blocks. */
export class ScopeSite extends Site {
  module(): Scope {
    return this.home.scope ?? this.session.scopeOf(this.home);
  }

  start(): void {
    const scope = this.module();
    if (!scope.isRunning) this.session.enter(scope);
  }

  finish(): void {
    const scope = this.module();
    this.session.returnTo(scope);
    this.session.leave(scope);
    this.home.hasFinished = true;
  }

  // With `--only`, code without hooks calls the next two, and a function's recorded body the two after them.

  startPlain(names: string[], readers: Reader[], imports: number[]): void {
    const sites = map(imports, (site) => this.session.sites[site] as NameSite);
    this.session.outside!.startModule(this.home, names, readers, sites);
  }

  finishPlain(names: string[], values: unknown[]): void {
    this.session.outside!.finishModule(this.home, names, values);
    this.home.hasFinished = true;
  }

  around(parent: Scope): Scope {
    return this.session.outside!.standIn(this, parent);
  }

  uses(scope: Scope, names: string[], readers: Reader[]): void {
    this.session.outside!.use(scope, names, readers);
  }

  enter(parent: Scope): Scope {
    const { session } = this;
    if (session.top !== parent) session.returnTo(parent);
    const scope = session.newScope(this.code, parent);
    scope.frame = parent.frame;
    session.enter(scope);
    return scope;
  }

  firstTurn(scope: Scope): Scope {
    return scope.isCopy ? scope : this.nextTurn(scope);
  }

  nextTurn(last: Scope): Scope {
    const scope = this.enter(last.parent!);
    scope.isCopy = true;
    each(this.plan.sites!, (number) => {
      const site = this.session.sites[number] as NameSite;
      site.write(scope, last.get(last.code.slotOf(site.name!)));
    });
    return scope;
  }

  made<T extends object>(scope: Scope, fn: T): T {
    const { heap } = this.session;
    if (!heap.peek(fn)) heap.fill(heap.made(fn, this.code, scope));
    return fn;
  }

  rename<T extends object>(fn: T, name: string): T {
    defineHidden(fn, "name", name, false);
    return fn;
  }

  methods<T extends object>(scope: Scope, object: T): T {
    const { heap } = this.session;
    each(this.newMethods(scope, object), (tracked) => heap.fill(tracked));
    return object;
  }

  /** A constructor, field or private method has no function to be found. A stand-in keeps alive what it uses. */
  madeClass<T extends object>(scope: Scope, made: T): T {
    const { heap, writer, sites } = this.session;
    const methods = this.newMethods(scope, made);
    each(this.newMethods(scope, ownValue(made, "prototype") as object), (method) => push(methods, method));
    const tracked = heap.made(made, this.code, scope);
    each(methods, (method) => heap.fill(method));
    heap.fill(tracked);
    const links: Change[] = [];
    each(
      map(this.plan.sites!, (site) => sites[site]!.code),
      ({ id, plan }) => {
        if (plan.captures.length === 0) return;
        const node = writer.define({
          op: "object",
          shape: "function",
          type: "Function",
          name: plan.name,
          block: id,
          scope: scope.node,
        });
        push(links, {
          kind: "link",
          name: `code on line ${plan.line}${links.length > 0 ? ` (${links.length + 1})` : ""}`,
          value: { kind: "reference", node },
        });
      },
    );
    heap.write(tracked, links);
    return made;
  }

  /** Runs before each default value, and starts the call if this is the first. */
  early(parent: Scope, self: unknown, newTarget: unknown, values: unknown[], name: string): Scope {
    const scope = this.call(parent, self, newTarget, values);
    scope.frame.isEarly = true;
    push((scope.frame.defaulted ??= []), name);
    return scope;
  }

  call(parent: Scope, self: unknown, newTarget: unknown, values: unknown[]): Scope {
    const { top, outside } = this.session;
    outside?.expect(self, values);
    const isStarted = top?.code === this.code && top.frame.isEarly && top.frame.calls.length === 0;
    const scope = isStarted ? top : this.open(parent, self, newTarget);
    scope.frame.isEarly = false;
    this.bindParameters(scope, values);
    return scope;
  }

  initialize(parent: Scope, self: unknown): Scope {
    const { session } = this;
    session.reserveStack();
    const scope = session.newScope(this.code, parent);
    scope.frame = new Frame(scope, this);
    session.enter(scope);
    this.bindThis(scope, self, "field");
    return scope;
  }

  fail(scope: Scope, error: unknown): unknown {
    this.session.errors.arrive(scope, error);
    scope.frame.hasFailed = true;
    return error;
  }

  leave(scope: Scope): void {
    const { session } = this;
    const { frame } = scope;
    if (frame.pausedAt) session.resume(frame, EMPTY);
    if (!scope.isRunning) return;
    if (this.role === "initializer") return session.leave(scope);
    const { hasFailed, result, resultSite } = frame;
    const { isAsync, isGenerator } = this.code.plan;
    const site = hasFailed || !resultSite ? frame.site : resultSite;
    const value = hasFailed || result === EMPTY ? undefined : session.heap.value(result);
    const isImplicit = resultSite && resultSite.plan.subject === undefined;
    const how = hasFailed
      ? isAsync
        ? "rejected"
        : "error"
      : isImplicit
        ? "implicit"
        : !resultSite && isGenerator
          ? "closed"
          : undefined;
    const outcome = hasFailed ? session.errors.current : result;
    if (hasFailed && isAsync) session.errors.current = EMPTY;
    session.advance(site);
    session.writer.write({ op: "return", site: site.id, scope: scope.node, value, how });
    if (isAsync) session.queues.calls.finish(frame, hasFailed ? "rejected" : "fulfilled", outcome);
    session.pop(scope);
    if (frame.generator && (hasFailed || how === "closed")) frame.generator.spentAt ??= session.frame.site;
  }

  private newMethods(scope: Scope, object: object): Tracked[] {
    const { heap } = this.session;
    const found: Tracked[] = [];
    const add = (fn: unknown): void => {
      const code = typeof fn === "function" && !heap.peek(fn) ? heap.codeOf(fn) : undefined;
      if (code?.plan.kind === "function") push(found, heap.made(fn as object, code, scope));
    };
    each(ownKeys(object), (key) => {
      const descriptor = descriptorOf(object, key)!;
      each(isData(descriptor) ? [descriptor.value] : [descriptor.get, descriptor.set], add);
    });
    return found;
  }

  private open(parent: Scope, self: unknown, newTarget: unknown): Scope {
    const { session } = this;
    session.reserveStack();
    const { due } = session;
    session.due = undefined;
    const generator = this.code.plan.isGenerator ? this.generator() : undefined;
    const { call, callee, rule, by } = this.arrival(generator?.origin ?? session.calling, self, newTarget);
    if (call) call.wasEntered = true;
    else if (rule === "callback") (generator?.origin ?? session.calling!).callbacks++;
    if (!session.top && !due) session.changes.foreign();
    session.advance(this);
    const scope = session.newScope(this.code, parent);
    const frame = (scope.frame = new Frame(scope, this));
    frame.origin = call;
    frame.generator = generator;
    frame.skipped = rule === "call" ? 1 : rule === "apply" || rule === "bind" ? Infinity : 0;
    session.writer.write({
      op: "call",
      site: this.id,
      scope: scope.node,
      function: (callee ?? (due?.callback.code === this.code ? due.callback : undefined))?.node,
      from: call?.site.id,
      by: due?.by ?? by,
      queued: due?.site.id,
    });
    session.push(scope);
    if (generator) {
      generator.origin = undefined;
      session.heap.write(generator, [{ kind: "link", name: "frame", value: { kind: "reference", node: scope.node } }]);
    }
    this.bindThis(scope, self, due ? (due.callback.target ? "bind" : "callback") : rule, call);
    return scope;
  }

  /** The generator whose body is starting, if the running code is visibly driving one of this function's. */
  private generator(): Tracked | undefined {
    const { heap, calling, top } = this.session;
    const tracked = calling ? heap.peek(calling.receiver) : top?.frame.walking;
    return tracked?.origin && heap.peek(tracked.origin.callee)?.code === this.code ? tracked : undefined;
  }

  private arrival(call: Pending | undefined, self: unknown, newTarget: unknown): Arrival {
    const { heap } = this.session;
    const { flavour, isGenerator } = this.code.plan;
    const indirect = (by: string | undefined, rule: Rule): Arrival => ({
      call: undefined,
      callee: undefined,
      rule,
      by,
    });
    if (flavour === "getter" || flavour === "setter") return indirect(flavour, "accessor");
    if (!call || call.wasEntered) return indirect(undefined, isObject(newTarget) ? "new" : "unknown");
    const effect = effectOf(call.callee);
    const isForwarded = effect === "call" || effect === "apply";
    const named = heap.peek(isForwarded ? call.receiver : call.callee);
    const callee = named?.target && named.kind === "library" ? heap.peek(named.target) : named;
    const isUnknown =
      call.callee === EMPTY &&
      !isGenerator &&
      (!call.hasReceiver || this.plan.next === undefined || self === call.receiver);
    if (!this.runs(callee?.code) && !isUnknown) {
      const by = callee?.code ? undefined : (call.site.name ?? this.writtenName(call));
      return indirect(by || undefined, isObject(newTarget) ? "new" : by ? "callback" : "unknown");
    }
    const plain = call.hasReceiver ? "method" : isUnknown && self !== undefined ? "unknown" : "plain";
    const rule = isObject(newTarget) ? "new" : callee !== named ? "bind" : isForwarded ? effect : plain;
    return { call, callee: callee?.code === this.code ? callee : undefined, rule, by: undefined };
  }

  /** A library's function may have another name than the one that it is called by, as `describe` has. */
  private writtenName({ callee, site }: Pending): string {
    const own = typeof callee === "function" ? this.session.heap.kinds.nameOf(callee) : "";
    const { subject = "" } = site.plan;
    return own && site.role === "call" && exec(/^[\w$]+$/, subject) ? subject : own;
  }

  /** Whether calling a function made from `code` starts this one. A class without a constructor runs its parent's. */
  private runs(code: Code | undefined): boolean {
    return code === this.code || (code?.plan.kind === "class" && this.code.plan.flavour === "constructor");
  }

  private bindThis(scope: Scope, self: unknown, rule: Rule, call?: Pending): void {
    if (this.plan.next === undefined) return;
    const source =
      rule === "method"
        ? call!.site.plan.subject
        : rule === "call" || rule === "apply"
          ? call!.site.plan.sources![0]
          : undefined;
    (this.session.sites[this.plan.next] as NameSite).write(
      scope,
      self,
      "self",
      source,
      rule === "new" && call?.site.role === "super" ? "inherited" : rule,
    );
  }

  private bindParameters(scope: Scope, values: unknown[]): void {
    const { frame } = scope;
    const { origin, skipped, defaulted } = frame;
    for (; frame.boundParameters < values.length; frame.boundParameters++) {
      const site = this.session.sites[this.plan.sites![frame.boundParameters]!] as NameSite;
      const { position, subject } = site.plan;
      let how: JavaScriptKeyword<"bindHow"> =
        position !== undefined ? "positional" : subject === "..." ? "rest" : "pattern";
      if (defaulted) each(defaulted, (name) => name === site.name && (how = "default"));
      const index = position === undefined ? Infinity : position + skipped;
      const isWritten = origin && index < origin.spreadAt && index < origin.written;
      if (how === "positional" && origin && index < origin.spreadAt && !isWritten && origin.spreadAt === Infinity) {
        // With `--only`, no hook sees a default value being taken.
        if (values[frame.boundParameters] === undefined) how = "missing";
        else if (this.session.outside && skipped !== Infinity) how = "default";
      }
      site.write(scope, values[frame.boundParameters], how, isWritten ? origin.site.plan.sources![index] : undefined);
    }
  }
}
