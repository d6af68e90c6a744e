// "Which way will this test go?"
import type { Scene } from "../explain/scene.ts";
import { code, listOf, prose, say, type Sentence } from "../explain/sentence.ts";
import { sourceAt } from "../explain/source.ts";
import type { Condition, Test } from "../trace/condition-ops.ts";
import type { Trace } from "../trace/trace.ts";
import { isForeseeable, linesAt } from "./foresight.ts";
import { explanationOf, type Moment, pose, type Question, where } from "./question.ts";
import { argumentsOf } from "./returns.ts";

const LONGEST_TEST = 80;
/** How many steps are looked through for a run of the test that went the other way. */
const MOST_STEPS = 2000;

/** What follows when a test lets its code run, and when it does not. */
const COURSES: Partial<Record<Test["purpose"], [taken: string, refused: string]>> = {
  branch: ["its branch runs", "its branch is skipped"],
  loop: ["the loop takes a turn", "the loop ends"],
  choice: ["the first value is taken", "the second value is taken"],
  filter: ["the item is kept", "the item is left out"],
  guard: ["this case is taken", "this case is passed over"],
};

/** The line to which the last test of a step led, if that is another line of the same call. */
function lineAfter(trace: Trace, step: number, site: number): number | undefined {
  if (step >= trace.stepCount || trace.step(step).kind !== "step") return undefined;
  const next = trace.step(step + 1);
  const { line } = trace.site(next.site);
  const isOnward = next.kind === "step" && next.depth === trace.depthAt(step) && line !== trace.site(site).line;
  return isOnward ? line : undefined;
}

/** The line to which the same test led in a run that went the other way. */
function otherLine({ trace, event }: Scene<Condition>): number | undefined {
  for (let step = 1; step <= Math.min(trace.stepCount, MOST_STEPS); step++) {
    if (trace.siteAt(step) !== trace.siteAt(event.step)) continue;
    const last = [...trace.events(step, step)].findLast(({ op }) => op === "condition" || op === "raise");
    if (last?.op === "condition" && last.site === event.site && last.isTrue !== event.isTrue)
      return lineAfter(trace, step, event.site);
  }
  return undefined;
}

export function whichBranch(moment: Moment<Scene<Condition>>): Question | undefined {
  const { scene, events } = moment;
  const { trace, event } = scene;
  const test = trace.testAt(event.site);
  const courses = test && COURSES[test.purpose];
  const source = sourceAt(trace, event.site).replace(/\s*\n\s*/g, " ");
  const tests = events.filter((other) => other.op === "condition");
  if (!courses || source.length > LONGEST_TEST || test.terms[0]?.form === "constant") return undefined;
  if (tests.filter(({ site }) => site === event.site).length > 1) return undefined;

  const [opening] = events;
  // Among calls of one function, "this line's test" could be that of either.
  if (opening?.op === "return" && trace.blockOf(opening.scope) === scene.block) return undefined;
  const isPrepared = events.some(({ op, at }) => at < event.at && ["bind", "mutate", "return"].includes(op));
  const before = isPrepared ? [linesAt(trace, trace.siteAt(event.step))] : [];
  if (opening?.op === "call") before.splice(0, 1, ...(opening.from ? [sourceAt(trace, opening.from)] : []));
  if (!isForeseeable(moment, source, ...before)) return undefined;

  // Lines are named for both ways or for neither, since a difference would give the answer away.
  const line = test.purpose === "branch" && tests.at(-1) === event && lineAfter(trace, event.step, event.site);
  const other = line && otherLine(scene);
  const isTrue = event.isTrue === true;
  const option = (outcome: boolean): Sentence => {
    const course = courses[outcome === (test.inverted === true) ? 1 : 0];
    const onward = other && other !== line && `line ${outcome === isTrue ? line : other} runs next`;
    return say`${outcome ? "True" : "False"}: ${onward || course}`;
  };
  const given = opening?.op === "call" ? argumentsOf(scene, opening.scope) : [];
  const prompt = prose(
    opening?.op === "call" &&
      say`${scene.scopeName(opening.scope)} is about to be called${given.length > 0 && say` with ${listOf(given)}`}.`,
    say`${where(scene)} will test ${code(source)}.`,
    say`Which way will it go?`,
  );
  return pose(
    { kind: "branch", step: event.step, site: event.site, prompt, explanation: explanationOf(scene) },
    option(isTrue),
    [{ text: option(!isTrue), misconception: "otherWay", belief: say`${code(source)} were ${String(!isTrue)}` }],
  );
}
