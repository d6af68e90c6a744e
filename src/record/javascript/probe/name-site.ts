import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import type { Plain, Value } from "../../../trace/values.ts";
import { consume } from "./iterators.ts";
import { ALIAS, EMPTY, type Module, type Scope } from "./model.ts";
import { LONG } from "./plain.ts";
import { descriptorOf, each, global, hasOwn, is, isData, isObject, max, ownKeys, push, slice } from "./safe.ts";
import type { Session } from "./session.ts";
import { Site } from "./site.ts";

/** How many modules an import is followed through. It ends the search where they export from each other in a circle. */
const MOST_REEXPORTS = 20;

/** How many of a module's exports are noted, for a name that is not among them. */
const MOST_EXPORTS = 500;

/** What a CommonJS module is given that is not the program's to look into. */
const isModuleTool = (name: string): boolean => name === "require" || name === "module";

/** Under which name the main scope has a property of the global object. Its own variable of that name is another. */
export function globalKey({ modules }: Session, name: string): string {
  const main = modules[0]!;
  return !main.isPage && main.codes[0]!.declares(name) ? `globalThis.${name}` : name;
}

/** The hooks of one occurrence of a variable. A scope of `null` stands for a name that the file does not declare. */
export class NameSite extends Site {
  private slot = -1;
  /** The last long string that was bound here. */
  private long: Plain | undefined = undefined;

  seek(scope: Scope | null): Scope | null {
    const { errors } = this.session;
    errors.seeking = this;
    errors.seekingIn = scope;
    return scope;
  }

  /** As `seek`, for a global that the program relies on without testing for it. */
  need(scope: null): Scope | null {
    const { session } = this;
    if (this.slot < 0 && !session.heap.kinds.find(global, this.name!)) {
      session.host.provide(this.name!);
      if (descriptorOf(global, this.name!)) session.builtins.set(this.name!, true);
    }
    return this.seek(scope);
  }

  read<T>(scope: Scope | null, value: T): T {
    const { session } = this;
    session.errors.seeking = undefined;
    if (!scope) this.readGlobal(value);
    else {
      const known = scope.get(this.slotIn(scope));
      if (!is(known, value) && known !== ALIAS)
        this.catchUp(scope, value, known === EMPTY ? session.steps : scope.since);
      session.writer.read(this.id, scope.node);
    }
    if (this.plan.use) consume(session, this, value, this.name);
    if (this.plan.isCallee) {
      const { calls } = session.frame;
      if (calls.length > 0) calls[calls.length - 1]!.callee = value;
    }
    return value;
  }

  /** The engine refused to read the name. */
  missed(scope: Scope | null): void {
    const { main, writer } = this.session;
    const home = scope ?? (this.home.isPage && main.code.declares(this.name!) ? main : undefined);
    writer.write({ op: "read", site: this.id, scope: home?.node, miss: home ? "unbound" : "nowhere" });
  }

  topThis<T>(value: T): T {
    this.session.writer.write({ op: "read", site: this.id, value: this.session.heap.value(value) });
    return value;
  }

  /** Reports a read of a global without reading it, as `typeof` and `+=` need. */
  tested<T>(result: T): T {
    const { session } = this;
    const { main } = session;
    const found = session.heap.kinds.find(global, this.name!);
    const known = main.get(this.globalSlot());
    if (found?.descriptor && isData(found.descriptor)) this.readGlobal(found.descriptor.value);
    else if (known !== EMPTY) this.readGlobal(known);
    else if (found || (this.role === "typeof" && result !== "undefined"))
      session.writer.write({ op: "read", site: this.id });
    else if (this.role === "typeof") this.missed(null);
    else return result;
    session.errors.seeking = undefined;
    return result;
  }

  bind<T>(scope: Scope, value?: T): T | undefined {
    const { session, role } = this;
    const old = scope.get(this.slotIn(scope));
    if (role === "logical" && is(old, value)) return value;
    if (role === "arguments") session.heap.kinds.argumentLists.set(value as object, true);
    const isLonger = this.plan.appends && typeof value === "string" && typeof old === "string" && old.length > LONG;
    // Reading a string that is being built up would make the engine copy all of it each time.
    if (isLonger && this.long?.length === old.length) this.long = { ...this.long, length: value.length };
    else this.long = isLonger ? session.heap.primitives.value(value) : undefined;
    this.write(scope, value, role === "super" ? "self" : undefined, undefined, role === "super" ? role : undefined);
    return value;
  }

  /** A class's decorators may have put another in its place. */
  rebind<T>(scope: Scope, value: T): T {
    if (!is(scope.get(this.slotIn(scope)), value)) this.write(scope, value);
    return value;
  }

  bindGlobal(): void {
    const { main, heap } = this.session;
    const slot = this.globalSlot();
    const descriptor = descriptorOf(global, this.name!);
    if (!descriptor || !isData(descriptor) || (this.role === "logical" && is(main.get(slot), descriptor.value))) return;
    heap.value(descriptor.value);
    this.write(main, descriptor.value);
  }

  deleted(result: boolean): boolean {
    const { main, writer } = this.session;
    if (!result || main.get(this.globalSlot()) === EMPTY || descriptorOf(global, this.name!)) return result;
    main.set(this.slot, EMPTY);
    writer.write({ op: "unbind", site: this.id, scope: main.node });
    return result;
  }

  write(
    scope: Scope,
    value: unknown,
    how?: JavaScriptKeyword<"bindHow">,
    source?: string,
    rule?: JavaScriptKeyword<"rule">,
  ): void {
    const { heap, writer } = this.session;
    scope.set(this.slotIn(scope), value);
    const held = this.long ?? heap.value(value);
    writer.bind(this.id, scope.node, held, how, source, rule);
  }

  /** Has the variable checked after each step, since code without hooks can set it. */
  watch(scope: Scope, read: () => unknown): void {
    const { session } = this;
    session.hasWatchers = true;
    push((scope.watchers ??= []), () => {
      let value;
      try {
        value = read();
      } catch {
        return;
      }
      if (!is(scope.get(this.slotIn(scope)), value)) this.catchUp(scope, value, session.steps, session.site);
      const list = this.name === "arguments" ? session.heap.peek(value) : undefined;
      if (list) session.changes.compare(session.site!, list, "unseen", undefined);
    });
  }

  /** An import of a variable that can change is another name for it. Any other is as good as a copy. */
  imported(scope: Scope, read: () => unknown): void {
    const { session, plan } = this;
    const from = session.host.imported(this.home, plan.module!);
    const origin = from && this.originOf(from, plan.subject!, 0);
    let value: unknown = EMPTY;
    try {
      value = read();
    } catch {
      // In a cycle of imports, the other module has yet to run.
    }
    const isLibrary = !from && slice(plan.module!, -".json".length) !== ".json";
    if (isObject(value) && isLibrary && !session.heap.peek(value)) session.heap.kinds.libraries.set(value, this.name!);
    if (!origin || (!origin.changes && value !== EMPTY))
      return value === EMPTY ? undefined : this.write(scope, value, undefined, plan.module);
    scope.set(this.slotIn(scope), ALIAS);
    const alias: Value = { kind: "pointer", node: session.scopeOf(origin.module).node, name: origin.name, alias: true };
    session.writer.write({ op: "bind", site: this.id, scope: scope.node, value: alias, source: plan.module });
  }

  /** For an import of a variable that can change: the value that makes it another name for that. */
  liveAlias(): Value | undefined {
    const { session, plan } = this;
    const from = session.host.imported(this.home, plan.module!);
    const origin = from && this.originOf(from, plan.subject!, 0);
    if (!origin?.changes) return undefined;
    return { kind: "pointer", node: session.scopeOf(origin.module).node, name: origin.name, alias: true };
  }

  /** In a file that runs as CommonJS, nothing else would say that an import names no export. */
  checkExport(exports: unknown): void {
    const { host, heap } = this.session;
    const wanted = this.plan.subject!;
    const from = host.imported(this.home, this.plan.module!);
    if (!isObject(exports) || (from && !from.hasFinished) || heap.kinds.find(exports, wanted)) return;
    if (hasOwn(exports, wanted) || (wanted === "default" && !heap.kinds.find(exports, "__esModule"))) return;
    const details = [wanted, this.plan.module!, from?.path ?? ""];
    each(ownKeys(exports), (name, index) => {
      if (typeof name === "string" && name !== "__esModule" && index < MOST_EXPORTS) push(details, name);
    });
    this.note("no-export", details);
  }

  private originOf(
    module: Module,
    wanted: string,
    depth: number,
  ): { module: Module; name: string; changes: boolean } | undefined {
    for (let index = 0; index < module.exports.length && depth < MOST_REEXPORTS; index++) {
      const { exported, name, module: specifier, changes } = module.exports[index]!;
      if (wanted === "*" || (exported !== wanted && exported !== "*")) continue;
      if (specifier === undefined) return { module, name, changes };
      const next = this.session.host.imported(module, specifier);
      const origin = next && this.originOf(next, name === "*" ? wanted : name, depth + 1);
      if (origin) return origin;
    }
    return undefined;
  }

  private slotIn({ code }: Scope): number {
    return this.slot < 0 ? (this.slot = code.slotOf(this.name!)) : this.slot;
  }

  private globalSlot(): number {
    if (this.slot >= 0) return this.slot;
    const key = globalKey(this.session, this.name!);
    if (key !== this.name) this.storedAs = key;
    return (this.slot = this.session.main.code.slotOf(key));
  }

  /** The variable was set where no hook saw it. */
  private catchUp(scope: Scope, value: unknown, since: number, site: Site = this): void {
    const { heap, writer } = this.session;
    scope.set(this.slot, value);
    const name = this.storedAs ?? this.name;
    const how = scope.frame.isEarly ? "early" : "unseen";
    writer.write({
      op: "bind",
      site: site.id,
      scope: scope.node,
      value: heap.value(value),
      name,
      how,
      since: max(1, since),
    });
  }

  private readGlobal(value: unknown): void {
    const { main, heap, writer, builtins } = this.session;
    const name = this.name!;
    const known = main.get(this.globalSlot());
    if (known !== EMPTY || (!builtins.has(name) && descriptorOf(global, name))) {
      if (!is(known, value)) this.catchUp(main, value, 1);
      return writer.read(this.id, main.node);
    }
    const { libraries } = heap.kinds;
    if (isObject(value) && (builtins.has(name) || isModuleTool(name)) && !libraries.has(value))
      libraries.set(value, name);
    writer.write({ op: "read", site: this.id, value: heap.value(value) });
  }
}
