// Finds an assignment to a parameter that was meant to reach the caller.
import { isFunction } from "../../../scopes/javascript/syntax.ts";
import { isRead } from "../../flow.ts";
import { remembered } from "../../lookup.ts";
import { contains, label, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import { isLost, isWhollyLost } from "../lost.ts";
import {
  assignedValue,
  type Binding,
  builtinName,
  descendants,
  isLogicalAssignment,
  isNothing,
  type Node,
  outwards,
  parentOf,
  receivingCall,
  type Slot,
  variableOf,
} from "../tree.ts";
import { callsOf, returnsOf } from "../values.ts";
import { collectionOf } from "./lost-assignment.ts";

/** A function with no more than these is there for its assignment. */
const MOST_SETTER_STATEMENTS = 4;

export const lostParameterRebind: Rule<ScriptFile> = {
  name: "lost-parameter-rebind",
  summary: "A function assigns to its parameter, and the caller never sees it.",
  reason:
    "A parameter is a new variable that starts out naming the caller's value. Changing that object shows on both sides. " +
    "Assigning to the parameter only moves the function's own variable.",
  spares:
    "A parameter whose new value is used, one that is given a fallback or the object that it has already, and a function that uses `arguments`. " +
    "The function must do little else, or a caller in the file must go on to read the variable that it passed.",
  bad: `
function empty(basket) {
  basket = [];
}
const fruit = ["fig"];
empty(fruit);
console.log(fruit);`,
  good: `
function empty(basket) {
  basket.length = 0;
}
const fruit = ["fig"];
empty(fruit);
console.log(fruit);`,
  *check(file) {
    const reported = new Set<Node>();
    for (const variable of file.variables) {
      const { keyword, definitions, scope, name, declaration } = variable;
      if (
        keyword !== "parameter" ||
        definitions.length < 2 ||
        scope.variables.has("arguments") ||
        collectionOf(variable)
      )
        continue;
      const lost = definitions.find((each) => isWhollyLost(each) && !isRoutine(variable, each));
      if (!lost || reported.has(lost.node) || !showsWishToReachCaller(variable)) continue;
      reported.add(lost.node);
      yield {
        at: lost.reference,
        severity: "warning",
        message: `This moves only the function's own \`${name}\`. The caller's variable and object stay as they were.`,
        label: "this value never leaves the function",
        related: [label(declaration!.reference, "a new variable on each call")],
        help: "Return the new value, or change the object in place.",
      };
    }
  },
};

/** Whether the function does little else, or a caller in sight goes on to read the variable that it passed. */
function showsWishToReachCaller(variable: Slot): boolean {
  const owner = variable.scope.node;
  if (!isFunction(owner)) return false;
  if (isShort(owner)) return true;
  const index = owner.params.findIndex((each) => contains(each, variable.declaration!.reference));
  return callsOf(owner).some((call) => {
    const last = variableOf(call.arguments[index])?.references.findLast(isRead);
    return !!last && last.start > call.end;
  });
}

const isShort = remembered(
  (owner: Node): boolean =>
    descendants(owner).filter(({ type }) => /^(?!Block).*Statement$|^VariableDeclaration$/.test(type)).length <=
    MOST_SETTER_STATEMENTS,
);

function isWorkedWith(node: Node): boolean {
  const parent = parentOf(node);
  const call = receivingCall(node);
  return call ? !builtinName(call.callee) : parent.type === "MemberExpression" && parent.property === node;
}

/** Whether an unused assignment is a habit with no thought of the caller. */
function isRoutine({ references, definitions, name, scope }: Slot, { node, reference }: Binding): boolean {
  const value = assignedValue(reference.node);
  const reads = references.filter(isRead);
  if (name.startsWith("_") || (isNothing(value) && reads.length > 0)) return true;
  if (node.type === "VariableDeclarator" || value?.type === "AssignmentExpression") return true;
  // `done = options; options = {}` moves the arguments along when an optional one was left out.
  const isMovedAlong = (use: Node): boolean => {
    const move = parentOf(use);
    if (move.type !== "AssignmentExpression" || move.right !== use || move.end > node.start) return false;
    const next = variableOf(move.left);
    if (next?.keyword !== "parameter" || next.scope !== scope || parentOf(parentOf(move)) !== parentOf(parentOf(node)))
      return false;
    return value?.type === "Literal" || value?.type === "ObjectExpression" || value?.type === "ArrayExpression";
  };
  if (reads.some((use) => isMovedAlong(use.node))) return true;
  // In a function that gives a result, a parameter that it has worked with and moves on one last time is left over.
  const isCursor = reads.some((use) => !use.definition && (reference.access === "read-write" || use.end < node.start));
  if (isCursor && isFunction(scope.node) && returnsOf(scope.node).some(({ argument }) => argument)) return true;
  // So is one that is adjusted in a method that returns `this`, as such a method is there to change its object.
  const chains =
    isFunction(scope.node) && returnsOf(scope.node).some(({ argument }) => argument?.type === "ThisExpression");
  if (chains && reference.access === "read-write") return true;
  // So is one that has served as an index, or been handed to other code, before it moves on.
  if (reference.access === "read-write" && reads.some((use) => use.end < node.start && isWorkedWith(use.node)))
    return true;
  const isFallback = value?.type === "LogicalExpression" || value?.type === "ConditionalExpression";
  if (
    (isFallback && reads.some((use) => contains(value, use))) ||
    ("operator" in node && isLogicalAssignment(String(node.operator)))
  )
    return true;
  const checks = (test: Node): boolean =>
    (test.type !== "BinaryExpression" || /^[!=]=/.test(test.operator)) && reads.some((use) => contains(test, use));
  if ([...outwards(node)].some(([parent]) => parent.type === "IfStatement" && checks(parent.test))) return true;
  // Code that works with the parameter's other values treats it as a variable of its own.
  return definitions.some(
    (each) =>
      each.kind !== "parameter" &&
      !isLost(each) &&
      reads.some((use) => use.start > each.node.end && !definitions.some((other) => contains(other.node, use))),
  );
}
