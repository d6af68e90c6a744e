// An expression for each holder of an object, by a shortest way from a variable.
import { type Holder, holdingsIn, isSlot } from "../trace/holders.ts";
import type { State, Variable } from "../trace/state.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { type Slot, valueIn } from "../trace/why.ts";
import type { DialectCore } from "./dialect-core.ts";
import { callScopeOf, scopeName, siteAtMoment } from "./scene.ts";
import { toText } from "./sentence.ts";
import { qualifiedName } from "./sharing.ts";
import { lineNumberOf } from "./source.ts";

/** A way of more moves than these two together is written without its middle. */
const FIRST_MOVES = 6;
const LAST_MOVES = 2;
/** How many of the variables that hold a node are candidates to start a way. */
const MOST_STARTS = 16;
const DEFAULT = "default ";

/** How a node is reached: from the node `from`, or from a variable. */
interface Way {
  from?: Way;
  node: number;
  moves: number;
  /** The place that leads to the node, where one is preferred. */
  through?: Holder;
  /** The way to where the first moves end. */
  start?: Way;
}

/** The parameter whose default a holder is. */
export const defaultOf = (holder: Holder): string | undefined =>
  "link" in holder && holder.link.startsWith(DEFAULT) ? holder.link.slice(DEFAULT.length) : undefined;

export class Ways {
  private readonly ways = new Map<number, Way>();
  private readonly runs = new Map<string, number[]>();

  /** Finds ways to `nodes` in one search. Those along `path`, which a question took, are kept. */
  constructor(
    private readonly state: State,
    private readonly dialect: DialectCore,
    nodes: number[],
    path: Slot[],
  ) {
    for (const slot of path) {
      const value = valueIn(state, slot);
      const node = value && isWhole(value) ? nodeOf(value) : 0;
      const from = this.ways.get(slot.node);
      const isKnown = from !== undefined || state.trace.isScope(slot.node);
      const isBetter = !this.ways.has(node) || value?.kind === "inline";
      if (node && isKnown && isBetter && !state.trace.isScope(node)) this.add(node, from, slot);
    }
    this.search(nodes.filter((node) => !state.trace.isScope(node)));
  }

  /** With `isNumbered`, a variable's scope is told from the other runs of its code, as in `show`. */
  text(holder: Holder, isNumbered = false): string {
    if ("name" in holder && this.state.trace.isScope(holder.node)) {
      const variable = { scope: holder.node, name: holder.name };
      return isNumbered ? this.numbered(variable) : qualifiedName(this.state.trace, variable);
    }
    const way = this.ways.get(holder.node);
    if (!way) return this.move(this.unnamed(holder.node), undefined, holder);
    return this.move(this.wayText(way), this.lastMove(way).value, holder);
  }

  /** Whether the expression for a holder stood for it at an earlier time too. A long way is not followed. */
  wasValid(holder: Holder, earlier: State): boolean {
    const isAsNow = (place: Holder): boolean =>
      !isSlot(place) ||
      (earlier.exists(place.node) && nodeOf(valueIn(earlier, place)) === nodeOf(valueIn(this.state, place)));
    if (this.state.trace.isScope(holder.node)) return true;
    let way = this.ways.get(holder.node);
    if (way && way.moves > FIRST_MOVES + LAST_MOVES) return false;
    for (; way; way = way.from) if (!isAsNow(this.lastMove(way).holder)) return false;
    return !("index" in holder) || isAsNow(holder);
  }

  private add(node: number, from?: Way, through?: Holder): Way {
    const moves = from ? from.moves + 1 : 0;
    const way: Way = { node, from, through, moves, start: moves > FIRST_MOVES ? (from!.start ?? from) : undefined };
    this.ways.set(node, way);
    return way;
  }

  /** Climbs from the nodes to what variables hold, and then comes down again breadth first. */
  private search(nodes: number[]): void {
    const { state, ways } = this;
    const inside = new Map<number, number[]>();
    const climbed = new Set(nodes);
    const queue: Way[] = [];
    for (const node of climbed) {
      const variable = ways.has(node) ? undefined : this.variableFor(node);
      const way = variable ? this.add(node, undefined, { node: variable.scope, name: variable.name }) : ways.get(node);
      if (way) queue.push(way);
      for (const holder of way ? [] : state.objectsHolding(node)) {
        climbed.add(holder);
        if (!inside.get(holder)?.push(node)) inside.set(holder, [node]);
      }
    }
    for (const way of queue) {
      for (const node of inside.get(way.node) ?? []) if (!ways.has(node)) queue.push(this.add(node, way));
    }
  }

  /** The variable that stores a node in place, or else the outermost that leads to all of it. */
  private variableFor(node: number): Variable | undefined {
    const { state } = this;
    const variables = state.variablesHolding(node, MOST_STARTS);
    const valueOf = ({ scope, name }: Variable): Value => state.field(scope, name)!;
    return (
      variables.find((each) => valueOf(each).kind === "inline") ?? variables.find((each) => isWhole(valueOf(each)))
    );
  }

  private lastMove(way: Way): { holder: Holder; value?: Value } {
    if (way.through && isSlot(way.through)) return { holder: way.through, value: valueIn(this.state, way.through) };
    const all = holdingsIn(this.state, way.from!.node, (value) => nodeOf(value) === way.node);
    const move = all.find(({ holder, value }) => isSlot(holder) && isWhole(value!)) ?? all[0];
    way.through = move?.holder;
    return move ?? { holder: { node: way.from!.node, link: "contents" } };
  }

  private wayText(way: Way, left = LAST_MOVES): string {
    const { holder } = this.lastMove(way);
    if (!way.from) return this.text(holder);
    if (way.start && left === 0) return `${this.wayText(way.start)} … `;
    return this.move(this.wayText(way.from, way.start ? left - 1 : left), this.lastMove(way.from).value, holder);
  }

  /** The expression for a place in the node that `base` leads to, where `base` has the value `via`. */
  private move(base: string, via: Value | undefined, holder: Holder): string {
    const { state, dialect } = this;
    if ("member" in holder)
      return `(a ${state.entry(holder.node, holder.member)?.value ? "key" : "member"} of ${base})`;
    if ("link" in holder)
      return defaultOf(holder) ? `${base}(${defaultOf(holder)}=…)` : `(the ${holder.link} of ${base})`;
    if (via && !isWhole(via)) return dialect.slotText(state, `(what ${base} points into)`, holder);
    if (via?.kind !== "pointer" || via.alias) return dialect.slotText(state, base, holder);
    const slot = "index" in holder ? { ...holder, index: holder.index - (via.index ?? 0) } : holder;
    return dialect.pointedText(state, base, slot);
  }

  /** An object that only unrecorded code holds, or nothing at all. */
  private unnamed(node: number): string {
    const { trace } = this.state;
    const site = siteAtMoment(trace, trace.tape.heap.born.get(node));
    const noun = toText(this.dialect.noun(this.state, node)).replaceAll("`", "");
    return `(the ${noun}${site ? ` from line ${lineNumberOf(trace, site)}` : ""})`;
  }

  private numbered({ scope, name }: Variable): string {
    const { state } = this;
    const { trace } = state;
    const title = scopeName(trace, scope) || scopeName(trace, callScopeOf(trace, scope));
    if (this.runs.size === 0) {
      for (const node of state.nodes()) {
        if (!trace.isScope(node) || !(trace.header.frees || state.isReachable(node))) continue;
        if (!this.runs.get(scopeName(trace, node))?.push(node)) this.runs.set(scopeName(trace, node), [node]);
      }
    }
    const runs = this.runs.get(scopeName(trace, scope)) ?? [];
    if (runs.length > 1) return `${title}(${runs.indexOf(scope) + 1}).${name}`;
    return trace.blockOf(scope).kind === "block" ? `${title}.${name}` : qualifiedName(trace, { scope, name });
  }
}

/** Whether a node's slots can be named from this value: not if it points at one field. */
function isWhole(value: Value): boolean {
  return value.kind !== "pointer" || value.name === undefined;
}
