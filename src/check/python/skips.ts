// A loop that changes its list skips items, or meets them again. These are the loops in which that is likely to do no harm.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { countBelow, remembered, startOf } from "../lookup.ts";
import { contains } from "../rule.ts";
import type { Change } from "./changes.ts";
import { wantsMoreEvidence } from "./evidence.ts";
import { fileOf, type PythonFile } from "./file.ts";
import { type Guard, guardsOf } from "./guards.ts";
import { isSame } from "./loop-changes.ts";
import { blockOf, lastName, type Loop, parentOf, statementOf } from "./tree.ts";

type Node = ast.Node;

/** No two items have the same one of these. */
const UNIQUE_PART = /^(?:id|key|uid|uuid|index)$/;
const NAMING_PART = /^(?:name|title|tag)$/;

/** The two sides of a guard that holds when they are equal. */
function equalSides({ test, outcome }: Guard): readonly Node[] {
  if (test.type !== "Compare" || test.ops.length > 1) return [];
  const isEqual = (outcome ? ["==", "is"] : ["!=", "is not"]).includes(test.ops[0]!);
  return isEqual ? [test.left, ...test.comparators] : [];
}

function partNameOf(node: Node): string {
  if (node.type === "Subscript") return (node.slice.type === "Constant" && node.slice.value) || "";
  return node.type === "Attribute" ? node.attr.id : "";
}

/**
 * Whether the loop looks for one item, so that the item which it then skips is of no interest. A script that compares
 * with a value as often wants all that are equal to it, and so does any code that compares with a literal.
 */
export function seeksOneItem(loop: Loop, site: Node): boolean {
  const file = fileOf(site);
  return guardsOf(site).some((guard) => {
    const sides = contains(loop, guard.test) ? equalSides(guard) : [];
    if (sides.some((side) => UNIQUE_PART.test(partNameOf(side)))) return true;
    if (sides.length === 0 || !wantsMoreEvidence(file)) return false;
    return sides.every(({ type }) => type !== "Constant") || sides.some((side) => NAMING_PART.test(partNameOf(side)));
  });
}

/** `del items[i + 1]` takes an item that the loop has yet to reach, which moves none that it would then miss. */
export function removesLater(loop: Loop, { how, node, object }: Change): boolean {
  if (loop.type === "While" || loop.target.type !== "Tuple" || !fileOf(loop).text(loop.iter).startsWith("enumerate("))
    return false;
  const position =
    how === "del" ? (parentOf(object) as ast.Subscript).slice : how === "pop" ? (node as ast.Call).args[0] : undefined;
  const from = position?.type === "Slice" ? position.lower : position;
  return from?.type === "BinOp" && from.op === "+" && isSame(from.left, loop.target.elts[0]!);
}

/** A library that removes an item only if it is not the loop's own shows that it knows of the danger. */
export function sparesOwnItem(loop: Loop, { how, node }: Change): boolean {
  const taken = how === "remove" ? (node as ast.Call).args[0] : undefined;
  if (!taken || loop.type === "While" || !wantsMoreEvidence(fileOf(loop))) return false;
  const item = loop.target.type === "Tuple" ? loop.target.elts.at(-1)! : loop.target;
  return guardsOf(node).some(({ test, outcome }) => {
    const sides = equalSides({ test, outcome: !outcome });
    return !isSame(taken, item) && [taken, item].every((each) => sides.some((side) => isSame(side, each)));
  });
}

/** Whether the change adds only what is not there yet, so that the loop meets no item twice. */
export function addsOnlyNew({ how, node, object }: Change): boolean {
  const added = how === "append" ? (node as ast.Call).args[0] : undefined;
  return (
    !!added &&
    guardsOf(node).some(
      ({ test, outcome }) =>
        test.type === "Compare" &&
        test.ops[0] === (outcome ? "not in" : "in") &&
        isSame(test.left, added) &&
        isSame(test.comparators[0]!, object),
    )
  );
}

/** How many statements before an insertion the new item is looked for. */
const MOST_BEFORE = 4;

/** `items[i] = last` and then `items.insert(i, first)` turn one item into several, which no longer ask for that. */
export function rewritesItem(subject: Node, call: ast.Call): boolean {
  const [position] = call.args;
  const statement = statementOf(call);
  const block = blockOf(statement)!;
  const index = countBelow(block, statement.start, startOf);
  return block.slice(Math.max(0, index - MOST_BEFORE), index).some((each) => {
    const target = each.type === "Assign" ? each.targets[0] : undefined;
    return (
      !!position && target?.type === "Subscript" && isSame(target.value, subject) && isSame(target.slice, position)
    );
  });
}

const classMembersOf = remembered(
  ({ analysis }: PythonFile): ReadonlySet<string> =>
    new Set(analysis.scopes.flatMap(({ kind, variables }) => (kind === "class" ? [...variables.keys()] : []))),
);

const isEverAssigned = remembered((attributes: readonly ast.Attribute[]) =>
  attributes.some(({ ctx }) => ctx === "store"),
);

/** In a package or a long file, a part of an object that the file never makes is as often a widget or an XML node as a list. */
export function isMadeElsewhere(subject: Node): boolean {
  const file = fileOf(subject);
  if (subject.type === "Name" || !wantsMoreEvidence(file)) return false;
  const name = lastName(subject);
  return name === undefined || !(isEverAssigned(file.attributes(name)) || classMembersOf(file).has(name));
}
