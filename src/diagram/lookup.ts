// The search for one name or attribute, lit up along the boxes that it passes.
import type { Stop } from "../explain/dialect.ts";
import { interestOf } from "../explain/interest.ts";
import { lookupOf } from "../explain/tell.ts";
import type { Trace } from "../trace/trace.ts";
import type { Changes } from "./changes.ts";
import { type Box, boxId, BUILTINS, fieldId, type Hop } from "./model.ts";
import type { Colour } from "./theme.ts";
import type { View } from "./view.ts";

export interface Search {
  /** As stored. */
  name: string;
  isAttribute: boolean;
  /** Up to the one at which it ended. */
  stops: Stop[];
  colour: Colour;
}

export function searchOf(trace: Trace, view: View, changes: Changes): Search | undefined {
  let event = changes.reads.find(({ site }) => site === view.lookup);
  let best = 0;
  for (const read of view.lookup === undefined ? changes.reads : []) {
    const interest = interestOf(trace, read);
    if (interest <= best) continue;
    event = read;
    best = interest;
  }
  if (!event) return undefined;
  const stops = lookupOf(trace, event).filter(({ outcome }) => outcome !== "not reached");
  const { key, name = "" } = trace.site(event.site);
  const { outcome, place = "class" } = stops.at(-1) ?? {};
  const colour = outcome !== "found" || place === "unbound" || place === "nowhere" ? "error" : place;
  return { name: key ?? name, isAttribute: event.op === "attribute", stops, colour };
}

const OUTCOMES = { found: "found", unbound: "no value", missed: "not here", skipped: "skipped", "not reached": "" };

/** Tags each box that the search passes and lights the slot at which it ends. Returns the moves between them. */
export function lightUp({ name, stops, colour }: Search, boxes: Map<string, Box>): Hop[] {
  const hops: Hop[] = [];
  let from: string | undefined;
  for (const { node, place, outcome } of stops) {
    const box = boxes.get(place === "builtin" ? BUILTINS : boxId(node ?? 0));
    if (!box || box.id === from) continue;
    const isEnd = outcome === "found" || outcome === "unbound";
    const slot = isEnd ? box.slots.find(({ id }) => id === fieldId(box.node, name)) : undefined;
    if (slot) slot.lit = colour;
    if (from) hops.push({ from, to: { box: box.id, slot: slot?.id }, colour });
    box.tags.push({ text: OUTCOMES[outcome], name, colour, isSolid: isEnd });
    from = box.id;
  }
  return hops;
}
