// Changes to a shared object that do no harm, and sharing that is done on purpose.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { countBelow, startOf, within } from "../lookup.ts";
import { ADDING_METHODS, type Change, changeAt, REMOVING_METHODS } from "./changes.ts";
import { wantsMoreEvidence } from "./evidence.ts";
import { fileOf } from "./file.ts";
import { guardsOf } from "./guards.ts";
import { isSame } from "./loop-changes.ts";
import { blockOf, descendants, frameOf, parentOf, statementOf, variableOf } from "./tree.ts";
import { lengthOf } from "./walks.ts";

type Node = ast.Node;

/** Whether the change assigns to a constant key or to an attribute. */
function isFixedPlace({ how, node, object }: Change): boolean {
  if (node.type !== "Assign") return false;
  return how === ".=" || (how === "[]=" && (parentOf(object) as ast.Subscript).slice.type === "Constant");
}

/** Whether every run makes this very change, so that a second run finds nothing that it would not have put there. */
export function isAlwaysTheSame(change: Change): boolean {
  const { how, node } = change;
  const given = node.type === "Call" && (how === "add" || how === "setdefault") ? node.args : undefined;
  const values = isFixedPlace(change) ? [(node as ast.Assign).value] : given;
  return !!values && values.every(({ type }) => type === "Constant") && guardsOf(node).length === 0;
}

/** Whether every run overwrites the same entry, as a function does that completes its options before it uses them. */
export function isAlwaysOverwritten(change: Change, reads: readonly Node[]): boolean {
  const { node, object } = change;
  // The object's first use must be this store, or the old entry could be seen.
  const isFirstUse = reads[0] === object && !(reads[1] && reads[1].start < node.end);
  return isFixedPlace(change) && isFirstUse && guardsOf(node).length === 0;
}

/** Whether each call of the function that gets this far sets the same entries anew, so that nothing piles up. */
export function isRoutineOverwrite(change: Change, owner: Node): boolean {
  const { how, node } = change;
  const given = how === "update" && node.type === "Call" ? node.args[0] : undefined;
  const isFixedUpdate = how === "update" && variableOf(given)?.scope.node !== owner;
  return (isFixedPlace(change) || isFixedUpdate) && parentOf(statementOf(node)) === owner;
}

/** Whether the function only notes things in the object as they come up, for callers who pass one of their own. */
export function isWriteOnly(reads: readonly Node[]): boolean {
  return reads.every((read) => {
    const change = changeAt(read);
    const isStatement =
      change?.node.type === "Assign" || (change?.node.type === "Call" && parentOf(change.node).type === "Expr");
    return (
      isStatement && (change.node.type === "Assign" || ADDING_METHODS.has(change.how)) && guardsOf(read).length > 0
    );
  });
}

/** Whether the change is made only while the object is empty, which fills a table on the first call. */
export function isFirstFilling({ node, object }: Change): boolean {
  return guardsOf(node).some(({ test, outcome }) => !outcome && isSame(test, object));
}

/** Whether what is added is there only for the length of the call, as the `finally` that follows takes it out. */
export function isTakenBack({ how, node, object }: Change): boolean {
  const variable = variableOf(object);
  if (!variable || (how !== "append" && how !== "add")) return false;
  const statement = statementOf(node);
  const block = blockOf(statement)!;
  const next = block[countBelow(block, statement.end, startOf)];
  const cleanUp = next?.type === "Try" ? next.finalbody.flatMap(descendants) : [];
  return cleanUp.some((each) => variableOf(each) === variable && REMOVING_METHODS.has(changeAt(each)?.how ?? ""));
}

const LEAVING = ["Return", "Raise", "Break", "Continue", "Yield", "YieldFrom"];

/** The changes that use a list as a stack: an `append`, a `pop()` later in its block, and `[-1] =` between them. */
export function stackChanges(reads: readonly Node[]): Set<Node> {
  const balanced = new Set<Node>();
  let open: Change[] = [];
  for (const change of reads.flatMap((read) => changeAt(read) ?? [])) {
    const { how, node, object } = change;
    const [push] = open;
    const setsLast = how === "[]=" && fileOf(node).text((parentOf(object) as ast.Subscript).slice) === "-1";
    if (push && setsLast) open.push(change);
    else if (push && how === "pop" && node.type === "Call" && node.args.length === 0) {
      if (alwaysFollows(push.node, node)) for (const each of [...open, change]) balanced.add(each.node);
      open = [];
    } else open = how === "append" ? [change] : [];
  }
  return balanced;
}

/** Whether two calls are statements of one block, with no way out written between them. */
function alwaysFollows(first: Node, second: Node): boolean {
  const block = blockOf(statementOf(first))!;
  if (![first, second].every((call) => parentOf(call).type === "Expr" && blockOf(parentOf(call)) === block))
    return false;
  const between = within(block, { start: first.end, end: second.start });
  return !between.flatMap(descendants).some(({ type }) => LEAVING.includes(type));
}

/** Whether the function pushes on a list that only its inner functions pop, later. That needs one list for all calls. */
export function isStackOfClosures(parameter: ast.Parameter, reads: readonly Node[]): boolean {
  const changes = reads.flatMap((read) => changeAt(read) ?? []);
  const isOwn = ({ node }: Change): boolean => frameOf(node) === parentOf(parameter);
  const own = changes.filter(isOwn);
  const inner = changes.filter((each) => !isOwn(each));
  const areAll = (some: Change[], method: string): boolean =>
    some.length > 0 && some.every(({ how }) => how === method);
  return areAll(own, "append") && areAll(inner, "pop");
}

/** A list of one item that is only ever used as `name[0]` is Python's old way to give a function a static variable. */
export function isCell(value: Node, reads: readonly Node[]): boolean {
  if (value.type !== "List" || value.elts.length !== 1) return false;
  return reads.every((read) => {
    const parent = parentOf(read);
    return lengthOf(parent) === read || (parent.type === "Subscript" && parent.slice.type === "Constant");
  });
}

const SAYS_SHARED =
  /(?<!not )\b(?:shared? (?:by|between|across|among)|on purpose|intentional|deliberate|cache|registry|singleton)/i;

/** Whether a comment on the statement's line, or in the lines of comment above it, says that its object is meant to be shared. */
export function isSaidToBeShared(statement: Node): boolean {
  const file = fileOf(statement);
  const { lines, module } = file.analysis;
  const line = file.line(statement);
  let first = Math.max(1, line - 1);
  while (first > 1 && /^\s*#/.test(file.text(lines.span(first)))) first--;
  const near = { start: lines.span(first).start, end: lines.span(line).end };
  // In a script, such a note is as likely to point out the mistake.
  return within(module.comments, near).some((each) => SAYS_SHARED.test(file.text(each))) && wantsMoreEvidence(file);
}
