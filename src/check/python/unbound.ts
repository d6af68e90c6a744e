// Finds reads of a variable that has no value.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { inOrder, isRead, isUnwieldy, overwrites, pointsOf, search, straightFrom, type Verdict } from "../flow.ts";
import { within } from "../lookup.ts";
import { contains, words } from "../rule.ts";
import { runsAtOnce } from "./calls.ts";
import { emptyReadsOf } from "./decided.ts";
import { isAtHome, sourcesOf } from "./definitions.ts";
import { fileOf } from "./file.ts";
import { flowOf, isUnconditional, pointOf, type Step } from "./flow.ts";
import { contradict, guardsOf } from "./guards.ts";
import { calleeOf, callsOf } from "./infer.ts";
import { isSettled } from "./settled.ts";
import {
  ancestor,
  assignedValue,
  descendants,
  frameOf,
  frameOfScope,
  isExpected,
  lastName,
  notes,
  outwards,
  parentOf,
  type Slot,
  statementOf,
  type Use,
} from "./tree.ts";

/** How many calls of a function are tried with their constant arguments. */
const MOST_CALLS = 20;
/** How far the code after a handler is followed. */
const MOST_STEPS = 400;
const CONSUMERS = words("list tuple set dict sum min max any all sorted next join extend");

type Node = ast.Node;

export interface Unbound {
  readonly use: Use;
  /** The call that runs the read too early, or whose arguments lead to it. */
  readonly call?: ast.Call;
  /** The handler after which the variable has no value. */
  readonly handler?: ast.ExceptHandler;
  /** The call whose failure leaves it without one. */
  readonly failing?: Node;
  /** The test that, when false, leaves it without one. */
  readonly skipped?: Node;
  /** The test under which it gets its value, and the opposite one under which it is read. */
  readonly opposed?: { readonly set: Node; readonly read: Node };
  /** Set if code out of sight could give it a value in time. */
  readonly isDoubtful?: boolean;
}

const isUnexpected = (use: Use): boolean => !isExpected(use.node, "NameError", "UnboundLocalError") && !isPutOff(use);

/** Whether the read is in a generator expression that is not used up on the spot, and so runs at some later time. */
function isPutOff({ scope, resolution }: Use): boolean {
  for (let at = scope; at.parent && at !== resolution.variable?.scope; at = at.parent) {
    if (at.node.type !== "GeneratorExp") continue;
    const user = parentOf(at.node);
    if (user.type !== "Call" || !CONSUMERS.has(lastName(user.func) ?? "")) return true;
  }
  return false;
}

/** The first read of the variable that is bound to fail. */
export function findUnbound(variable: Slot): Unbound | undefined {
  const { definitions, references } = variable;
  if (variable.implicit || isSettled(variable)) return undefined;
  if (definitions.some(({ reference }) => !isAtHome(reference))) return undefined;
  const early = references.some((use) => !isAtHome(use)) ? earlyCalls(variable) : undefined;
  const { certain, possible } = trace(variable, early);
  const first = certain.find(({ use }) => isUnexpected(use));
  if (first || possible.length === 0) return first;
  return (
    withArguments(variable) ??
    afterHandler(variable) ??
    inCleanup(variable) ??
    afterLoneIf(variable) ??
    underOpposite(variable, possible)
  );
}

/** The calls in the variable's own frame that are sure to read it, with the read. */
function earlyCalls(variable: Slot): Map<Node, Use> {
  const home = frameOfScope(variable.scope);
  const calls = new Map<Node, Use>();
  const seen = new Set<Node>();
  const follow = (node: Node, use: Use): void => {
    const frame = frameOf(node);
    if (frame === home) return void calls.set(node, use);
    if (frame.type !== "FunctionDef" || seen.has(frame) || !isUnconditional(node) || !runsAtOnce(frame)) return;
    seen.add(frame);
    for (const call of callsOf(frame).slice(0, MOST_CALLS)) if (!isExpected(call, "NameError")) follow(call, use);
  };
  for (const use of variable.references) {
    if (isRead(use) && !isAtHome(use) && use.scope.kind !== "annotation") follow(use.node, use);
  }
  return calls;
}

/**
 * Two searches. The first follows the variable while it has no value; a path ends at a read, which raises. The second
 * follows it from the definitions that the first came to. A read that only the first reaches is certain to fail.
 */
function trace(variable: Slot, early?: Map<Node, Use>): { certain: Unbound[]; possible: Use[] } {
  const failing = new Map<Step, Unbound>();
  const safe = new Set<Step>();
  const reached = new Set<Step>();
  const rule = ["module", "class"].includes(variable.scope.kind) ? "undefined-name" : "unbound-local";
  const file = fileOf(variable.scope.node);
  // A silenced read is passed over, so that it does not hide the next.
  const readAt = (point: Step): Unbound | undefined => {
    const read = anyReadAt(point);
    return read && !file.isSilenced(rule, read.use) ? read : undefined;
  };
  const anyReadAt = ({ node, reference, outcome }: Step): Unbound | undefined => {
    if (reference?.resolution.variable === variable && reference.access !== "write") return { use: reference };
    const use = node && outcome === undefined ? early?.get(node) : undefined;
    return use && { use, call: node as ast.Call };
  };
  let empty = [flowOf(frameOfScope(variable.scope)).entry];
  const marks = [pointsOf(variable), inOrder([...(early?.keys() ?? [])].map(pointOf))];
  const follow = (starts: Step[], judge: (point: Step) => Verdict): unknown => search(starts, judge, true, marks);
  while (empty.length > 0) {
    const filled: Step[] = [];
    follow(empty, (point) => {
      const read = readAt(point);
      if (read) failing.set(point, read);
      else if (point.reference && overwrites(point, variable)) filled.push(...point.next);
      else return undefined;
      return "stop";
    });
    empty = [];
    follow(filled, (point) => {
      if (readAt(point)) safe.add(point);
      if (!overwrites(point, variable) || (point.reference && point.reference.access !== "delete")) return undefined;
      if (!reached.has(point)) empty.push(...point.next);
      reached.add(point);
      return "stop";
    });
  }
  const certain = [...failing].filter(([point]) => !safe.has(point)).map(([, read]) => read);
  const possible = [...failing.values()].map(({ use }) => use).sort((a, b) => a.start - b.start);
  return { certain: certain.sort((a, b) => a.use.start - b.use.start), possible };
}

/** A read that fails for the constant arguments of some call, or for the constants of the module. */
function withArguments(variable: Slot): Unbound | undefined {
  // A `try` may be there because its block is known to raise.
  if (variable.definitions.some(({ node }) => [...outwards(node)].some(([{ type }]) => type === "ExceptHandler")))
    return undefined;
  const frame = frameOfScope(variable.scope);
  const calls = frame.type === "FunctionDef" ? callsOf(frame) : [undefined];
  for (const call of calls.slice(0, MOST_CALLS)) {
    if (call && isExpected(call, "NameError", "UnboundLocalError")) continue;
    const use = emptyReadsOf(frame, call).get(variable);
    if (use && isUnexpected(use)) return { use, ...(call && { call }) };
  }
  return undefined;
}

/** A read under a condition that rules out every definition which could reach it. */
function underOpposite(variable: Slot, reads: readonly Use[]): Unbound | undefined {
  for (const use of reads.slice(0, MOST_CALLS)) {
    const guards = isAtHome(use) && isUnexpected(use) && !isUnwieldy(variable) ? guardsOf(use.node) : [];
    const clashes = (guards.length > 0 ? sourcesOf(use) : []).map(({ reference }) =>
      guardsOf(reference.node)
        .map((set) => ({ set: set.test, read: guards.find((guard) => contradict(set, guard))?.test }))
        .find(({ read }) => read),
    );
    const [first] = clashes;
    if (first && !clashes.includes(undefined)) return { use, opposed: { set: first.set, read: first.read! } };
  }
  return undefined;
}

/** `try: file = open(...)`, where `finally` closes it even if it never opened. */
function inCleanup({ definitions, references }: Slot): Unbound | undefined {
  const [only, other] = definitions;
  const attempt = parentOf(only!.node);
  const value = assignedValue(only!.reference.node);
  if (other || attempt.type !== "Try" || attempt.body[0] !== only!.node || value?.type !== "Call") return undefined;
  const isDirect = ({ node }: Use): boolean =>
    attempt.finalbody.some((each) => each.type === "Expr" && contains(each, node));
  const use = /open|connect/.test(lastName(value.func) ?? "") ? references.find(isDirect) : undefined;
  return use && isUnexpected(use) ? { use, failing: value } : undefined;
}

/** `if ...: name = ...` and then a plain read, where the read was meant to fall back on an outer variable. */
function afterLoneIf({ definitions, references, scope }: Slot): Unbound | undefined {
  const branch = parentOf(definitions[0]!.node);
  const use = references.find(isRead);
  const hides = use?.resolution.hides;
  if (!use || typeof hides !== "object" || hides.definitions[0]?.kind !== "assignment") return undefined;
  if (branch.type !== "If" || branch.orelse.length > 0 || parentOf(branch) !== scope.node) return undefined;
  const isPlain = use.start > branch.end && use.scope === scope && parentOf(statementOf(use.node)) === scope.node;
  const isAlone =
    definitions.every(({ node }) => parentOf(node) === branch) && hides.definitions[0].node.start < scope.start;
  const { body } = scope.node as ast.FunctionDef;
  const between = within(body, { start: branch.end, end: statementOf(use.node).start });
  const isNext = between.every(({ type }) => type === "Expr" || type === "Assign");
  const isGuarded = [...outwards(use.node)].some(([parent]) => parent.type === "IfExp" || parent.type === "BoolOp");
  return isPlain && isAlone && isNext && !isGuarded && isUnexpected(use) ? { use, skipped: branch.test } : undefined;
}

/** Calls that are known to come back. Any other call in a handler might end the program. */
const REPORTS = words("print write debug info warning exception print_exc append str repr format type");

/** A read that follows a handler with no branch in between, where the handler's running means that it has no value. */
function afterHandler(variable: Slot): Unbound | undefined {
  for (const { kind, node, reference } of variable.definitions) {
    const attempt = parentOf(node);
    if (attempt.type !== "Try") continue;
    if (kind !== "catch" && !isOnlySetBy(attempt, variable, reference)) continue;
    for (const handler of kind === "catch" ? [node as ast.ExceptHandler] : attempt.handlers) {
      const start = notes(handler).point;
      let empty = kind !== "catch";
      let steps = 0;
      for (const { node: step, reference: use, unbinds } of start ? straightFrom(start) : []) {
        if (++steps > MOST_STEPS) break;
        if (step?.type === "Call" && contains(handler, step) && !REPORTS.has(lastName(step.func) ?? "")) break;
        if (step?.type === "Call" && contains(handler, step) && calleeOf(step)) break;
        if (unbinds === variable) empty = true;
        if (!empty || use?.resolution.variable !== variable) continue;
        if (isRead(use) && isUnexpected(use)) return { use, handler };
        break;
      }
    }
  }
  return undefined;
}

/** Whether the variable's one definition is in this `try`, as the last thing there that can fail. */
function isOnlySetBy(attempt: ast.Try, { definitions }: Slot, reference: Use): boolean {
  const value = assignedValue(reference.node);
  const statement = ancestor(reference.node, "Assign", "AnnAssign");
  if (definitions.length > 1 || !value || statement !== attempt.body.at(-1)) return false;
  if ([...outwards(attempt)].some(([{ type }]) => type === "For" || type === "While")) return false;
  const cannotFail = (node: Node): boolean =>
    node.type === "Constant"
      ? node.kind !== "str" || /^[\d.]+$/.test(node.value ?? "")
      : node.type === "Call" || ["int", "float"].includes(lastName(node) ?? "");
  return !descendants(value).every(cannotFail);
}
