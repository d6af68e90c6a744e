// For `--only`: opens the gate to the hooks while a recorded call runs, and catches up with the rest of the program.
// No hook runs outside. So whenever the stack gets its first frame, what the trace knows is compared with the real
// thing, and what differs is recorded at a site of the role `outside`.
import { Gate } from "./gate.ts";
import { ALIAS, type Code, EMPTY, Frame, type Module, Scope, type Tracked } from "./model.ts";
import type { NameSite } from "./name-site.ts";
import { apply, each, exec, is, isObject, max, push, SafeMap, SafeWeakMap } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";

/** The slots that may be compared in all, beyond those that a call can reach, and what each call adds to that. */
const HEAD_START = 2_000_000;
const EARNED_BY_CALL = 50;
/** A recorded call has up to this many frames on the engine's stack. */
const FRAMES_FOR_CALL = 2;
const NativeError = Error;

export type Reader = () => unknown;

/** How the variables of a scope are read without its hooks. */
interface Window {
  names: string[];
  readers: Reader[];
  /** For a module: the sites of its first names, which it imports. */
  imports: NameSite[];
  home: Module | undefined;
  /** Its values so far were never in the trace, so they are no changes. */
  isUnseen: boolean;
  /** The last visit in which it was right. */
  visit: number;
}

export class Outside {
  /** What the call that is starting was given. */
  private given: unknown[] = [];
  /** How many times the stack has got its first frame. */
  private visit = 0;
  private credit = HEAD_START;
  private site = 0;
  private compared = new SafeMap<Tracked, true>();
  private readonly sites = new SafeMap<Site, number>();
  private readonly windows = new SafeWeakMap<Window>();
  private readonly closedOver: Scope[] = [];
  /** The program's own `Error.stackTraceLimit`, the last time that it was raised. */
  private frameLimit = 0;
  readonly gate = new Gate();

  constructor(private readonly session: Session) {
    Object.assign(session.sites, { relay: apply });
  }

  /** How many frames the program wants in a stack. */
  get mostFrames(): number {
    const limit = NativeError.stackTraceLimit;
    return limit === FRAMES_FOR_CALL * this.frameLimit ? this.frameLimit : max(limit, this.frameLimit) || Infinity;
  }

  /** Lets the next function that starts be recorded, or no longer. */
  admit(isOpen: boolean): void {
    this.gate.set(isOpen || this.session.top !== undefined);
  }

  expect(self: unknown, values: unknown[]): void {
    if (this.session.top) return;
    this.given = [self];
    each(values, (value) => push(this.given, value));
  }

  /** Follows the record that gives the stack its first frame. */
  arrive(scope: Scope): void {
    this.admit(true);
    if (typeof NativeError.stackTraceLimit === "number") {
      this.frameLimit = NativeError.stackTraceLimit;
      NativeError.stackTraceLimit = FRAMES_FOR_CALL * this.frameLimit;
    }
    this.catchUp(scope.frame.pausedAt ?? scope.frame.site, scope.frame.pausedIn ?? scope);
  }

  /** The stack is empty. A generator that the last frame has paused for starts at once, and belongs to it. */
  depart({ pausedAt, walking }: Frame): void {
    this.admit((pausedAt?.role === "delegate" || pausedAt?.role === "for-await") && walking?.origin !== undefined);
    if (NativeError.stackTraceLimit === FRAMES_FOR_CALL * this.frameLimit)
      NativeError.stackTraceLimit = this.frameLimit;
  }

  /** Without `innermost` the run has ended, and everything is compared. */
  catchUp(place: Site, innermost?: Scope): void {
    const { session, given } = this;
    this.visit++;
    this.given = [];
    this.compared = new SafeMap();
    if (!this.sites.has(place)) this.sites.set(place, place.defineAs("outside"));
    this.site = this.sites.get(place)!;
    each(session.modules, ({ scope }) => scope && this.refresh(scope));
    for (let scope = innermost; scope; scope = scope.parent) this.refresh(scope);
    this.compare(given);
    this.credit += EARNED_BY_CALL;
    if (innermost && this.credit <= 0) return;
    each(this.closedOver, (scope) => this.refresh(scope));
    each(session.heap.all, (tracked) => {
      this.credit -= this.compared.has(tracked) ? 1 : tracked.size;
      this.check(tracked);
    });
    this.credit -= this.closedOver.length;
  }

  /** A scope for a run of a block that was not recorded. A function that stands for its closures keeps it. */
  standIn(site: Site, parent: Scope): Scope {
    const { session } = this;
    const { writer } = session;
    const node = writer.define({ op: "scope", block: site.code.id, parent: parent.node, parentUnsure: true });
    const scope = new Scope(node, site.code, parent, session.steps);
    scope.frame = new Frame(scope, site);
    let user: Code | undefined;
    each(site.home.codes, (code) =>
      each(code.plan.captures, ({ block }) => block === site.plan.block && (user ??= code)),
    );
    const name = user!.plan.name;
    writer.define({ op: "object", shape: "function", type: "Function", name, block: user!.id, scope: scope.node });
    writer.write({ op: "enter", scope: scope.node });
    writer.write({ op: "leave", scope: scope.node });
    this.windowOn(scope).isUnseen = true;
    return scope;
  }

  /** A recorded call is about to use these variables of a scope around it. */
  use(scope: Scope, names: string[], readers: Reader[]): void {
    const window = this.windowOn(scope);
    const known = window.names.length;
    each(names, (name, index) => {
      for (let at = 0; at < known; at++) if (window.names[at] === name) return;
      push(window.names, name);
      push(window.readers, readers[index]!);
    });
    if (window.isUnseen) for (let at = known; at < window.names.length; at++) this.read(scope, window, at, true);
    if (!this.session.top || scope.isRunning) return;
    this.refresh(scope);
    if (window.isUnseen && window.names.length > known) this.compare(scope.values);
  }

  startModule(home: Module, names: string[], readers: Reader[], imports: NameSite[]): void {
    this.windows.set(this.session.scopeOf(home), { names, readers, imports, home, isUnseen: true, visit: -1 });
  }

  /** The variables that no reader was made for are only known from now on. */
  finishModule(home: Module, names: string[], values: unknown[]): void {
    const scope = this.session.scopeOf(home);
    const window = this.windows.get(scope)!;
    each(names, (name, index) => {
      push(window.names, name);
      push(window.readers, () => values[index]);
    });
    if (this.session.top) this.refresh(scope);
  }

  private windowOn(scope: Scope): Window {
    let window = this.windows.get(scope);
    if (window) return window;
    const visit = scope.isRunning ? this.visit : -1;
    window = { names: [], readers: [], imports: [], home: undefined, isUnseen: false, visit };
    this.windows.set(scope, window);
    push(this.closedOver, scope);
    return window;
  }

  /** Brings a scope's variables up to date, with all that they lead to. */
  private refresh(scope: Scope): void {
    const window = this.windows.get(scope);
    if (window?.visit === this.visit) return;
    if (window) {
      window.visit = this.visit;
      each(window.names, (_, index) => this.read(scope, window, index, window.isUnseen && window.home !== undefined));
      if (window.home) window.isUnseen = false;
    }
    this.compare(scope.values);
  }

  private read(scope: Scope, { names, readers, imports, home }: Window, index: number, isFirst: boolean): void {
    const { heap, writer, host } = this.session;
    const name = names[index]!;
    const slot = scope.code.slotOf(name);
    let value;
    try {
      value = readers[index]!();
    } catch {
      // Its declaration has yet to run.
      return;
    }
    if (scope.get(slot) === ALIAS || is(scope.get(slot), value)) return;
    const imported = index < imports.length ? imports[index] : undefined;
    const alias = imported?.liveAlias();
    if (alias) {
      scope.set(slot, ALIAS);
      return writer.write({ op: "fill", node: scope.node, changes: [{ kind: "field", name, value: alias }] });
    }
    const from = imported?.plan.module;
    const isLibrary = from !== undefined && !host.imported(home!, from) && !exec(/\.json$/, from);
    if (isLibrary && isObject(value) && !heap.peek(value)) heap.kinds.libraries.set(value, name);
    const isChange = !isFirst || scope.get(slot) !== EMPTY;
    scope.set(slot, value);
    const held = heap.value(value);
    if (isChange) writer.write({ op: "bind", site: this.site, scope: scope.node, value: held, name, how: "unseen" });
    else writer.write({ op: "fill", node: scope.node, changes: [{ kind: "field", name, value: held }] });
  }

  private compare(values: readonly unknown[]): void {
    const queue: Tracked[] = [];
    const add = (value: unknown): void => {
      const tracked = this.session.heap.peek(value);
      if (tracked && this.check(tracked)) push(queue, tracked);
    };
    each(values, add);
    for (let index = 0; index < queue.length; index++) {
      const { target, prototype, bound, fields, entries, items, kind } = queue[index]!;
      each([target, prototype], add);
      if (bound) each(bound, add);
      fields?.forEach(add);
      entries?.forEach((value, key) => each([key, value], add));
      if (items && kind !== "typed") each(items, add);
    }
  }

  /** Tells whether this is the first look at the object in this visit. */
  private check(tracked: Tracked): boolean {
    if (this.compared.has(tracked)) return false;
    this.compared.set(tracked, true);
    const { heap, writer } = this.session;
    const since = tracked.isDoubtful ? max(1, tracked.checked) : undefined;
    const changes = heap.diffs.whole(tracked);
    if (changes.length > 0)
      writer.write({ op: "mutate", site: this.site, node: tracked.node, how: "unseen", changes, since });
    return true;
  }
}
