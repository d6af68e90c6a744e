// Finds a loop that changes the collection which it walks through.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { inOrder, leadsTo, overwrites, pointsOf } from "../../flow.ts";
import { remembered } from "../../lookup.ts";
import { contains, label, type Report, type Rule } from "../../rule.ts";
import { ADDING_METHODS, type Change, REMOVING_METHODS } from "../changes.ts";
import { isStandard } from "../exports.ts";
import { fileOf, type PythonFile } from "../file.ts";
import { flowOf, pointOf, type Step } from "../flow.ts";
import { guardsOf } from "../guards.ts";
import { kindOf, makerOf, resolve, usesForeignObjects } from "../infer.ts";
import type { Kind } from "../kinds.ts";
import { asGivenAt, changesWithin, isSame } from "../loop-changes.ts";
import { copyFor, loopOverCopy } from "../loop-fix.ts";
import { isNewKey } from "../new-keys.ts";
import { originOf, qualifiedName } from "../origins.ts";
import { restoredIn } from "../restored.ts";
import { addsOnlyNew, isMadeElsewhere, removesLater, rewritesItem, seeksOneItem, sparesOwnItem } from "../skips.ts";
import {
  assignedValue,
  blockOf,
  definitionsIn,
  descendants,
  extentOf,
  frameOf,
  isExpected,
  lastName,
  type Loop,
  loopsAround,
  notes,
  parentOf,
  type Slot,
  statementOf,
  variableOf,
} from "../tree.ts";
import { lengthOf, type Walk, walkOf } from "../walks.ts";

type Node = ast.Node;

/** How many changes in one loop are looked at. */
const MOST_CHANGES = 40;

const WORK_LIST = /queue|stack|todo|work|pending|frontier|agenda|tasks|^q$/i;

export const mutateWhileIterating: Rule<PythonFile> = {
  name: "mutate-while-iterating",
  summary: "A loop adds to or removes from the collection that it is going through.",
  reason:
    "A loop over a list counts positions. Removing an item moves the rest down, so the next one is skipped. A dict, " +
    "set or deque notices that its size has changed, and raises `RuntimeError`.",
  spares:
    "A loop over a copy, a change followed by `break` or `return`, removal while going backwards or of a later item, a new value for a " +
    "key that exists, a change that the same turn takes back, a work list that grows under a condition or is gone " +
    "through until it is empty, and removing from a list the item with a given `id` or `key`. In a package or a long file, also " +
    "removing the item that equals a variable or has a given name, removing one that is tested not to be the loop's own, and a collection that is part of an object made in another file.",
  bad: `
scores = [1, 2, 9]
for score in scores:
    if score < 5:
        scores.remove(score)
print(scores)`,
  good: `
scores = [1, 2, 9]
for score in list(scores):
    if score < 5:
        scores.remove(score)
print(scores)`,
  *check(file) {
    const reported = new Set<Node>();
    for (const loop of [...file.all("For"), ...file.all("Generator"), ...file.all("While")]) {
      const walk = walkOf(loop);
      const changes = walk ? changesWithin(extentOf(loop), walk.subject).slice(0, MOST_CHANGES) : [];
      if (!walk || changes.length === 0) continue;
      const kind = kindOf(walk.subject) ?? (walk.by === "view" ? "dict" : undefined);
      if (typeof kind === "object" || isForeign(file, walk.subject)) continue;
      const restored = restoredIn(loop, kind, changes);
      for (const { change, site } of changes) {
        const effect =
          reported.has(site) || restored.has(change) ? undefined : effectOf(file, loop, walk, kind, change, site);
        if (!effect || !goesOn(loop, walk, change, site) || file.isSilenced("mutate-while-iterating", site)) continue;
        reported.add(site);
        yield describe(file, loop, walk, kind, effect, change, site);
        break;
      }
    }
  },
};

/** Whether the subject is an object of a class that cannot be seen, which may have its own way to be looped over. */
function isForeign(file: PythonFile, subject: Node): boolean {
  if (kindOf(subject)) return false;
  return subject.type === "Attribute" ? isEverInstance(file.attributes(subject.attr.id)) : isInstance(makerOf(subject));
}

/** Whether a call makes an object of some class, or asks a widget or the like for one of its parts. */
function isInstance(maker: Node | undefined): boolean {
  if (maker?.type !== "Call") return false;
  const name = lastName(maker.func) ?? "";
  const isGetter = maker.func.type === "Attribute" && /^get_?[a-zA-Z]/.test(name) && !resolve(maker.func);
  return /^_?[A-Z]/.test(name) || (isGetter && usesForeignObjects(fileOf(maker)));
}

const isEverInstance = remembered((attributes: readonly Node[]) => attributes.map(assignedValue).some(isInstance));

function effectOf(
  file: PythonFile,
  loop: Loop,
  { by, subject }: Walk,
  kind: Kind | undefined,
  change: Change,
  site: Node,
): "shrinks" | "grows" | undefined {
  const { how, node } = change;
  const isStrict = kind === "dict" || kind === "set" || kind === "deque";
  if (by === "backwards" && !isStrict) return undefined;
  const operand = node.type === "AugAssign" ? node.value : undefined;
  // Only a set takes another set with these operators, though what is not known to be one might be frozen.
  const isSet = kind === "set" || (!kind && kindOf(operand) === "set" && subject.type === "Name");
  const isSetUpdate = isSet && ["-=", "&=", "^="].includes(how);
  if (REMOVING_METHODS.has(how) || how === "del" || how === "heapq.heappop" || isSetUpdate) {
    // Taking the last item off while counting up to the live length skips nothing.
    const fromEnd = how === "pop" && node.type === "Call" && node.args.length === 0;
    if (by === "index" && (isStrict || how === "clear" || (fromEnd && loop.type === "While"))) return undefined;
    if (!isStrict && (removesAhead(loop, change) || isDrained(loop, subject, change))) return undefined;
    if (by === "index" && takesNextAtOnce(subject, change)) return undefined;
    if (!kindOf(subject) && mayAllowRemoval(file, loop, subject, change, site)) return undefined;
    // A loop over the indices that there were at first fails at the end, however few items go.
    const onlySkips = !isStrict && (by !== "index" || loop.type === "While");
    if (onlySkips && (seeksOneItem(loop, site) || (!kind && isMadeElsewhere(subject)))) return undefined;
    if (onlySkips && (removesLater(loop, change) || sparesOwnItem(loop, change))) return undefined;
    return by !== "index" || isIndexed(loop, subject, change) ? "shrinks" : undefined;
  }
  if (by === "index") return undefined;
  const own = descendants((loop as ast.For).target).flatMap((each) => variableOf(each) ?? []);
  const isOwn = (each: Node | undefined): boolean =>
    own.includes(variableOf(each)!) && definitionsIn(variableOf(each), extentOf(loop), 2).length === 1;
  if (kind === "dict") {
    const given =
      node !== site ? undefined : how === "update" ? (node as ast.Call).args[0] : how === "|=" ? operand : undefined;
    if (given?.type === "Dict")
      return given.keys.some((key) => key && isNewKey(file, loop as ast.For, subject, key)) ? "grows" : undefined;
    const key =
      how === "[]="
        ? (parentOf(change.object) as ast.Subscript).slice
        : how === "setdefault"
          ? (node as ast.Call).args[0]
          : undefined;
    return key && node === site && node.type !== "AugAssign" && isNewKey(file, loop as ast.For, subject, key)
      ? "grows"
      : undefined;
  }
  const extendsList = how === "+=" && (kind === "list" || kind === "deque");
  if (!ADDING_METHODS.has(how) && !extendsList && !(how === "|=" && isSet)) return undefined;
  const added = asGivenAt(site, node.type === "Call" ? node.args.at(-1) : operand);
  const addsItem = (added?.type === "List" || added?.type === "Set" ? added.elts : [added]).some(isOwn);
  if (isSet || how === "add") return addsItem || (!kind && parentOf(statementOf(site)) !== loop) ? undefined : "grows";
  if (addsItem && addsOnlyNew(change)) return undefined;
  if (how === "insert" && kind !== "deque" && rewritesItem(subject, node as ast.Call)) return undefined;
  if (how === "insert" && !addsItem && kind !== "deque" && isExpansion(loop, subject, node as ast.Call, isOwn))
    return undefined;
  // `work += item` adds what the item holds, and not the item again.
  if (kind === "deque" || how === "insert" || (addsItem && (how === "append" || added?.type === "List")))
    return how === "update" || how === "setdefault" ? undefined : "grows";
  const isDerived = added?.type === "BinOp" && descendants(added).some(isOwn);
  if (how === "append" && isDerived && loopsAround(site)[0] === loop && !WORK_LIST.test(file.text(subject)))
    return "grows";
  // A work list grows on purpose. One that grows on every turn, with no way out, never ends.
  const isEndless =
    (how === "append" || (node.type === "AugAssign" && node.value.type === "List")) &&
    node === site &&
    parentOf(statementOf(site)) === loop;
  return isEndless && !descendants(loop).some(({ type }) => ["Continue", "Return", "Break"].includes(type))
    ? "grows"
    : undefined;
}

/** What made an object, or the one that it is a copy of. */
function firstMakerOf(subject: Node): Node | undefined {
  const maker = makerOf(subject);
  const isCopy = maker?.type === "Call" && /^copy\.(?:deep)?copy$/.test(qualifiedName(maker.func) ?? "");
  return isCopy && maker.args[0] ? makerOf(maker.args[0]) : maker;
}

/**
 * For a collection of unknown kind: whether it may be one that allows this. A table of headers or of tags often loops
 * over a list of its keys, and a `remove` that takes something other than the item is not a list's.
 */
function mayAllowRemoval(file: PythonFile, loop: Loop, subject: Node, { how, node }: Change, site: Node): boolean {
  if (node !== site || loop.type === "While") return false;
  const taken = node.type === "Call" ? node.args[0] : undefined;
  if (how === "remove") return taken?.type === "Attribute";
  const isByKey = walkOf(loop)!.by !== "index" && !file.text(loop.iter).startsWith("enumerate");
  const maker = firstMakerOf(subject);
  const isStandardData = maker?.type === "Call" && isStandard(qualifiedName(maker.func) ?? "");
  return isByKey && (how === "del" || (how === "pop" && !!taken)) && !isStandardData && file.modules.isInPackage(file);
}

/** The variable that says where an item is taken out. */
function positionOf({ how, node, object }: Change): Slot | undefined {
  return variableOf(
    how === "del" ? (parentOf(object) as ast.Subscript).slice : how === "pop" ? (node as ast.Call).args[0] : undefined,
  );
}

/** Whether what is removed comes from an inner loop over the items that the outer one has yet to reach, as in a sieve. */
function removesAhead(loop: Loop, change: Change): boolean {
  const taken = change.how === "remove" ? variableOf((change.node as ast.Call).args?.[0]) : positionOf(change);
  return definitionsIn(taken, loop).some(({ node: inner }) => {
    if (inner === loop || inner.type !== "For") return false;
    const { iter } = inner;
    if (iter.type === "Subscript") return iter.slice.type === "Slice" && iter.slice.lower?.type === "BinOp";
    return iter.type === "Call" && qualifiedName(iter.func) === "range" && iter.args.length > 1;
  });
}

/** Whether an inner loop puts an item's parts right after it, where the walk comes to each of them once. */
function isExpansion(loop: Loop, subject: Node, call: ast.Call, isOwn: (node: Node | undefined) => boolean): boolean {
  const [position] = call.args;
  if (position?.type !== "BinOp" || position.op !== "+" || loopsAround(call)[0] === loop) return false;
  const { left } = position;
  if (left.type !== "Call") return isOwn(left);
  const { func, args } = left;
  return func.type === "Attribute" && func.attr.id === "index" && isSame(func.value, subject) && isOwn(args[0]);
}

/** Whether each item is taken out when it is met, and the loop starts again while any is left, so that none is missed. */
function isDrained(loop: Loop, subject: Node, { how, node }: Change): boolean {
  const outer = parentOf(loop);
  if (loop.type !== "For" || outer.type !== "While" || how !== "remove") return false;
  const tested = outer.test.type === "Compare" ? outer.test.left : outer.test;
  const taken = (node as ast.Call).args[0];
  const isEveryTurn = parentOf(statementOf(node)) === loop && guardsOf(node).every(({ test }) => !contains(loop, test));
  return isSame(lengthOf(tested) ?? tested, subject) && !!taken && isSame(taken, loop.target) && isEveryTurn;
}

/** Whether the same turn deals with the item that moves down, and is ready for the index to run past the end. */
function takesNextAtOnce(subject: Node, change: Change): boolean {
  const index = positionOf(change);
  if (!index || !isExpected(change.node, "IndexError")) return false;
  const statement = statementOf(change.node);
  const block = blockOf(statement)!;
  const next = block[block.indexOf(statement) + 1];
  return (
    !!next &&
    descendants(next).some(
      (node) => node.type === "Subscript" && variableOf(node.slice) === index && isSame(node.value, subject),
    )
  );
}

function isIndexed(loop: Loop, subject: Node, change: Change): boolean {
  const index = variableOf(
    loop.type === "While" ? (loop.test as Extract<Node, { type: "Compare" }>).left : loop.target,
  );
  if ((positionOf(change) ?? index) !== index) return false;
  // A loop that checks its index against the live length knows that the list shrinks.
  const isChecked = (node: Node): boolean =>
    node.type === "Compare" &&
    variableOf(node.left) === index &&
    isSame(lengthOf(node.comparators[0]) ?? node, subject);
  if (loop.type === "For" && descendants(loop).some(isChecked)) return false;
  return (
    !!index &&
    descendants(extentOf(loop)).some(
      (node) => node.type === "Subscript" && variableOf(node.slice) === index && isSame(node.value, subject),
    )
  );
}

/** Whether the loop takes another turn after the change, and in a `while`, with its counter moved on. */
function goesOn(loop: Loop, { subject }: Walk, change: Change, site: Node): boolean {
  flowOf(frameOf(loop));
  const { head } = notes(loop);
  const from = pointOf(site);
  const variable = variableOf(subject);
  // Leaving the loop and coming to it again starts a new walk.
  const start = notes(extentOf(loop)).point;
  const leaves = (point: Step): boolean => point === start;
  const marks = [inOrder([start, head])];
  if (definitionsIn(variable, extentOf(loop)).some(({ kind }) => kind !== "augmented-assignment")) return false;
  if (loop.type !== "While") return leadsTo(from, head, leaves, marks);
  const counter = variableOf((loop.test as Extract<Node, { type: "Compare" }>).left);
  // The function that makes the change may also set the counter back.
  const helper = frameOf(change.node);
  if (helper !== frameOf(loop) && fileOf(helper) === fileOf(loop) && definitionsIn(counter, helper).length > 0)
    return false;
  const moves = definitionsIn(counter, loop);
  const [step] = moves;
  if (moves.length !== 1 || step?.node.type !== "AugAssign" || step.node.op !== "+") return false;
  const moved = pointOf(step.reference.node);
  return (
    leadsTo(from, moved, (point) => point === head || leaves(point), marks) &&
    !leadsTo(from, head, (point) => overwrites(point, counter!) || leaves(point), [...marks, pointsOf(counter!)])
  );
}

/** Whether the statement before the loop makes the list afresh, with nothing in it. */
function startsEmpty(loop: Loop, subject: Node): boolean {
  const origin = loop.type === "For" ? originOf(subject) : undefined;
  if (origin?.type !== "List" || origin.elts.length > 0) return false;
  const block = blockOf(loop)!;
  return block[block.indexOf(loop) - 1] === parentOf(origin);
}

function describe(
  file: PythonFile,
  loop: Loop,
  walk: Walk,
  kind: Kind | undefined,
  effect: "shrinks" | "grows",
  change: Change,
  site: Node,
): Report {
  const { by, subject } = walk;
  const name = file.quote(subject);
  const header = loop.type === "While" ? loop.test : loop.iter;
  if (startsEmpty(loop, subject)) {
    return {
      at: site,
      severity: "warning",
      message: `The loop goes through the new, empty ${name}, so it never comes to this change.`,
      label: "never runs",
      related: [label(originOf(subject), "made empty here"), label(header, "the loop is going through it")],
      help: "Give the new list a name of its own, and loop over the old one.",
    };
  }
  const counter = loop.type !== "While" && loop.target.type === "Tuple" ? loop.target.elts[0] : undefined;
  const isByPosition =
    !!counter && file.text(header).startsWith("enumerate(") && variableOf(counter) === positionOf(change);
  const outcome =
    kind === "dict" || kind === "set" || kind === "deque"
      ? "so the next turn raises `RuntimeError`"
      : effect === "grows"
        ? "so the loop meets items again and may never end"
        : by === "index" && loop.type !== "While"
          ? "so items are skipped and the index runs past the end"
          : change.how === "pop" && (change.node as ast.Call).args?.length === 0
            ? "so the loop ends before it has seen them all"
            : kind || isByPosition
              ? "so the loop skips the item after it"
              : `so the loop skips an item, or for a ${change.how === "remove" ? "set" : "dict or set"} raises \`RuntimeError\``;
  const fix = loopOverCopy(loop, walk, change, site, effect === "shrinks");
  const copy = loop.type !== "While" && (fix || by === "view") ? copyFor(loop, walk).text : undefined;
  return {
    at: site,
    severity: "warning",
    message: `This ${effect === "grows" ? "adds to" : "removes from"} ${name} during a loop over it, ${outcome}.`,
    label: "changes its size",
    related: [
      label(header, "the loop is going through it"),
      label(change.node === site ? undefined : change.node, "the change is made here"),
    ],
    help: copy ? `Loop over a copy: \`${copy}\`.` : "Build a new list of the items to keep, or go backwards.",
    fix,
  };
}
