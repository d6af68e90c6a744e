import type { Dialect } from "../explain/dialect.ts";
import { dialectOf } from "../explain/dialects.ts";
import type { ObjectNode } from "../trace/ops.ts";
import type { State } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { Changes } from "./changes.ts";
import { Indexes } from "./indexes.ts";
import { type Search, searchOf } from "./lookup.ts";
import { append } from "./model.ts";
import { Reach } from "./reach.ts";
import type { View } from "./view.ts";

/** How far up from a changed object the folds around it are opened. */
const MOST_CLIMBED = 3;
const MOST_WANTED = 12;

/** What every part of one drawing shares. */
export class Context {
  readonly dialect: Dialect;
  readonly changes: Changes;
  readonly state: State;
  readonly reach: Reach;
  readonly search: Search | undefined;
  readonly indexes: Indexes;
  /** False in the view of plain boxes. */
  readonly hasShapes: boolean;
  /** The nodes that no fold may hide. */
  readonly wanted: Set<number>;
  /** For a container, the nodes in it that are wanted or lead to one. */
  readonly leads = new Map<number, number[]>();
  /** For an array, the elements at which a variable points. */
  readonly pointedAt = new Map<number, number[]>();

  constructor(
    readonly trace: Trace,
    readonly step: number,
    readonly view: View,
    /** The picture is only to be measured, so it can do without marks that take no room. */
    isSample = false,
  ) {
    this.dialect = dialectOf(trace);
    // The past is read first, since a node is cheap to move forward in time and costly to move back.
    this.changes = new Changes(trace, step);
    this.search = searchOf(trace, view, this.changes);
    this.hasShapes = view.shapes !== "boxes";
    this.indexes = new Indexes(trace, this.dialect);
    if (this.hasShapes && !isSample) this.indexes.noteReads(step, this.changes);
    this.state = trace.stateAt(step);
    if (this.hasShapes && !isSample) this.indexes.noteVariables(this.state);
    this.reach = new Reach(this.state);
    const { mutated, rebound } = this.changes;
    const stops = this.search?.stops.map(({ node }) => node ?? 0) ?? [];
    const chosen = Number.isInteger(view.selected?.node) ? [view.selected!.node] : [];
    const isKnown = (node: number): boolean => node > 0 && node <= trace.tape.heap.born.size && this.state.exists(node);
    this.wanted = new Set([...chosen, ...stops, ...rebound, ...mutated].filter(isKnown).slice(0, MOST_WANTED));
    for (let node of this.wanted) {
      for (let climbed = 0; climbed < MOST_CLIMBED && this.isData(node); climbed++) {
        const [holder] = this.state.objectsHolding(node, 1);
        if (!holder) break;
        append(this.leads, holder, node);
        node = holder;
      }
    }
  }

  /** Undefined for a scope. */
  object(node: number): ObjectNode | undefined {
    const found = this.trace.node(node);
    return found.op === "object" ? found : undefined;
  }

  isCode(node: number): boolean {
    const shape = node ? this.object(node)?.shape : undefined;
    return shape === "function" || shape === "class";
  }

  /** A library's function, class or module, of which the trace knows no more than the name. */
  isJustAName(node: number): boolean {
    const object = this.object(node);
    if (!object?.name || object.block || !object.library) return false;
    return this.state.links(node).length === 0 && this.state.fields(node).length === 0;
  }

  hides(value: Value | undefined): boolean {
    return this.view.hideCode === true && this.isCode(nodeOf(value));
  }

  private isData(node: number): boolean {
    return !this.trace.isScope(node) && !this.isCode(node);
  }
}
