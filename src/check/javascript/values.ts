// Where values come from and go to, where the source leaves no doubt.
import { isFunction, unwrap } from "../../scopes/javascript/syntax.ts";
import { isUnwieldy } from "../flow.ts";
import { remembered, rememberedPairs } from "../lookup.ts";
import { words } from "../rule.ts";
import { readsOf, soleDefinition } from "./definitions.ts";
import { fileOf } from "./file.ts";
import { importedValue } from "./imports.ts";
import {
  assignedValue,
  builtinName,
  type Callable,
  callOf,
  descendants,
  frameOf,
  lastName,
  memberAround,
  memberOn,
  methodCallOn,
  type Node,
  type NodeOf,
  notes,
  outer,
  parentOf,
  propertyOf,
  receiverOf,
  receivingCall,
  referenceOf,
  type Slot,
  targetOf,
  thisFrame,
  variableOf,
} from "./tree.ts";

/** Array methods that call their callback at once with each item. */
export const ITERATING = words("forEach map filter some every find findIndex findLast flatMap");
const CHANGING = words("push pop shift unshift splice sort reverse fill add set delete clear");
const GIVING_ARRAYS = words("map filter split fill flat flatMap toSorted");
const MOST_SIGHTINGS = 500;
/** How many names are followed back to the expression that made their value. */
const MOST_HOPS = 4;
const MOST_HOPS_WITH_IMPORTS = 8;

/** The expression that made a value, through variables that are assigned once. */
export function makerOf(node: Node | null | undefined): Node | undefined {
  let maker = node ? unwrap(node) : undefined;
  for (let hops = 0; maker?.type === "Identifier" && hops < MOST_HOPS; hops++) {
    const definition = soleDefinition(variableOf(maker));
    maker = definition?.kind === "function" ? definition.node : definition && assignedValue(definition.reference.node);
  }
  return maker;
}

/** The same, but through imports too, so the result may be in another file. A class gives its declaration. */
export function originOf(node: Node | null | undefined): Node | undefined {
  let origin = node ? unwrap(node) : undefined;
  for (let hops = 0; origin && hops < MOST_HOPS_WITH_IMPORTS; hops++) {
    const imported = importedValue(origin);
    if (imported) origin = unwrap(imported);
    else if (origin.type === "Identifier") {
      const definition = soleDefinition(variableOf(origin));
      const isDeclared = definition?.kind === "function" || definition?.kind === "class";
      origin = isDeclared ? definition.node : definition && assignedValue(definition.reference.node);
    } else break;
  }
  return origin;
}

/** What to call the object that an expression is sure to give. */
export function nounOf(node: Node | null | undefined): "array" | "object" | "Map" | "Set" | undefined {
  const maker = originOf(node);
  if (maker?.type === "ArrayExpression") return "array";
  if (maker?.type === "ObjectExpression") return "object";
  if (maker?.type !== "NewExpression" && maker?.type !== "CallExpression") return undefined;
  const name = builtinName(maker.callee);
  if (name === "Array" || name === "Array.from" || name === "Array.of") return "array";
  if (maker.type === "NewExpression") return name === "Map" || name === "Set" ? name : "object";
  return GIVING_ARRAYS.has(propertyOf(maker.callee) ?? "") ? "array" : undefined;
}

export function isPrimitive(node: Node | undefined): boolean {
  if (node?.type === "Literal") return !node.regex;
  return ["TemplateLiteral", "BinaryExpression", "UnaryExpression"].includes(node?.type ?? "");
}

/** The function that an expression certainly means. */
export function functionOf(node: Node): Callable | undefined {
  const maker = node.type === "MemberExpression" ? (methodOf(node) ?? originOf(node)) : originOf(node);
  return maker && isFunction(maker) ? maker : undefined;
}

/** A method of an object that was made by `new` from a class in sight, if nothing on the way has its name. */
function methodOf(member: NodeOf<"MemberExpression">): Node | undefined {
  const name = propertyOf(member);
  const maker = originOf(member.object);
  const owner = maker?.type === "NewExpression" ? originOf(maker.callee) : undefined;
  if (owner?.type !== "ClassDeclaration" || !name) return undefined;
  if ([member, maker!, owner].some((each) => fileOf(each).storesTo(name).length > 0)) return undefined;
  return methodNamed(owner, name);
}

export const methodNamed = rememberedPairs(({ body }: NodeOf<"ClassDeclaration">, name: string): Node | undefined => {
  const found = body.body.findLast(
    (each) => each.type === "MethodDefinition" && each.kind === "method" && !each.static && lastName(each.key) === name,
  );
  return (found as NodeOf<"MethodDefinition"> | undefined)?.value;
});

const nodesOf = remembered((uses: ReturnType<typeof readsOf>): Node[] => uses.map(({ node }) => node));

/** The reads that may see the value which a name is given here. */
export function readsOfName(name: Node): readonly Node[] {
  const definition = referenceOf(name)?.definition;
  return definition && !isUnwieldy(variableOf(name)) ? nodesOf(readsOf(definition)) : [];
}

/** The direct calls of a function, by its name or where it is written. */
export const callsOf = remembered((callee: Callable): NodeOf<"CallExpression">[] => {
  const name = callee.type === "FunctionDeclaration" ? callee.id : targetOf(callee);
  const mentions = name && soleDefinition(variableOf(name)) ? readsOfName(name) : [callee];
  return mentions.flatMap((each) => callOf(each) ?? []);
});

/** The parameter that receives an argument, if it is a plain name. */
export function parameterFor(argument: Node): Node | undefined {
  const call = receivingCall(argument);
  if (!call || call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const parameter = functionOf(call.callee)?.params[(call.arguments as Node[]).indexOf(outer(argument))];
  return parameter?.type === "AssignmentPattern" ? parameter.left : parameter;
}

/** The array method that calls this function with each item, and what it is called on. */
export function iterationOf(callback: Node): { name: string; subject: Node; call: Node } | undefined {
  const call = receivingCall(callback);
  const name = call && propertyOf(call.callee);
  if (call?.type !== "CallExpression" || call.arguments[0] !== callback || !ITERATING.has(name ?? "")) return undefined;
  return { name: name!, subject: receiverOf(call)!, call };
}

/** Whether two expressions name the same place. */
export function isSame(a: Node, b: Node): boolean {
  a = unwrap(a);
  b = unwrap(b);
  if (a.type === "Identifier") return !!variableOf(a) && variableOf(a) === variableOf(b);
  if (a.type === "ThisExpression") return b.type === a.type && thisFrame(a) === thisFrame(b);
  if (a.type !== "MemberExpression" || b.type !== a.type || !isSame(a.object, b.object)) return false;
  return propertyOf(a) === undefined ? isSame(a.property, b.property) : propertyOf(a) === propertyOf(b);
}

/** The call, assignment or `delete` right around an expression that changes its object. */
export function changeAt(object: Node): Node | undefined {
  const method = methodCallOn(object);
  if (method) return CHANGING.has(method.name) ? method.call : undefined;
  const call = receivingCall(object);
  if (call)
    return builtinName(call.callee) === "Object.assign" && call.arguments[0] === outer(object) ? call : undefined;
  const member = memberOn(object);
  const user = member && parentOf(member);
  if (user?.type === "AssignmentExpression") return user.left === member ? user : undefined;
  return user?.type === "UpdateExpression" || (user?.type === "UnaryExpression" && user.operator === "delete")
    ? user
    : undefined;
}

type Members = readonly NodeOf<"MemberExpression">[];

const plainReads = remembered(({ references }: Slot): Node[] =>
  references.flatMap(({ access, node }) => (access === "read" && notes(node) ? node : [])),
);

const valuesAmong = remembered((members: Members): Members => members.filter((each) => !assignedValue(each)));

/** A text that is equal for expressions of one file that `isSame` takes for the same. */
function placeOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "ThisExpression") return `this ${thisFrame(node).start}`;
  if (node.type !== "MemberExpression") {
    const variable = variableOf(node);
    return variable && `${variable.name} ${variable.references[0]!.start}`;
  }
  const object = placeOf(node.object);
  const key = propertyOf(node) ?? placeOf(node.property);
  return object === undefined || key === undefined ? undefined : `${object}[${key}]`;
}

/** All methods of a class are taken to have one `this`. */
function holderOf({ object }: NodeOf<"MemberExpression">): string | undefined {
  const around = object.type === "ThisExpression" && memberAround(object);
  return around === false ? placeOf(object) : `class ${around && parentOf(around).start}`;
}

const byHolder = remembered((members: Members) => {
  const groups = new Map<string | undefined, Node[]>();
  for (const each of valuesAmong(members))
    if (!groups.get(holderOf(each))?.push(each)) groups.set(holderOf(each), [each]);
  // From outside, an instance's property is reached through a variable that holds the result of `new`.
  const ofInstances = valuesAmong(members).filter(({ object }) => makerOf(object)?.type === "NewExpression");
  return { groups, ofInstances: ofInstances.slice(0, MOST_SIGHTINGS) };
});

const mentionsOn = rememberedPairs((members: Members, holder: string): readonly Node[] => {
  const { groups, ofInstances } = byHolder(members);
  const own = groups.get(holder) ?? [];
  return holder.startsWith("class ") ? [...own, ...ofInstances].sort((a, b) => a.start - b.start) : own;
});

/** The expressions that mean the same variable or property as this one, in source order. */
export function mentionsOf(node: Node): readonly Node[] {
  const variable = variableOf(node);
  if (variable) return plainReads(variable);
  const name = propertyOf(node);
  const holder = node.type === "MemberExpression" ? holderOf(node) : undefined;
  return name && holder ? mentionsOn(fileOf(node).members(name), holder) : [];
}

/** An expression whose value holds an object `depth` containers down. At depth 0 it is the object. */
type Sighting = readonly [node: Node, depth: number];

export const at = (nodes: readonly Node[], depth: number): Sighting[] =>
  nodes.slice(0, MOST_SIGHTINGS).map((node) => [node, depth]);

/**
 * Follows an object forwards, through variables, properties, calls and returns, to code that changes it. For a change
 * in another file, it gives the call that leads there.
 */
export function firstChange(starts: readonly Sighting[]): Node | undefined {
  const seen = [new Set<Node>(), new Set<Node>(), new Set<Node>()];
  const queue = starts.map((sighting): [Sighting, exit?: Node] => [sighting]);
  for (const [[node, depth], exit] of queue) {
    if (seen[depth]?.has(node) !== false) continue;
    seen[depth].add(node);
    const change = depth === 0 ? changeAt(node) : undefined;
    if (change) return exit ?? change;
    if (queue.length > MOST_SIGHTINGS) continue;
    // What an imported function returns goes to this caller, and not to those in its own file.
    if (exit && /^(?:ReturnStatement|ArrowFunctionExpression)$/.test(parentOf(node).type)) continue;
    for (const next of onwards(node, depth)) {
      const leaves = fileOf(next[0]) !== fileOf(node);
      queue.push([next, exit ?? (leaves ? (receivingCall(node) ?? methodCallOn(node)?.call) : undefined)]);
    }
  }
  return undefined;
}

/** Where a component reads the value that it gave to React's `useState` or Vue's `ref`. */
function readsOfState(initial: Node): readonly Node[] | undefined {
  const call = receivingCall(initial);
  const holder = call && targetOf(call);
  if (!call || !holder || functionOf(call.callee)) return undefined;
  const maker = lastName(call.callee);
  if (maker === "useState" && holder.type === "ArrayPattern" && holder.elements[0])
    return readsOfName(holder.elements[0]);
  if (maker === "reactive") return readsOfName(holder);
  if (maker !== "ref") return undefined;
  return readsOfName(holder)
    .flatMap((each) => memberOn(each) ?? [])
    .filter((each) => propertyOf(each) === "value");
}

function onwards(node: Node, depth: number): Sighting[] {
  const state = depth > 0 ? readsOfState(node) : undefined;
  if (state) return at(state, depth);
  const target = targetOf(node) ?? parameterFor(node);
  if (target) return at(target.type === "Identifier" ? readsOfName(target) : mentionsOf(target), depth);
  const parent = parentOf(node);
  if (parent.type === "LogicalExpression" && parent.operator !== "&&") return [[parent, depth]];
  const frame =
    parent.type === "ArrowFunctionExpression"
      ? parent
      : parent.type === "ReturnStatement"
        ? frameOf(parent)
        : undefined;
  if (frame && isFunction(frame)) return at(callsOf(frame), depth);
  if (parent.type === "PropertyDefinition" || (parent.type === "Property" && parent.value === node)) {
    const name = lastName(parent.key);
    return name ? at(valuesAmong(fileOf(node).members(name)), depth) : [];
  }
  if (depth === 0) return [];
  if (parent.type === "ForOfStatement" && parent.left.type === "VariableDeclaration")
    return at(readsOfName(parent.left.declarations[0]!.id), depth - 1);
  const method = methodCallOn(node);
  if (!method) return memberOn(node)?.computed && !assignedValue(parent) ? [[parent, depth - 1]] : [];
  const callback =
    ITERATING.has(method.name) && method.call.arguments[0] ? functionOf(method.call.arguments[0]) : undefined;
  if (callback?.params[0]) return at(readsOfName(callback.params[0]), depth - 1);
  return /^(?:at|get|find|findLast)$/.test(method.name) ? [[method.call, depth - 1]] : [];
}

/** The expressions that give the same object as this one, as far as it can be followed. */
export function sightingsOf(start: Node): Node[] {
  const found = new Set([start]);
  for (const node of found) {
    if (fileOf(node) !== fileOf(start) || found.size > MOST_SIGHTINGS) continue;
    for (const [next] of onwards(node, 0)) found.add(next);
  }
  return [...found];
}

/** A function's own `return` statements. */
export function returnsOf(callee: Callable): NodeOf<"ReturnStatement">[] {
  return (notes(callee).returns ??= descendants(callee.body).filter(
    (node): node is NodeOf<"ReturnStatement"> => node.type === "ReturnStatement" && frameOf(node) === callee,
  ));
}
