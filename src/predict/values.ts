// "What will this be?", of a closure's variable, a default, and a name that another leaves behind.
import { isSameValue, targetOf } from "../explain/events/target.ts";
import type { Scene } from "../explain/scene.ts";
import { code, prose, say } from "../explain/sentence.ts";
import { aliasesOf, aliasLabel } from "../explain/sharing.ts";
import { sourceLine } from "../explain/source.ts";
import type { Bind, Read } from "../trace/ops.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { ifFrozen } from "./beliefs.ts";
import { explanationOf, type Moment, pose, type Question, shown, where } from "./question.ts";
import { targetText } from "./targets.ts";

/** How often the scene's name is written on its line. A second use may find another value. */
function timesWritten({ trace, dialect, block, site }: Scene): number {
  const words = dialect.splitNames(sourceLine(trace.file(block.file), site.line));
  return words.filter((word) => word === site.name).length;
}

export function capturedValue({ scene, events }: Moment<Scene<Read>>): Question | undefined {
  const { trace, event } = scene;
  const [belief] = ifFrozen(scene);
  const reads = events.filter((other) => other.op === "read" && other.site === event.site);
  if (!belief || reads.length > 1 || timesWritten(scene) !== 1 || !("site" in belief.cause)) return undefined;
  const truth = shown(scene, scene.before, scene.before.field(event.scope!, trace.variableOf(event)));
  if (!truth) return undefined;
  const name = code(scene.site.name!);
  const prompt = prose(
    say`${name} was ${code(belief.text)} when this function was made.`,
    say`What will ${where(scene)} find in it?`,
  );
  const since = say`A function keeps no copy of ${name}: it reads the variable when it runs, and ${scene.lineOf(belief.cause.site)} has since set that to ${code(truth)}.`;
  const question = { step: event.step, site: event.site, prompt, explanation: since };
  return pose({ kind: "value", ...question }, [code(truth)], [{ text: [code(belief.text)], misconception: "frozen" }]);
}

export function defaultValue({ scene }: Moment<Scene<Bind>>): Question | undefined {
  const { trace, event } = scene;
  const node = nodeOf(event.value);
  if (event.how !== "default" || !node) return undefined;
  // Only an object that the function itself keeps is a default that was made once.
  const made = scene.callOf(event.scope)?.function;
  if (!made || !scene.before.links(made).some(([, value]) => nodeOf(value) === node)) return undefined;
  const [change] = trace.changesFrom(node, trace.tape.heap.born.get(made));
  const truth = shown(scene, scene.before, event.value);
  const fresh = change && change.at < event.at && shown(scene, trace.stateOf(change.at), event.value);
  if (!truth || !fresh) return undefined;
  const name = code(scene.site.name!);
  const prompt = prose(
    say`${scene.scopeName(event.scope)} is about to be called without ${name}.`,
    say`What will ${name} start as?`,
  );
  const question = { step: event.step, site: event.site, prompt, explanation: explanationOf(scene) };
  return pose({ kind: "value", ...question }, [code(truth)], [{ text: [code(fresh)], misconception: "freshDefault" }]);
}

export function leftBehind({ scene, end }: Moment<Scene<Bind>>): Question | undefined {
  const { event, site, before } = scene;
  const target = targetOf(scene);
  const old = scene.valueOf(target);
  if (!old || !site.name || !["assignment", "augmented"].includes(site.role)) return undefined;
  const arrival = scene.isHere(target.scope) ? scene.arrival(target) : undefined;
  const argument = isSameValue(arrival?.value, old) ? scene.resolve(arrival?.source, scene.caller) : undefined;
  const isPassed = argument !== undefined && isSameValue(scene.valueOf(argument), old);
  const isData = nodeOf(old) !== 0 && scene.dialect.isChangeable(before, nodeOf(old));
  const other = isPassed
    ? { variable: argument, text: argument.name }
    : isData && aliasesOf(scene, nodeOf(old), target).find(({ slot }) => !slot);
  if (!other || !end.exists(other.variable.scope) || scene.alsoChanges(other.variable, "later")) return undefined;
  const textOf = (value: Value | undefined): string | undefined =>
    value && scene.isLabelled(value, end) ? targetText(scene, end, value) : shown(scene, end, value);
  const truth = textOf(end.field(other.variable.scope, other.variable.name));
  const moved = textOf(event.value);
  if (!truth || !moved) return undefined;
  const prompt = prose(
    say`${where(scene)} assigns to ${code(site.name)}.`,
    say`What will ${aliasLabel(scene, other, isPassed)} be just after that?`,
  );
  const question = { step: event.step, site: event.site, prompt, explanation: explanationOf(scene) };
  return pose(
    { kind: "value", ...question },
    [code(truth)],
    [{ text: [code(moved)], misconception: isPassed ? "reaches" : "tied" }],
  );
}
