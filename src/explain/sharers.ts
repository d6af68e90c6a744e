// Who holds an object, as far as a sentence can afford to look: every search is bounded, and says whether it saw all.
// holders.ts finds every one, for `why`.
import type { State, Variable } from "../trace/state.ts";
import { keyOf, nodeOf, type Value } from "../trace/values.ts";
import type { Slot } from "../trace/why.ts";

/** How many references to an object are counted: from variables, and from other objects. */
const MOST_VARIABLES = 32;
const MOST_REFERENCES = 256;
/** How many of the newest objects that hold it are looked into, and how many of the oldest. */
const NEWEST_OWNERS = 10;
const OLDEST_OWNERS = 2;
/** How many slots of each kind are searched in one object. A sequence is searched from both ends. */
const MOST_SLOTS = 64;
/** The search for a variable that leads to an object passes so many objects, and so many holders of each. */
const MOST_PASSED = 12;
const GLANCE = 4;

export const DEFAULT_LINK = "default ";

/** A place in a scope or an object. A set's member and a key have no slot, nor has a place that was not searched. */
export interface Spot {
  owner: number;
  slot?: Slot;
}

/** The variables that name the first node, and the nodes that lead from there to an owner, which is the last. */
export interface Route {
  variables: Variable[];
  nodes: number[];
}

export interface Holder extends Spot {
  variable?: Variable;
  /** The parameter whose default this is. The owner is the function. */
  parameter?: string;
  /** Whether the owner has it as a key or a member. */
  isKey?: boolean;
  /** For a place in an object, if a variable is near enough. */
  route?: Route;
}

export interface Holders {
  /** Variables, oldest scope first, and then places in objects. */
  found: Holder[];
  /** How many more there are for certain. */
  unlisted: number;
  /** Whether those are all. */
  isWhole: boolean;
}

export interface Exceptions {
  /** A place that holds the object and is not to be counted. */
  spot?: Spot;
  /** Whether all the places in an object are not to be counted. */
  isLeftOut?: (owner: number) => boolean;
}

export function isSameSlot(a: Slot | undefined, b: Slot | undefined): boolean {
  if (!a || !b || a.node !== b.node) return false;
  if ("name" in a) return "name" in b && a.name === b.name;
  return "index" in a ? "index" in b && a.index === b.index : "key" in b && keyOf(a.key) === keyOf(b.key);
}

/** The slots of an object that hold a node, as far as they are searched. */
export function slotsWith(state: State, owner: number, node: number): Slot[] {
  const slots: Slot[] = [];
  const addItems = (start: number): void =>
    state.items(owner, start, start + MOST_SLOTS).forEach((value, offset) => {
      if (nodeOf(value) === node) slots.push({ node: owner, index: start + offset });
    });
  for (const [name, value] of state.fields(owner, MOST_SLOTS)) {
    if (nodeOf(value) === node) slots.push({ node: owner, name });
  }
  addItems(0);
  const length = state.length(owner);
  if (length > MOST_SLOTS) addItems(Math.max(MOST_SLOTS, length - MOST_SLOTS));
  for (const { key, value } of state.entries(owner, 0, MOST_SLOTS)) {
    if (nodeOf(value) === node) slots.push({ node: owner, key });
  }
  return slots;
}

/** The parameters that a function's links give defaults for. */
export const defaultsAmong = (links: [string, Value][]): [string, Value][] =>
  links.flatMap(([name, value]) => (name.startsWith(DEFAULT_LINK) ? [[name.slice(DEFAULT_LINK.length), value]] : []));

/** The shortest route to an object. It is `lost` if no variable leads there, and `far` if the search gave up. */
function routeTo(state: State, owner: number): Route | "lost" | "far" {
  const leadsTo = new Map([[owner, 0]]);
  let isWhole = true;
  for (const node of leadsTo.keys()) {
    const variables = state.variablesHolding(node, GLANCE);
    if (variables.length > 0) {
      const nodes: number[] = [];
      for (let each = node; each; each = leadsTo.get(each)!) nodes.push(each);
      return { variables, nodes };
    }
    const holders = state.objectsHolding(node, GLANCE);
    if (holders.length === GLANCE) {
      isWhole &&= state.objectsHolding(node, GLANCE + 1).length === GLANCE;
      holders.unshift(...state.oldestHolding(node, OLDEST_OWNERS));
    }
    for (const holder of holders) {
      if (leadsTo.has(holder)) continue;
      if (leadsTo.size < MOST_PASSED) leadsTo.set(holder, node);
      else isWhole = false;
    }
  }
  return isWhole ? "lost" : "far";
}

function addVariables(holders: Holders, state: State, node: number, except?: Spot): void {
  const variables = state.variablesHolding(node, MOST_VARIABLES);
  if (variables.length >= MOST_VARIABLES) {
    holders.isWhole = false;
    // In a deep recursion the newest are all one parameter, and the name that a reader knows is a global.
    const [main] = state.modules();
    if (main && variables[0]!.scope !== main) {
      const globals = state.fields(main).filter(([, value]) => nodeOf(value) === node);
      variables.unshift(...globals.map(([name]) => ({ scope: main, name })));
    }
  }
  for (const variable of variables) {
    const slot = { node: variable.scope, name: variable.name };
    if (!isSameSlot(slot, except?.slot)) holders.found.push({ owner: variable.scope, slot, variable });
  }
}

/** The objects to look into, oldest first, with how many references each is known to have to the node. */
function ownersOf(state: State, node: number, isLeftOut: Exceptions["isLeftOut"]): [[number, number][], boolean] {
  const references = state.objectsHolding(node, MOST_REFERENCES + 1);
  const counts = new Map<number, number>();
  const isCut = references.length > MOST_REFERENCES;
  if (isCut) for (const owner of state.oldestHolding(node, OLDEST_OWNERS)) counts.set(owner, 0);
  for (const owner of references) counts.set(owner, (counts.get(owner) ?? 0) + 1);
  const owners = isLeftOut ? [...counts].filter(([owner]) => !isLeftOut(owner)) : [...counts];
  const passedOver = owners.splice(OLDEST_OWNERS, Math.max(0, owners.length - OLDEST_OWNERS - NEWEST_OWNERS));
  return [owners, !isCut && passedOver.length === 0];
}

/** The places of one object that hold a node, given that it has `references` to it. */
function placesIn(state: State, owner: number, node: number, references: number, except?: Spot): Holders {
  // Of the references that the engine keeps, such as a method's to its object, only a default is the program's own.
  const links = state.links(owner).filter(([, value]) => nodeOf(value) === node);
  const slots = slotsWith(state, owner, node);
  const others = slots.filter((slot) => !isSameSlot(slot, except?.slot));
  const isExceptionUnfound = except?.owner === owner && others.length === slots.length;
  const unfound = Math.max(0, references - links.length - slots.length - Number(isExceptionUnfound));
  const found: Holder[] = [
    ...others.map((slot) => ({ owner, slot })),
    ...defaultsAmong(links).map(([parameter]) => ({ owner, parameter })),
    ...(unfound > 0 ? [{ owner, isKey: state.entry(owner, { kind: "reference", node }) !== undefined }] : []),
  ];
  return { found, unlisted: Math.max(0, unfound - 1), isWhole: true };
}

/** Whether a node has a field of the same name as the one that holds it, as each link of a chain has. */
const isChained = (state: State, { slot }: Holder, node: number): boolean =>
  slot !== undefined && "name" in slot && state.field(node, slot.name) !== undefined;

/** The variables, fields, items, keys and defaults that hold a node. Those in objects that nothing leads to do not count. */
export function nearHolders(state: State, node: number, { spot, isLeftOut }: Exceptions = {}): Holders {
  const [owners, isWhole] = ownersOf(state, node, isLeftOut);
  const holders: Holders = { found: [], unlisted: 0, isWhole };
  addVariables(holders, state, node, spot);
  const doubtful: Holder[] = [];
  for (const [owner, references] of owners) {
    const { found, unlisted } = placesIn(state, owner, node, references, spot);
    const route = found.length > 0 ? routeTo(state, owner) : "lost";
    if (route === "lost") continue;
    if (route === "far") {
      doubtful.push(...found);
      if (unlisted > 0) holders.isWhole = false;
      continue;
    }
    for (const holder of found) holders.found.push({ ...holder, route });
    holders.unlisted += unlisted;
  }
  // An object that is far from any variable may be garbage, so it is not counted. The link before in a chain is named.
  const last = holders.found.length === 0 ? doubtful.at(-1) : undefined;
  if (last && isChained(state, last, node)) holders.found.push(doubtful.pop()!);
  if (doubtful.length > 0) holders.isWhole = false;
  return holders;
}
