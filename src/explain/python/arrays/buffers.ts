// Arrays, tables and the buffers that they share: which elements each covers, and so which of them overlap.
import type { State } from "../../../trace/state.ts";
import { nodeOf, type Value } from "../../../trace/values.ts";
import { objectOf, referenceTo } from "../../scene.ts";

const FAMILIES = new Set(["ndarray", "DataFrame", "Series", "memoryview", "array"]);
/** How many of a buffer's users are looked at: the newest, and the oldest. */
const NEWEST_USERS = 24;
const OLDEST_USERS = 4;
/** Two runs with steps are compared element by element, up to this many. */
const MOST_TRIED = 1000;
/** The probe keeps this many of a buffer's elements, and only those get labels. */
const MOST_LABELLED = 100;

interface Run {
  first: number;
  last: number;
  step: number;
}

/** The part of one buffer that an array uses. Unless it `isExact`, that is only somewhere among the `runs`. */
export interface Cover {
  buffer: number;
  runs: Run[];
  isExact: boolean;
}

/** Whether the probe follows a node's elements, as those of an array or a table. */
export function isArray(state: State, node: number): boolean {
  const { shape, type, base } = objectOf(state.trace, referenceTo(node)) ?? {};
  const family = base ?? (shape === "opaque" ? type : undefined);
  return family !== undefined && FAMILIES.has(family) && state.summary(node) !== undefined;
}

/** Whether a node is one that the probe made, to stand for a block of memory. */
export function isBuffer({ trace }: State, node: number): boolean {
  const { shape, type, library } = objectOf(trace, referenceTo(node)) ?? {};
  return shape === "sequence" && type === "buffer" && library === true;
}

function coverOf(link: string, value: Value): Cover | undefined {
  const [, form, list = ""] = /^(elements|part of|part unknown)([^#]*)/.exec(link) ?? [];
  if (!form || !nodeOf(value)) return undefined;
  const runs = [...list.matchAll(/(\d+)(?: to (\d+))?(?: by (\d+))?/g)].map(([, first, last = first, step]) => ({
    first: Number(first),
    last: Number(last),
    step: Number(step) || 1,
  }));
  const everything = { first: 0, last: Infinity, step: 1 };
  return { buffer: nodeOf(value), runs: runs.length > 0 ? runs : [everything], isExact: form === "elements" };
}

export const coversOf = (state: State, node: number): Cover[] =>
  state.links(node).flatMap(([link, value]) => coverOf(link, value) ?? []);

const isIn = ({ first, last, step }: Run, index: number): boolean =>
  first <= index && index <= last && (index - first) % step === 0;

export type Overlap = "yes" | "maybe" | "no";

function meet(one: Run, other: Run): Overlap {
  const last = Math.min(one.last, other.last);
  let index = one.first + Math.max(0, Math.ceil((other.first - one.first) / one.step)) * one.step;
  // After `other.step` tries the remainders repeat.
  for (let tries = 0; index <= last && tries < other.step; tries++, index += one.step) {
    if (tries === MOST_TRIED) return "maybe";
    if (isIn(other, index)) return "yes";
  }
  return "no";
}

/** Whether two arrays have an element in common. */
export function overlapOf(state: State, one: number, other: number): Overlap {
  const theirs = coversOf(state, other);
  let result: Overlap = "no";
  for (const own of coversOf(state, one)) {
    if (own.buffer === other) return "yes";
    for (const cover of theirs.filter(({ buffer }) => buffer === own.buffer)) {
      const found = own.runs.flatMap((run) => cover.runs.map((each) => meet(run, each)));
      if (!found.some((each) => each !== "no")) continue;
      const isSure = own.isExact && cover.isExact && found.includes("yes");
      if (isSure || isWithin(own, cover) || isWithin(cover, own)) return "yes";
      result = "maybe";
    }
  }
  return theirs.some(({ buffer }) => buffer === one) ? "yes" : result;
}

/** Whether `outer` is certain to have every element of `inner`. */
function isWithin(inner: Cover, outer: Cover): boolean {
  const has = (run: Run, part: Run): boolean =>
    isIn(run, part.first) && isIn(run, part.last) && (part.first === part.last || part.step % run.step === 0);
  const isInside = inner.runs.every((part) => outer.runs.some((run) => has(run, part)));
  return inner.buffer === outer.buffer && outer.isExact && isInside;
}

/** Whether all of an array's shared elements are also another's. */
export function isPartOf(state: State, node: number, whole: number): boolean {
  const outer = coversOf(state, whole);
  const inner = coversOf(state, node);
  return inner.length > 0 && inner.every((own) => own.buffer === whole || outer.some((cover) => isWithin(own, cover)));
}

/** The object that owns a view's memory, as its library tells it; or 0. */
export function baseOf(state: State, node: number): number {
  const lender = coversOf(state, node).find(({ buffer }) => !isBuffer(state, buffer));
  return nodeOf(state.link(node, "base")) || (lender?.buffer ?? 0);
}

function usersOf(state: State, buffer: number): number[] {
  const holders = new Set([
    ...state.oldestHolding(buffer, OLDEST_USERS),
    ...state.objectsHolding(buffer, NEWEST_USERS),
  ]);
  return [...holders].filter((holder) => coversOf(state, holder).some((cover) => cover.buffer === buffer));
}

/** The others that use an array's buffers, whichever elements they have. A `bytearray` is its own buffer. */
export function othersBeside(state: State, node: number): number[] {
  const buffers = [node, ...coversOf(state, node).map(({ buffer }) => buffer)];
  const all = buffers.flatMap((buffer) => [...(isBuffer(state, buffer) ? [] : [buffer]), ...usersOf(state, buffer)]);
  return [...new Set(all)].filter((other) => other !== node);
}

/** Whether the program has an array in a variable or a container, and not just as the base of another. */
function isHeld(state: State, node: number): boolean {
  if (state.variablesHolding(node, 1).length > 0) return true;
  const isLink = (holder: number): boolean => state.links(holder).some(([, value]) => nodeOf(value) === node);
  return !state.objectsHolding(node, OLDEST_USERS).every(isLink);
}

/** The links of an array that a picture does without: a buffer is drawn only while two that are held share it. */
export function isQuietLink(state: State, node: number, link: string, target: Value): boolean {
  const cover = coverOf(link, target);
  if (!cover) return link === "base" && coversOf(state, node).length > 0;
  return isBuffer(state, cover.buffer) && usersOf(state, cover.buffer).filter((user) => isHeld(state, user)).length < 2;
}

/** For each element of a buffer: its index, and the variables whose arrays cover it. */
export function elementLabels(state: State, buffer: number): string[] | undefined {
  const { type } = objectOf(state.trace, referenceTo(buffer)) ?? {};
  if (type !== "bytearray" && !isBuffer(state, buffer)) return undefined;
  const users = usersOf(state, buffer).flatMap((user) => {
    const [variable] = state.variablesHolding(user, 1);
    const covers = coversOf(state, user).filter((cover) => cover.buffer === buffer && cover.isExact);
    return variable ? [{ name: variable.name, runs: covers.flatMap(({ runs }) => runs) }] : [];
  });
  if (users.length === 0) return undefined;
  return Array.from({ length: Math.min(state.length(buffer), MOST_LABELLED) }, (_, index) => {
    const names = users.filter(({ runs }) => runs.some((run) => isIn(run, index))).map(({ name }) => name);
    return names.length > 0 ? `${index}: ${names.join(", ")}` : String(index);
  });
}
