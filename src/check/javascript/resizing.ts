// What one turn of a loop does to the length of an array, all told.
import { remembered } from "../lookup.ts";
import { contains } from "../rule.ts";
import { fileOf, type ScriptFile } from "./file.ts";
import {
  assignedValue,
  builtinName,
  callOf,
  descendants,
  frameOf,
  isAssigned,
  isLoop,
  memberAround,
  type Node,
  type NodeOf,
  outwards,
  parentOf,
  propertyOf,
  receiverOf,
  variableOf,
} from "./tree.ts";
import { functionOf, isPrimitive, makerOf, methodNamed } from "./values.ts";

type Call = NodeOf<"CallExpression">;

/** By how many items a call changes the length. Where that is not written out, only the sign holds. */
function growthOf({ callee, arguments: given }: Call): number {
  const name = propertyOf(callee);
  if (name !== "splice") return name === "pop" || name === "shift" || name === "delete" ? -1 : 1;
  const [, count, ...added] = given;
  return added.length - (count?.type === "Literal" ? Number(count.value) : Infinity);
}

/** By the text of an array: the calls and assignments that change its length within some code. */
const resizingsIn = remembered((extent: Node) => {
  const found = new Map<string, { growing: Node[]; shrinking: Node[] }>();
  for (const node of descendants(extent)) {
    if (node.type !== "MemberExpression") continue;
    const call = /^(?:splice|shift|pop|unshift|push|add|delete)$/.test(propertyOf(node) ?? "")
      ? callOf(node)
      : undefined;
    const growth = call ? growthOf(call) : -Number(propertyOf(node) === "length" && isAssigned(node));
    if (growth === 0) continue;
    const key = fileOf(node).text(node.object);
    if (!found.has(key)) found.set(key, { growing: [], shrinking: [] });
    found.get(key)![growth > 0 ? "growing" : "shrinking"].push(call ?? node);
  }
  return found;
});

/** The block whose every run evaluates a node. A `try` or its `finally` runs whenever the block around does. */
function blockOf(node: Node): Node {
  for (const [parent, child] of outwards(node)) {
    if (parent.type === "BlockStatement" && parentOf(parent).type !== "TryStatement") return parent;
    if (
      /^(?:IfStatement|SwitchCase|CatchClause|(?:Conditional|Logical)Expression)$/.test(parent.type) &&
      !("test" in parent && parent.test === child)
    )
      return parent.type === "SwitchCase" ? parent : child;
  }
  return frameOf(node);
}

const blocksOf = remembered((changes: Node[]) => new Set(changes.map(blockOf)));

/** What `this.name()` likely runs: the method of its class, or the one function that the file stores by that name. */
function ownMethodOf(call: Call): Node | undefined {
  const name = propertyOf(call.callee);
  if (receiverOf(call)?.type !== "ThisExpression" || !name) return undefined;
  const [store, another] = fileOf(call).storesTo(name);
  if (store) return another ? undefined : functionOf(assignedValue(store)!);
  const member = memberAround(call);
  return member && methodNamed(parentOf(parentOf(member)) as NodeOf<"ClassDeclaration">, name);
}

/** The other function of the same file that a call runs. */
function helperOf(call: Call): Node | undefined {
  const helper = functionOf(call.callee) ?? ownMethodOf(call);
  return helper && fileOf(helper) === fileOf(call) && !contains(helper, call) ? helper : undefined;
}

/** The calls in some code that run another function of its file. */
export const helpersIn = remembered((extent: Node): { call: Call; helper: Node }[] =>
  descendants(extent).flatMap((call) => {
    const helper = call.type === "CallExpression" ? helperOf(call) : undefined;
    return helper ? [{ call: call as Call, helper }] : [];
  }),
);

/** Whether a function that is called whenever the removal runs always puts an item back. */
function isPutBackByHelper(file: ScriptFile, extent: Node, change: Call): boolean {
  const array = receiverOf(change)!;
  const around = new Set([...outwards(change)].flat());
  return helpersIn(extent).some(({ call, helper }) => {
    const growing = resizingsIn(helper).get(file.text(array))?.growing ?? [];
    const undoing = propertyOf(change.callee) === "splice" ? insertionsAmong(growing) : growing;
    // The same text in the helper may mean an array of its own.
    const isSameArray = (each: Node): boolean =>
      array.type === "Identifier"
        ? variableOf(receiverOf(each as Call)) === variableOf(array)
        : receiverOf(call)?.type === "ThisExpression";
    return around.has(blockOf(call)) && undoing.some((each) => parentOf(blockOf(each)) === helper && isSameArray(each));
  });
}

/** Whether the same turn puts back what it took out, as an insertion sort does, or takes back what it added. */
export function isUndone(file: ScriptFile, extent: Node, change: Call, site: Node): boolean {
  const isGrowth = growthOf(change) > 0;
  if (!isGrowth && site === change && isPutBackByHelper(file, extent, change)) return true;
  const places =
    site === change
      ? [[extent, change]]
      : [
          [extent, site],
          [frameOf(change), change],
        ];
  return places.some(([whole, from]) => {
    const opposite =
      resizingsIn(whole!).get(file.text(receiverOf(change)!))?.[isGrowth ? "shrinking" : "growing"] ?? [];
    // A loop that grows is reported for never ending, and any removal may end it.
    if (isGrowth || opposite.length === 0) return opposite.length > 0;
    const insertions = insertionsAmong(opposite);
    const blocks = blocksOf(insertions.length > 0 ? insertions : opposite);
    // To take from one end and put at the other turns a queue round. From the middle, it skips an item.
    if (insertions.length === 0 && propertyOf(change.callee) === "splice") return false;
    return (
      blocks.has(frameOf(from!)) ||
      [...outwards(from!)].some(([parent, child]) => blocks.has(parent) || blocks.has(child))
    );
  });
}

const insertionsAmong = remembered((changes: Node[]) =>
  changes.filter((each) => propertyOf((each as Call).callee) !== "push"),
);

/**
 * Whether a `for...of` removes just the item of its turn from a plain array, and nothing else in it can look at that
 * array. Over a copy it then does the same, but for the items that it used to skip.
 */
export function removesOwnItemOnly(loop: Node, change: Call): boolean {
  if (loop.type !== "ForOfStatement" || loop.left.type !== "VariableDeclaration" || loop.await) return false;
  const item = variableOf(loop.left.declarations[0]!.id);
  const array = variableOf(loop.right);
  const [place, count] = change.arguments;
  if (!array || !item || item.definitions.length > 1 || makerOf(loop.right)?.type !== "ArrayExpression") return false;
  if (place?.type !== "CallExpression" || propertyOf(place.callee) !== "indexOf" || place.arguments.length !== 1)
    return false;
  if (variableOf(place.arguments[0]) !== item || count?.type !== "Literal" || count.value !== 1) return false;
  const isSealed = (node: Node): boolean => {
    if (node === change || node === place || node === receiverOf(change) || node === receiverOf(place)) return true;
    if (/^(?:Await|Yield|New|TaggedTemplate)Expression$/.test(node.type) || isLoop(node)) return false;
    if (node.type === "CallExpression") return !!builtinName(node.callee) || variableOf(receiverOf(node)) === item;
    // Any other variable that holds an object may hold this array.
    const variable = node.type === "Identifier" ? variableOf(node) : undefined;
    return !variable || variable === item || isPrimitive(makerOf(node));
  };
  const isConditional = blockOf(change) !== loop.body;
  return (
    isConditional &&
    contains(loop, change) &&
    variableOf(receiverOf(place)) === array &&
    descendants(loop.body).every(isSealed)
  );
}
