// Follows an object forwards, through variables, attributes, containers, calls and returns, to code that changes it.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { countBelow, rememberedPairs, startOf } from "../lookup.ts";
import { words } from "../rule.ts";
import { receivingCall } from "./calls.ts";
import { areRelated, memberOf } from "./classes.ts";
import { sourcesOf } from "./definitions.ts";
import { fileOf } from "./file.ts";
import { calleeOf, callsOf, kindOf, parameterFor, resolve } from "./infer.ts";
import { isImmutable } from "./kinds.ts";
import { qualifiedName, readsOfName } from "./origins.ts";
import {
  callOf,
  classOf,
  classOfSelf,
  frameOf,
  isExpected,
  lastName,
  methodCallOn,
  parentOf,
  referenceOf,
  type Slot,
  targetsOf,
  variableOf,
} from "./tree.ts";

type Node = ast.Node;

export const ADDING_METHODS = words("append appendleft add insert extend extendleft update setdefault");
export const REMOVING_METHODS = words(
  "remove discard pop popleft popitem clear difference_update intersection_update symmetric_difference_update",
);
const REORDERING_METHODS = words("sort reverse rotate subtract move_to_end");
/** Standard functions that change their first argument. */
export const CHANGING_FUNCTIONS = words(`
  random.shuffle heapq.heappush heapq.heappop heapq.heapify heapq.heapreplace heapq.heappushpop
  bisect.insort bisect.insort_left bisect.insort_right setattr
`);
/** Built-ins whose result holds the items of their argument. */
const SAME_ITEMS = words("list tuple sorted reversed iter dict copy.copy");

export interface Change {
  /** The call or statement. */
  readonly node: Node;
  /** The expression in it that gives the object. */
  readonly object: Node;
  /** A method's or function's name, or `[]=`, `del`, `.=` or `+=`. */
  readonly how: string;
}

/** The change that the code right around an expression makes to its object. */
export function changeAt(object: Node): Change | undefined {
  const parent = parentOf(object);
  const method = methodCallOn(object);
  if (method) {
    const { name: how, call: node } = method;
    const changes = ADDING_METHODS.has(how) || REMOVING_METHODS.has(how) || REORDERING_METHODS.has(how);
    return changes && typeof kindOf(object) !== "object" ? { node, object, how } : undefined;
  }
  if (
    (parent.type === "Subscript" || parent.type === "Attribute") &&
    parent.value === object &&
    parent.ctx !== "load"
  ) {
    const how = parent.type === "Attribute" ? ".=" : parent.ctx === "del" ? "del" : "[]=";
    let node = parentOf(parent);
    while (node.type === "Tuple" || node.type === "List") node = parentOf(node);
    return { node, object, how };
  }
  if (parent.type === "AugAssign" && parent.target === object) {
    const isPlain = !kindOf(object) && ["number", "string"].includes(kindOf(parent.value) as string);
    return isPlain ? undefined : { node: parent, object, how: `${parent.op}=` };
  }
  const name = parent.type === "Call" && parent.args[0] === object ? qualifiedName(parent.func) : undefined;
  return name && CHANGING_FUNCTIONS.has(name) ? { node: parent, object, how: name } : undefined;
}

/** The call of another file's function that changes this argument. */
function changeAbroad(object: Node): Change | undefined {
  const parameter = parameterFor(object);
  if (!parameter || fileOf(parameter) === fileOf(object)) return undefined;
  const change = readsOfName(parameter.name).map(changeAt).find(Boolean);
  return change && { node: receivingCall(object)!, object, how: change.how };
}

/** An expression whose value holds the object `depth` containers down. At depth 0 it is the object. */
export type Sighting = readonly [node: Node, depth: number];

const DEEPEST = 3;
const MOST_SIGHTINGS = 500;

/** Every expression that the object may get to from `starts`, nearest first. */
export function* sightings(starts: readonly Sighting[]): Generator<Sighting> {
  const seen = Array.from({ length: DEEPEST + 1 }, () => new Set<Node>());
  const queue = [...starts];
  for (const sighting of queue) {
    const [node, depth] = sighting;
    if (depth < 0 || depth > DEEPEST || seen[depth]!.has(node)) continue;
    seen[depth]!.add(node);
    // Unpacking is followed to all its targets, of which some are plainly something else.
    if (node.type === "Name" && ["number", "string"].includes(kindOf(node) as string)) continue;
    yield sighting;
    if (queue.length < MOST_SIGHTINGS) queue.push(...onwards(node, depth));
  }
}

export function* changesFrom(starts: readonly Sighting[]): Generator<Change> {
  for (const [node, depth] of sightings(starts)) {
    const change = depth === 0 ? (changeAt(node) ?? changeAbroad(node)) : undefined;
    if (change && !isImmutable(kindOf(node))) yield change;
  }
}

export function firstChange(starts: readonly Sighting[]): Change | undefined {
  for (const change of changesFrom(starts)) return change;
  return undefined;
}

export const at = (nodes: readonly Node[], depth: number): Sighting[] =>
  nodes.slice(0, MOST_SIGHTINGS).map((node) => [node, depth]);

/** Of the mentions of a dict, those that may lead to what is under a key: all but the ones that name another key. */
function reaching(key: Node, mentions: readonly Node[]): readonly Node[] {
  if (key.type !== "Constant" || key.kind !== "str") return mentions;
  return mentions.slice(0, MOST_SIGHTINGS).filter((mention) => {
    const user = parentOf(mention);
    return user.type !== "Subscript" || user.slice.type !== "Constant" || user.slice.value === key.value;
  });
}

/** Where an entry's value shows up again, if its dict is written out for one variable. */
function inNamedDict(dict: Extract<Node, { type: "Dict" }>, value: Node, depth: number): Sighting[] | undefined {
  const [target, another] = targetsOf(dict);
  const key = dict.keys[countBelow(dict.values, value.start, startOf)];
  if (target?.type !== "Name" || another || !key || key.end > value.start) return undefined;
  return at(reaching(key, [...readsOfName(target).slice(0, MOST_SIGHTINGS), ...readsOfMember(target)]), depth + 1);
}

/** Where a value shows up again after it is stored in `target`. */
function storedIn(target: Node, depth: number): Sighting[] {
  if (target.type === "Name")
    return at([...readsOfName(target).slice(0, MOST_SIGHTINGS), ...readsOfMember(target)], depth);
  if (target.type === "Subscript") return at(reaching(target.slice, mentionsOf(target.value)), depth + 1);
  if (target.type === "Tuple" || target.type === "List")
    return target.elts.flatMap((each) => storedIn(each, depth - 1));
  return at(mentionsOf(target), depth);
}

/** For a name that a class body binds: where the file reads it from the class, or from an instance that has no own. */
export function readsOfMember(name: Node): readonly ast.Attribute[] {
  const variable = variableOf(name);
  const owner = variable?.scope.node;
  if (!variable || owner?.type !== "ClassDef" || name.type !== "Name") return [];
  const all = fileOf(name).attributes(name.id);
  if (all.some((each) => each.ctx === "store" && parentOf(each).type !== "AugAssign")) return [];
  return all.filter(({ value }) => {
    const holder = lastName(value) === "cls" ? classOf(frameOf(value)) : (kindOf(value) ?? resolve(value));
    return typeof holder === "object" && holder.type === "ClassDef" && memberOf(holder, variable.name) === variable;
  });
}

/** The expressions that mean the same variable or attribute as this one. */
export function mentionsOf(node: Node): readonly Node[] {
  const use = referenceOf(node);
  if (use) {
    const each = sourcesOf(use).map(({ reference }) => readsOfName(reference.node));
    return each.length === 1 ? each[0]! : each.flatMap((reads) => reads.slice(0, MOST_SIGHTINGS));
  }
  if (node.type !== "Attribute") return [];
  const kind = kindOf(node.value);
  const holder = typeof kind === "object" ? kind : variableOf(node.value);
  return holder ? readsOfAttribute(fileOf(node).attributes(node.attr.id), holder) : [];
}

/** Among attributes of one name, the reads from instances of a class, or from one variable. */
const readsOfAttribute = rememberedPairs((all: readonly ast.Attribute[], holder: ast.ClassDef | Slot) => {
  const reads = all.filter((each) => each.ctx === "load" || parentOf(each).type === "AugAssign");
  if (!("type" in holder)) return reads.filter(({ value }) => variableOf(value) === holder);
  const isOnly = isOnlyOwner(holder, all);
  return reads.filter(({ value }) => {
    const kind = kindOf(value);
    return typeof kind === "object" ? areRelated(kind, holder) : !kind && isOnly;
  });
});

/** Whether no other class of the file has an attribute of this name. */
function isOnlyOwner(owner: ast.ClassDef, attributes: readonly ast.Attribute[]): boolean {
  return attributes.every((each) => each.ctx !== "store" || areRelated(classOfSelf(each.value) ?? owner, owner));
}

/** The target that gets this entry in `for a, b in [(x, y), ...]`. */
function columnOf(entry: Node): Node | undefined {
  const row = parentOf(entry);
  if (row.type !== "Tuple" && row.type !== "List") return undefined;
  const table = parentOf(row);
  if (table.type !== "Tuple" && table.type !== "List") return undefined;
  const loop = parentOf(table);
  if ((loop.type !== "For" && loop.type !== "Generator") || loop.iter !== table) return undefined;
  const targets = "elts" in loop.target ? loop.target.elts : [];
  const isAligned =
    targets.length === row.elts.length && [...targets, ...row.elts].every(({ type }) => type !== "Starred");
  return isAligned ? targets[row.elts.indexOf(entry as ast.Expression)] : undefined;
}

/** Where the object gets to in one step. */
export function onwards(node: Node, depth: number): Sighting[] {
  const parent = parentOf(node);
  const stored = targetsOf(node).flatMap((target) => storedIn(target, depth));
  if (stored.length > 0) return stored;
  const column = columnOf(node);
  if (column) return storedIn(column, depth);
  switch (parent.type) {
    case "Subscript":
      if (parent.value !== node || depth === 0) return [];
      if (parent.ctx !== "load" && parentOf(parent).type !== "AugAssign") return [];
      return [[parent, parent.slice.type === "Slice" ? depth : depth - 1]];
    case "Attribute":
      return throughMethod(parent, depth);
    case "For":
    case "Generator":
      return parent.iter === node && depth > 0 ? storedIn(parent.target, depth - 1) : [];
    case "BoolOp":
      return [[parent, depth]];
    case "IfExp":
      return parent.test === node ? [] : [[parent, depth]];
    case "BinOp":
      return depth > 0 ? [[parent, depth]] : [];
    case "Dict":
      return inNamedDict(parent, node, depth) ?? [[parent, depth + 1]];
    case "List":
    case "Tuple":
    case "ListComp":
      return [[parent, depth + 1]];
    case "DictComp":
      if (parent.key) return [[parent, depth + 1]];
      return depth > 0 ? [[parent, depth]] : [];
    case "Starred":
      // Unpacking hands on the items, and not what held them.
      return depth > 0 && parentOf(parent).type === "ListComp" ? [[parentOf(parent), depth]] : [];
    case "Return": {
      const frame = frameOf(parent);
      return frame.type === "FunctionDef" ? at(callsOf(frame), depth) : [];
    }
    default:
      return throughCall(node, depth);
  }
}

function throughMethod(attribute: ast.Attribute, depth: number): Sighting[] {
  const call = callOf(attribute);
  if (!call) return [];
  if (depth === 0) {
    const self = calleeOf(call)?.params[0];
    return self && classOfSelf(self.name) ? at(readsOfName(self.name), 0) : [];
  }
  const name = attribute.attr.id;
  if (name === "get" || name === "pop" || name === "setdefault") return [[call, depth - 1]];
  if (name === "values" || name === "copy") return [[call, depth]];
  return name === "items" ? [[call, depth + 1]] : [];
}

function throughCall(argument: Node, depth: number): Sighting[] {
  const call = receivingCall(argument);
  if (!call) return [];
  const parameter = parameterFor(argument);
  if (parameter) return fileOf(parameter) === fileOf(argument) ? at(readsOfName(parameter.name), depth) : [];
  const name = qualifiedName(call.func) ?? "";
  if (depth > 0 && SAME_ITEMS.has(name)) return [[call, depth]];
  if (depth > 0 && (name === "enumerate" || name === "zip")) return [[call, depth + 1]];
  const { func } = call;
  const stores = func.type === "Attribute" && (func.attr.id === "append" || func.attr.id === "insert");
  return stores ? at(mentionsOf(func.value), depth + 1) : [];
}

/**
 * Whether a shared dict is a cache, which is shared on purpose: it is asked for a key, given keys, and never
 * shown as a whole. `mentions` are the expressions that give it.
 */
export function isCache(name: string, mentions: readonly Node[]): boolean {
  if (/cache|memo(?!r)|registry|instances|interned/i.test(name)) return true;
  let asked = false;
  let answers = false;
  for (const node of mentions) {
    const parent = parentOf(node);
    const method = methodCallOn(node);
    if (parent.type === "Compare" || method?.name === "get") asked = true;
    else if (parent.type !== "Subscript" && !parameterFor(node)) return false;
    if (parent.type !== "Subscript") continue;
    const user = parentOf(parent);
    if (user.type === "AugAssign" || changeAt(parent)) return false;
    if (user.type === "Return") answers = true;
    if (user.type === "Return" && isExpected(user, "KeyError")) asked = true;
    const value = parent.ctx === "store" && user.type === "Assign" ? user.value : undefined;
    const within = (other: Node): boolean => !!value && value.start <= other.start && other.end <= value.end;
    if (mentions.slice(0, MOST_SIGHTINGS).some((other) => within(other) && !parameterFor(other))) return false;
  }
  return asked && answers;
}
