// Finds a loop that changes the collection which it walks through.
import { isFunction } from "../../../scopes/javascript/syntax.ts";
import { leadsTo, overwrites, search } from "../../flow.ts";
import { remembered, within } from "../../lookup.ts";
import { contains, label, replace, type Report, type Rule } from "../../rule.ts";
import { isStoredWithin, storesWithin } from "../definitions.ts";
import { fileOf, type ScriptFile } from "../file.ts";
import { flowOf, pointOf, type Step } from "../flow.ts";
import { isLibrary } from "../globals.ts";
import { exportAt } from "../imports.ts";
import { helpersIn, isUndone, removesOwnItemOnly } from "../resizing.ts";
import { isSwitchedOff } from "../switches.ts";
import {
  assignedValue,
  callOf,
  descendants,
  frameOf,
  isLoop,
  isNothing,
  type Loop,
  loopsAround,
  type Node,
  type NodeOf,
  notes,
  parentOf,
  propertyOf,
  receiverOf,
  type Slot,
  type Use,
  variableOf,
} from "../tree.ts";
import { functionOf, isSame, iterationOf, makerOf, nounOf, originOf } from "../values.ts";

/** A callback gets the item, its index, and then the array itself. */
const ARRAY_PARAMETER = 2;

/** How many calls of one method on one array are judged in each loop, since each may take a search of the whole loop. */
const MOST_ALIKE = 20;

type Call = NodeOf<"CallExpression">;

/** What a loop or callback goes through. */
interface Walk {
  readonly header: Node;
  readonly subjects: readonly Node[];
  readonly counter?: Slot;
}

export const mutateWhileIterating: Rule<ScriptFile> = {
  name: "mutate-while-iterating",
  summary: "A loop adds to or removes from the collection that it is going through.",
  reason: "A loop over an array counts positions. Removing an item moves the rest down, so the next one is skipped.",
  spares:
    "A loop over a copy, one that goes backwards, steps its counter back or leaves after the change, one that " +
    "restores it within the turn or only counts the items that it takes, a work list that grows under a condition, and a `Map` or `Set`, from which deleting is safe. " +
    "Removing the item with a given `id` or `key`, and in a long file or one that exports, the one that equals a variable, from a property or an array that starts empty.",
  bad: `
const scores = [1, 2, 9];
for (let i = 0; i < scores.length; i++) {
  if (scores[i] < 5) scores.splice(i, 1);
}
console.log(scores);`,
  good: `
const scores = [1, 2, 9];
for (let i = scores.length - 1; i >= 0; i--) {
  if (scores[i] < 5) scores.splice(i, 1);
}
console.log(scores);`,
  *check(file) {
    const reported = new Set<Node>();
    const tried = new Map<string, number>();
    for (const member of resizingIn(file)) {
      const change = callOf(member);
      if (!change) continue;
      const like = `${(loopsAround(change)[0] ?? frameOf(change)).start} ${file.text(member)}`;
      tried.set(like, (tried.get(like) ?? 0) + 1);
      if (tried.get(like)! > MOST_ALIKE) continue;
      for (const [extent, site] of extentsAround(change)) {
        const walk = walkOf(extent);
        if (reported.has(extent) || !walk?.subjects.some((subject) => isSame(subject, member.object))) continue;
        if (site !== change && isAnotherCallsOwn(member.object, site as Call)) continue;
        if (!disturbs(extent, walk, change) || isUndone(file, extent, change, site)) continue;
        if (file.isSilenced("mutate-while-iterating", site) || !goesOn(extent, walk, site)) continue;
        reported.add(extent);
        yield describe(file, walk, change, site);
        break;
      }
    }
    for (const site of file.all("CallExpression")) {
      for (const [extent] of extentsAround(site, false)) {
        const walk = reported.has(extent) ? undefined : walkOf(extent);
        const change = walk && importedChanges(walk, site).find((each) => disturbs(extent, walk, each));
        if (!change || !goesOn(extent, walk, site)) continue;
        reported.add(extent);
        yield describe(file, walk, change, site);
        break;
      }
    }
  },
};

/** In a recursive call, the function's variables are new ones. Only a parameter that is passed on means the same. */
function isAnotherCallsOwn(subject: Node, call: Call): boolean {
  let root = subject;
  while (root.type === "MemberExpression") root = root.object;
  const frame = frameOf(subject);
  const variable = variableOf(root);
  if (!isFunction(frame) || variable?.keyword !== "parameter" || variable.scope.node !== frame) return false;
  const index = frame.params.findIndex((each) => variableOf(each) === variable);
  const argument = call.arguments[index];
  return !!argument && !isSame(argument, root);
}

/** Whether the subject is `{}`, or a property to which the file assigns only that. */
function isPlainObject(file: ScriptFile, subject: Node): boolean {
  const maker = makerOf(subject);
  const stores = maker?.type === "MemberExpression" ? file.members(propertyOf(maker) ?? "") : undefined;
  const values = stores?.flatMap((each) => (isSame(each, maker!) && assignedValue(each)) || []) ?? [maker];
  return values.length > 0 && values.every((each) => each?.type === "ObjectExpression" && each.properties.length === 0);
}

function resizingIn(file: ScriptFile): NodeOf<"MemberExpression">[] {
  return ["splice", "shift", "pop", "unshift", "push", "add"].flatMap((name) => file.members(name));
}

/** The calls by which an imported function changes the length of an imported array that the loop goes through. */
function importedChanges({ subjects: [subject] }: Walk, site: Call): Call[] {
  const array = exportAt(subject!) && nounOf(subject) === "array" ? originOf(subject) : undefined;
  const callee = array && functionOf(site.callee);
  if (!callee || callee.async || callee.generator || fileOf(callee) === fileOf(site)) return [];
  return resizingIn(fileOf(callee))
    .filter((member) => frameOf(member) === callee && originOf(member.object) === array)
    .flatMap((member) => callOf(member) ?? [])
    .filter((change) => !isSwitchedOff(change, site));
}

/** The loops and callbacks that repeat a change, each with the code in it that makes the change or calls for it. */
function* extentsAround(site: Node, mayLeave = true): Generator<[extent: Node, site: Node]> {
  const frame = frameOf(site);
  for (let at = site; at !== frame && notes(at).parent; at = notes(at).parent!) {
    const parent = notes(at).parent!;
    if (isLoop(parent) && parent.body === at) yield [parent, site];
  }
  if (!isFunction(frame) || frame.async) return;
  if (iterationOf(frame)) return yield [frame, site];
  const name = frame.type === "FunctionDeclaration" ? frame.id : (parentOf(frame) as NodeOf<"VariableDeclarator">).id;
  for (const { node } of (mayLeave && variableOf(name)?.references) || []) {
    const call = callOf(node);
    if (call && functionOf(node) === frame && !isSwitchedOff(site, call)) yield* extentsAround(call, false);
  }
}

function walkOf(extent: Node): Walk | undefined {
  if (isFunction(extent)) {
    const { subject, name } = iterationOf(extent)!;
    return /^(?:forEach|map|filter|flatMap)$/.test(name)
      ? { header: subject, subjects: [subject, ...extent.params.slice(ARRAY_PARAMETER, ARRAY_PARAMETER + 1)] }
      : undefined;
  }
  if (extent.type === "ForOfStatement" || extent.type === "ForInStatement") {
    const { right } = extent;
    const isView =
      right.type === "CallExpression" &&
      /^(?:entries|keys|values)$/.test(propertyOf(right.callee) ?? "") &&
      right.arguments.length === 0;
    return { header: right, subjects: [isView ? receiverOf(right)! : right] };
  }
  const { test } = extent as Exclude<Loop, { right: unknown }>;
  if (test?.type !== "BinaryExpression" || test.operator !== "<") return undefined;
  const bound = makerOf(test.right);
  const counter = variableOf(test.left);
  return counter && bound?.type === "MemberExpression" && propertyOf(bound) === "length"
    ? { header: test, subjects: [bound.object], counter }
    : undefined;
}

const canLeave = remembered((loop: Node): boolean =>
  descendants(loop).some(({ type }) => /^(?:Break|Continue|Return)Statement$|^YieldExpression$/.test(type)),
);

/** Whether the loop takes a number of turns that was fixed before it, and its counter picks no item. */
function onlyCounts(loop: Node, counter: Slot): boolean {
  const { right } = (loop as NodeOf<"WhileStatement">).test as NodeOf<"BinaryExpression">;
  const picksItem = ({ node }: Use): boolean => parentOf(node).type === "MemberExpression";
  return right.type === "Identifier" && !within(counter.references, loop).some(picksItem);
}

function disturbs(extent: Node, { counter }: Walk, change: Call): boolean {
  const name = propertyOf(change.callee);
  if (name === "add" && (nounOf(receiverOf(change)) !== "Set" || change.arguments[0]?.type !== "BinaryExpression"))
    return false;
  if (name === "push" || name === "add") {
    // `forEach` stops at the length that it started with. Another loop that grows on every turn never ends.
    const isEveryTurn =
      isLoop(extent) &&
      (extent.type === "ForOfStatement" ||
        (extent.type === "ForStatement" &&
          propertyOf((extent.test as NodeOf<"BinaryExpression">).right) === "length")) &&
      (parentOf(change) === extent.body ||
        (extent.body.type === "BlockStatement" && parentOf(parentOf(change)) === extent.body));
    return isEveryTurn && change.arguments.every(({ type }) => type !== "SpreadElement") && !canLeave(extent);
  }
  if (name === "shift" && counter && onlyCounts(extent, counter)) return false;
  if (name !== "splice") return !counter || name !== "pop";
  const [start, count, ...added] = change.arguments;
  // Replacing items one for one, or cutting off the tail, moves nothing.
  if (!count || count.type !== "Literal" || count.value === added.length || added.length > 0) return false;
  return !counter || variableOf(start) === counter || start?.type === "CallExpression";
}

/** Whether the loop takes another turn after the change, with its counter moved on and not set back. */
function goesOn(extent: Node, { counter, subjects }: Walk, site: Node): boolean {
  if (isOnlyMatch(site, subjects[0]!)) return false;
  if (isFunction(extent)) return true;
  flowOf(frameOf(extent));
  const { head } = notes(extent);
  const from = pointOf(site);
  const leaves = (point: Step): boolean =>
    point === notes(extent).point || (!!point.node && !contains(extent, point.node));
  if (!counter) return leadsTo(from, head, leaves);
  if (helpersIn(extent).some(({ helper }) => isStoredWithin(counter, helper))) return false;
  const moves = storesWithin(counter, { start: (extent as NodeOf<"WhileStatement">).test.start, end: extent.end }).map(
    ({ definition }) => definition!,
  );
  const [step] = moves;
  if (
    moves.length !== 1 ||
    !/^\+[+=]$/.test((step!.node as NodeOf<"UpdateExpression">).operator) ||
    contains(site, step!.node)
  )
    return false;
  const skipsStep =
    from &&
    search(
      from.next,
      (point) => (point === head ? "found" : overwrites(point, counter) || leaves(point) ? "stop" : undefined),
      false,
    );
  return !skipsStep && leadsTo(from, pointOf(step!.reference.node), (point) => point === head || leaves(point));
}

/** The sides of each `===` that must hold for a test to be true. */
function equalitiesIn(test: Node): Node[][] {
  if (test.type === "LogicalExpression" && test.operator === "&&") return [test.left, test.right].flatMap(equalitiesIn);
  return test.type === "BinaryExpression" && test.operator.startsWith("==") ? [[test.left, test.right]] : [];
}

/**
 * Whether the code removes one item and is done, so that the item which it skips is of no interest. A library does that
 * to its registers. An array that is given as an argument, or a program's own, may well hold the same value twice.
 */
function isOnlyMatch(site: Node, subject: Node): boolean {
  const guard = [parentOf(parentOf(site)), parentOf(parentOf(parentOf(site)))].find(
    ({ type }) => type === "IfStatement",
  );
  const maker = makerOf(subject) ?? subject;
  const startsEmpty = maker.type === "ArrayExpression" && maker.elements.length === 0;
  const isRegister = (maker.type === "MemberExpression" || startsEmpty) && isLibrary(fileOf(site));
  return (guard?.type === "IfStatement" ? equalitiesIn(guard.test) : []).some(
    (sides) =>
      sides.some((side) => /^(?:id|key|uid|uuid|index)$/.test(propertyOf(side) ?? "")) ||
      (isRegister && sides.every((side) => side.type !== "Literal" && !isNothing(side))),
  );
}

function describe(file: ScriptFile, { header, subjects, counter }: Walk, change: Call, site: Node): Report {
  if (parentOf(header).type === "ForInStatement" && isPlainObject(file, header)) {
    return {
      at: site,
      severity: "warning",
      message: `${file.quote(header)} is made as a plain object, which has no \`${propertyOf(change.callee)}\`, so this throws \`TypeError\`.`,
      label: "a method of arrays",
      related: [label(header, "the loop is going through its keys")],
      help: "Remove a key with `delete`, which is safe during the loop, or make an array.",
    };
  }
  const grows = /push|unshift|add/.test(propertyOf(change.callee)!);
  const byValue =
    !counter &&
    header === subjects[0] &&
    (grows || change.arguments[0]?.type === "CallExpression") &&
    parentOf(header).type === "ForOfStatement";
  return {
    at: site,
    severity: "warning",
    message: `This ${grows ? "adds to" : "removes from"} ${file.quote(subjects[0]!)} during a loop over it, so the loop ${grows ? "meets items again and may never end" : "skips an item"}.`,
    label: "changes its length",
    related: [
      label(header, "the loop is going through it"),
      label(site === change || fileOf(change) !== file ? undefined : change, "the change is made here"),
    ],
    help: byValue ? "Loop over a copy." : "Make a new array with `filter`, or go backwards.",
    fix: byValue
      ? {
          title: "Loop over a copy",
          edits: [replace(header, `[...${file.text(header)}]`)],
          safe: removesOwnItemOnly(parentOf(header), change),
          caveat: "The loop no longer sees what is added or removed while it runs.",
        }
      : undefined,
  };
}
