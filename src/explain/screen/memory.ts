// What one pass over a run's records remembers, so that most events can be judged without building a state.
import type { Bind, Change, ObjectNode, Op } from "../../trace/ops.ts";
import type { Trace } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { Screening } from "../dialect.ts";
import { DEFAULT_LINK } from "../sharers.ts";

/** A quoted text that may be how a value of another type prints. */
const LOOKALIKE = /^["'`](?:[-\d]|null|undefined|true|false|NaN|Infinity|inf|nan|Symbol)/;

const CACHED_OBJECTS = 1024;

function kindOf(value: Value): string {
  if (value.kind !== "plain") return value.kind === "reference" ? "object" : "odd";
  const { type, text } = value;
  if (text === "nan" || text === "NaN") return "odd";
  return LOOKALIKE.test(text) ? "lookalike" : type;
}

/** What all the variables and attributes of one name have held, or the operand at one site. */
export class Past {
  /** Kept only for what a comparison uses. `Screening.mayMislead` says what they are. */
  kinds?: Set<string>;
  /** The scope and the moment of the last write to a variable, and the node that it got, or 0. */
  scope = 0;
  at = 0;
  node = 0;
  isGlobal = false;
}

/** The nodes that some changes store. Links are the engine's own, and do not count. */
export function nodesIn(changes: Change[]): number[] {
  const only = changes[0];
  if (only?.kind === "field" && changes.length === 1) return nodeOf(only.value) ? [nodeOf(only.value)] : [];
  const nodes: number[] = [];
  for (const change of changes) {
    if (change.kind === "splice") for (const value of change.values) if (nodeOf(value)) nodes.push(nodeOf(value));
    if (change.kind === "put" && nodeOf(change.key)) nodes.push(nodeOf(change.key));
    if ((change.kind === "put" || change.kind === "field") && nodeOf(change.value)) nodes.push(nodeOf(change.value));
  }
  return nodes;
}

export class Memory {
  /** Grows whenever some `kinds` do. */
  kindCount = 0;
  /** The moment at which the newest call, comprehension or class body was defined. */
  lastCall = 0;
  mutations = 0;
  /** Grows whenever an object may have gained a holder. */
  stores = 0;
  /** The objects that a class or a default has held, and the names of the fields of classes. */
  readonly kept = new Set<number>();
  readonly classFields = new Set<string>();
  /** An object that is younger than this moment is no view, and leads to none, nor to anything that two objects hold. */
  private lastSharing = 0;
  /** The classes and functions. */
  private readonly code = new Set<number>();
  private readonly cachedNodes = new Int32Array(CACHED_OBJECTS);
  private readonly cachedObjects = new Array<ObjectNode>(CACHED_OBJECTS);
  private readonly byName = new Map<string, Past>();
  private readonly bySite: (Past | undefined)[] = [];

  constructor(
    private readonly trace: Trace,
    readonly screening: Screening,
  ) {
    this.bySite.length = trace.tape.sites.length + 1;
  }

  named(name: string): Past {
    if (!this.byName.has(name)) this.byName.set(name, new Past());
    return this.byName.get(name)!;
  }

  at(site: number): Past {
    const known = this.bySite[site];
    if (known) return known;
    const { key, name = key } = this.trace.site(site);
    return (this.bySite[site] = name === undefined ? new Past() : this.named(key ?? name));
  }

  of({ site, name }: Pick<Bind, "site" | "name">): Past {
    return name === undefined ? this.at(site) : this.named(name);
  }

  /** As `trace.node`, and quicker for one that is asked about again. */
  object(node: number): ObjectNode {
    const place = node % CACHED_OBJECTS;
    if (this.cachedNodes[place] !== node) this.cachedObjects[place] = this.trace.node(node) as ObjectNode;
    this.cachedNodes[place] = node;
    return this.cachedObjects[place]!;
  }

  mayHoldShared(node: number): boolean {
    return this.trace.tape.heap.born.get(node) <= this.lastSharing;
  }

  /** Takes in the next record. */
  take(op: Op, at: number): void {
    switch (op.op) {
      case "bind":
        return this.write(this.of(op), op.scope, op.value, at);
      case "unbind":
        return this.write(this.of(op), 0, undefined, at);
      case "read":
      case "attribute":
      case "operand":
        return op.value && this.see(this.at(op.site), op.value);
      case "scope":
        if (this.trace.block(op.block).kind !== "block") this.lastCall = at;
        return;
      case "object":
        return this.define(op, at);
      case "mutate":
        this.mutations++;
        return this.edit(op.node, op.changes, at);
      case "fill":
        return this.edit(op.node, op.changes, at);
    }
  }

  see({ kinds }: Past, value: Value): void {
    if (!kinds) return;
    const { size } = kinds;
    this.kindCount += kinds.add(kindOf(value)).size - size;
  }

  private write(past: Past, scope: number, value: Value | undefined, at: number): void {
    if (scope && scope !== past.scope) past.isGlobal ||= this.trace.blockOf(scope).kind === "module";
    past.scope = scope;
    past.at = at;
    past.node = nodeOf(value);
    if (past.node) this.stores++;
    if (value) this.see(past, value);
  }

  private define(object: ObjectNode, at: number): void {
    if (object.block || object.shape === "class") this.code.add(this.trace.tape.heap.born.lastBelow(at + 1));
    else if (this.screening.mayBeView(object)) this.lastSharing = at;
  }

  private edit(node: number, changes: Change[], at: number): void {
    const isScope = this.trace.isScope(node);
    const isCode = this.code.has(node);
    for (const change of changes) {
      if (change.kind === "link" && change.name.startsWith(DEFAULT_LINK)) this.kept.add(nodeOf(change.value));
      if (change.kind !== "field") continue;
      if (isScope) this.write(this.named(change.name), change.value ? node : 0, change.value, at);
      if (!isCode) continue;
      this.classFields.add(change.name);
      this.kept.add(nodeOf(change.value));
    }
    if (isScope || isCode) return;
    const { fromObjects } = this.trace.tape.heap;
    for (const stored of nodesIn(changes)) {
      this.stores++;
      if (this.mayHoldShared(stored) || fromObjects.isShared(stored, at + 1)) this.lastSharing = at;
    }
  }
}
