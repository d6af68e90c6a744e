import { damaged } from "./bytes.ts";
import { Chains, Column, countBelow, NEVER } from "./columns.ts";
import { type Contents, History } from "./contents.ts";
import { Edges } from "./edges.ts";
import { requireWithin } from "./limits.ts";
import type { Block, Change, ObjectNode, ScopeNode } from "./ops.ts";
import { Slots } from "./slots.ts";
import { nodeOf } from "./values.ts";

const CACHED_HISTORIES = 4096;

/** The index of a trace's nodes: when each lived, where its edits are, and who referred to it. */
export class Heap {
  /** Where each node is defined. */
  readonly born = new Column();
  readonly died = new Column();
  /** When a scope's code ended. It may live on, for the variables that closures captured. */
  readonly finished = new Column();
  /** A scope's block, or 0 for an object. */
  readonly block = new Column();
  readonly parent = new Column();
  /** References from variables, and from the slots of objects. Apart, since an object may have very many of these. */
  readonly fromScopes = new Edges();
  readonly fromObjects = new Edges();
  /** From each function, and each scope that can still run, to the scopes whose variables it uses. */
  readonly captures = new Edges();
  readonly modules: number[] = [];
  /** When each scope that ever paused last did so. */
  readonly lastPause = new Map<number, number>();
  /** Nodes that a search has found to be out of reach, and for which moments that holds. */
  readonly lost = new Map<number, { from: number; until: number }>();

  private readonly instances = new Map<string, number[]>();
  private readonly nesting = new Column();
  private readonly edits = new Chains();
  private readonly editAt = new Column();
  private readonly slots = new Map<number, Slots>();
  private readonly captured = new Map<number, number[]>();
  private readonly keeperCount = new Column();
  private readonly keptNames = new Map<Block, Set<string>>();
  private readonly histories = new Map<number, History>();
  private readonly costlyHistories = new Map<number, History>();

  constructor(
    private readonly blockOf: (id: number) => Block,
    private readonly changesAt: (at: number) => Change[],
  ) {}

  define(op: ScopeNode | ObjectNode, at: number): void {
    const home = op.op === "scope" ? op.parent : op.scope;
    if (home) this.expectScope(home);
    const node = this.born.push(at);
    this.died.push(NEVER);
    this.finished.push(NEVER);
    this.keeperCount.push(0);
    this.block.push(op.op === "scope" ? op.block : 0);
    this.parent.push(home ?? 0);
    this.nesting.push(this.nesting.get(home ?? 0) + 1);
    requireWithin("nested scopes", this.nesting.get(node));
    if (op.op === "scope" && this.blockOf(op.block).kind === "module") this.modules.push(node);
    if (op.op === "object" && op.shape === "instance" && !this.instances.get(op.type)?.push(node))
      this.instances.set(op.type, [node]);
    if (op.block && home && (op.op === "scope" || op.shape === "function")) this.capture(node, op.block, home, at);
  }

  /** All the instances of the types of this name, oldest first. */
  instancesOf(type: string): readonly number[] {
    return this.instances.get(type) ?? [];
  }

  forgetLost(): void {
    if (this.lost.size === 0) return;
    this.lost.clear();
    this.fromScopes.forgetSkipped();
  }

  expectScope(node: number): void {
    if (!this.block.get(node)) damaged("it uses an object as a scope");
  }

  /** The run of `block` that is `scope` or lies around it, or 0. */
  enclosing(scope: number, block: number): number {
    while (scope && this.block.get(scope) !== block) scope = this.parent.get(scope);
    return scope;
  }

  edit(node: number, changes: Change[], at: number): void {
    this.edits.add(node);
    this.editAt.push(at);
    if (this.died.get(node) !== NEVER) return;
    let slots = this.slots.get(node);
    // Most calls' variables never hold an object.
    if (!slots && changes.length === 1 && changes[0]!.kind === "field" && !nodeOf(changes[0]!.value)) return;
    if (!slots)
      this.slots.set(node, (slots = new Slots(node, this.block.get(node) ? this.fromScopes : this.fromObjects)));
    for (const change of changes) slots.apply(change, at);
  }

  /** A scope's code has ended. A module keeps all its variables, and any other scope just the captured ones. */
  finish(scope: number, at: number): void {
    if (this.finished.get(scope) !== NEVER) return;
    this.finished.set(scope, at);
    const block = this.blockOf(this.block.get(scope));
    if (block.kind === "module") return;
    if (this.keeperCount.get(scope) === 0) return this.free(scope, at);
    let kept = this.keptNames.get(block);
    if (!kept) {
      kept = new Set(block.variables.filter(({ captured }) => captured).map(({ name }) => name));
      this.keptNames.set(block, kept);
    }
    this.slots.get(scope)?.keepFields(kept, at);
    this.releaseCaptures(scope, at);
  }

  free(node: number, at: number): void {
    if (this.died.get(node) !== NEVER) return;
    this.died.set(node, at);
    this.slots.get(node)?.close(at);
    this.slots.delete(node);
    this.releaseCaptures(node, at);
  }

  /** Where the records that edit the node are: going back from a moment (-1), or on from it (1). */
  *editsOf(node: number, moment: number, direction: 1 | -1): Generator<number> {
    const { rows } = this.history(node);
    const before = countBelow(rows.length, (index) => this.editAt.get(rows[index]!), moment);
    for (let index = direction > 0 ? before : before - 1; index >= 0 && index < rows.length; index += direction) {
      yield this.editAt.get(rows[index]!);
    }
  }

  /** The result is only good until the next call for the same node. */
  contents(node: number, moment: number): Contents {
    const history = this.history(node);
    const { rows } = history;
    const contents = history.after(countBelow(rows.length, (index) => this.editAt.get(rows[index]!), moment));
    if (history.isWorthKeeping) this.costlyHistories.set(node, history);
    return contents;
  }

  private history(node: number): History {
    let history = this.costlyHistories.get(node) ?? this.histories.get(node);
    if (!history) {
      if (this.histories.size >= CACHED_HISTORIES) this.histories.clear();
      this.histories.set(node, (history = new History((row) => this.changesAt(this.editAt.get(row)))));
    }
    this.edits.collect(node, history.rows);
    return history;
  }

  private capture(keeper: number, block: number, home: number, at: number): void {
    const { captures } = this.blockOf(block);
    if (captures.length === 0) return;
    const edges: number[] = [];
    for (const scope of new Set(captures.map((capture) => this.enclosing(home, capture.block)))) {
      if (!scope) continue;
      this.keeperCount.set(scope, this.keeperCount.get(scope) + 1);
      edges.push(this.captures.open(keeper, scope, at));
    }
    this.captured.set(keeper, edges);
  }

  private releaseCaptures(keeper: number, at: number): void {
    const edges = this.captured.get(keeper);
    if (!edges) return;
    this.captured.delete(keeper);
    for (const edge of edges) {
      const scope = this.captures.close(edge, at);
      this.keeperCount.set(scope, this.keeperCount.get(scope) - 1);
      if (this.keeperCount.get(scope) === 0 && this.finished.get(scope) !== NEVER) this.free(scope, at);
    }
  }
}
