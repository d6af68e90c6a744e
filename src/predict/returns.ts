// "What will this call return?"
import type { Scene } from "../explain/scene.ts";
import { code, listOf, type Part, prose, say, type Sentence } from "../explain/sentence.ts";
import type { Return } from "../trace/ops.ts";
import type { State } from "../trace/state.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { isForeseeable, linesAt } from "./foresight.ts";
import { explanationOf, type Misconception, type Moment, pose, type Question, shown, where } from "./question.ts";
import { isNowhere, targetText } from "./targets.ts";

/** How many steps are looked back through for other calls' results. */
const LOOK_BACK = 300;
const MOST_VARIABLES = 12;
const NUMBER = /^-?\d/;
const OPPOSITES: Record<string, string> = { True: "False", False: "True", true: "false", false: "true" };

/** A value that a reader might expect, and the state in which it was so. */
interface Guess {
  value: Value | undefined;
  state: State;
  misconception: Misconception;
  belief?: Sentence;
}

const textOf = (scene: Scene, state: State, value: Value | undefined): string | undefined =>
  value && nodeOf(value) ? targetText(scene, state, value) : shown(scene, state, value);

/** `n = 4`, for each parameter whose value is short enough to say. */
export function argumentsOf(scene: Scene, scope: number): Part[] {
  return scene.arrivals(scope).flatMap((arrival) => {
    const text = arrival.how !== "self" && textOf(scene, scene.trace.stateOf(arrival.after), arrival.value);
    return text ? [code(`${scene.trace.variableOf(arrival)} = ${text}`)] : [];
  });
}

/** The returns of a written value before this one, newest first. */
function earlierReturns(trace: Trace, step: number): TraceEvent<Return>[] {
  const found: TraceEvent<Return>[] = [];
  for (let earlier = step - 1; earlier >= Math.max(1, step - LOOK_BACK); earlier--) {
    if (trace.step(earlier).kind !== "return") continue;
    const [event] = trace.events(earlier, earlier);
    if (event?.op === "return" && event.value && event.how === undefined) found.push(event);
  }
  return found;
}

/** The results of the calls that this one made, and of earlier calls of its function. */
function otherResults({ trace, event }: Scene<Return>): Guess[] {
  const start = trace.firstSeen(event.scope);
  const all = earlierReturns(trace, event.step);
  const isKin = ({ scope }: Return): boolean => trace.blockOf(scope) === trace.blockOf(event.scope);
  const inner = all.filter(({ step }) => step > start);
  const guess = (other: TraceEvent<Return> | undefined, misconception: Misconception): Guess[] =>
    other ? [{ value: other.value, state: trace.stateOf(other.at), misconception }] : [];
  return [
    ...guess(
      inner.find(({ step }) => trace.depthAt(step) === trace.depthAt(event.step) + 1),
      "handsOn",
    ),
    ...guess(start >= event.step - LOOK_BACK ? inner.findLast(isKin) : undefined, "innermost"),
    ...guess(
      all.find((other) => other.step < start && isKin(other)),
      "sameResult",
    ),
  ];
}

/** What the returned variable held before its last assignment, the arguments, and the other variables. */
function ownValues(scene: Scene<Return>, words: string[]): Guess[] {
  const { trace, event, before } = scene;
  const guesses: Guess[] = [];
  // The words of a line that only returns a variable are the keyword and its name.
  const name = words.length === 2 ? words[1]! : "";
  const change = name && scene.recentWrite({ scope: event.scope, name });
  if (change) {
    const state = trace.stateOf(change.at);
    const belief = say`${code(name)} had missed its last assignment`;
    guesses.push({ value: state.field(event.scope, name), state, misconception: "earlier", belief });
  }
  for (const arrival of scene.arrivals(event.scope).filter(({ how }) => how !== "self")) {
    const belief = say`it gave back ${code(trace.variableOf(arrival))} as it came in`;
    guesses.push({ value: arrival.value, state: trace.stateOf(arrival.after), misconception: "unchanged", belief });
  }
  for (const [name, value] of before.fields(event.scope, MOST_VARIABLES)) {
    if (scene.dialect.isEngineName(trace, event.scope, name)) continue;
    guesses.push({ value, state: before, misconception: "otherValue", belief: say`it returned ${code(name)}` });
  }
  return guesses;
}

/** Nobody takes a list for a number. What leads nowhere may stand for any object. */
function isSameSort(trace: Trace, truth: Value, other: Value): boolean {
  if (truth.kind === "plain" && other.kind === "plain")
    return truth.type === other.type || isNowhere(truth) || [truth, other].every(({ text }) => NUMBER.test(text));
  if (!nodeOf(truth) || !nodeOf(other)) return isNowhere(truth) || isNowhere(other);
  const [one, another] = [truth, other].map((value) => trace.node(nodeOf(value)));
  return one!.op === "object" && another!.op === "object" && one!.type === another!.type;
}

export function whatIsReturned(moment: Moment<Scene<Return>>): Question | undefined {
  const { scene } = moment;
  const { trace, dialect, event, before } = scene;
  const { value, how, scope } = event;
  if (!value || (how !== undefined && how !== "implicit") || trace.tape.heap.lastPause.has(scope)) return undefined;
  const truth = textOf(scene, before, value);
  if (!truth) return undefined;
  const source = linesAt(trace, event.site);
  const words = dialect.splitNames(source).filter(Boolean);
  const results = otherResults(scene);
  let guesses = [...results, ...ownValues(scene, words)];
  if (how === "implicit") {
    // The one that is worth asking: a recursive call whose result is dropped.
    const dropped = trace.tape.stepOp(event.step - 1);
    if (dropped.op !== "return" || trace.blockOf(dropped.scope) !== trace.blockOf(scope)) return undefined;
    const isDropped = dropped.how === undefined && dropped.value !== undefined && !isNowhere(dropped.value);
    guesses = isDropped && isNowhere(value) ? results.slice(0, 1) : [];
  } else {
    // A constant, or a node that the line makes, can be read off the line.
    const isWritten = source.replace(/[\s;}]+$/, "").endsWith(`return ${truth}`);
    const node = nodeOf(value);
    const isNew = node !== 0 && trace.firstSeen(node) >= trace.firstSeen(scope);
    const isNamed = value.kind === "pointer" || scene.isLabelled(value);
    const isMadeHere = isNew && isNamed && before.variablesHolding(node, 1).length === 0;
    if (isWritten || isMadeHere || !isForeseeable(moment, source)) return undefined;
  }

  const wrong = guesses.flatMap(({ value: other, state, ...why }) => {
    const text = other && isSameSort(trace, value, other) && textOf(scene, state, other);
    // The same object may have looked otherwise then, and `2` is no wrong answer for `2.0`.
    const isSameNode = nodeOf(value) !== 0 && nodeOf(other) === nodeOf(value);
    const isTruth = isSameNode ? scene.isLabelled(value) || value.kind === "pointer" : Number(text) === Number(truth);
    return text && !isTruth ? [{ text: [code(text)], ...why }] : [];
  });
  if (Object.hasOwn(OPPOSITES, truth)) wrong.push({ text: [code(OPPOSITES[truth]!)], misconception: "otherWay" });
  const given = argumentsOf(scene, scope);
  const name = scene.scopeName(scope);
  const prompt = prose(
    given.length > 0 && say`${name} was called with ${listOf(given)}.`,
    say`What will ${given.length > 0 ? "this call" : name} return${how === undefined && say` on ${where(scene)}`}?`,
  );
  const question = { step: event.step, site: event.site, prompt, explanation: explanationOf(scene) };
  return pose({ kind: "returns", ...question }, [code(truth)], wrong);
}
