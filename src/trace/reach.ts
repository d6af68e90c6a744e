// Whether the program can still get at a node, for engines that do not say when they free one.
import { NEVER } from "./columns.ts";
import type { Edges } from "./edges.ts";
import type { Heap } from "./heap.ts";
import type { State } from "./state.ts";
import { nodeOf } from "./values.ts";

/** How many of a node's oldest and newest holders the first search tries. Most chains run through those. */
const GLANCE = 2;

/**
 * The answers at one moment. A search that fails also finds when any node that it saw next gains a holder, and until
 * then the heap passes over them all, so a pass over a run pays for each dead closure once.
 */
export class Reach {
  private readonly reached = new Set<number>();
  private readonly heap: Heap;

  constructor(private readonly state: State) {
    this.heap = state.trace.tape.heap;
  }

  has(node: number): boolean {
    if (this.lostUntil(node)) return false;
    if (!this.search(node, true)) return true;
    const lost = this.search(node, false);
    if (!lost) return true;
    let until = NEVER;
    for (const each of lost) until = Math.min(until, this.lostUntil(each) || this.nextChance(each));
    for (const each of lost) if (!this.lostUntil(each)) this.heap.lost.set(each, { from: this.state.moment, until });
    return false;
  }

  /** The holders of a node, less those that are known to be out of reach. */
  holders(edges: Edges, node: number, most: number): number[] {
    return edges.holders(node, this.state.moment, most, (holder) => this.lostUntil(holder));
  }

  /** The last moment at which a node is known to be still out of reach, or 0. */
  private lostUntil(node: number): number {
    const { moment } = this.state;
    const span = this.heap.lost.get(node);
    return span && span.from <= moment && moment <= span.until ? span.until : 0;
  }

  /** The nodes that lead to this one, if no root is among them. */
  private search(node: number, isQuick: boolean): number[] | undefined {
    const cameFrom = new Map([[node, 0]]);
    for (const next of cameFrom.keys()) {
      if (this.lostUntil(next) || !this.state.exists(next)) continue;
      const holders = this.reached.has(next) ? undefined : this.holdersUnlessRoot(next, isQuick);
      if (!holders) {
        for (let each = next; each; each = cameFrom.get(each)!) this.reached.add(each);
        return undefined;
      }
      for (const holder of holders) if (!cameFrom.has(holder)) cameFrom.set(holder, next);
    }
    return [...cameFrom.keys()];
  }

  private holdersUnlessRoot(node: number, isQuick: boolean): number[] | undefined {
    const { state, heap } = this;
    const { trace, moment } = state;
    const via = (edges: Edges): number[] =>
      isQuick
        ? [...edges.oldest(node, moment, GLANCE), ...edges.holders(node, moment, GLANCE)]
        : edges.holders(node, moment);
    const hasFinished = (scope: number): boolean => heap.finished.get(scope) < moment;
    if (state.heldBy(node)) return undefined;
    if (!trace.isScope(node)) {
      const isStillHeld = (scope: number): boolean =>
        !hasFinished(scope) || state.fields(scope).some(([, value]) => nodeOf(value) === node);
      return [...via(heap.fromScopes).filter(isStillHeld), ...via(heap.fromObjects)];
    }
    const { kind } = trace.blockOf(node);
    if (kind === "module") return undefined;
    if (hasFinished(node)) return via(heap.captures);
    if (!heap.lastPause.has(node) || state.statusOf(node) !== "paused") return undefined;
    // A paused scope lives as long as its generator. One that has none is waiting for the runtime to resume it.
    const owners = kind === "block" && trace.parentOf(node) ? [trace.parentOf(node)] : via(heap.fromObjects);
    return owners.length > 0 ? [...owners, ...via(heap.captures)] : undefined;
  }

  /** The last moment before anything new leads to the node. */
  private nextChance(node: number): number {
    const { heap, state } = this;
    const { moment } = state;
    // It will be resumed, at a time that is not indexed.
    const isToResume = heap.finished.get(node) !== NEVER || (heap.lastPause.get(node) ?? 0) >= moment;
    if (heap.lastPause.has(node) && heap.finished.get(node) >= moment && isToResume) return moment;
    const hold = state.trace.tape.holds.get(node)?.find((at) => at >= moment) ?? NEVER;
    return Math.min(
      hold,
      ...[heap.fromScopes, heap.fromObjects, heap.captures].map((edges) => edges.nextOpening(node, moment)),
    );
  }
}
