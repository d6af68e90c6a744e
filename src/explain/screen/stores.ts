// Whether a binding or a change could get one of the surprising remarks of events/, which all languages share.
import type { Bind, EventOp, Mutate } from "../../trace/ops.ts";
import type { Trace } from "../../trace/trace.ts";
import { nodeOf } from "../../trace/values.ts";
import { isRelinking, keptRemark } from "../events/gains.ts";
import { GLANCE, isIdleStore, MOST_IDLE } from "../events/mutate.ts";
import { hidingRemark, leftBehindRemark } from "../events/remarks.ts";
import { isSurprising, targetOf } from "../events/target.ts";
import type { Scene } from "../scene.ts";
import { type Memory, nodesIn } from "./memory.ts";

/** Judges the records of one site. It builds a scene only where the indexes and the memory leave a doubt. */
export type Judge<T> = (op: T, at: number, step: number) => boolean;

export interface Means {
  trace: Trace;
  memory: Memory;
  sceneOf: <T extends EventOp>(op: T, at: number, step: number) => Scene<T>;
}

/** A call through `self` has these holders at least before two variables name its object. */
const SELF_AND_TWO = 3;

/** Whether a node's parts are looked into as it is stored, and something may be found there. */
function mayShareInside({ trace, memory }: Means, node: number, at: number, step: number): boolean {
  if (!memory.mayHoldShared(node)) return false;
  const { heap, stepAt } = trace.tape;
  const start = trace.tape.stepOp(step);
  const since = start.op === "return" || start.op === "yield" ? trace.firstSeen(start.scope) : step;
  if (since === 1 || heap.born.get(node) >= stepAt.get(since - 1)) return true;
  return heap.fromScopes.count(node, at, 1) + heap.fromObjects.count(node, at, 1) === 0;
}

/** `first` is the site's first event. */
export function judgeBindings(means: Means, first: Scene<Bind>): Judge<Bind> {
  const { trace, memory, sceneOf } = means;
  const { heap, stepAt } = trace.tape;
  const { role, subject } = first.site;
  const { scope, name } = targetOf(first);
  const block = trace.blockOf(scope);
  const isArgument = role === "parameter" || first.event.how === "self";
  if (first.event.name !== undefined) return () => true;
  const isBuiltin = first.dialect.isBuiltin(name);
  let hasNamesake = false;
  for (let outer = block.parent; outer; outer = trace.block(outer).parent)
    hasNamesake ||= trace.block(outer).variables.some((each) => each.name === name);
  const wasGiven = block.variables.some((each) => each.name === name && /^(?:loop|parameter)$/.test(each.role));
  const isCall = subject?.endsWith(")");

  return (op, at, step) => {
    const node = nodeOf(op.value);
    if (node && mayShareInside(means, node, at, step)) return true;
    if (isArgument) return false;
    if (op.how !== undefined || op.name !== undefined) return true;
    const past = memory.of(op);
    const isBound = past.scope === op.scope;
    const mayHide = isBuiltin || (role !== "loop" && block.kind !== "module" && (hasNamesake || past.isGlobal));
    if (!isBound && mayHide && isSurprising(hidingRemark(sceneOf(op, at, step)))) return true;
    if (role === "loop" || (isBound && node !== 0 && node === past.node)) return false;

    const mayLeave = isBound
      ? past.node !== 0 && heap.fromScopes.count(past.node, at + 1, 1) > 0
      : heap.born.get(op.scope) < past.at;
    if ((wasGiven || mayLeave) && isSurprising(leftBehindRemark(sceneOf(op, at, step)))) return true;
    if (!node) return false;
    if (heap.fromScopes.count(node, at, 1) > 0) return true;
    return (
      !!isCall &&
      heap.born.get(node) < stepAt.get(step) &&
      isSurprising(keptRemark(sceneOf(op, at, step), node, subject))
    );
  };
}

export function judgeChanges(means: Means, first: Scene<Mutate>): Judge<Mutate> {
  const { trace, memory } = means;
  const { fromScopes, fromObjects } = trace.tape.heap;
  const receiver = first.resolve(first.site.subject);
  const isThroughSelf = receiver !== undefined && first.event.how === "attribute" && first.isSelf(receiver);
  const last = { node: 0, at: 0, step: 0, mutations: 0 };
  /** Of the present run of changes to one object: when it was last found unshared, and whether another holder saw one. */
  const run = { unsharedAt: -1, idleStores: 0, wasSeen: false };

  const mayBeSeen = (op: Mutate, at: number): boolean => {
    if (isRelinking(memory.object(op.node), op.changes)) return false;
    const variables = fromScopes.count(op.node, at, SELF_AND_TWO);
    if (isThroughSelf && op.since === undefined) return variables >= SELF_AND_TWO;
    return variables + fromObjects.count(op.node, at + 1, 2) > 1;
  };

  return (op, at, step) => {
    const isRepeat =
      last.node === op.node &&
      last.step < step &&
      last.at > memory.lastCall &&
      memory.mutations - last.mutations <= GLANCE;
    if (!isRepeat) {
      run.unsharedAt = -1;
      run.idleStores = 0;
      run.wasSeen = false;
    }
    last.node = op.node;
    last.at = at;
    last.step = step;
    last.mutations = memory.mutations;
    if (memory.kept.has(op.node)) return true;
    let hasItems = false;
    for (const change of op.changes) {
      if (change.kind === "field" && memory.classFields.has(change.name)) return true;
      if (change.kind !== "splice") continue;
      if (change.values[0]?.kind === "unknown") return true;
      hasItems = true;
    }
    const stored = nodesIn(op.changes);
    const isSeveral = stored.length > 1 || op.changes.length > 1;
    for (const node of stored) {
      if ((hasItems || isSeveral) && fromObjects.isShared(node, at + 1)) return true;
      if (isSeveral || hasItems ? memory.mayHoldShared(node) : mayShareInside(means, node, at, step)) return true;
    }
    if (run.wasSeen || run.unsharedAt === memory.stores) return false;
    if (!mayBeSeen(op, at)) {
      run.unsharedAt = memory.stores;
      return false;
    }
    run.wasSeen = ++run.idleStores > MOST_IDLE || !isIdleStore(trace, op, at);
    return true;
  };
}
