// Finds an assignment to a parameter that was meant to reach the caller.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { isRead } from "../../flow.ts";
import { contains, insert, label, type Rule } from "../../rule.ts";
import { argumentFor, exitsOf } from "../calls.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import type { PythonFile } from "../file.ts";
import { isDocstring } from "../fixes.ts";
import { callsOf, kindOf, kindOfDefinition } from "../infer.ts";
import { isContainer } from "../kinds.ts";
import { isLong, isLost, isWhollyLost } from "../lost.ts";
import { qualifiedName } from "../origins.ts";
import { assignedValue, type Binding, blockOf, descendants, isNone, parentOf, type Slot, variableOf } from "../tree.ts";

/** A function with no more than these is there for its assignment. */
const MOST_SETTER_STATEMENTS = 4;

export const lostParameterRebind: Rule<PythonFile> = {
  name: "lost-parameter-rebind",
  summary: "A function assigns to its parameter, and the caller never sees it.",
  reason:
    "A parameter is a new variable that starts out naming the caller's object. Changing that object shows on both " +
    "sides. Assigning to the parameter only moves the function's own variable.",
  spares:
    "A parameter whose new value is used, one that is given a fallback, and `= None` to let go of an object. " +
    "In a package or a long file, the function must do little else, or a caller in the file must go on to read the variable that it passed.",
  bad: `
def empty(basket):
    basket = []
fruit = ["fig"]
empty(fruit)
print(fruit)`,
  good: `
def empty(basket):
    basket.clear()
fruit = ["fig"]
empty(fruit)
print(fruit)`,
  *check(file) {
    const reported = new Set<unknown>();
    for (const scope of file.analysis.scopes) {
      if (scope.kind !== "function") continue;
      for (const variable of scope.variables.values()) {
        const { definitions, name } = variable;
        const [parameter] = definitions;
        if (definitions.length < 2 || parameter?.kind !== "parameter" || name.startsWith("_")) continue;
        const lost = definitions
          .slice(1)
          .find((each) => isLost(each) && isWhollyLost(each) && !isRoutine(variable, each));
        if (!lost || reported.has(lost.node)) continue;
        if (wantsMoreEvidence(file) && !showsWishToReachCaller(parameter.node as ast.Parameter)) continue;
        reported.add(lost.node);
        const isList =
          kindOfDefinition(parameter) === "list" &&
          lost.node.type === "Assign" &&
          lost.node.targets[0] === lost.reference.node;
        yield {
          at: lost.reference,
          severity: "warning",
          message: `This moves only \`${scope.name}\`'s own \`${name}\`. The caller's variable and object stay as they were.`,
          label: "this value never leaves the function",
          related: [label(parameter.reference, "a new variable on each call")],
          help: isList
            ? `Change the list itself with \`${name}[:] = ...\`, or return the new one.`
            : "Return the new value, or change the object in place.",
          fix: isList
            ? {
                title: `Assign to \`${name}[:]\``,
                edits: [insert(lost.reference.end, "[:]")],
                safe: false,
                caveat: "The caller's list then changes.",
              }
            : undefined,
        };
      }
    }
  },
};

/** Whether the function does little else, or a caller in sight goes on to read the variable that it passed. */
function showsWishToReachCaller(parameter: ast.Parameter): boolean {
  const owner = parentOf(parameter);
  if (owner.type !== "FunctionDef") return false;
  const statements = descendants(owner).filter((each) => each !== owner && blockOf(each) && !isDocstring(each));
  if (statements.length <= MOST_SETTER_STATEMENTS) return true;
  return callsOf(owner).some((call) => {
    const last = variableOf(argumentFor(call, parameter))?.references.findLast(isRead);
    return !!last && last.start > call.end;
  });
}

/** `None`, or a tuple of them, holds on to nothing. */
function isBlank(value: ast.Node | undefined): boolean {
  return isNone(value) || (value?.type === "Tuple" && value.elts.length > 0 && value.elts.every(isNone));
}

/** Whether an unused assignment is a habit with no thought of the caller. */
function isRoutine({ references, definitions }: Slot, { node, reference }: Binding): boolean {
  const reads = references.filter(isRead);
  if (isBlank(assignedValue(reference.node)) && (reads.length > 0 || parentOf(node).type === "Try")) return true;
  // The variable keeps its object alive until `del` lets go of it.
  if (definitions.some((each) => each.kind === "delete" && each.node.start > node.start)) return true;
  const parameter = definitions[0]!.node;
  const guard = parentOf(node);
  const isOptional = parameter.type === "Parameter" && parameter.default !== undefined;
  const value = assignedValue(reference.node);
  if (isOptional && (guard.type === "If" || value?.type === "BoolOp" || value?.type === "IfExp")) return true;
  // `options, args = parser.parse(args)` is there for what the other object does.
  const call = node.type === "Assign" && node.value.type === "Call" ? node.value : undefined;
  const receiver = call?.func.type === "Attribute" ? call.func.value : undefined;
  const isHandedOver = call?.args.some((each) => variableOf(each) === reference.resolution.variable);
  if (receiver && isHandedOver && !qualifiedName(receiver) && typeof kindOf(receiver) !== "string") return true;
  // A function that gives a result or raises has another way to reach its caller, so the value is only left over.
  const owner = parentOf(parameter) as ast.FunctionDef;
  const givesResult = exitsOf(owner).some(
    (exit) => exit.type === "Return" && exit.value && exit.value.type !== "Constant",
  );
  if (isLong(owner) && !isContainer(kindOfDefinition(definitions[0]!))) return true;
  if (givesResult || owner.body.at(-1)?.type === "Raise") return true;
  // Code that goes on to work with the parameter treats it as a variable of its own.
  return (
    reads.some((use) => use.start > node.end && !contains(guard, use)) &&
    definitions.some((each) => each.kind !== "parameter" && !isLost(each))
  );
}
