// One step in words, for a host that shows a step at a time.
import { isPartial } from "../trace/only.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { goesStraightOn } from "./awaits.ts";
import { endlessLoopOf } from "./conditions/endless.ts";
import { courseTaken } from "./conditions/headline.ts";
import type { Stop } from "./dialect.ts";
import { dialectOf } from "./dialects.ts";
import { code, prose, say, type Sentence } from "./sentence.ts";
import { lineNumberOf, type Position, positionOf } from "./source.ts";
import { lookupOf, tell, type Told } from "./tell.ts";
import { hasThreads, threadName } from "./threads.ts";

export interface Lookup {
  /** The name or attribute, as typed. */
  name: string;
  told: Told;
  stops: Stop[];
}

export interface StepExplanation extends Position {
  /** "Line 3 changed an object". */
  headline: Sentence;
  /** What the step did and what is surprising in it, in order. */
  sentences: Told[];
  /** The search for each name and attribute that the step read, once for each place in the source. */
  lookups: Lookup[];
  /** How many later events are left out, of a step that has very many. */
  omitted: number;
}

const MOST_EVENTS = 200;

/** What a statement is said to have done, by the first of these that it did. */
const DEEDS: [TraceEvent["op"], string][] = [
  ["raise", "raised an error"],
  ["mutate", "changed an object"],
  ["import", "imported a module"],
  ["bind", "set a variable"],
  ["unbind", "removed a variable"],
  ["input", "read input"],
  ["output", "printed"],
];

/** A step's events, with output that came in pieces joined, unless a test began or ended between them. */
export function eventsOf(trace: Trace, step: number): TraceEvent[] {
  const events: TraceEvent[] = [];
  for (const event of trace.events(step, step)) {
    const last = events.at(-1);
    const isSequel = event.op === "output" && last?.op === "output" && last.stream === event.stream;
    if (isSequel && trace.suite.caseAt(last.at) === trace.suite.caseAt(event.at)) last.text += event.text;
    else events.push(event);
  }
  return events;
}

function headlineOf(trace: Trace, step: number, events: TraceEvent[]): Sentence {
  const { kind, site } = trace.step(step);
  const { block, role } = trace.site(site);
  const line = lineNumberOf(trace, site);
  if (kind === "step") {
    const deed = DEEDS.find(([op]) => events.some((event) => event.op === op))?.[1];
    if (role === "catch") return say`Line ${line} caught the error`;
    return say`Line ${line} ${role === "turn" && deed === "set a variable" ? "started a turn" : (deed ?? courseTaken(trace, step, events))}`;
  }
  const [first] = events;
  const hasFailed = first?.op === "return" && first.how === "error";
  const paused = goesStraightOn(trace, step) ? "need not wait" : "paused";
  const verbs = { call: "was called", return: hasFailed ? "failed" : "returned", yield: paused, resume: "continued" };
  return prose(say`${dialectOf(trace).blockName(trace.block(block))} ${verbs[kind]}`);
}

export function explainStep(trace: Trace, step: number): StepExplanation {
  const events = eventsOf(trace, step);
  const told = events.slice(0, MOST_EVENTS).map((event) => tell(trace, event));
  const lookups = new Map<number, Lookup>();
  for (const each of told) {
    const { event } = each;
    if ((event.op !== "read" && event.op !== "attribute") || lookups.has(event.site)) continue;
    lookups.set(event.site, { name: trace.site(event.site).name ?? "", told: each, stops: lookupOf(trace, event) });
  }
  return {
    ...positionOf(trace, trace.siteAt(step)),
    headline: say`${headlineOf(trace, step, events)}${hasThreads(trace) && `, in ${threadName(trace.threadOf(step))}`}`,
    sentences: told.filter(({ weight }) => weight !== "routine"),
    lookups: [...lookups.values()],
    omitted: events.length - told.length,
  };
}

/** How a run ended, if that needs saying. */
export function endingOf(trace: Trace): Sentence | undefined {
  const { end, stepCount } = trace;
  const detail = end?.detail && ` (${end.detail})`;
  switch (end?.reason) {
    case undefined:
      return say`The trace was cut short after step ${stepCount}, so the rest of the run is unknown.`;
    case "limit":
      return prose(say`The program was stopped at a limit${detail}, after step ${stepCount}.`, endlessLoopOf(trace));
    case "stopped":
      return say`The program was stopped${detail} after step ${stepCount}.`;
    case "crashed":
      return say`The program crashed${detail} after step ${stepCount}.`;
    case "error": {
      // The last error that was recorded may have been caught outside.
      if (isPartial(trace)) return say`An error that nothing catches ends the program.`;
      const errors = [...trace.all("raise")];
      // With several errors in flight, the last to be raised need not be the one that ended the run.
      return say`Nothing catches the ${errors.length === 1 ? code(errors[0]!.type) : "error"}, so the program ends.`;
    }
    case "finished":
      return end.status === 0 ? undefined : say`The program exits with status ${end.status}.`;
  }
}
