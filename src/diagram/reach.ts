import type { State } from "../trace/state.ts";

const MOST_HOLDERS = 32;
const MOST_VISITS = 600;

/**
 * `State.isReachable` at a bounded cost. A search that would take longer counts as reached, so the diagram says that
 * nothing reaches a node only when that is certain.
 */
export class Reach {
  private readonly known = new Map<number, boolean>();
  private budget = MOST_VISITS;

  constructor(private readonly state: State) {}

  /** Notes a node to which a path is known. */
  add(node: number): void {
    this.known.set(node, true);
  }

  isLost(node: number): boolean {
    const { known, state } = this;
    const cameFrom = new Map([[node, 0]]);
    for (const next of cameFrom.keys()) {
      if (known.get(next) === false || !state.exists(next)) continue;
      const holders = known.get(next) || this.budget-- <= 0 ? undefined : this.holders(next);
      if (!holders || holders.length >= MOST_HOLDERS) {
        for (let each = next; each; each = cameFrom.get(each)!) known.set(each, true);
        return false;
      }
      for (const holder of holders) if (!cameFrom.has(holder)) cameFrom.set(holder, next);
    }
    for (const each of cameFrom.keys()) known.set(each, false);
    return true;
  }

  /** Undefined for a node that needs no holder. */
  private holders(node: number): number[] | undefined {
    const { state } = this;
    if (state.trace.isScope(node)) {
      if (state.statusOf(node) === "kept" && !state.heldBy(node)) return state.keepers(node, MOST_HOLDERS);
      // A paused scope that has not been freed can still be resumed, if only by a library such as an event loop.
      return state.trace.header.frees || state.isReachable(node) ? undefined : [];
    }
    if (state.heldBy(node)) return undefined;
    const scopes = state.variablesHolding(node, MOST_HOLDERS).map(({ scope }) => scope);
    return [...scopes, ...state.objectsHolding(node, MOST_HOLDERS)];
  }
}
