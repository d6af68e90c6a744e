// Questions to ask before the telling steps of any run. docs/teaching.md lists them.
import { dialectOf } from "../explain/dialects.ts";
import { Scene } from "../explain/scene.ts";
import { toText } from "../explain/sentence.ts";
import { eventsOf } from "../explain/step.ts";
import type { Trace } from "../trace/trace.ts";
import { Pacer } from "./pacer.ts";
import { whatIsPrinted } from "./printed.ts";
import type { Moment, Question } from "./question.ts";
import { whoSees } from "./sees.ts";
import { capturedValue, defaultValue, leftBehind } from "./values.ts";
import { whichVariable } from "./which.ts";

export { MISCONCEPTIONS, type Option, type Question } from "./question.ts";

/** A line is looked at in its first few runs only, so a long loop neither nags nor costs. */
const RUNS_OF_A_LINE = 3;
/** Where it leads is followed for longer, since a recursion's base case or a loop's end comes late. */
const RUNS_TO_FOLLOW = 30;
/** How many of those first runs are looked at in all. */
const MOST_STEPS = 2000;
/** A step with more events than this is not asked about. */
const MOST_EVENTS = 60;
const MOST_QUESTIONS = 30;

/** Of several questions about one step, the first of these kinds is asked. */
const PREFERRED: Question["kind"][] = ["value", "sees", "printed", "which"];

function about({ scene, ...rest }: Moment): (Question | undefined)[] {
  // The other questions are about names for shared objects.
  if (scene.dialect.storesInPlace && !scene.is("output")) return [];
  if (scene.is("read")) return [capturedValue({ scene, ...rest }), whichVariable({ scene, ...rest })];
  if (scene.is("bind")) return [defaultValue, leftBehind, whichVariable].map((ask) => ask({ scene, ...rest }));
  if (scene.is("mutate")) return [whoSees({ scene, ...rest })];
  return scene.is("output") ? [whatIsPrinted({ scene, ...rest })] : [];
}

function momentsAt(trace: Trace, step: number): Moment[] {
  const events = eventsOf(trace, step);
  // A change that was found late has no certain step, so nothing about this one is certain.
  if (events.length > MOST_EVENTS || events.some((event) => "since" in event && event.since !== undefined)) return [];
  const start = trace.stateAt(step - 1);
  const end = trace.stateAt(step);
  const dialect = dialectOf(trace);
  return events.map((event) => ({ scene: new Scene(trace, dialect, event), events, start, end }));
}

function aboutNames(moments: Moment[]): Question[] {
  return moments
    .flatMap(about)
    .filter((question) => question !== undefined)
    .sort((a, b) => PREFERRED.indexOf(a.kind) - PREFERRED.indexOf(b.kind));
}

/** A name means the same throughout a block, so that is asked once and not for each line. */
function topicOf(trace: Trace, { kind, site, options }: Question): string {
  if (kind !== "which") return `${kind} ${site}`;
  return [trace.site(site).block, ...options.map(({ text }) => toText(text)).sort()].join();
}

/** In order of their steps: at most one for a step, and none twice. The result depends on the trace alone. */
export function questionsOf(trace: Trace): Question[] {
  const isWhole = trace.end?.reason === "finished" || trace.end?.reason === "error";
  // The last step of a run that was stopped may lack some of its events.
  const last = trace.stepCount - (isWhole ? 0 : 1);
  const questions: Question[] = [];
  const topics = new Set<string>();
  const runs = new Map<number, number>();
  const pacer = new Pacer(trace);
  for (let step = 2, budget = MOST_STEPS; step <= last && budget > 0 && questions.length < MOST_QUESTIONS; step++) {
    const site = trace.siteAt(step);
    const count = runs.get(site) ?? 0;
    const isEarly = count < RUNS_OF_A_LINE;
    if (!isEarly && (count >= RUNS_TO_FOLLOW || !pacer.wantsMore)) continue;
    runs.set(site, count + 1);
    if (isEarly) budget--;
    const moments = momentsAt(trace, step);
    const named = isEarly ? aboutNames(moments).find((each) => !topics.has(topicOf(trace, each))) : undefined;
    const question = pacer.choose(moments, named);
    if (!question) continue;
    topics.add(topicOf(trace, question));
    questions.push(question);
  }
  return questions;
}
