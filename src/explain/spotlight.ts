// What a picture of a step dwells on. The page and the exports choose alike.
import type { Trace } from "../trace/trace.ts";
import { interestOf } from "./interest.ts";
import { explainStep, type Lookup, type StepExplanation } from "./step.ts";
import { lookupOf } from "./tell.ts";

/** A search in a caption. One that teaches nothing, such as that for `print`, is lit only when it is asked for. */
type Rated = Lookup & { teaches?: boolean };

export const siteOfLookup = ({ told: { event } }: Lookup): number => ("site" in event ? event.site : 0);

/** How many places a search went through. */
const reach = ({ stops }: Lookup): number => stops.filter(({ outcome }) => outcome !== "not reached").length;

const isWritten = ({ told: { event } }: Lookup): boolean => event.op === "bind" || event.op === "unbind";

/** No search is long enough to make up the difference between two of these. */
const WORTH = { routine: 0, change: 0, surprise: 100, error: 200 };
/** The worth of a search that waits to be asked for, as a plain assignment's does. */
const ON_REQUEST = -1;
/** The worth of a search that got past its first stop. */
const REMARKABLE = 2;

/** What a search gains by being worth lighting, which no difference in length makes up. */
const TEACHING = 50;

/** How much a search deserves showing: most if it failed, then if it surprises, then by its length. */
function worth(lookup: Rated): number {
  const length = reach(lookup);
  if (isWritten(lookup)) return length >= REMARKABLE ? length : ON_REQUEST;
  const isBuiltin = lookup.stops.some(({ place, outcome }) => place === "builtin" && outcome === "found");
  const isOwnAttribute = lookup.told.event.op === "attribute" && length < REMARKABLE;
  return WORTH[lookup.told.weight] + (isBuiltin || isOwnAttribute ? 0 : length) + (lookup.teaches ? TEACHING : 0);
}

/** A name that is written twice in a line, and sought the same way, is one search. */
function distinct(lookups: Lookup[]): Lookup[] {
  const keys = lookups.map(({ name, stops }) =>
    JSON.stringify([name, stops.map(({ node, outcome }) => [node, outcome])]),
  );
  return lookups.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

/** A step as it is told beside its picture. */
export function caption(trace: Trace, step: number): StepExplanation {
  const explanation = explainStep(trace, step);
  // The engine's report of the error that ended the run is in the output, and is no sentence.
  const isFatal = step === trace.stepCount && trace.end?.reason === "error";
  const sentences = explanation.sentences.filter(
    ({ event }) => !(isFatal && event.op === "output" && event.stream === "stderr"),
  );
  // A name that is assigned has a chain too, which says which variable was set.
  const written = sentences.flatMap((told): Lookup[] => {
    const { event } = told;
    if (event.op !== "bind" && event.op !== "unbind") return [];
    const { name, role } = trace.site(event.site);
    const stops = name && role !== "parameter" ? lookupOf(trace, event) : [];
    return stops.length > 0 ? [{ name: name!, told, stops }] : [];
  });
  const read = explanation.lookups.map((lookup): Rated => {
    const { event, weight } = lookup.told;
    const isTrap = weight === "error" || lookup.told.isTrap === true;
    return {
      ...lookup,
      teaches: isTrap || ((event.op === "read" || event.op === "attribute") && interestOf(trace, event) > 0),
    };
  });
  return { ...explanation, sentences, lookups: distinct([...read, ...written]) };
}

/** The search to spell out: the one at the site `chosen`, or else the most telling. */
export function leadingLookup({ lookups }: StepExplanation, chosen?: number): Lookup | undefined {
  const asked = lookups.find((each) => siteOfLookup(each) === chosen);
  return asked ?? lookups.filter((each) => worth(each) !== ON_REQUEST).sort((a, b) => worth(b) - worth(a))[0];
}

/** The site of the search to light, or 0. One that teaches nothing and is unasked for would only distract. */
export function litSite(explanation: StepExplanation, chosen?: number): number {
  const lookup: Rated | undefined = leadingLookup(explanation, chosen);
  return lookup && (chosen !== undefined || lookup.teaches !== false) ? siteOfLookup(lookup) : 0;
}
