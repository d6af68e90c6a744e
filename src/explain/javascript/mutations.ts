// Changes to objects that only JavaScript has: prototypes, holes, accessors and views.
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { Change, Mutate, ObjectNode } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import { stored } from "../events/edits.ts";
import { remark } from "../events/gains.ts";
import { ACTORS, tellMutate, withSharing } from "../events/mutate.ts";
import { withSurprises } from "../events/target.ts";
import type { Scene } from "../scene.ts";
import { code, listOf, prose, say, type Sentence } from "../sentence.ts";
import { slotsWith } from "../sharers.ts";
import { sourceAt } from "../source.ts";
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

/** How many of an object's holders are looked at, and how many items of a sorted array. */
const GLANCE = 4;
const MOST_ITEMS = 100;

/** That the changed object is a prototype's, and so belongs to no one instance. */
function prototypeRemark(scene: Scene<Mutate>): Telling | undefined {
  const { before, trace, event, site, dialect } = scene;
  if (!site.subject?.includes(".") || !dialect.isChangeable(before, event.node)) return undefined;
  for (const owner of before.objectsHolding(event.node, GLANCE)) {
    const { base, name } = trace.node(owner) as ObjectNode;
    const [slot] = base === "prototype" ? slotsWith(before, owner, event.node) : [];
    const way = slot && name && dialect.slotText(before, name, slot);
    if (!way || way === site.subject) continue;
    const sentence = say`This ${scene.noun(event.node)} is ${code(way)}, so all that inherit it share it.`;
    return remark(sentence, false);
  }
  return undefined;
}

/** The field that `table[object] = …` writes. */
export const OBJECT_AS_KEY = "'[object Object]'";

function objectKeyRemark({ event, trace }: Scene<Mutate>): Sentence | false {
  const [change] = event.changes;
  const isOne = !event.by && change?.kind === "field" && change.name === OBJECT_AS_KEY;
  return (
    isOne &&
    !sourceAt(trace, event.site).includes("[object ") &&
    say`A property's key is a text, and any ordinary object turns into this one. A ${code("Map")} keeps objects apart.`
  );
}

/** That `sort()` has left numbers out of their order. */
export function textOrderRemark(scene: Scene<Mutate>): Sentence | false {
  const { event, trace } = scene;
  if (event.by !== "sort" || event.since !== undefined || !/\.sort\(\s*\)$/.test(sourceAt(trace, event.site)))
    return false;
  const numbers = scene.after
    .items(event.node, 0, MOST_ITEMS)
    .map((item) => (item.kind === "plain" && item.type === "number" ? Number(item.text) : NaN));
  const at = numbers.findIndex((number, index) => number > numbers[index + 1]!);
  return (
    at >= 0 &&
    say`With no function, ${code("sort")} compares items as text, so ${code(String(numbers[at]))} comes before ${code(String(numbers[at + 1]))}. For numbers, pass ${code("(a, b) => a - b")}.`
  );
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
  if (isBeingMade(scene)) return { ...telling, weight: "routine" };
  const remarks = [objectKeyRemark(scene), textOrderRemark(scene), prototypeRemark(scene)];
  return remarks.some(Boolean) ? withSurprises(undefined, telling, ...remarks) : telling;
}
