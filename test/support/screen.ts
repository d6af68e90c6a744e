import { expect } from "vitest";
import { Screen } from "../../src/explain/screen/screen.ts";
import { toText } from "../../src/explain/sentence.ts";
import { tell, type Told } from "../../src/explain/tell.ts";
import type { Trace } from "../../src/trace/trace.ts";

/** The errors and surprises that are the first at their place, and that a fold in a long run would not see. */
export function missedByScreen(trace: Trace, told = [...trace.events()].map((event) => tell(trace, event))) {
  const screen = new Screen(trace);
  const places = new Set<string>();
  return told.flatMap(({ event, weight, sentence, line }) => {
    const passes = screen.passes(event, event.at, event.after, event.step);
    const place = `${event.op} ${"site" in event && event.site} ${weight}`;
    if ((weight !== "surprise" && weight !== "error") || places.has(place)) return [];
    places.add(place);
    return passes ? [] : [`line ${line}: ${toText(sentence)}`];
  });
}

export function expectScreened(trace: Trace, told?: Told[]) {
  expect(missedByScreen(trace, told), "a surprise that rests on the state needs a doubt in screening.ts").toEqual([]);
}
