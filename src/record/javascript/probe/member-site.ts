import type { Value } from "../../../trace/values.ts";
import { hasItems, indexFor } from "./diffs.ts";
import { consume } from "./iterators.ts";
import { type Found, mapSize, setSize, typedLength } from "./kinds.ts";
import { EMPTY, type Target, type Tracked } from "./model.ts";
import { globalKey } from "./name-site.ts";
import { checkIndex } from "./operand-site.ts";
import {
  attempt,
  descriptorOf,
  getPrototypeOf,
  global,
  isData,
  isExtensible,
  isFrozen,
  isObject,
  type Key,
  ownValue,
  pop,
  push,
} from "./safe.ts";
import { Site } from "./site.ts";

const box = Object as (value: unknown) => object;
type Reader = Target["read"];

const isKey = (key: unknown): key is Key | number =>
  typeof key === "string" || typeof key === "number" || typeof key === "symbol";

/** The hooks of a property. Each gets the object before the engine uses it, and looks for itself without running code. */
export class MemberSite extends Site {
  /** Whether its latest `attribute` record had a value. */
  hadValue = false;

  /** `read` is there for a private name: a function for a field, `null` for a method. */
  get<T>(object: T, read?: Reader): T {
    const value = read === undefined ? this.lookUp(object) : this.readPrivate(object, read);
    if (this.plan.isCallee) this.aim(object, value);
    if (this.plan.use) consume(this.session, this, value, `${this.plan.subject}.${this.name}`);
    const next = this.plan.next === undefined ? undefined : (this.session.sites[this.plan.next] as MemberSite);
    if (next && value !== EMPTY) next.get(value);
    return object;
  }

  receiver<T>(object: T): T {
    this.aim(object, EMPTY);
    return object;
  }

  method<T>(key: T): T {
    const { calls } = this.session.frame;
    const call = calls[calls.length - 1];
    if (!call?.hasReceiver || call.receiver === null || call.receiver === undefined || !isKey(key)) return key;
    const descriptor = this.session.heap.kinds.find(box(call.receiver), key)?.descriptor;
    if (descriptor && isData(descriptor)) call.callee = descriptor.value;
    return key;
  }

  target<T>(object: T, read?: Reader): T {
    const { role, name, session } = this;
    // The object's first contents must be those from before the write.
    if (isObject(object)) session.heap.track(object);
    else if (object === null || object === undefined) session.errors.doomed = this;
    if (name !== undefined && (role === "augmented" || role === "logical")) this.get(object, read);
    push(session.frame.targets, { site: this, object, key: name, read });
    return object;
  }

  key<T>(key: T): T {
    const { targets } = this.session.frame;
    const target = targets[targets.length - 1]!;
    target.key = key;
    if (this.role === "augmented") checkIndex(this.session, this, target.object, key);
    return key;
  }

  /** A pattern can have several targets, which are reported in its order. */
  stored(): void {
    const { targets } = this.session.frame;
    let index = targets.length - 1;
    while (index >= 0 && targets[index]!.site !== this) index--;
    if (index < 0) return;
    const target = targets[index]!;
    for (; index < targets.length - 1; index++) targets[index] = targets[index + 1]!;
    pop(targets);
    this.report(target);
  }

  /** A class field is about to be defined with this value. */
  field<T>(object: object, value: T): T {
    const { heap, changes } = this.session;
    const tracked = heap.track(object);
    if (this.name === undefined || tracked.kind === "proxy") changes.foreign();
    else {
      const name = this.role === "field" ? heap.primitives.fieldName(this.name, false) : this.name;
      if (this.role === "field" && tracked.keys) push(tracked.keys, this.name);
      changes.report(this, tracked, "attribute", undefined, [heap.diffs.store(tracked, name, value)]);
    }
    return value;
  }

  /** TypeScript's own code has added to an enum or a namespace, or has stored what the decorators in `by` made. */
  filled(object: object, by?: string): void {
    const { heap, changes } = this.session;
    changes.compare(this, heap.track(object), "call", by);
  }

  /** A namespace's member has been set by its bare name. */
  member(namespace: object): void {
    const { heap, changes } = this.session;
    const tracked = heap.track(namespace);
    changes.report(
      this,
      tracked,
      "attribute",
      undefined,
      heap.diffs.property(tracked, this.name!, this.role !== "logical"),
    );
  }

  /** A `TypeError` has come while this property was being assigned. */
  explainRefusal({ object, key, read }: Target): void {
    const { heap } = this.session;
    const tracked = heap.peek(object);
    if (!tracked || !isKey(key) || read !== undefined || this.role === "delete" || tracked.kind === "typed") return;
    const found = heap.kinds.find(tracked.object, key);
    const descriptor = found?.descriptor;
    if (found && !descriptor) return;
    if (descriptor && !isData(descriptor)) return descriptor.set ? undefined : this.note("refused-write", ["getter"]);
    const isReadOnly = descriptor?.writable === false;
    if (isReadOnly || (found?.holder !== object && !isExtensible(object)))
      this.note("refused-write", [isFrozen(object) ? "frozen" : isReadOnly ? "read-only" : "closed"]);
  }

  private report({ object, key, read }: Target): void {
    const { heap, changes } = this.session;
    const { role } = this;
    const tracked = heap.peek(object);
    if (!tracked) return role === "delete" ? undefined : this.note("ignored-write", ["primitive"]);
    const how = this.name !== undefined || !(hasItems(tracked) && indexFor(key) >= 0) ? "attribute" : "item";
    if (read === null) return;
    if (read)
      return changes.report(this, tracked, how, undefined, [heap.diffs.store(tracked, this.name!, read(object))]);
    if (tracked.kind === "proxy") return changes.afterCall(this, undefined, undefined, [object]);
    if (!isKey(key)) return void changes.compare(this, tracked, how, undefined);
    if (object === global && typeof key === "string") return this.storedGlobal(key);

    const own = descriptorOf(tracked.object, key);
    const isWritten =
      role !== "delete" && role !== "logical" && own !== undefined && isData(own) && own.writable === true;
    if (!isWritten && role !== "delete" && role !== "logical") this.explainMiss(tracked, key, own);
    const isHandedOver =
      role !== "delete" && role !== "logical" && own && !isData(own) && own.set && !heap.codeOf(own.set);
    changes.report(
      this,
      tracked,
      how,
      undefined,
      heap.diffs.property(tracked, key, isWritten || isHandedOver === true),
    );
    if (tracked.kind === "typed" || tracked.kind === "library") changes.foreign();
    if (tracked.kind === "library" && !own && (role === "assignment" || role === "augmented"))
      this.handOver(tracked, key);
  }

  /** A library's setter keeps the value where it is not watched, so the event has no edits. */
  private handOver({ object, node }: Tracked, key: Key | number): void {
    const { heap, writer } = this.session;
    const descriptor = heap.kinds.find(object, key)?.descriptor;
    const isUnrecorded = descriptor && !isData(descriptor) && descriptor.set && !heap.codeOf(descriptor.set);
    if (isUnrecorded && !heap.kinds.libraries.has(object))
      writer.write({ op: "mutate", site: this.id, node, how: "attribute", changes: [] });
  }

  /** Outside strict mode, a write that cannot be done fails in silence. */
  private explainMiss({ object, kind }: Tracked, key: Key | number, own: PropertyDescriptor | undefined): void {
    const found = own ? { descriptor: own } : this.session.heap.kinds.find(object, key);
    const descriptor = found?.descriptor;
    if (kind === "typed" && typeof key === "number") return this.note("ignored-write", ["fixed"]);
    if (kind === "typed" || (found && !descriptor)) return;
    if (descriptor && !isData(descriptor))
      return descriptor.set ? this.session.changes.foreign() : this.note("ignored-write", ["getter"]);
    this.note("ignored-write", [
      isExtensible(object) ? "read-only" : isFrozen(object) ? "frozen" : own ? "read-only" : "closed",
    ]);
  }

  private storedGlobal(key: string): void {
    const { main, heap, writer } = this.session;
    const name = globalKey(this.session, key);
    const descriptor = descriptorOf(global, key);
    const slot = main.code.slotOf(name);
    if (descriptor ? !isData(descriptor) : main.get(slot) === EMPTY) return;
    main.set(slot, descriptor ? descriptor.value : EMPTY);
    const event = { site: this.id, scope: main.node, name, how: "attribute" } as const;
    if (descriptor) writer.write({ op: "bind", ...event, value: heap.value(descriptor.value) });
    else writer.write({ op: "unbind", ...event });
  }

  private aim(receiver: unknown, callee: unknown): void {
    const { calls } = this.session.frame;
    if (calls.length === 0) return;
    const call = calls[calls.length - 1]!;
    call.callee = callee;
    call.receiver = receiver;
    call.hasReceiver = true;
    if (isObject(receiver)) this.session.heap.track(receiver);
  }

  private readPrivate(object: unknown, read: Reader): unknown {
    const { heap, writer } = this.session;
    let value: unknown;
    try {
      if (!read) return EMPTY;
      value = read(object);
    } catch {
      return EMPTY;
    }
    const subject = heap.value(object);
    writer.write({
      op: "attribute",
      site: this.id,
      subject,
      value: heap.value(value),
      found: "instance",
      missed: [],
      via: "private",
    });
    return value;
  }

  /** Reports where the property is found. Returns its value, if that can be known. */
  private lookUp(object: unknown): unknown {
    const { heap, writer, errors, changes } = this.session;
    const name = this.name!;
    const subject = heap.value(object);
    if (object === null || object === undefined) {
      if (this.role !== "optional") errors.doomed = this;
      const via = this.role === "optional" ? "optional" : undefined;
      writer.write({ op: "attribute", site: this.id, subject, found: "nowhere", missed: [], via });
      return EMPTY;
    }
    const start = box(object);
    const found = heap.kinds.find(start, name);
    const missed: string[] = [];
    for (let each: object | null = start; each && each !== found?.holder; each = getPrototypeOf(each))
      push(missed, this.placeName(each, start));
    const value = found ? this.peekValue(found, start) : undefined;
    const holder = found && (found.holder === start && start !== object ? undefined : heap.track(found.holder));
    if (holder?.kind === "library" && isObject(value) && name !== "exports" && !holder.fields?.has(name))
      this.markLibrary(holder, value);
    else if (holder && holder.kind !== "library" && found.descriptor && name !== "length")
      changes.late(this, holder, holder.kind === "error" ? [] : heap.diffs.property(holder, name), holder.checked);
    const via =
      !found || (found.descriptor && isData(found.descriptor)) ? undefined : found.descriptor ? "getter" : "proxy";
    if (via === "proxy") changes.foreign();
    const held: Value | undefined = found && value !== EMPTY ? heap.value(value) : undefined;
    this.hadValue = held !== undefined;
    const place = found ? this.placeName(found.holder, start) : "nowhere";
    writer.write({
      op: "attribute",
      site: this.id,
      subject,
      value: held,
      found: place,
      holder: holder?.node,
      missed,
      via,
    });
    return value;
  }

  /** What a library's object holds is the library's too, unless it is plain data such as `process.argv`. */
  private markLibrary(holder: Tracked, value: object): void {
    const { heap } = this.session;
    if (heap.peek(value) || typeof value === "function" || this.session.host.isProxy(value)) return;
    if (
      holder.object === global
        ? this.session.builtins.has(this.name!)
        : heap.kinds.libraries.has(holder.object) &&
          heap.kinds.familyOf(value).kind === "object" &&
          this.name !== "prototype"
    )
      if (!heap.kinds.libraries.has(value)) heap.kinds.libraries.set(value, this.name!);
  }

  private peekValue({ descriptor }: Found, start: object): unknown {
    if (descriptor && isData(descriptor)) return descriptor.value;
    const kind = descriptor && this.session.heap.peek(start)?.kind;
    if (!kind || this.session.heap.peek(descriptor.get)?.code) return EMPTY;
    const size =
      this.name === "size"
        ? kind === "map"
          ? mapSize
          : kind === "set" && setSize
        : this.name === "length" && kind === "typed" && typedLength;
    return (size ? attempt(size, start) : undefined) ?? EMPTY;
  }

  /** `instance`, or what a prototype is called: its constructor's name, or a class's own for a static member. */
  private placeName(holder: object, start: object): string {
    if (holder === start) return "instance";
    const { heap, host } = this.session;
    if (host.isProxy(holder)) return "Proxy";
    const owner = ownValue(holder, "constructor");
    const named = typeof owner === "function" ? owner : typeof holder === "function" ? holder : undefined;
    return (named && heap.kinds.nameOf(named)) || "prototype";
  }
}
