import type { Mutate, ObjectNode } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import type { Trace, TraceEvent } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { type Slot, valueIn } from "../../trace/why.ts";
import type { Telling } from "../dialect.ts";
import type { Holder, Holders } from "../sharers.ts";
import { callScopeOf, referenceTo, type Scene } from "../scene.ts";
import { code, type Phrase, say, type Sentence } from "../sentence.ts";
import { aliasLabel, listHolders, waysTo } from "../sharing.ts";
import { wordingOf } from "../wording.ts";
import { describeEdit, gainsOf, isIdle, singleWrite, stored, visibleChanges } from "./edits.ts";
import {
  type Gain,
  insideRemark,
  isLinked,
  isOfLoop,
  isRelinking,
  lastingHolders,
  remark,
  storesRemark,
} from "./gains.ts";
import { isSameValue, withSurprises } from "./target.ts";

/** How many of an object's earlier changes are looked at, to see whether this one is a repeat; or of its holders. */
export const GLANCE = 4;
/** How many of a call's first changes to an object are looked at, to see whether all of them were idle. */
export const MOST_IDLE = 12;

/** Who made a change, for each `how`, where the event names no function. */
export const ACTORS = {
  item: "this line",
  attribute: "this line",
  augmented: "the operator",
  method: "unrecorded code",
  call: "unrecorded code",
  unseen: "unrecorded code",
};

/** The expression through which the program changed the object, if it named one that stands for the object itself. */
function receiverOf(scene: Scene<Mutate>): string | undefined {
  const { event, site } = scene;
  if (event.since !== undefined || event.how === "call" || event.how === "unseen") return undefined;
  const text = event.how === "augmented" ? (site.name ?? site.subject) : site.subject;
  // A view or a proxy passes a write on, and not always to the same index.
  const named = scene.valueOf(scene.resolve(text));
  if (named?.kind === "reference" && named.node !== event.node) return undefined;
  return text && withoutDetour(scene, text);
}

/** The start of an expression, as far as it has only attributes and constant keys, and more follows. */
const PLAIN_START = /^[a-z_]\w*(?:\.[a-z_]\w*|\[(?:\d+|'\w*'|"\w*")\])*(?=[.[])/i;

/**
 * An expression that goes round a cycle may lead elsewhere once the object has changed, as `a[0]` does in
 * `a[0][0] = 1` if it is `a` itself. So it ends where it first reaches the object.
 */
function withoutDetour(scene: Scene<Mutate>, text: string): string {
  const { before, dialect, event } = scene;
  const start = PLAIN_START.exec(text)?.[0];
  if (!start) return text;
  const { name, parts } = dialect.parsePath(start);
  let value = scene.valueOf(scene.resolve(name));
  let way = name;
  for (const part of parts) {
    if (!nodeOf(value) || nodeOf(value) === event.node) break;
    const slot = dialect.locate(before, nodeOf(value), part);
    value = slot && valueIn(before, slot);
    way += part.text;
  }
  return nodeOf(value) === event.node ? way : text;
}

/** That a new field of an instance stands in front of one of its class. */
function coveringRemark(scene: Scene<Mutate>, slot: Slot): Sentence | undefined {
  const { before, dialect, trace } = scene;
  if (!("name" in slot) || valueIn(before, slot)) return undefined;
  const covered = dialect.locate(before, slot.node, { attribute: slot.name, text: "" });
  const value = covered && valueIn(before, covered);
  if (!value || (trace.node(slot.node) as ObjectNode).shape !== "instance") return undefined;
  // A field that the trace cannot see into may be the very storage that the write went to.
  if (nodeOf(value) && (trace.node(nodeOf(value)) as ObjectNode).shape === "opaque") return undefined;
  const { name = "", block } = trace.node(covered.node) as ObjectNode;
  if (!block || (trace.node(slot.node) as ObjectNode).base) return undefined;
  const theirs = code(dialect.slotText(before, name, covered));
  return say`This is the object's own, and hides ${theirs}, which is still ${scene.brief(value)}.`;
}

/** "`duck.legs` is now `1` (it was `2`)." */
function writeStatement(scene: Scene<Mutate>, receiver: string, slot: Slot, value: Value): Sentence {
  const { before, dialect, site } = scene;
  const typed = "name" in slot && site.key === slot.name && site.name ? { ...slot, name: site.name } : slot;
  const target = scene.source(dialect.slotText(before, receiver, typed));
  const old = valueIn(before, slot);
  const key = typed !== slot && !old && say` It is stored as ${code(site.key!)}.`;
  if (isSameValue(old, value)) return say`${target} is still ${stored(scene, value)}.`;
  const was = old && say` (it was ${scene.brief(old)})`;
  if (!scene.isLabelled(value)) return say`${target} is now ${stored(scene, value)}${was}.${key}`;
  const led = old && scene.isLabelled(old) ? say` (it led to ${scene.value(old)})` : was;
  return say`${target} now leads to ${stored(scene, value)}${led}.${key}`;
}

/** That what was stored, or something inside it, is held elsewhere too. `base` stands for the changed object. */
function storedRemark(
  scene: Scene<Mutate>,
  gains: Gain[],
  base: string | undefined,
  isJustNamed = false,
): Telling | undefined {
  const { after, dialect, event } = scene;
  const [gain, second] = gains;
  if (!gain || second) return storesRemark(scene, gains, base);
  const node = nodeOf(gain.value);
  if (node === event.node || !dialect.isChangeable(after, node)) return undefined;
  const others = lastingHolders(scene, node, { spot: gain });
  const place = base && gain.slot && dialect.slotText(after, base, gain.slot);
  if (others.found.length === 0) return insideRemark(scene, node, place);
  // Where one container gets an object for the second time, as a grid may get its row, copies were often meant.
  const isSecondTime = others.found.filter(({ owner }) => owner === event.node).length === 1 && others.unlisted === 0;
  const isSurprise = isSecondTime && gain.slot !== undefined && "index" in gain.slot && !isLinked(after, node);
  const { names } = listHolders(scene, after, others);
  const subject = isJustNamed ? "That" : place ? code(place) : "What it stored";
  return remark(say`${subject} is the same ${scene.noun(node)} as ${names}, not a copy.`, isSurprise);
}

/** Whether the record at a moment only stores what was there. */
export function isIdleStore(trace: Trace, { node, changes }: Mutate, at: number): boolean {
  return changes.length === 1 && isIdle(trace.stateOf(at), node, changes[0]!);
}

/**
 * Whether this place in the source has just changed the object, in the same call. The surprise was then, unless the
 * object had no other holder yet, or the stores so far changed nothing.
 */
function isRepeat(scene: Scene<Mutate>): boolean {
  const { trace, event } = scene;
  const { fromScopes, fromObjects } = trace.tape.heap;
  const start = scene.scope && trace.firstSeen(callScopeOf(trace, scene.scope));
  const seen: TraceEvent<Mutate>[] = [];
  let passed = 0;
  for (const earlier of trace.changesBefore(event.node, event.at)) {
    if (earlier.step < start) break;
    if (++passed > GLANCE && seen.length === 0) return false;
    if (passed > MOST_IDLE) return true;
    if (earlier.op !== "mutate" || earlier.site !== event.site || earlier.step >= event.step) continue;
    const { node, at } = earlier;
    if (fromScopes.count(node, at, 2) + fromObjects.count(node, at + 1, 2) > 1) seen.push(earlier);
  }
  return seen.some((earlier) => !isIdleStore(trace, earlier, earlier.at));
}

/**
 * Whether a variable got its object out of what holds it, as in `info = table[key]`. A change through it is then meant
 * for that holder. Not so if the holder came in as an argument: the caller may not expect the change.
 */
function isFetchedFrom(scene: Scene<Mutate>, used: Variable, { route }: Holder): boolean {
  const { trace, before, dialect } = scene;
  const last = scene.isHere(used.scope) ? scene.recentWrite(used) : undefined;
  if (!route || last?.op !== "bind") return false;
  const { role, subject = "" } = trace.site(last.site);
  const start = role === "parameter" ? undefined : scene.resolve(dialect.splitNames(subject)[0]);
  const node = nodeOf(scene.valueOf(start));
  if (!start || !node || (scene.arrival(start) && !scene.isSelf(start))) return false;
  return route.nodes.includes(node) || before.objectsHolding(route.nodes[0]!, GLANCE).includes(node);
}

/**
 * Who else sees the change. `used` is the variable through which it was made, and is not among the `holders`.
 * `sharing` is the remark before this one. It is about another object, so "the same list" must then say as what.
 */
function seenRemark(
  scene: Scene<Mutate>,
  holders: Holders,
  used: Variable | undefined,
  sharing: Telling | undefined,
  added?: Value,
): Telling | undefined {
  const { after, event } = scene;
  // That a default has changed is told apart.
  const others = { ...holders, found: holders.found.filter(({ parameter }) => !parameter) };
  const isOutside = ({ route }: Holder): boolean => !route || route.nodes[0] !== event.node;
  if (!others.found.some(isOutside)) return undefined;
  // That a method changes the object it was called on is no news. That two variables name that object is.
  const isSelf = used !== undefined && scene.isSelf(used);
  if (isSelf && others.found.filter(({ variable }) => variable && !scene.isSelf(variable)).length < 2) return undefined;

  const noun = scene.noun(event.node);
  const asCaller = used !== undefined && !isSelf && scene.isHere(used.scope) && scene.arrival(used) !== undefined;
  const { names, count, isOne } = listHolders(scene, after, others, { asCaller, isEveryWay: !used });
  const [first, second] = others.found;
  const isOfNode =
    isRelinking(scene.trace.node(event.node) as ObjectNode, event.changes) ||
    isLinked(after, event.node) ||
    (!second && !first!.variable && isLinked(after, first!.owner));
  // Code that takes an item from its one container, by a loop or by a name, means to change the container's.
  const isOfPart =
    used !== undefined && isOne && !first!.variable && (isOfLoop(scene, used) || isFetchedFrom(scene, used, first!));
  const told = (sentence: Sentence): Telling => remark(sentence, !isOfNode && !isOfPart && !isRepeat(scene));
  if (!used || isSelf) {
    if (count < 2) return undefined;
    return told(
      say`${names} are the same ${noun}, so ${count === 2 && others.isWhole ? "both" : "all"} show the change.`,
    );
  }
  const gain = added?.kind === "plain" && say`${isOne ? "has" : "have"} ${scene.value(added)}`;
  const effect = gain || (isOne ? "shows the change" : "show the change");
  const as = sharing && say` as ${scene.label(used)}`;
  return told(say`${names} ${isOne ? "is" : "are"} the same ${noun}${as}, so ${isOne ? "it" : "they"} ${effect} too.`);
}

/** That the object outlives this call or this instance, because a function or a class keeps it. */
function keeperRemark(scene: Scene<Mutate>, { found }: Holders): Sentence | undefined {
  const { trace, event, after } = scene;
  const parameter = found.find((holder) => holder.parameter)?.parameter;
  if (parameter) {
    return say`This ${scene.noun(event.node)} is the default of ${code(parameter)}, so later calls get it changed.`;
  }
  const field = found.find(({ owner, variable }) => !variable && (trace.node(owner) as ObjectNode).shape === "class");
  const ways = field ? waysTo(scene, after, field) : [];
  if (!ways[0] || ways.some(({ text }) => text === scene.site.subject)) return undefined;
  return say`This ${scene.noun(event.node)} is ${code(ways[0].text)}: it belongs to the class, so its instances share it.`;
}

const NOBODY: Holders = { found: [], unlisted: 0, isWhole: true };

/** The variable through which the change is made, if `receiver` is one, and the object's other holders. */
function audienceOf(scene: Scene<Mutate>, receiver: string | undefined): { used?: Variable; others: Holders } {
  const { node } = scene.event;
  if (isCode(scene)) return { others: NOBODY };
  const named = scene.resolve(receiver);
  const used = nodeOf(scene.valueOf(named)) === node ? named : undefined;
  const spot = used && { owner: used.scope, slot: { node: used.scope, name: used.name } };
  return { used, others: lastingHolders(scene, node, { spot }) };
}

/** A class or a function goes by many names, and nobody takes one of them for a copy. */
function isCode({ trace, event }: Scene<Mutate>): boolean {
  const { shape } = trace.node(event.node) as ObjectNode;
  return shape === "class" || shape === "function";
}

/** A language's own telling of a change, with what the change shares and who else sees it. */
export function withSharing(scene: Scene<Mutate>, telling: Telling): Telling {
  const receiver = receiverOf(scene);
  const gains = gainsOf(scene);
  const { used, others } = audienceOf(scene, receiver);
  const sharing = storedRemark(scene, gains, receiver);
  const remarks = [sharing, seenRemark(scene, others, used, sharing), keeperRemark(scene, others)];
  return withSurprises(undefined, telling, ...remarks);
}

export function tellMutate(scene: Scene<Mutate>, actors: Record<string, string> = ACTORS, given?: Phrase): Telling {
  const { event, before, after } = scene;
  const usualActor = wordingOf(actors, event.how);
  const actor = given ?? (event.by ? code(event.by) : (usualActor ?? "something"));
  const receiver = usualActor === undefined ? undefined : receiverOf(scene);
  const changes = visibleChanges(scene);
  const changesNothing = changes.length > 0 && changes.every((change) => isIdle(before, event.node, change));
  const gains = gainsOf(scene);
  const write = (event.how === "item" || event.how === "attribute") && !event.by ? singleWrite(scene) : undefined;
  const covering = write && receiver ? coveringRemark(scene, write.slot) : undefined;
  const statement = write && receiver ? writeStatement(scene, receiver, write.slot, write.value) : undefined;

  const { used, others } = changesNothing ? { others: NOBODY } : audienceOf(scene, receiver);
  const keeper = keeperRemark(scene, others);
  if (statement) {
    const sharing = storedRemark(scene, gains, receiver, true);
    return withSurprises(statement, covering, sharing, seenRemark(scene, others, used, sharing), keeper);
  }

  const ways = !receiver && others.found.length > 0 ? waysTo(scene, after, others.found[0]!) : [];
  const only = ways.length === 1 && others.found.length === 1 ? ways[0] : undefined;
  const whole = isCode(scene) ? scene.thing(referenceTo(event.node)) : say`the ${scene.noun(event.node)}`;
  const target = only ? aliasLabel(scene, only) : whole;
  if (changesNothing) return withSurprises(say`${actor} left ${target} as it was.`);
  const edit = describeEdit(scene, target);
  const result = scene.value(referenceTo(event.node), after);
  const hasContents =
    after.length(event.node) > 0 || edit.isRemoval === true || event.changes.some(({ kind }) => kind === "summary");
  const isShort = hasContents && !result.text.includes("…") && !result.text.startsWith("<");
  // An expression that calls something, as `groups.setdefault(key, [])` does, is no name for the object.
  const base = receiver?.includes("(")
    ? undefined
    : (receiver ?? (only ?? ways.find(({ variable }) => scene.isHere(variable.scope)))?.text);
  const sharing = storedRemark(scene, gains, base);
  return withSurprises(
    say`${actor} ${edit.phrase}${isShort && say`, making it ${result}`}.`,
    sharing,
    seenRemark(scene, others, used, sharing, edit.added),
    keeper,
  );
}
