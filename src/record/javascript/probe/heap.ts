// Gives each object a node when the program first shows it, with all that it holds.
import type { Change, ObjectNode } from "../../../trace/ops.ts";
import type { Value } from "../../../trace/values.ts";
import { HOOKS } from "../plan.ts";
import { Diffs } from "./diffs.ts";
import { Kinds, SHAPES, TAG } from "./kinds.ts";
import { type Code, type Kind, type Scope, Tracked } from "./model.ts";
import { Primitives } from "./plain.ts";
import { exec, isFrozen, isObject, nativeSource, ownValue, push, SafeWeakMap, slice } from "./safe.ts";
import type { Session } from "./session.ts";

const MARKER = new RegExp(String.raw`/\*${HOOKS.replace("$", "\\$")}(\d+):(\d+)\*/\}$`);
const MARKER_ROOM = 40;

export class Heap {
  readonly primitives = new Primitives();
  readonly kinds: Kinds;
  readonly diffs: Diffs;
  /** Every object that can change, oldest first. */
  readonly all: Tracked[] = [];
  private readonly known = new SafeWeakMap<Tracked>();
  /** Nodes that are defined and not yet filled. A queue, since structures can be deeper than the stack. */
  private readonly unfilled: Tracked[] = [];

  constructor(private readonly session: Session) {
    this.kinds = new Kinds(session.host, this.primitives, (fn) => !!(this.peek(fn)?.code ?? this.codeOf(fn)));
    this.diffs = new Diffs(this, session);
  }

  value(value: unknown): Value {
    return isObject(value) ? this.track(value).reference : this.primitives.value(value);
  }

  key(value: unknown): Value {
    return isObject(value) ? this.track(value).reference : this.primitives.key(value);
  }

  /** What is known of a value, if it is an object that the trace has. */
  peek(value: unknown): Tracked | undefined {
    return isObject(value) ? this.known.get(value) : undefined;
  }

  track(object: object): Tracked {
    return this.known.get(object) ?? this.fill(this.define(object));
  }

  /** The block that a function or class of the program was made from. */
  codeOf(fn: object): Code | undefined {
    if (this.session.host.isProxy(fn)) return undefined;
    const match = exec(MARKER, slice(nativeSource(fn), -MARKER_ROOM));
    return match ? this.session.sites[+match[1]!]?.home.codes[+match[2]!] : undefined;
  }

  /** A function or class has just been made in `scope`. It is filled at the next `settle`. */
  made(fn: object, code: Code, scope: Scope | undefined): Tracked {
    const { kind, flavour, isAsync, isGenerator, signature } = code.plan;
    const isClass = kind === "class";
    const tracked = this.add(fn, "function", {
      op: "object",
      shape: isClass ? "class" : "function",
      type: `${isAsync ? "Async" : ""}${isGenerator ? "Generator" : ""}Function`,
      base: flavour === "arrow" ? flavour : undefined,
      name: this.kinds.nameOf(fn) || undefined,
      block: code.id,
      scope: scope?.node,
    });
    tracked.code = code;
    if (!isClass) this.write(tracked, [{ kind: "summary", text: signature }]);
    return tracked;
  }

  write({ node }: Tracked, changes: Change[]): void {
    if (changes.length > 0) this.session.writer.write({ op: "fill", node, changes });
  }

  /** Writes the contents of all new nodes, unless an outer call is already doing so. */
  fill(tracked: Tracked): Tracked {
    const { unfilled } = this;
    push(unfilled, tracked);
    if (unfilled.length > 1) return tracked;
    for (let index = 0; index < unfilled.length; index++)
      this.write(unfilled[index]!, this.diffs.whole(unfilled[index]!, true));
    unfilled.length = 0;
    return tracked;
  }

  private define(object: object): Tracked {
    const { kinds } = this;
    if (this.session.host.isProxy(object))
      return this.add(object, "proxy", { op: "object", shape: "opaque", type: "Proxy" });
    if (typeof object === "function") return this.defineFunction(object);
    const { kind, base } = kinds.familyOf(object);
    if (kind === "error") this.session.errors.meet(object);
    const owner = kinds.ownerOf(object);
    const name = owner && `${kinds.nameOf(owner)}.prototype`;
    const tag = kind === "library" ? kinds.data(object, TAG) : undefined;
    const type =
      kind === "arguments" || kind === "generator" || kind === "element"
        ? base
        : typeof tag === "string" && !owner
          ? tag
          : kinds.typeOf(object);
    const tracked = this.add(object, kind, {
      op: "object",
      shape: base === "WeakSet" ? "set" : SHAPES[kind],
      type: name ?? type,
      base: owner ? "prototype" : base === type || base === "Object" ? undefined : base,
      name: name ?? kinds.libraries.get(object),
      frozen: kind === "array" && isFrozen(object) ? true : undefined,
      library: kind === "library" ? true : undefined,
    });
    tracked.isPrototype = owner !== undefined;
    if (kind === "promise") this.session.queues.promises.meet(object, tracked.node);
    if (kind === "typed" || kind === "library") this.session.views.meet(tracked);
    const constructor = this.peek(owner);
    // Nearly every function has a `prototype` that nobody uses, so it is shown only once the program has met it.
    if (constructor?.code && constructor.checked >= 0)
      this.write(constructor, this.diffs.property(constructor, "prototype"));
    return tracked;
  }

  /** One that no hook announced is a module's own, which is known before the module runs, or else a library's. */
  private defineFunction(fn: object): Tracked {
    const code = this.codeOf(fn);
    const outer = code?.parent?.plan.kind === "class" ? code.parent.parent : code?.parent;
    if (code) return this.made(fn, code, this.session.moduleScopeOf(outer));
    const name = this.kinds.nameOf(fn) || this.kinds.libraries.get(fn);
    const isClass = isObject(ownValue(fn, "prototype")) && !!name && name[0]! >= "A" && name[0]! <= "Z";
    return this.add(fn, "library", {
      op: "object",
      shape: isClass ? "class" : "function",
      type: "Function",
      name,
      library: true,
    });
  }

  private add(object: object, kind: Kind, op: ObjectNode): Tracked {
    const tracked = new Tracked(object, this.session.writer.define(op), kind);
    tracked.checked = -1;
    if (kind === "library") tracked.keys = [];
    this.known.set(object, tracked);
    push(this.all, tracked);
    return tracked;
  }
}
