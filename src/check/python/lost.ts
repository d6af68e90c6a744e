// Whether the value that a definition gives goes to waste.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { isUnwieldy } from "../flow.ts";
import { countBelow, remembered, startOf } from "../lookup.ts";
import { contains } from "../rule.ts";
import { changeAt } from "./changes.ts";
import { isAtHome, readsOf } from "./definitions.ts";
import { addTo, fileOf, type PythonFile } from "./file.ts";
import { isDocstring } from "./fixes.ts";
import { kindOf, resolve, usesForeignObjects } from "./infer.ts";
import { isContainer, isImmutable } from "./kinds.ts";
import { assignedValue, type Binding, blockOf, frameOf, lastName, parentOf, referenceOf, statementOf } from "./tree.ts";

/** In lines. */
const LONGEST_SETTER = 15;

/** A short function is there for its assignments. In a long one, an unused value is more likely to be left over. */
export function isLong(owner: ast.Node): boolean {
  const file = fileOf(owner);
  const first = (owner as ast.FunctionDef).body.find((each) => !isDocstring(each)) ?? owner;
  return file.line({ start: owner.end, end: owner.end }) - file.line(first) >= LONGEST_SETTER;
}

/** Whether `x += y` makes a new object, where on a list or an array it would change the one that `x` has. */
function rebinds({ target, op, value }: ast.AugAssign): boolean {
  const kind = kindOf(target);
  if (kind) return isImmutable(kind);
  if (usesForeignObjects(fileOf(target))) return false;
  const operand = kindOf(value);
  return operand === "number" || (operand === "string" && op === "+") || op === "/" || op === "//";
}

/** Whether the expression makes a container that nothing else holds. */
export function isFresh(value: ast.Node | undefined): boolean {
  if (!value || !isContainer(kindOf(value))) return false;
  if (value.type === "Subscript") return value.slice.type === "Slice";
  if (value.type === "Call") return !resolve(value.func) && !["get", "setdefault"].includes(lastName(value.func) ?? "");
  return !["Name", "Attribute", "IfExp", "BoolOp"].includes(value.type);
}

/** The common case, which needs no graph: the next statement that mentions the variable is in the same block, and only reads it. */
function isPlainlyUsed({ node, reference }: Binding): boolean {
  const references = reference.resolution.variable?.references ?? [];
  const next = references[countBelow(references, node.end, startOf)];
  if (next?.access !== "read" || next.start >= (blockOf(node)?.at(-1)?.end ?? 0)) return false;
  return parentOf(next.node).type !== "BinOp" && !changeAt(next.node);
}

/** Whether nothing comes of an assignment: its value is never read, but to update it or to fill a new container. */
export function isLost(definition: Binding, seen = new Set<Binding>()): boolean {
  const { kind, node, reference } = definition;
  if (isUnwieldy(reference.resolution.variable)) return false;
  if (seen.has(definition)) return true;
  seen.add(definition);
  if (isPlainlyUsed(definition)) return false;
  if (node.type === "AugAssign" ? !rebinds(node) : kind !== "assignment") return false;
  const idle = readsOf(definition).every((use) => {
    if (!isAtHome(use)) return false;
    if (use.definition) return isLost(use.definition, seen);
    const statement = statementOf(use.node);
    const target = statement.type === "Assign" && statement.targets.length === 1 ? statement.targets[0]! : undefined;
    const update = target && referenceOf(target);
    if (update?.resolution.variable === use.resolution.variable && parentOf(use.node) === assignedValue(target!)) {
      return parentOf(use.node).type === "BinOp" && isLost(update!.definition!, seen);
    }
    const change = changeAt(use.node);
    const alone = change && (change.node === statement || parentOf(change.node).type === "Expr");
    return !!alone && !contains(node, use) && isFresh(assignedValue(reference.node));
  });
  const frame = frameOf(node);
  const file = fileOf(node);
  return idle && !file.isReflective(frame) && !templateNames(file).get(frame)?.includes(reference.name);
}

/** By frame, the names in calls such as `_("Hello, $name")`, which flufl.i18n fills in from its caller's variables. */
const templateNames = remembered((file: PythonFile) => {
  const names = new Map<ast.Node, string[]>();
  for (const call of file.all("Call")) {
    const [template] = call.args;
    if (lastName(call.func) !== "_" || template?.type !== "Constant") continue;
    for (const [, name] of template.value?.matchAll(/\$\{?(\w+)/g) ?? []) addTo(names, frameOf(call), name!);
  }
  return names;
});

/** Whether all that a statement assigns is lost. In `a, _ = pair` an unused part is no mistake. */
export function isWhollyLost({ node }: Binding): boolean {
  if (node.type !== "Assign" && node.type !== "AugAssign" && node.type !== "AnnAssign") return false;
  const targets = node.type === "Assign" ? node.targets : [node.target];
  return targets
    .flatMap((target) => ("elts" in target ? target.elts : [target]))
    .every((target) => {
      const definition = referenceOf(target)?.definition;
      return !!definition && isLost(definition);
    });
}
