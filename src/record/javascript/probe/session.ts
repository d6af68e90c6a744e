// One recording: its sites, its stack and its steps. It uses nothing of Node or of a browser but what `Host` gives it.
import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import type { End } from "../../../trace/ops.ts";
import { RECORDING_LIMITS } from "../../../trace/limits.ts";
import { TraceWriter } from "../../../trace/writer.ts";
import { KEPT_OUTPUT, type LimitName, OUTPUT_CUT } from "../../limits.ts";
import { LIMIT_STATUS } from "../../recorder.ts";
import { Changes } from "./changes.ts";
import { Errors } from "./errors.ts";
import { Heap } from "./heap.ts";
import { type Code, EMPTY, Frame, type Host, type Module, type Pending, type Queued, Scope } from "./model.ts";
import { Outside } from "./outside.ts";
import { Queues } from "./queues.ts";
import { apply, each, global, ownKeys, SafeMap, slice } from "./safe.ts";
import type { Site } from "./site.ts";
import { Views } from "./views.ts";

/** The first steps are written out one by one, so that a program that hangs in a built-in or is killed keeps them. */
const EAGER_STEPS = 2000;
/** Later ones wait at most this many milliseconds, so that slow steps are not taken for one that never ends. */
const LONGEST_WAIT = 250;
const STEPS_PER_CLOCK_READING = 4;
const { now } = Date;
/** Passing these as arguments takes more stack than any hook does. */
const STACK_MARGIN = new Array<number>(16_000).fill(0);
/** A stack of up to this many calls is far from full. */
const SAFE_DEPTH = 64;
/** The margin has room for this many calls, so it need not be tried at each. */
const CALLS_PER_MARGIN = 8;
const idle = (): void => {};

export class Session {
  readonly writer: TraceWriter;
  readonly heap: Heap;
  readonly changes = new Changes(this);
  readonly errors = new Errors(this);
  private flushAt = 0;
  private printed = 0;
  readonly queues = new Queues(this);
  private readonly ledger = this.queues.ledger;
  readonly views = new Views(this);
  readonly sites: Site[] = [];
  readonly modules: Module[] = [];
  readonly outside: Outside | undefined;
  /** The globals that the runtime provides. */
  readonly builtins = new SafeMap<PropertyKey, true>();
  steps = 0;
  /** The running scope. */
  top: Scope | undefined = undefined;
  /** The site of the latest step. */
  site: Site | undefined = undefined;
  /** Set while the runtime calls a callback that the program queued, until it starts. */
  due: Queued | undefined = undefined;
  hasWatchers = false;
  private depth = 0;
  private bytes = 0;
  private eagerUntil = EAGER_STEPS;
  private stopped: End | undefined = undefined;

  constructor(readonly host: Host) {
    this.writer = new TraceWriter((chunk) => {
      this.bytes += chunk.length;
      if (!this.stopped) host.emit(chunk, this.steps);
    });
    this.writer.write({ op: "header", language: "javascript", engine: host.engine });
    this.heap = new Heap(this);
    this.outside = host.only?.length ? new Outside(this) : undefined;
    // The work that waits outside is unknown, and a part of the queues would pass for the whole.
    if (this.outside) this.ledger.isCut = true;
    each(ownKeys(global), (key) => this.builtins.set(key, true));
  }

  /** The scope of the main file, which also has the globals that the program makes. */
  get main(): Scope {
    return this.scopeOf(this.modules[0]!);
  }

  /** The head of a `for await` runs while its frame counts as paused, so the stack may be empty. */
  get frame(): Frame {
    return (this.top ?? this.main).frame;
  }

  /** The call that the running code has begun, if all its arguments have been evaluated. */
  get calling(): Pending | undefined {
    const calls = this.top?.frame.calls;
    const call = calls?.length ? calls[calls.length - 1] : undefined;
    return call && call.count === call.written ? call : undefined;
  }

  scopeOf(module: Module): Scope {
    if (module.scope) return module.scope;
    if (module !== this.modules[0]) this.scopeOf(this.modules[0]!);
    const code = module.codes[0]!;
    const node = this.writer.define({ op: "scope", block: code.id, name: code.plan.name });
    const scope = (module.scope = new Scope(node, code, undefined, this.steps));
    scope.frame = new Frame(scope, this.sites[module.firstSite]!);
    return scope;
  }

  /** The scope of a block, if it is a module. */
  moduleScopeOf(code: Code | undefined): Scope | undefined {
    for (let index = 0; index < this.modules.length; index++)
      if (this.modules[index]!.codes[0] === code) return this.scopeOf(this.modules[index]!);
    return undefined;
  }

  newScope(code: Code, parent: Scope): Scope {
    return new Scope(
      this.writer.define({ op: "scope", block: code.id, parent: parent.node }),
      code,
      parent,
      this.steps,
    );
  }

  /** Ends the last step. Call it before the record that starts the next. */
  advance(site: Site): void {
    if (this.stopped) throw this.stopped;
    if (this.site && (this.top || !this.outside)) {
      if (this.hasWatchers)
        for (let scope = this.top; scope; scope = scope.parent)
          if (scope.watchers) each(scope.watchers, (watch) => watch());
      this.changes.sweep(this.site);
    }
    if (this.steps >= this.host.maxSteps) this.stop("steps");
    if (this.bytes > RECORDING_LIMITS.bytes) this.stop("trace size");
    if (this.steps % STEPS_PER_CLOCK_READING === 0 && now() > this.flushAt) {
      this.writer.flush();
      this.flushAt = now() + LONGEST_WAIT;
    }
    this.steps++;
    if (this.ledger.isMarking) this.ledger.mark(this.steps);
    this.site = site;
    this.errors.forget();
  }

  step(site: Site, scope: Scope): void {
    this.advance(site);
    if (this.top !== scope) this.returnTo(scope, site);
    scope.frame.site = site;
    this.writer.step(site.id);
    if (this.steps <= this.eagerUntil) this.writer.flush();
  }

  /** Throws the engine's own error for a full stack now, rather than let it come in the middle of a hook. */
  reserveStack(): void {
    if (this.depth > SAFE_DEPTH && this.depth % CALLS_PER_MARGIN === 0) apply(idle, undefined, STACK_MARGIN);
  }

  push(scope: Scope): void {
    scope.below = this.top;
    scope.isRunning = true;
    if (scope === scope.frame.scope) this.depth++;
    this.top = scope;
    if (!scope.below) this.outside?.arrive(scope);
  }

  /** Takes a scope and all above it off the stack, once the record that does so has been written. */
  pop(scope: Scope): void {
    for (let above = this.top; above && above !== scope.below; above = above.below) {
      above.isRunning = false;
      if (above === above.frame.scope) this.depth--;
    }
    this.top = scope.below;
    // The program may now wait for a long time.
    if (this.top) return;
    this.outside?.depart(scope.frame);
    this.writer.flush();
  }

  enter(scope: Scope): void {
    this.writer.write({ op: "enter", scope: scope.node });
    this.push(scope);
  }

  leave(scope: Scope): void {
    this.writer.write({ op: "leave", scope: scope.node });
    this.pop(scope);
  }

  /** Makes `scope` the running one. Blocks are left without a hook, and so are pauses that end in an error. */
  returnTo(scope: Scope, site?: Site): void {
    if (scope.frame.pausedAt) {
      // The step that the caller has counted becomes the resumption, and it gets another.
      this.resume(scope.frame, EMPTY, site !== undefined);
      if (site) this.advance(site);
    }
    if (!scope.isRunning) return this.enter(scope);
    let above = this.top!;
    if (above === scope) return;
    while (above.below !== scope) above = above.below!;
    this.leave(above);
  }

  pause(site: Site, scope: Scope, value: unknown, how: JavaScriptKeyword<"yieldHow"> | undefined): void {
    const { frame } = scope;
    if (frame.pausedAt) return;
    this.returnTo(scope);
    const held = value === EMPTY ? undefined : this.heap.value(value);
    this.advance(site);
    this.writer.write({ op: "yield", site: site.id, scope: frame.scope.node, value: held, how });
    if (how === "await") this.queues.calls.pause(site, frame, value);
    frame.pausedAt = site;
    frame.pausedIn = scope;
    this.pop(frame.scope);
  }

  resume(frame: Frame, value: unknown, isCounted = false): void {
    const site = frame.pausedAt!;
    // The engine's stack is empty when an `await` ends. What is on ours is a module that failed.
    if (site.role === "await") this.clearStack();
    const held = value === EMPTY ? undefined : this.heap.value(value);
    const by = this.calling?.site.name;
    if (!isCounted) this.advance(site);
    this.writer.write({ op: "resume", site: site.id, scope: frame.scope.node, value: held, by });
    if (frame.job) this.queues.calls.resume(frame, value);
    const restore = (scope: Scope): void => {
      if (scope !== frame.scope) restore(scope.below!);
      this.push(scope);
    };
    restore(frame.pausedIn!);
    frame.pausedAt = frame.pausedIn = undefined;
  }

  /** Leaves whatever is above a frame's own scopes. */
  unwindTo(frame: Frame): void {
    let scope = this.top;
    while (scope && scope.frame !== frame) scope = scope.below;
    if (scope) this.returnTo(scope);
  }

  clearStack(): void {
    let bottom = this.top;
    while (bottom?.below) bottom = bottom.below;
    if (bottom) this.leave(bottom);
  }

  output(stream: "stdout" | "stderr", text: string): void {
    const room = KEPT_OUTPUT - this.printed;
    if (room >= 0) this.writer.write({ op: "output", stream, text: slice(text, 0, room) });
    if (room >= 0 && room < text.length) this.writer.write({ op: "output", stream: "stderr", text: OUTPUT_CUT });
    this.printed += text.length;
    if (this.printed > this.host.maxOutput) this.stop("output");
    if (!this.top || this.steps <= this.eagerUntil) this.writer.flush();
  }

  input(text: string): void {
    if (this.site) this.writer.write({ op: "input", site: (this.calling?.site ?? this.site).id, text });
  }

  /** The program is about to end. Any code that still runs is written out step by step. */
  finish(): void {
    if (this.site && this.outside && !this.top) this.outside.catchUp(this.site);
    else if (this.site && this.host.pace !== "unswept") this.changes.sweepAll(this.site);
    this.eagerUntil = Infinity;
    this.writer.flush();
  }

  get isOver(): boolean {
    return this.stopped !== undefined;
  }

  /** Ends the recording. From now on, the program cannot take a step. */
  close(end: End): void {
    if (this.stopped) return;
    this.finish();
    this.stopped = end;
    this.host.stop(end);
  }

  /** As `close`, from inside the program. */
  halt(end: End): never {
    this.close(end);
    throw end;
  }

  private stop(detail: LimitName): never {
    return this.halt({ op: "end", reason: "limit", status: LIMIT_STATUS, detail });
  }
}
