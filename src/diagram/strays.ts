// Objects that still exist though no variable leads to them.
import { nodeOf } from "../trace/values.ts";
import type { Context } from "./context.ts";
import { allSlots, type Box } from "./model.ts";

const MOST_SEARCHED = 200;
const MOST_VARIABLES = 8;
/** All that a trace can vouch for: a library, or an expression that is half done, may still hold the object. */
export const UNREACHED = "no name reaches it";

/** No collector follows raw addresses, so a block that was held by one is lost for good. */
function isLeaked({ trace: { tape }, state }: Context, node: number): boolean {
  const firsts = [tape.heap.fromScopes, tape.heap.fromObjects].flatMap((edges) => edges.openings(node).slice(0, 1));
  return firsts
    .filter((at) => at < state.moment)
    .flatMap((at) => tape.changesOf(tape.opAt(at)))
    .flatMap((change) => (change.kind === "splice" ? change.values : "value" in change ? [change.value] : []))
    .some((value) => value?.kind === "pointer" && nodeOf(value) === node);
}

function isInCycle({ state, trace }: Context, node: number): boolean {
  const holders = (each: number): number[] =>
    trace.isScope(each)
      ? state.keepers(each, MOST_SEARCHED)
      : [
          ...state.objectsHolding(each, MOST_SEARCHED),
          ...state.variablesHolding(each, MOST_VARIABLES).map(({ scope }) => scope),
        ];
  const found = new Set(holders(node));
  for (const each of found) {
    if (found.has(node) || found.size > MOST_SEARCHED) break;
    for (const holder of holders(each)) found.add(holder);
  }
  return found.has(node);
}

/** Any other stray is held by the engine or a library, and is none of the reader's concern. */
export const isGarbage = (context: Context, node: number): boolean =>
  isInCycle(context, node) || isLeaked(context, node);

/** Says why each object to which no arrow leads from a scope is there. */
export function markStrays(context: Context, boxes: Map<string, Box>): void {
  const aimedAt = new Set<string>();
  for (const { slots } of boxes.values()) for (const { target } of allSlots(slots)) if (target) aimedAt.add(target.box);
  for (const { id, kind, life, node, tags } of boxes.values()) {
    if (kind === "object" && life === "alive" && !aimedAt.has(id))
      tags.push({ text: "held out of view", colour: "muted" });
    if (kind !== "object" || life !== "unreached") continue;
    if (isLeaked(context, node)) tags.push({ text: "leaked", colour: "error", isSolid: true });
    else if (isInCycle(context, node)) tags.push({ text: `cycle: ${UNREACHED}`, colour: "error" });
    else tags.push({ text: UNREACHED, colour: "muted" });
  }
}
