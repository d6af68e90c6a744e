// Objects that show another's contents: NumPy's views, a `memoryview`, the keys of a dict.
import type { Bind, Mutate } from "../../trace/ops.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { bindStatement } from "../events/bind.ts";
import { remark } from "../events/gains.ts";
import { hidingRemark, leftBehindRemark, sharersOf, sharingRemark } from "../events/remarks.ts";
import { type Remark, withSurprises } from "../events/target.ts";
import { objectOf, referenceTo, type Scene } from "../scene.ts";
import { type Phrase, say, type Sentence } from "../sentence.ts";
import { coversOf, isArray } from "./arrays/buffers.ts";
import { arrayViewed, copyRemark, nameOf, overlapRemark } from "./arrays/sharing.ts";
import { valueAt } from "./traps/facts.ts";

const DICT_VIEWS = /^(?:o?dict_(?:keys|values|items)|mappingproxy)$/;
/** How many views of one array are looked at, for one that has a name. */
const GLANCE = 4;

/** What a view is of. An array that has no name is known by another of its views. */
function viewed(scene: Scene, node: number): Sentence | undefined {
  const { after, trace, site } = scene;
  const { type = "" } = objectOf(trace, referenceTo(node)) ?? {};
  if (coversOf(after, node).length > 0) return arrayViewed(scene, node)?.phrase;
  if (type === "memoryview") {
    if (site.role !== "assignment" || !scene.is("bind")) return undefined;
    // Without a link to its buffer, only the plainest source tells.
    const variable = scene.resolve(
      /^(?:memoryview\((\w+)\)|(\w+))(?:\[[^[\]]*:[^[\]]*\])?$/
        .exec(site.subject ?? "")
        ?.slice(1)
        .find(Boolean),
    );
    const isBuffer = variable && variable.name !== site.name && nodeOf(scene.valueOf(variable)) !== 0;
    return isBuffer ? say`a view of ${scene.label(variable)}` : undefined;
  }
  const base = nodeOf(after.link(node, DICT_VIEWS.test(type) ? "over" : "base"));
  const name = base !== 0 && nameOf(scene, after, base);
  if (name) return say`a view of ${name}`;
  for (const other of base ? after.objectsHolding(base, GLANCE) : []) {
    const sibling = other !== node && nodeOf(after.link(other, "base")) === base && nameOf(scene, after, other);
    if (sibling) return say`a view of the same memory as ${sibling}`;
  }
  return undefined;
}

/** `vars(args)` looks like a copy, and is none. */
function tellAttributeDict(scene: Scene<Bind>, name: Phrase, node: number): Telling | undefined {
  const owner = nodeOf(scene.before.link(node, "namespace of"));
  const ownerName = owner !== 0 && !scene.trace.isScope(owner) && nameOf(scene, scene.after, owner);
  if (!ownerName || sharersOf(scene).found.length > 0) return undefined;
  return withSurprises(
    bindStatement(scene, name),
    say`It is the very dict in which ${ownerName} keeps its attributes, not a copy.`,
    leftBehindRemark(scene),
    hidingRemark(scene),
  );
}

export function tellView(scene: Scene<Bind>, name: Phrase): Telling | undefined {
  const { shape } = objectOf(scene.trace, scene.event.value) ?? {};
  const node = nodeOf(scene.event.value);
  if (shape === "mapping") return tellAttributeDict(scene, name, node);
  if (shape !== "opaque" && !isArray(scene.before, node)) return undefined;
  const statement = bindStatement(scene, name);
  // A second name for a view is told as for any object.
  if (sharersOf(scene).found.length > 0) return undefined;
  const copy = copyRemark(scene);
  const remarks = copy ? [copy, sharingRemark(scene)] : viewRemarks(scene, node);
  return remarks && withSurprises(statement, ...remarks, leftBehindRemark(scene), hidingRemark(scene));
}

function viewRemarks(scene: Scene<Bind>, node: number): Remark[] | undefined {
  const { after, site } = scene;
  const view = viewed(scene, node);
  if (!view) return undefined;
  if (after.link(node, "copies on write")) {
    return [remark(say`It is ${view} for now: pandas copies before it writes to either.`, false)];
  }
  const type = objectOf(scene.trace, referenceTo(node))?.type ?? "";
  // These are views by their very name.
  const isSurprise = type !== "memoryview" && !DICT_VIEWS.test(type) && site.role !== "loop";
  const whole = site.role === "loop" ? undefined : arrayViewed(scene, node)?.of;
  return [
    remark(say`It is ${view}, not a copy.`, isSurprise),
    whole !== undefined && overlapRemark(scene, node, whole),
  ];
}

/** Adds to the telling of an argument or a store that what was handed over is a view. */
export function withView(scene: Scene<Bind | Mutate>, telling: Telling): Telling {
  const [first, second] = scene.trace.tape.changesOf(scene.event);
  const values = first?.kind === "splice" ? first.values : [first && "value" in first ? first.value : undefined];
  const isOne = !second && values.length === 1 && first?.kind !== "link";
  const node = isOne && objectOf(scene.trace, values[0])?.shape === "opaque" ? nodeOf(values[0]) : 0;
  // One that has been held before was told then.
  const view = node !== 0 && scene.trace.firstSeen(node) >= scene.event.step - 1 && viewed(scene, node);
  if (!view) return telling;
  const subject = scene.is("bind") ? "It" : "What was stored";
  return withSurprises(undefined, telling, remark(say`${subject} is ${view}, not a copy.`, false));
}

/** That a write to a `memoryview` changed the buffer behind it. */
export function throughView(scene: Scene<Mutate>): Sentence | undefined {
  const { event, site, trace } = scene;
  if (event.how !== "item" || event.since !== undefined || !site.subject) return undefined;
  const view = valueAt(scene, site.subject);
  if (objectOf(trace, view)?.type !== "memoryview" || nodeOf(view) === event.node) return undefined;
  return say`${scene.source(site.subject)} is a view of its memory, not a copy.`;
}
