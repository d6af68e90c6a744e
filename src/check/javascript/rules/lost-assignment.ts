// Finds an assignment that was meant for another variable or for an object, and never reaches it.
import { isRead } from "../../flow.ts";
import { contains, label, replace, type Report, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import { isLost, isWhollyLost } from "../lost.ts";
import {
  assignedValue,
  descendants,
  frameOf,
  isNothing,
  type Node,
  parentOf,
  receivingCall,
  type Slot,
  variableOf,
} from "../tree.ts";
import { iterationOf } from "../values.ts";

export const lostAssignment: Rule<ScriptFile> = {
  name: "lost-assignment",
  summary: "An assignment changes a variable that is never read again, not the thing that it was meant for.",
  reason:
    "A second `let`, `const` or `var` makes a new variable, and leaves the outer one alone. Assigning to the variable " +
    "of a `for...of` or of a `forEach` callback leaves the array alone.",
  spares: "An inner variable that is read afterwards, and a result that a test keeps and does not need.",
  bad: `
let mood = "calm";
if (Date.now() > 0) {
  let mood = "busy";
}
console.log(mood);`,
  good: `
let mood = "calm";
if (Date.now() > 0) {
  mood = "busy";
}
console.log(mood);`,
  *check(file) {
    for (const variable of file.variables) {
      const { declaration } = variable;
      const report = declaration?.kind === "assignment" ? redeclared(variable) : declaration && ofItem(file, variable);
      if (report) yield report;
    }
  },
};

/** The collection of which the variable is each item in turn. */
export function collectionOf({ declaration, scope }: Slot): Node | undefined {
  if (declaration?.node.type === "ForOfStatement") return declaration.node.right;
  const isFirst =
    declaration?.kind === "parameter" && "params" in scope.node && scope.node.params[0] === declaration.node;
  return isFirst ? iterationOf(scope.node)?.subject : undefined;
}

function ofItem(file: ScriptFile, variable: Slot): Report | undefined {
  const { definitions, declaration, keyword, name } = variable;
  const collection = definitions.length > 1 && keyword !== "const" ? collectionOf(variable) : undefined;
  const extent = declaration!.kind === "loop" ? declaration!.node : variable.scope;
  const lost = collection && definitions.find((each) => contains(extent, each.node) && isWhollyLost(each));
  if (!lost) return undefined;
  return {
    at: lost.reference,
    severity: "warning",
    message: `This moves only the variable \`${name}\`. ${file.quote(collection)} stays as it was.`,
    label: "this value is never used",
    related: [label(declaration!.reference, "each turn binds it again")],
    help: "Assign to the item by its index, or make a new array with `map`.",
  };
}

/** A test often keeps a result that it does not need. */
function isResultInTest(value: Node): boolean {
  const runner = /^(?:Call|New|Await)Expression$/.test(value.type) ? receivingCall(frameOf(value))?.callee : undefined;
  return runner?.type === "Identifier" && /^(?:it|test|specify)$/.test(runner.name);
}

function redeclared({ declaration, definitions, references, name, scope }: Slot): Report | undefined {
  const { reference, node } = declaration!;
  const hides = reference.resolution.hides as Slot | "builtin" | undefined;
  if (typeof hides !== "object" || (hides.keyword !== "let" && hides.keyword !== "var") || name.startsWith("_"))
    return undefined;
  const value = assignedValue(reference.node);
  if (
    !value ||
    isNothing(value) ||
    isResultInTest(value) ||
    hides.declaration!.reference.start > reference.start ||
    !hides.references.some(isRead)
  )
    return undefined;
  const start = assignedValue(hides.declaration!.reference.node);
  const comesFromHere = start && descendants(start).some((each) => variableOf(each)?.declaration?.node === scope.node);
  if (
    comesFromHere ||
    references.some((use) => isRead(use) && use.start < node.end) ||
    !definitions.every((each) => isLost(each))
  )
    return undefined;
  const statement = parentOf(node);
  const isAlone =
    statement.type === "VariableDeclaration" &&
    statement.declarations.length === 1 &&
    reference.end === reference.node.end;
  return {
    at: reference,
    severity: "warning",
    message: `This declares a second \`${name}\`, which is never used. The outer one does not change.`,
    label: "a new variable",
    related: [label(hides.declaration!.reference, "this one keeps its value")],
    help: "To assign to the outer variable, leave out the declaring word.",
    fix: isAlone
      ? {
          title: "Assign to the outer variable",
          edits: [replace({ start: statement.start, end: node.start }, "")],
          safe: false,
          caveat: "The outer variable then changes for all code that reads it.",
        }
      : undefined,
  };
}
