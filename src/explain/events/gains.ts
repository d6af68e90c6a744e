// Where sharing begins: an object gains a holder, and has another.
import type { Change, ObjectNode } from "../../trace/ops.ts";
import type { State, Variable } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { Slot } from "../../trace/why.ts";
import type { Telling } from "../dialect.ts";
import { type Exceptions, type Holders, nearHolders, isSameSlot, type Spot } from "../sharers.ts";
import { objectOf, referenceTo, type Scene } from "../scene.ts";
import { code, counted, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { howManyNamed, listHolders, withRest } from "../sharing.ts";
import { losesLater } from "./later.ts";

/** How many slots are searched for what is shared. Those that this step recorded have been paid for already. */
const MOST_NEW_SLOTS = 4096;
const MOST_OLD_SLOTS = 64;
/** How many of the objects that may be shared are looked into. */
const MOST_CHECKED = 12;
/** How many reads of a step are passed, in the search for an earlier change. */
const MOST_READS = 64;
/** How many fields tell what kind of object one is. */
const GLANCE = 8;

const LINK_NAMES = /^[_#]*(?:next|nxt|prev|previous|left|right|parent|children|neighbou?rs)(?:_?node)?$/i;

/** Whether an object is a node of a linked list, a tree or a graph. To be shared is what those are for. */
export function isLinked(state: State, node: number): boolean {
  const object = objectOf(state.trace, referenceTo(node));
  if (object?.shape !== "instance") return false;
  return state.fields(node, GLANCE).some(([name, value]) => {
    if (LINK_NAMES.test(name)) return true;
    const isKin = objectOf(state.trace, value)?.type === object.type;
    return isKin && state.field(nodeOf(value), name) !== undefined;
  });
}

/** Whether some changes set a link of such a node. */
export const isRelinking = ({ shape }: ObjectNode, changes: Change[]): boolean =>
  shape === "instance" && changes[0]?.kind === "field" && LINK_NAMES.test(changes[0].name);

/** Whether a variable is a loop's own. One that was declared in the loop's header is the first of its block. */
export function isOfLoop(scene: Scene, { scope, name }: Variable): boolean {
  const { trace } = scene;
  const { kind, variables } = trace.blockOf(scope);
  if (variables.some((each) => each.name === name && each.role === "loop")) return true;
  const [first] = kind === "block" ? trace.changesFrom(scope, 0) : [];
  return first?.op === "bind" && trace.variableOf(first) === name && trace.site(first.site).role === "loop";
}

/** Whether a call has ended, and only its own inner functions keep its scope, as a recursive helper does. */
export function isKeptByItself(state: State, scope: number, keepers?: number[]): boolean {
  if (!keepers && state.trace.tape.heap.finished.get(scope) >= state.moment) return false;
  const all = keepers ?? state.keepers(scope, GLANCE);
  const isPrivate = (keeper: number): boolean => {
    const variables = state.variablesHolding(keeper, GLANCE);
    const isOwn = variables.length > 0 && variables.every((each) => each.scope === scope);
    return isOwn && state.objectsHolding(keeper, 1).length === 0;
  };
  return all.length > 0 && all.length < GLANCE && all.every(isPrivate);
}

export const remark = (sentence: Sentence, isSurprise: boolean): Telling => ({
  sentence,
  weight: isSurprise ? "surprise" : "change",
});

/** Those who hold a node once the event is over. In `a, b = b, a` the two share for an instant only, so neither counts. */
export function lastingHolders(scene: Scene, node: number, exceptions?: Exceptions): Holders {
  const holders = nearHolders(scene.after, node, exceptions);
  const found = holders.found.filter(({ slot }) => !slot || !losesLater(scene, slot, referenceTo(node)));
  return { ...holders, found };
}

/** A place that has been given a value. */
export interface Gain extends Spot {
  value: Value;
}

/** A place inside what the event stored, and the one that holds the object which it is in. */
interface Inner extends Gain {
  around?: Inner;
}

/** The places of an object, or with `most`, the first few of each kind. */
function gainsIn(state: State, owner: number, most: number): Gain[] {
  const gains: Gain[] = [];
  const add = (value: Value | undefined, slot?: Slot): unknown => value && gains.push({ owner, slot, value });
  for (const [name, value] of state.fields(owner, most)) add(value, { node: owner, name });
  state.items(owner, 0, most).forEach((value, index) => add(value, { node: owner, index }));
  for (const { key, value } of state.entries(owner, 0, most)) {
    if (nodeOf(key)) add(key);
    add(value, { node: owner, key });
  }
  return gains;
}

interface Survey {
  /** The changeable objects that are held more than once, nearest first, each with its places in what was stored. */
  shared: [node: number, places: Inner[]][];
  /** The objects whose places are among those. */
  opened: Set<number>;
  isWhole: boolean;
}

/** Looks through what was stored, down to the objects that something else holds. */
function survey(scene: Scene, gains: Gain[], opened: Set<number>, room: number): Survey {
  const { after, trace, dialect, event } = scene;
  const places = new Map<number, Inner[]>();
  const shared: Survey["shared"] = [];
  const queue: Inner[] = [...gains];
  let isWhole = gains.length < room;
  let oldRoom = MOST_OLD_SLOTS;
  for (const place of queue) {
    const node = nodeOf(place.value);
    if (!node || places.get(node)?.push(place)) continue;
    const own = [place];
    places.set(node, own);
    if (!dialect.isChangeable(after, node)) continue;
    const isNamed = after.variablesHolding(node, 1).length > 0;
    const isShared = isNamed || after.objectsHolding(node, 2).length > 1;
    if (isShared) shared.push([node, own]);
    if (opened.has(node) || isNamed || (isShared && trace.firstSeen(node) < event.step)) continue;
    const isNew = trace.firstSeen(node) === event.step;
    const left = Math.min(room - queue.length, isNew ? room : oldRoom);
    const inside = left > 0 ? gainsIn(after, node, left) : [];
    if (!isNew) oldRoom -= inside.length + 1;
    if (inside.length >= left) isWhole = false;
    if (left > 0) opened.add(node);
    for (const gain of inside) queue.push({ ...gain, around: place });
  }
  return { shared, opened, isWhole };
}

function expressionFor(scene: Scene, { around, slot }: Inner, base: string): string | undefined {
  const start = around ? expressionFor(scene, around, base) : base;
  return start !== undefined && slot ? scene.dialect.slotText(scene.after, start, slot) : undefined;
}

/** Names the first few places. `base` is the expression for the outermost object, if it has one. */
function placeNames(scene: Scene, places: Inner[], base: string | undefined): Phrase[] {
  const texts = places
    .slice(0, howManyNamed(places.length))
    .flatMap((place) => expressionFor(scene, place, base ?? "") ?? []);
  if (texts.length > 0)
    return texts.map((text, index) => say`${base === undefined && index === 0 && "its "}${code(text)}`);
  const { owner, around } = places[0]!;
  if (around) return ["one of its parts"];
  return [(scene.trace.node(owner) as ObjectNode).shape === "set" ? "one of its members" : "one of its keys"];
}

/** Whether another object of the same kind holds the node in the same place, as the original of a copy does. */
function isCopied({ trace, after, event }: Scene, node: number, { owner, slot }: Inner, others: Holders): boolean {
  const { shape, type } = trace.node(owner) as ObjectNode;
  // That two objects were built around a third, as two orders for one customer, is no accident.
  const wasBuilt = trace.firstSeen(owner) < event.step && (trace.node(node) as ObjectNode).shape === "instance";
  if (wasBuilt || isLinked(after, node)) return false;
  return others.found.some((other) => {
    if (other.variable || other.owner === owner || !isSameSlot(other.slot, slot && { ...slot, node: other.owner }))
      return false;
    const original = trace.node(other.owner) as ObjectNode;
    // Any two lists may have one named object at the same index.
    if (shape === "sequence" && others.found[0]!.variable && after.length(owner) !== after.length(other.owner))
      return false;
    return original.shape === shape && (shape !== "instance" || original.type === type);
  });
}

/** The first object among some places, or inside what they hold, that is shared; and how many more are. */
function tellSurvey(
  scene: Scene,
  gains: Gain[],
  root: number,
  base: string | undefined,
  isStore: boolean,
): Telling | undefined {
  const { after, trace, event } = scene;
  const isNew = isStore || trace.firstSeen(root) === event.step;
  const { shared, opened, ...extent } = survey(scene, gains, new Set([root]), isNew ? MOST_NEW_SLOTS : MOST_OLD_SLOTS);
  const shares = shared.slice(0, MOST_CHECKED).flatMap(([node, places]) => {
    // A part of a new object that leads back to the whole is no second object to tell of.
    if (node === root && !isStore) return [];
    // The object that was stored into has other places than the new ones.
    const isLeftOut = (owner: number): boolean => opened.has(owner) && !(isStore && owner === root);
    const others = withoutPlaces(
      lastingHolders(scene, node, { isLeftOut }),
      isStore ? places.filter(({ owner }) => owner === root) : [],
    );
    if (others.found.length === 0 && places.length === 1) return [];
    const isRepeated = places.some((place, index) => place.owner === places[index - 1]?.owner);
    const isSurprise = (isRepeated && !isLinked(after, node)) || isCopied(scene, node, places[0]!, others);
    return [{ node, places, others, isSurprise }];
  });
  const share = shares.find(({ isSurprise }) => isSurprise) ?? shares[0];
  if (!share) return undefined;

  const { node, places, others, isSurprise } = share;
  const names = placeNames(scene, places, base);
  // A survey that was cut short has still found every place, if the object has no references besides those.
  const known = places.length + others.unlisted + others.found.filter(({ variable }) => !variable).length;
  const isEveryPlace = extent.isWhole || after.objectsHolding(node, known + 1).length <= known;
  const here = withRest(names, places.length - names.length, isEveryPlace);
  const noun = scene.noun(node);
  const source = event.op === "bind" ? { text: scene.site.subject, scope: scene.scope } : undefined;
  const there = others.found.length > 0 && listHolders(scene, after, others, { source }).names;
  // After a change, a bare "it" would be the changed object.
  const isPart = event.op === "mutate" && !isStore && base === undefined;
  const lead = say`What ${isPart ? say`the stored ${scene.noun(root)}` : "it"} ${isStore ? "stores" : "holds"} is not copied`;
  const statement = there
    ? say`${lead}: ${here} ${places.length > 1 ? "are" : "is"} the same ${noun} as ${there}.`
    : say`${here} are one ${noun}, not copies.`;
  const rest = shares.length - 1;
  const isWhole = extent.isWhole && shared.length <= MOST_CHECKED;
  const more =
    rest > 0 &&
    say`${!isWhole && "at least "}${counted(rest, "more object")} ${isStore ? "that it stores" : "in it"} ${rest === 1 ? "is" : "are"} shared too.`;
  return remark(prose(statement, more), isSurprise);
}

/** Takes places out of a list of holders. One that was not found by its slot is among those that were only counted. */
function withoutPlaces(holders: Holders, places: Spot[]): Holders {
  if (places.length === 0) return holders;
  const found = holders.found.filter(({ slot }) => !places.some((place) => isSameSlot(place.slot, slot)));
  const unfound = places.length - (holders.found.length - found.length);
  if (unfound <= holders.unlisted) return { ...holders, found, unlisted: holders.unlisted - unfound };
  const certain = found.filter(({ owner, slot }) => slot ?? owner !== places[0]!.owner);
  return { found: certain, unlisted: 0, isWhole: holders.isWhole && holders.unlisted === 0 };
}

/** Whether an object was first seen in this step, or during the call that has just handed over. */
export function isFirstSeenNow({ trace, event }: Scene, node: number): boolean {
  const born = trace.firstSeen(node);
  if (born === event.step) return true;
  const start = trace.tape.stepOp(event.step);
  // A call's arguments are seen in the step before its own.
  return (start.op === "return" || start.op === "yield") && born >= trace.firstSeen(start.scope) - 1;
}

/** What a new object shares: it is a literal, a repetition or a shallow copy. Without a `base`, it has no name. */
export function insideRemark(scene: Scene, node: number, base?: string): Telling | undefined {
  // What an older object holds has been told already. An argument is first seen in the step before its call.
  const { trace, event, site } = scene;
  // A generator's call may start long after it was made.
  const start = event.op === "bind" && site.role === "parameter" ? trace.firstSeen(event.scope) : event.step;
  const isRecent = isFirstSeenNow(scene, node) || trace.firstSeen(node) >= start - 1;
  if (!isRecent || !scene.dialect.isChangeable(scene.after, node)) return undefined;
  const isNew = trace.firstSeen(node) === event.step;
  const gains = gainsIn(scene.after, node, isNew ? MOST_NEW_SLOTS : MOST_OLD_SLOTS);
  return tellSurvey(scene, gains, node, base, false);
}

/** What is shared by the values that an event has put in an object, or by what they hold. */
export function storesRemark(scene: Scene, gains: Gain[], base?: string): Telling | undefined {
  const [first] = gains;
  return first && tellSurvey(scene, gains.slice(0, MOST_NEW_SLOTS), first.owner, base, true);
}

/** That a call gave back an object which the program had before, and had let go of: a cache kept it. */
export function keptRemark(scene: Scene, node: number, source: string | undefined): Telling | undefined {
  const { trace, event, after } = scene;
  const born = trace.firstSeen(node);
  const { kind, site } = trace.step(event.step);
  if (born >= event.step || kind !== "step" || trace.site(site).role !== "statement") return undefined;
  const callee = /^([^()]+)\(.*\)$/s.exec(source ?? "")?.[1];
  if (!callee || after.objectsHolding(node, 1).length > 0) return undefined;
  // An earlier change in this step may be what took it out of its last holder.
  let room = MOST_READS;
  for (const earlier of trace.events(event.step, event.step)) {
    if (earlier.at === event.at) break;
    if (--room === 0 || (earlier.op !== "read" && earlier.op !== "attribute")) return undefined;
  }
  const origin = trace.siteAt(born);
  const [last] = trace.changesBefore(node, event.at);
  const changed = last?.op === "mutate" && last.since === undefined && `, and ${scene.lineOf(last.site)} changed it`;
  const isMemo = trace.block(trace.site(origin).block).name === scene.dialect.splitNames(callee).at(-1);
  const kept = say`It is not new: code that is not recorded kept the ${scene.noun(node)} from ${scene.lineOf(origin)}${changed}.`;
  return remark(kept, isMemo);
}
