// Whether a closure is kept beyond the turn of the loop that made it.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { remembered, within } from "../lookup.ts";
import { contains, words } from "../rule.ts";
import { receivingCall, runsAtOnce } from "./calls.ts";
import { readsOfVariable, sourcesOf } from "./definitions.ts";
import { callsOf, makerOf, parameterFor, resolve } from "./infer.ts";
import { qualifiedName, readsOfName } from "./origins.ts";
import {
  callOf,
  extentOf,
  frameOf,
  lastName,
  type Loop,
  methodCallOn,
  parentOf,
  referenceOf,
  type Slot,
  targetsOf,
  variableOf,
} from "./tree.ts";

type Node = ast.Node;

const STORING_METHODS = words("append appendleft add insert extend setdefault update put put_nowait");
/** Functions and methods that call what they are given later. */
const DEFERRING = words(`
  Thread Timer submit apply_async call_later call_soon call_at add_done_callback after after_idle bind tag_bind connect
  register subscribe on onkey onkeypress onclick ontimer add_command add_listener add_callback add_handler callback
  enter enterabs setattr heappush
`);
const CALLBACK_KEYWORDS = /^(?:command|callback|handler|on_\w+)$/;
/** These call a function only as their result is consumed. */
const LAZY = words(
  "map filter functools.partial itertools.takewhile itertools.dropwhile itertools.filterfalse property staticmethod classmethod",
);
const WAITS = words("join result wait");

/** The code that keeps the closure which `node` gives, for longer than this turn of the loop. */
export function keeperOf(node: Node, loop: Loop, seen = new Set<Node>()): Node | undefined {
  if (seen.has(node)) return undefined;
  seen.add(node);
  const next = (each: Node): Node | undefined => keeperOf(each, loop, seen);
  const parent = parentOf(node);
  for (const target of targetsOf(node)) {
    if (target.type === "Subscript" && target.slice.type === "Slice" && isIterator(node)) continue;
    const keeper =
      target.type === "Name"
        ? keeperOfName(target, loop, seen)
        : keptIn((target as ast.Subscript).value, target, loop, seen);
    if (keeper) return keeper;
  }
  switch (parent.type) {
    case "List":
    case "Tuple":
    case "Set":
    case "Dict":
    case "BinOp":
    case "IfExp":
      return next(parent);
    case "Starred":
      // Unpacking uses a generator up at once, but keeps what a display holds.
      if (parentOf(parent).type === "Call") break;
      return isDisplay(node) ? next(parent) : undefined;
    case "ListComp":
    case "SetComp":
    case "DictComp":
      return extentOf(loop) === parent ? parent : next(parent);
    case "GeneratorExp":
      if (extentOf(loop) !== parent) return next(parent);
      return isCollected(parent) ? parent : undefined;
    case "Yield": {
      const frame = frameOf(parent);
      return frame.type === "FunctionDef" && callsOf(frame).some(isCollected) ? parent : undefined;
    }
    case "AugAssign":
      // `+=` runs an iterator to its end, and keeps only the items.
      return parent.value === node && !isIterator(node) ? keptIn(parent.target, parent, loop, seen) : undefined;
  }
  // A coroutine or generator reads its variables only once it is run.
  const paused = callOf(node) && resolve(node);
  if (paused?.type === "FunctionDef" && !runsAtOnce(paused)) return next(callOf(node)!);
  if (node.type === "Lambda" && node.body.type === "Lambda" && callOf(node)) return next(callOf(node)!);
  const call = receivingCall(node);
  if (!call) return undefined;
  const name = lastName(call.func) ?? "";
  const parameter = parameterFor(node);
  if (parameter) {
    const stored = readsOfName(parameter.name).some(isStored);
    return !stored ? undefined : resolve(call.func)?.type === "ClassDef" ? next(call) : call;
  }
  if (name === "create_task" || name === "ensure_future") return isAwaited(call, loop) ? undefined : next(call);
  if (LAZY.has(qualifiedName(call.func) ?? "")) return next(call);
  if (call.func.type === "Attribute" && STORING_METHODS.has(name)) {
    const consumes = (name === "extend" || name === "update") && !isDisplay(node);
    return consumes ? undefined : keptIn(call.func.value, call, loop, seen);
  }
  const keyword = parent.type === "Keyword" ? (parent.arg?.id ?? "") : "";
  const defers = DEFERRING.has(name) || CALLBACK_KEYWORDS.test(keyword);
  return defers && node.type !== "GeneratorExp" && !isAwaited(call, loop) ? call : undefined;
}

/** Whether a generator is run to its end before any of its items is used. */
function isCollected(generator: Node): boolean {
  if (targetsOf(generator).some((target) => "elts" in target)) return true;
  return ["list", "tuple"].includes(lastName(receivingCall(generator)?.func ?? generator) ?? "");
}

function isIterator(node: Node): boolean {
  const maker = makerOf(node) ?? node;
  const name = maker.type === "Call" ? (qualifiedName(maker.func) ?? "") : "";
  return maker.type === "GeneratorExp" || /^(?:map|filter|itertools\.\w+)$/.test(name);
}

const isDisplay = ({ type }: Node): boolean => ["List", "Tuple", "Dict", "ListComp", "DictComp"].includes(type);

export function keeperOfName(name: Node, loop: Loop, seen = new Set<Node>()): Node | undefined {
  for (const read of readsOfName(name)) {
    if (!contains(extentOf(loop), read)) continue;
    // `items = filter(lambda ..., items)` and `f = lambda: f()` chain each turn's closure to the next.
    const wraps = contains(parentOf(name), read) && parentOf(name).type === "Assign" && frameOf(read) === frameOf(name);
    const keeper = wraps ? parentOf(name) : frameOf(read) === frameOf(name) ? keeperOf(read, loop, seen) : undefined;
    if (keeper) return keeper;
  }
  return undefined;
}

/** `keeper`, if the container outlives the turn and is used outside it. */
function keptIn(container: Node | undefined, keeper: Node, loop: Loop, seen: Set<Node>): Node | undefined {
  if (!container) return undefined;
  let root = container;
  while (root.type === "Subscript" || root.type === "Attribute") root = root.value;
  const use = referenceOf(root);
  if (!use) return keeper;
  const extent = extentOf(loop);
  const sources = sourcesOf(use).filter(({ kind }) => kind !== "augmented-assignment");
  if (sources.length > 0 && sources.every(({ kind, node }) => kind !== "loop" && contains(extent, node))) {
    return sources.map(({ reference }) => keeperOfName(reference.node, loop, seen)).find(Boolean);
  }
  const variable = variableOf(root);
  const overwritten = keeper.type === "Attribute" && !sources.some(({ node }) => node === loop);
  if (overwritten || (variable && within(emptyings(variable), extent).length > 0)) return undefined;
  const reads = variable ? readsOfVariable(variable) : [];
  const isUsedHereOnly =
    reads.length > 1 &&
    contains(extent, reads[0]!) &&
    contains(extent, reads.at(-1)!) &&
    sources.every(({ kind }) => kind === "assignment");
  return isUsedHereOnly ? undefined : keeper;
}

const emptyings = remembered((variable: Slot) =>
  variable.references.filter(({ node }) => ["pop", "popleft", "clear"].includes(methodCallOn(node)?.name ?? "")),
);

export function isStored(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "Tuple") return isStored(parent);
  const func = receivingCall(node)?.func;
  return (
    (func?.type === "Attribute" && STORING_METHODS.has(func.attr.id)) ||
    targetsOf(node).some(({ type }) => type !== "Name")
  );
}

/** Whether the same turn waits for the thread or future that a call makes. */
function isAwaited(call: ast.Call, loop: Loop): boolean {
  const holders = [call, ...targetsOf(call).flatMap(readsOfName)].filter((each) => contains(extentOf(loop), each));
  return holders.some((each) => WAITS.has(methodCallOn(each)?.name ?? "") || parentOf(each).type === "Await");
}
