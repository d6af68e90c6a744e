// Changes to objects that only JavaScript has: prototypes, holes, accessors and views.
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { Change, Mutate } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import { stored } from "../events/edits.ts";
import { ACTORS, tellMutate, withSharing } from "../events/mutate.ts";
import type { Scene } from "../scene.ts";
import { code, listOf, prose, say } from "../sentence.ts";
import { wordingOf } from "../wording.ts";
import { isHole } from "./inspect.ts";
import { tellReachedView } from "./views.ts";

const JAVASCRIPT_ACTORS: Record<JavaScriptKeyword<"mutateHow">, string> = {
  ...ACTORS,
  view: "another view",
  live: "its module",
};
const ACCESSORS = { getter: "a getter", setter: "a setter", accessor: "a getter and a setter" };

/** A property with a getter or a setter has no value that the trace could show. */
function tellAccessor(scene: Scene<Mutate>, change: Change): Telling | undefined {
  const { event, site, before, dialect } = scene;
  if (change.kind !== "field" || change.value?.kind !== "unknown") return undefined;
  const accessor = wordingOf(ACCESSORS, change.value.reason);
  if (!accessor || event.changes.filter(({ kind }) => kind === "field").length > 1) return undefined;
  const name = code(change.name.replace(/^\[(?!Symbol\()(.*)\]$/s, "$1"));
  if (event.by)
    return {
      sentence: say`${code(event.by)} gave the ${scene.noun(event.node)} ${accessor} for ${name}.`,
      weight: "change",
    };
  if (event.how !== "attribute" || site.subject === undefined || change.value.reason === "getter")
    return { sentence: say`The ${scene.noun(event.node)} has ${accessor} for ${name}.`, weight: "routine" };
  const target = scene.source(dialect.slotText(before, site.subject, { node: event.node, name: change.name }));
  return {
    sentence: say`${target} has a setter, which is handed the value. What that keeps is not recorded.`,
    weight: "change",
  };
}

/** An assignment past an array's end, or to its `length`, leaves holes. */
function tellHoles(scene: Scene<Mutate>, change: Change): Telling | undefined {
  const { event, site, before, dialect } = scene;
  const isAssigned = (event.how === "item" || event.how === "attribute") && site.subject !== undefined;
  if (!isAssigned || change.kind !== "splice" || change.remove > 0 || !isHole(change.values[0])) return undefined;
  const { start, values } = change;
  const index = start + values.length - 1;
  const isFilled = !isHole(values.at(-1));
  const last = isFilled ? index - 1 : index;
  const holes = last === start ? say`index ${start} is a hole` : say`indexes ${start} to ${last} are holes`;
  const item = scene.source(dialect.slotText(before, site.subject!, { node: event.node, index }));
  const statement = isFilled
    ? say`${item} is now ${stored(scene, values.at(-1)!)}.`
    : say`${scene.source(site.subject!)} is longer now.`;
  // The end of a very long array is not recorded, so there the holes go on.
  if (event.changes.length > 1) return undefined;
  return withSharing(scene, {
    sentence: prose(statement, say`The length was ${start}, so ${holes}.`),
    weight: "surprise",
  });
}

/** In `const grid = Array(3).fill([])` the array is still being made, and the sentence about `grid` says all. */
function isBeingMade({ event, trace, before }: Scene<Mutate>): boolean {
  if (event.by !== "fill" || trace.firstSeen(event.node) !== event.step) return false;
  const isUnheld = before.variablesHolding(event.node, 1).length + before.objectsHolding(event.node, 1).length === 0;
  return isUnheld && trace.stateAt(event.step).variablesHolding(event.node, 1).length > 0;
}

/** The assignment was told where it happened, so this only says that `import * as all` follows it. */
function tellLive(scene: Scene<Mutate>): Telling {
  const values = scene.event.changes.flatMap((change) =>
    change.kind === "field" && change.value ? [say`${code(change.name)} is ${scene.value(change.value)}`] : [],
  );
  return {
    sentence: say`A module's object is a live view of its exports, so there too ${listOf(values)}.`,
    weight: "change",
  };
}

export function tellJavaScriptMutate(scene: Scene<Mutate>): Telling {
  const { event, before } = scene;
  if (event.how === "view") return tellReachedView(scene);
  if (event.how === "live") return tellLive(scene);
  const [first] = event.changes;
  const isDeletion = !event.by && scene.site.role === "delete";
  const actor = isDeletion ? code("delete") : undefined;
  if (first?.kind === "link" && first.name === "[[Prototype]]" && first.value)
    return {
      sentence: say`The ${scene.noun(event.node)} now inherits from ${scene.thing(first.value)}.`,
      weight: "change",
    };
  if (first?.kind === "splice" && isDeletion) {
    const gap = say`${actor} leaves a hole at index ${first.start}. The length is still ${before.length(event.node)}.`;
    return withSharing(scene, { sentence: gap, weight: "surprise" });
  }
  const own = first && (tellAccessor(scene, first) ?? tellHoles(scene, first));
  const telling = own ?? tellMutate(scene, JAVASCRIPT_ACTORS, actor);
  return isBeingMade(scene) ? { ...telling, weight: "routine" } : telling;
}
