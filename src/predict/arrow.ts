// "Where will this arrow lead?", of a variable, field or item that a step sets.
import { isSameValue } from "../explain/events/target.ts";
import { labelOf, labelPartsOf } from "../explain/labels.ts";
import { objectOf, type Scene } from "../explain/scene.ts";
import { code, prose, say, type Sentence } from "../explain/sentence.ts";
import type { Bind, Mutate } from "../trace/ops.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { type Slot, slotsOf, valueIn } from "../trace/why.ts";
import { isForeseeable, linesAt } from "./foresight.ts";
import { explanationOf, type Misconception, type Moment, pose, type Question, where } from "./question.ts";
import { isNowhere, targetText } from "./targets.ts";

/** How many slots of an object are looked at for other arrows. */
const GLANCE = 12;
/** The ways in which a slot can change without the line assigning to it. */
const UNWRITTEN = ["call", "unseen", "stranded"];

type Setting = Moment<Scene<Bind> | Scene<Mutate>>;

/** One variable, field or item that is set. */
interface Write {
  slot: Slot;
  value: Value;
  old?: Value;
}

interface Guess {
  value: Value | undefined;
  misconception: Misconception;
  belief?: Sentence;
}

function writeOf({ scene: { trace, event, site, before } }: Setting): Write | undefined {
  const write = (slot: Slot, value: Value | undefined): Write | undefined =>
    value && { slot, value, old: valueIn(before, slot) };
  if (UNWRITTEN.includes(event.how ?? "")) return undefined;
  if (event.op === "bind") {
    const name = trace.variableOf(event);
    const isAssigned = name === site.name && !["parameter", "import", "loop", "function"].includes(site.role);
    return isAssigned ? write({ node: event.scope, name }, event.value) : undefined;
  }
  const { node, by, changes } = event;
  const [change, ...more] = changes;
  if (!change || more.length > 0 || by !== undefined) return undefined;
  if (change.kind === "field") return write({ node, name: change.name }, change.value);
  if (change.kind === "put") return write({ node, key: change.key }, change.value);
  const isOneItem = change.kind === "splice" && change.remove === 1 && change.values.length === 1;
  return isOneItem ? write({ node, index: change.start }, change.values[0]) : undefined;
}

/** Whether the arrow that is set leads, or led, to a node of a linked structure. */
export function isAmongLinks(moment: Setting): boolean {
  const { before, dialect } = moment.scene;
  const { value, old } = writeOf(moment) ?? {};
  return [value, old].some((each) => nodeOf(each) && labelPartsOf(before, dialect, nodeOf(each))?.isLinked);
}

/** A pointer at a whole and one at its first part have one address, so neither is a wrong answer for the other. */
function mayCoincide(a: Value, b: Value): boolean {
  if (isNowhere(a) && isNowhere(b)) return true;
  const isWhole = (value: Value): boolean => value.kind !== "pointer" || (value.name ?? value.index) === undefined;
  return isSameValue(a, b) || (nodeOf(a) !== 0 && nodeOf(a) === nodeOf(b) && (isWhole(a) || isWhole(b)));
}

/** The other ends that a reader might pick: the old one, and those one arrow away from the right one. */
function guessesFor({ scene, start }: Setting, { value, old }: Write, words: string[]): Guess[] {
  const { trace } = scene;
  const slots = (node: number): Value[] =>
    node && !trace.isScope(node) && start.exists(node) ? slotsOf(start, node, GLANCE).map(([, each]) => each) : [];
  const named = [...new Set(words)].flatMap((name) => {
    const variable = scene.resolve(name);
    const held = variable && start.exists(variable.scope) && start.field(variable.scope, variable.name);
    return held ? [{ name, held }] : [];
  });
  const holders = named.filter(({ held }) => slots(nodeOf(held)).some((each) => mayCoincide(each, value)));
  const further = value.kind === "pointer" && value.index !== undefined ? [] : slots(nodeOf(value));
  const guess = (misconception: Misconception) => (each: Value | undefined) => ({ value: each, misconception });
  return [
    guess("unmoved")(old),
    ...holders.flatMap(({ held }) => slots(nodeOf(held)).filter(nodeOf)).map(guess("sibling")),
    ...further.filter(nodeOf).slice(0, 1).map(guess("oneFurther")),
    ...named.map(({ name, held }): Guess => {
      const misconception = holders.some((holder) => holder.name === name) ? "oneShort" : "otherValue";
      return { value: held, misconception, belief: say`it were set to ${code(name)} itself` };
    }),
    ...further.filter(isNowhere).map(guess("oneFurther")),
  ];
}

/** The variable, or the field with its owner. The owner goes by its label, which no assignment of the step can move. */
function slotName({ scene, start }: Setting, slot: Slot): Sentence | undefined {
  const { event, site, dialect } = scene;
  if (event.op === "bind") return [code(site.name!)];
  const label = labelOf(start, dialect, slot.node);
  if (label && "name" in slot) return say`${code(slot.name)} of ${code(label)}`;
  // Where variables are places, the subject may be the owner or a pointer to it.
  if (dialect.storesInPlace) return "name" in slot ? say`the field ${code(slot.name)}` : undefined;
  return site.subject ? [scene.source(dialect.slotText(start, site.subject, slot))] : undefined;
}

export function whereItLeads(moment: Setting): Question | undefined {
  const { scene, events, start, end } = moment;
  const { trace, event } = scene;
  const write = writeOf(moment);
  if (!write) return undefined;
  const { slot, value, old } = write;
  const isArrow = nodeOf(value) !== 0 || (isNowhere(value) && nodeOf(old) !== 0);
  if (!isArrow || isSameValue(old, value) || !end.exists(slot.node)) return undefined;
  // A field's first value is only the object being filled in.
  if (event.op === "mutate" && (!old || !start.exists(slot.node))) return undefined;
  if (!isSameValue(valueIn(end, slot), value)) return undefined;
  const [opening] = events;
  // What a constructor has just made is no question, and in a recursion the line could be that of either call.
  if (opening?.op === "call" || (opening?.op === "return" && opening.how !== undefined)) return undefined;
  if (opening?.op === "return" && event.op === "bind" && trace.blockOf(opening.scope) === scene.block) return undefined;

  const source = linesAt(trace, event.site);
  const words = scene.dialect.splitNames(source);
  if (value.kind === "plain" && words.includes(value.text)) return undefined;
  // Outside linked structures and pointers, an arrow is worth asking about where it is taken out of another object.
  const isLinked = isAmongLinks(moment) || value.kind === "pointer";
  if (!isLinked && (!nodeOf(value) || start.objectsHolding(nodeOf(value), 1).length === 0)) return undefined;
  if (!isForeseeable(moment, source, linesAt(trace, trace.siteAt(event.step)))) return undefined;

  const endOf = (each: Value): Sentence | undefined => {
    if (each.kind === "plain") return isNowhere(each) ? say`Nowhere: ${code(each.text)}` : undefined;
    const text = targetText(scene, start, each);
    return text ? say`To ${code(each.kind === "pointer" ? text.replace(/^&/, "") : text)}` : undefined;
  };
  const sort = objectOf(trace, nodeOf(value) ? value : old)?.type;
  const wrong = guessesFor(moment, write, words).flatMap(({ value: other, ...why }) => {
    const isAlike = other && (other.kind === "pointer" || !nodeOf(other) || objectOf(trace, other)?.type === sort);
    const text = isAlike && !mayCoincide(other, value) && endOf(other);
    return text ? [{ text, ...why }] : [];
  });
  const truth = endOf(value);
  const name = slotName(moment, slot);
  if (!truth || !name) return undefined;
  if (!isLinked) wrong.unshift({ text: say`To a new copy of ${truth.slice(1)}`, misconception: "copies" });
  const prompt = prose(say`${where(scene)} sets ${name}.`, say`Where will its arrow lead?`);
  const question = { step: event.step, site: event.site, prompt, explanation: explanationOf(scene) };
  return pose({ kind: "arrow", ...question }, truth, wrong);
}
