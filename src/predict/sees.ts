// "Who will see this change?"
import { QuestionError } from "../explain/dialect.ts";
import { isSameValue } from "../explain/events/target.ts";
import { objectOf, referenceTo, type Scene } from "../explain/scene.ts";
import { code, listOf, prose, say, type Sentence, toText } from "../explain/sentence.ts";
import { type Alias, aliasesOf, aliasLabel, isSame } from "../explain/sharing.ts";
import { tell } from "../explain/tell.ts";
import type { Mutate } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import { nodeOf } from "../trace/values.ts";
import { type Slot, slotsOf, valueIn } from "../trace/why.ts";
import { type Moment, pose, type Question, shown, where, type WrongOption } from "./question.ts";

/** How many others a question names: of those that share the object, and of those that only look like it. */
const MOST_SHARERS = 2;
const MOST_STRANGERS = 2;
const MOST_NAMED = 1 + MOST_SHARERS + MOST_STRANGERS;
/** How many variables and slots are searched for look-alikes. */
const GLANCE = 20;

interface Receiver {
  text: string;
  variable: Variable;
  /** The slot that the expression ends at, if it is its last object's own and not inherited. */
  ownSlot?: Slot;
}

/** The expression through which the object is changed, if it is a variable with constant parts that leads there. */
function receiverOf(scene: Scene<Mutate>): Receiver | undefined {
  const { before, dialect, event, site } = scene;
  const text = event.how === "augmented" ? (site.name ?? site.subject) : site.subject;
  if (!text) return undefined;
  try {
    const { name, parts } = dialect.parsePath(text);
    const variable = scene.resolve(name);
    let node = nodeOf(scene.valueOf(variable));
    let ownSlot: Slot | undefined;
    for (const part of parts) {
      const slot: Slot | undefined = node ? dialect.locate(before, node, part) : undefined;
      ownSlot = slot?.node === node ? slot : undefined;
      node = nodeOf(slot && valueIn(before, slot));
    }
    return variable && node === event.node ? { text, variable, ownSlot } : undefined;
  } catch (error) {
    if (error instanceof QuestionError) return undefined;
    throw error;
  }
}

/** Whether one node is the other, or shows its changes through a link such as a prototype, however it prints. */
function leadsTo(state: State, from: number, to: number): boolean {
  const linked = new Set([from]);
  for (const node of linked) for (const [, value] of state.links(node)) if (nodeOf(value)) linked.add(nodeOf(value));
  return linked.has(to);
}

/** Ways to other objects that print as the changed one did, and that the step leaves as they are. */
function lookalikes({ scene, start, end }: Moment<Scene<Mutate>>, text: string): Alias[] {
  const { trace, dialect, event } = scene;
  const found: Alias[] = [];
  const isAlike = (node: number): boolean =>
    node !== 0 &&
    !leadsTo(start, node, event.node) &&
    objectOf(trace, referenceTo(node))?.type === objectOf(trace, referenceTo(event.node))?.type &&
    [start, end].every((state) => shown(scene, state, referenceTo(node)) === text);
  for (const scope of new Set([scene.scope, scene.caller, ...start.modules().slice(0, 1)])) {
    for (const [name, value] of scope && start.exists(scope) ? start.fields(scope).slice(0, GLANCE) : []) {
      const variable = { scope, name };
      const node = nodeOf(value);
      if (value.kind !== "reference" || trace.isScope(node)) continue;
      if (isAlike(node)) found.push({ variable, text: name });
      for (const [slot, inner] of slotsOf(start, node, GLANCE)) {
        if (isAlike(nodeOf(inner))) found.push({ variable, text: dialect.slotText(start, name, slot), slot });
      }
    }
  }
  return found.slice(0, MOST_STRANGERS);
}

export function whoSees(moment: Moment<Scene<Mutate>>): Question | undefined {
  const { scene, events, start, end } = moment;
  const { trace, event } = scene;
  // If this is all that the step changes, each expression leads to the same object before and after it.
  const changesMore = events.some((other) => {
    if (other.op !== "bind") return other !== event && (other.op === "mutate" || other.op === "unbind");
    const old = start.exists(other.scope) ? start.field(other.scope, trace.variableOf(other)) : undefined;
    return !isSameValue(old, other.value);
  });
  const isData = !trace.isScope(event.node) && scene.dialect.isChangeable(scene.before, event.node);
  const receiver = !changesMore && isData && event.how !== "call" && receiverOf(scene);
  const was = shown(scene, start, referenceTo(event.node));
  const is = shown(scene, end, referenceTo(event.node));
  if (!receiver || !was || !is || was === is) return undefined;

  const told = tell(trace, event);
  // `self.items` and `cart.items` are one slot, and that a method changes its own object is no question.
  const isReceiver = ({ variable, slot }: Alias): boolean =>
    slot
      ? JSON.stringify(slot) === JSON.stringify(receiver.ownSlot)
      : isSame(variable, receiver.variable) || scene.isSelf(receiver.variable);
  const isHeld = ({ variable, slot }: Alias): boolean =>
    (slot ? valueIn(scene.before, slot) : scene.valueOf(variable))?.kind === "reference";
  const sharers = aliasesOf(scene, event.node)
    .filter((alias) => isHeld(alias) && !isReceiver(alias))
    .slice(0, MOST_SHARERS);
  const strangers = lookalikes(moment, was);
  if (sharers.length === 0 && (strangers.length === 0 || scene.isSelf(receiver.variable))) return undefined;

  const labelOf = (alias: Alias): Sentence =>
    aliasLabel(scene, alias).map((part) => (part.kind === "variable" ? code(part.text) : part));
  const hasNamesake = [...sharers, ...strangers].some(({ text }) => text === receiver.text);
  const own = say`${hasNamesake && "this line's "}${code(receiver.text)}`;
  const seeing = [own, ...sharers.map(labelOf)];
  const blind = strangers.map(labelOf);
  const all = [...seeing, ...blind].sort((a, b) => (toText(a) < toText(b) ? -1 : 1));
  if (new Set(all.map(toText)).size < all.length) return undefined;
  const exactly = (some: Sentence[]): Sentence => {
    if (some.length === all.length) return say`${all.length === 2 ? "Both" : "All of them"}`;
    const inOrder = all.filter((each) => some.includes(each));
    return say`Only ${listOf(inOrder, MOST_NAMED)}`;
  };
  const wrong: WrongOption[] = [
    { text: exactly([own]), misconception: "copies" },
    { text: exactly(all), misconception: "equal" },
  ];
  const prompt = prose(
    say`${where(scene)} changes ${code(receiver.text)}.`,
    say`Which of ${listOf(all, MOST_NAMED)} will show the change?`,
  );
  const apart =
    blind.length > 0 &&
    say`${listOf(blind)} only looked the same, and ${blind.length > 1 ? "are" : "is"} still ${code(was)}.`;
  const question = { step: event.step, site: event.site, prompt, explanation: prose(told.sentence, apart) };
  return pose({ kind: "sees", ...question }, exactly(seeing), wrong);
}
