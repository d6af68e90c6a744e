import type { Context } from "./context.ts";
import { allSlots, type Box } from "./model.ts";

/** Says why each object that no variable reaches is still there. */
export function markStrays({ trace, state }: Context, boxes: Map<string, Box>): void {
  const next = (box: Box): Box[] =>
    allSlots(box.slots)
      .flatMap(({ target }) => (target && boxes.get(target.box)) ?? [])
      .filter(({ life }) => life === box.life);
  const behind = (start: Box): Set<Box> => {
    const found = new Set(next(start));
    for (const box of found) for (const each of next(box)) found.add(each);
    return found;
  };
  const strays = [...boxes.values()].filter(({ kind, life }) => kind === "object" && life === "unreached");
  // No collector follows raw addresses, so a block that was held by one is lost for good, with all that it holds.
  const leaked = strays.filter(({ node }) => {
    const [first] = trace.bindingsTo(node, state.moment);
    return first?.op === "bind" && first.value.kind === "pointer";
  });
  const lostForGood = new Set(leaked.flatMap((box) => [box, ...behind(box)]));
  for (const box of strays) {
    if (lostForGood.has(box)) box.tags.push({ text: "leaked", colour: "error", isSolid: true });
    else if (behind(box).has(box)) box.tags.push({ text: "unreachable cycle", colour: "error" });
    else box.tags.push({ text: "no name leads here", colour: "muted" });
  }
}
