// Which case of a `switch` or `match` was taken, and why.
import type { Condition, Test } from "../../trace/condition-ops.ts";
import type { Side } from "../dialect-core.ts";
import type { Telling } from "../dialect.ts";
import { remark } from "../events/gains.ts";
import { withSurprises } from "../events/target.ts";
import type { Scene } from "../scene.ts";
import { say, type Sentence } from "../sentence.ts";
import { sourceAt } from "../source.ts";
import { evidenceFor } from "./evidence.ts";
import { fallThroughRemark } from "./fall-through.ts";

export const isCase = (test: Test | undefined): boolean => test?.purpose === "case" || test?.purpose === "default";

export function tellCase(scene: Scene<Condition>, test: Test): Telling {
  return withSurprises(undefined, tellChoice(scene, test), scene.event.isTrue && fallThroughRemark(scene));
}

function tellChoice(scene: Scene<Condition>, test: Test): Telling {
  const { trace, event, dialect, before } = scene;
  const { sightings } = evidenceFor(trace, event, test);
  const [whole, ...terms] = test.terms;
  const [subject, ...labels] = terms.map((term) => {
    const { value = term.value, at = before.moment } = sightings.get(term.site) ?? {};
    const side: Side | undefined = value && { value, state: trace.stateOf(at) };
    const name = scene.source(sourceAt(trace, term.site));
    const shown = side && term.form !== "constant" ? scene.value(side.value, side.state) : undefined;
    return { name, side, shown: shown?.text === name.text ? undefined : shown };
  });
  const own = scene.source(sourceAt(trace, event.site));
  const line = scene.lineOf(event.site);
  const about = (rest: string): Sentence =>
    subject?.shown ? say`${subject.name} is ${subject.shown}, which ${rest}` : say`${subject?.name ?? "It"} ${rest}`;

  if (test.purpose === "case" && event.isTrue) {
    const [label] = labels;
    if (subject?.name.text === "true" && label)
      return withSurprises(say`${label.name} is true, so its case on ${line} is taken.`);
    const worth = label?.shown && say`, since ${label.name} is ${label.shown}`;
    return withSurprises(say`${about("matches")} ${own} on ${line}${worth}.`);
  }
  const result = event.isTrue ? say`${own} on ${line} is taken` : "none is taken";
  const left = subject?.side;
  const nearMiss = labels.flatMap(({ name, side: right }, index) => {
    const operator = whole!.operators[index] ?? "";
    const found = left && right && dialect.remarkOnComparison({ left, operator, right, isTrue: false });
    return found ? remark(say`It is not ${name}. ${found.sentence}`, found.isSurprise) : [];
  });
  return withSurprises(say`${about(event.isTrue ? "fits no other case" : "fits no case")}, so ${result}.`, nearMiss[0]);
}
