// Who holds an object, and where each came to: the half of `why` that is about sharing.
import { beginningsOf, firstMomentOf, type Held, heldThrough, type Holder } from "../trace/holders.ts";
import { type Holding, holdingsOf, isSamePlace, isSlot } from "../trace/holders.ts";
import type { State } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { type Slot, valueIn } from "../trace/why.ts";
import { dialectOf } from "./dialects.ts";
import { isPartial } from "../trace/only.ts";
import { onlyCaveat } from "./only.ts";
import { objectOf, referenceTo, siteAtMoment, siteOf } from "./scene.ts";
import { code, counted, listOf, type Phrase, prose, say, type Sentence, withArticle } from "./sentence.ts";
import { lineNumber, type Position, positionOf } from "./source.ts";
import { unwatchedCaveat } from "./unwatched.ts";
import { defaultOf, Ways } from "./ways.ts";

/** How many holders are named. The rest are counted. */
const MOST_HOLDERS = 100;
/** The same, for an object around the one that was asked about. */
const MOST_AROUND = 5;

/** One line of one step, at which the object first appeared or gained holders. */
export interface Origin extends Position {
  step: number;
  /** 0 if no code was running. */
  site: number;
  /** What the object is, if this is where it first appears. */
  first?: Sentence;
  holders: Holding[];
  names: string[];
  /** Whether some of the names came to stand for these holders only later. */
  isRenamed?: boolean;
  /** The call that passed it, or the steps in which it went unseen. */
  remark?: Sentence;
  /** It lies in what `--only` left out, so its place is only where it was found. */
  isOutside?: boolean;
}

export interface Sharing {
  holders: string[];
  leftOut: number;
  origins: Origin[];
  /** What else is known to hold it, or may. */
  caveats: Sentence[];
}

/** What a question is about. Where variables are places, a plain one is an object too. */
function heldBy(state: State, value: Value, path: Slot[]): Held | undefined {
  if (nodeOf(value)) return heldThrough(state, value);
  return dialectOf(state.trace).storesInPlace ? path.at(-1) : undefined;
}

/** Whether a holder is a variable, field, item or default, as opposed to something that the engine keeps for itself. */
function isProgramsOwn({ trace }: State, { holder, value }: Holding): boolean {
  if ("link" in holder) return defaultOf(holder) !== undefined;
  if (!trace.isScope(holder.node)) {
    // The start of a block on the heap has no name but the pointers to it.
    const isStored = value === undefined || value.kind === "inline";
    return !(isStored && "index" in holder && holder.index === 0 && isOnHeap(trace, holder.node));
  }
  const declared = trace.blockOf(holder.node).variables.find(({ name }) => "name" in holder && name === holder.name);
  return !declared || dialectOf(trace).isVariable(declared.role);
}

function isOnHeap(trace: Trace, node: number): boolean {
  const { heap } = trace.tape;
  const [first] = heap.editsOf(node, 0, 1);
  return first !== undefined && trace.stateOf(first + 1).summary(node) !== undefined;
}

/** The call whose arguments are being bound at a moment. */
function callAt(trace: Trace, at: number): { from?: number } | undefined {
  const step = trace.stepOf(at);
  if (trace.stepCount === 0 || trace.step(step).kind !== "call") return undefined;
  let call: { from?: number } | undefined;
  for (const event of trace.events(step, step)) {
    if (event.op === "call") call = event;
    else if (event.at >= at)
      return event.op === "bind" && trace.site(event.site).role === "parameter" ? call : undefined;
  }
  return undefined;
}

/** Where the record at a moment took effect. */
function originAt(trace: Trace, at: number): Origin {
  const op = trace.tape.opAt(at);
  const step = trace.stepOf(at);
  const from = callAt(trace, at)?.from;
  const since = "since" in op ? op.since : undefined;
  // An argument is first seen as it arrives, but it was made by the caller.
  const isEvent = op.op === "bind" || op.op === "mutate";
  const site = isEvent ? siteOf(trace, { ...op, step, at, after: at }) : (from ?? siteAtMoment(trace, at));
  const origin: Origin = { step, site, ...positionOf(trace, site), holders: [], names: [] };
  // What is first seen as a recorded call begins or ends was made outside, at no line that is known.
  const isAtEdge = !isEvent && trace.step(step).kind !== "step" && trace.depthAt(step) === 1 && isPartial(trace);
  origin.isOutside = isAtEdge || (site !== 0 && trace.site(site).role === "outside");
  if (origin.isOutside) origin.remark = say`That goes back to code outside what was recorded.`;
  else if (since !== undefined && since < step) origin.remark = say`This happened between steps ${since} and ${step}.`;
  else if (from && op.op === "bind") {
    const call = positionOf(trace, from);
    origin.remark = say`The call is on line ${lineNumber(call)}${call.file !== origin.file && ` of ${call.file}`}.`;
  }
  return origin;
}

function originsOf(state: State, held: Held, holdings: Holding[], names: string[]): Origin[] {
  const { trace } = state;
  const first = originAt(trace, firstMomentOf(state, held));
  first.first = isSlot(held) ? say`it` : say`the ${dialectOf(trace).noun(state, held.node)}`;
  const keyOf = ({ step, file, line }: Origin): string => `${step} ${line} ${file}`;
  const origins = new Map([[keyOf(first), first]]);
  const moments = beginningsOf(state, held, holdings);
  for (const index of [...moments.keys()].sort((a, b) => moments[a]! - moments[b]!)) {
    const found = originAt(trace, moments[index]!);
    const origin = origins.get(keyOf(found)) ?? found;
    origins.set(keyOf(found), origin);
    origin.remark ??= found.remark;
    origin.holders.push(holdings[index]!);
    origin.names.push(names[index]!);
  }
  return [...origins.values()].sort((a, b) => a.step - b.step);
}

/** Views of one buffer are separate objects, and so no holders of each other. */
function viewsCaveat(state: State, held: Held): Sentence | false {
  const dialect = dialectOf(state.trace);
  const views = isSlot(held) ? [] : (dialect.viewsBeside?.(state, held.node) ?? []);
  const holders = views.flatMap((node) => holdingsOf(state, { node }).slice(0, 1)).map(({ holder }) => holder);
  if (holders.length === 0) return false;
  const nodes = holders.map(({ node }) => node);
  const ways = new Ways(state, dialect, nodes, []);
  return say`As a view, it shares bytes with ${listOf(holders.map((holder) => code(ways.text(holder))))}.`;
}

/** What only the language knows of an object, and what is not watched in it. */
function objectCaveats(state: State, node: number): (Sentence | false)[] {
  const dialect = dialectOf(state.trace);
  const name = (other: number): Phrase => {
    const { holder } = holdingsOf(state, { node: other }).find((each) => isProgramsOwn(state, each)) ?? {};
    return holder && code(new Ways(state, dialect, [holder.node], []).text(holder));
  };
  return [...(dialect.caveatsOn?.(state, node, name) ?? []), unwatchedCaveat(state, dialect, node)];
}

function caveatsOf(state: State, held: Held, all: Holding[]): Sentence[] {
  // The links of an array stand for shared memory, which its language words.
  const isArray = (node: number): boolean =>
    objectOf(state.trace, referenceTo(node))?.shape === "opaque" && state.summary(node) !== undefined;
  const links = all.flatMap(({ holder }) =>
    "link" in holder && !defaultOf(holder) && !isArray(holder.node) ? [holder] : [],
  );
  const kinds = [...new Set(links.map(({ link }) => link))].map(code);
  const keeper = isSlot(held) ? undefined : state.heldBy(held.node);
  const isCut = [...new Set(all.map(({ holder }) => holder.node))].some((node) => state.omitted(node) > 0);
  return [
    links.length > 0 && say`The engine also keeps ${counted(links.length, "reference")} to it, as ${listOf(kinds)}.`,
    viewsCaveat(state, held),
    ...(isSlot(held) ? [] : objectCaveats(state, held.node)),
    keeper !== undefined && say`${code(keeper)} keeps it too.`,
    isCut && say`A container that holds it was cut short at capture, so there may be more holders.`,
    onlyCaveat(state.trace),
  ].filter((caveat) => caveat !== false);
}

/** The holders of a value that was reached by `path`, if it is an object. */
export function sharingOf(state: State, value: Value, path: Slot[] = []): Sharing | undefined {
  const held = heldBy(state, value, path);
  if (!held) return undefined;
  const all = holdingsOf(state, held);
  const asked = path.at(-1);
  const isAsked = (holder: Holder): boolean => asked !== undefined && isSamePlace(holder, asked);
  const own = all.filter(
    (each) => isProgramsOwn(state, each) || (isAsked(each.holder) && state.trace.isScope(each.holder.node)),
  );
  if (!nodeOf(value) && all.length < 2) return undefined;
  const listed = own.slice(0, MOST_HOLDERS);
  const place = own.findIndex(({ holder }) => isAsked(holder));
  if (place >= MOST_HOLDERS) listed[MOST_HOLDERS - 1] = own[place]!;

  const nodes = listed.map(({ holder }) => holder.node);
  const ways = new Ways(state, dialectOf(state.trace), nodes, path);
  const plain = listed.map(({ holder }) => ways.text(holder));
  const holders = plain.map((text, index) =>
    plain.indexOf(text) === plain.lastIndexOf(text) ? text : ways.text(listed[index]!.holder, true),
  );
  const origins = originsOf(state, held, listed, holders);
  for (const origin of origins) {
    const then = state.trace.stateAt(Math.min(origin.step, state.step));
    origin.isRenamed = origin.holders.some(({ holder }) => !ways.wasValid(holder, then));
  }
  return { holders, leftOut: own.length - listed.length, origins, caveats: caveatsOf(state, held, all) };
}

/** A sentence for each shared object that `path` passes through: its other holders lead to the same place. */
export function sharedAround(state: State, path: Slot[]): Sentence[] {
  const { trace } = state;
  const dialect = dialectOf(trace);
  // Where variables are places, the pointers that lead into an object are among the holders already.
  if (dialect.storesInPlace) return [];
  return path.slice(0, -1).flatMap((slot, index) => {
    const value = valueIn(state, slot);
    const node = nodeOf(value);
    if (!value || node !== path[index + 1]!.node || !dialect.isChangeable(state, node)) return [];
    const sharing = sharingOf(state, value, path.slice(0, index + 1));
    if (!sharing || sharing.holders.length < 2) return [];
    const last = sharing.origins.at(-1)!;
    const file = trace.files.length > 1 ? ` of ${last.file}` : "";
    const since = sharing.leftOut === 0 && `, since line ${lineNumber(last)}${file} (step ${last.step})`;
    const whole = withArticle(dialect.noun(state, node));
    return [say`It is inside ${whole} that is shared by ${holderList(sharing, MOST_AROUND)}${since}.`];
  });
}

/** "`a`, `b` and 3 more", of which at most `most` are named. */
export function holderList({ holders, leftOut }: Pick<Sharing, "holders" | "leftOut">, most = Infinity): Sentence {
  const named = holders.length + leftOut > most ? holders.slice(0, most - 1) : holders;
  const rest = holders.length + leftOut - named.length;
  const phrases: Phrase[] = named.map(code);
  return listOf(rest > 0 ? [...phrases, counted(rest, "more", "more")] : phrases, Infinity);
}

/** What happened at an origin. It never says "made", since to be seen for the first time proves nothing. */
export function originSentence({ first, holders, names, isRenamed, remark }: Origin, most = Infinity): Sentence {
  const isOne = names.length === 1;
  const now = isRenamed && `what ${isOne ? "is" : "are"} now `;
  const list = say`${now}${holderList({ holders: names, leftOut: 0 }, most)}`;
  const parameter = isOne ? defaultOf(holders[0]!.holder) : undefined;
  const role = parameter !== undefined && say`, as the default of ${code(parameter)}`;
  const arePointers = holders.every(({ value }) => value?.kind === "pointer" && !value.alias);
  if (first && names.length === 0) return prose(say`${first} first appears.`);
  if (first) return prose(say`${first} first appears, ${arePointers ? "through" : "in"} ${list}${role}.`, remark);
  return prose(say`${list} ${isOne ? "comes" : "come"} to ${arePointers ? "point at" : "hold"} it${role}.`, remark);
}
