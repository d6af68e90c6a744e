// Who calls whom, where the source leaves no doubt.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { type Binding, readsOf, soleDefinition, sourcesOf } from "./file.ts";
import { kindOf } from "./kinds.ts";
import {
  assignedValue,
  builtinName,
  callOf,
  classOf,
  fileOf,
  frameOf,
  isDecorated,
  notes,
  parentOf,
  referenceOf,
  type Slot,
  variableOf,
} from "./tree.ts";
import { isStandard } from "./modules.ts";

type Node = ast.Node;
export type Defined = ast.FunctionDef | ast.ClassDef;

/** What an import binds: the module as it is written, and the name taken from it. */
export function importOf({ node, reference }: Binding): { module: string; level: number; member?: string } | undefined {
  const alias = parentOf(reference.node);
  if (alias.type !== "Alias") return undefined;
  if (node.type === "ImportFrom") return { module: node.module?.id ?? "", level: node.level, member: alias.name };
  return { module: alias.renamed ? alias.name : alias.name.split(".")[0]!, level: 0 };
}

/** The full name of a built-in or of something imported, as in `len` or `random.shuffle`, however it is spelt here. */
export function qualifiedName(node: Node): string | undefined {
  if (node.type === "Attribute") {
    const base = qualifiedName(node.value);
    return base && `${base}.${node.attr.id}`;
  }
  const use = referenceOf(node);
  if (use?.resolution.place === "builtin") return use.name;
  if (use?.resolution.place === "unknown") {
    const file = fileOf(node);
    const star = file.analysis.wildcards.findLast((each) => file.modules.wildcard(file, each).names.has(use.name));
    return star && `${star.module?.id}.${use.name}`;
  }
  const definition = soleDefinition(use?.resolution.variable);
  const imported = definition?.kind === "import" ? importOf(definition) : undefined;
  if (!imported || imported.level > 0) return undefined;
  return imported.member ? `${imported.module}.${imported.member}` : imported.module;
}

/** The global of another of the project's files that an expression means. */
export function importedVariable(node: Node): Slot | undefined {
  const name = node.type === "Attribute" ? node.value : node;
  const definition = soleDefinition(variableOf(name));
  const imported = definition?.kind === "import" ? importOf(definition) : undefined;
  if (!imported || (node.type === "Attribute") === (imported.member !== undefined)) return undefined;
  if (imported.level === 0 && isStandard(imported.module)) return undefined;
  const file = fileOf(node);
  const member = node.type === "Attribute" ? node.attr.id : imported.member!;
  return file.modules.load(file, imported.module, imported.level)?.analysis.root.variables.get(member);
}

function definedBy(definition: Binding | undefined): Defined | undefined {
  return definition?.kind === "function" || definition?.kind === "class" ? (definition.node as Defined) : undefined;
}

/** The `def` or `class` that an expression certainly means. */
export function resolve(node: Node): Defined | undefined {
  if (node.type === "Name") {
    const use = referenceOf(node);
    const sources = use ? sourcesOf(use) : [];
    if (sources.length !== 1 || fileOf(node).analysis.wildcards.some(({ start }) => start > sources[0]!.node.start)) {
      return undefined;
    }
    return definedBy(sources[0]) ?? definedBy(soleDefinition(importedVariable(node)));
  }
  if (node.type !== "Attribute") return undefined;
  const isSuper = node.value.type === "Call" && builtinName(node.value.func) === "super";
  const owner = isSuper ? baseOf(classOf(frameOf(node))) : kindOf(node.value);
  if (typeof owner === "object") return definedBy(soleDefinition(memberOf(owner, node.attr.id)));
  return definedBy(soleDefinition(importedVariable(node)));
}

function baseOf(owner: ast.ClassDef | undefined): ast.ClassDef | undefined {
  return owner?.bases.length === 1 ? lineage(owner)[1] : undefined;
}

/** A class, then those of its bases that are in the same file. */
export function lineage(owner: ast.ClassDef): ast.ClassDef[] {
  const classes = new Set([owner]);
  for (const { bases } of classes) {
    for (const base of bases) {
      const found = definedBy(soleDefinition(variableOf(base)));
      if (found?.type === "ClassDef") classes.add(found);
    }
  }
  return [...classes];
}

export function areRelated(a: ast.ClassDef, b: ast.ClassDef): boolean {
  return a === b || lineage(a).includes(b) || lineage(b).includes(a);
}

export function memberOf(owner: ast.ClassDef, name: string): Slot | undefined {
  for (const each of lineage(owner)) {
    const member = notes(each).scope!.variables.get(name);
    if (member) return member;
  }
  return undefined;
}

/** The function that a call runs: for a class, its `__init__`. */
export function calleeOf(call: ast.Call): ast.FunctionDef | undefined {
  let callee = resolve(call.func);
  if (callee?.type === "ClassDef") callee = definedBy(soleDefinition(memberOf(callee, "__init__")));
  if (callee?.type !== "FunctionDef") return undefined;
  return callee.decorators.length === Number(isDecorated(callee, "staticmethod", "classmethod")) ? callee : undefined;
}

/** The calls of a function that its own file shows. */
export function callsOf(callee: ast.FunctionDef): ast.Call[] {
  const owner = classOf(callee);
  const named = owner && callee.name.id === "__init__" ? owner : owner ? undefined : callee;
  const mentions: readonly Node[] = named
    ? readsOf(referenceOf(named.name)!.definition!).map(({ node }) => node)
    : fileOf(callee).attributes(callee.name.id);
  return mentions.flatMap((node) => callOf(node) ?? []).filter((call) => calleeOf(call) === callee);
}

export function positionalParameters(callee: ast.FunctionDef): ast.Parameter[] {
  const positional = callee.params.filter(({ kind }) => kind === "ordinary" || kind === "positional-only");
  return classOf(callee) && !isDecorated(callee, "staticmethod") ? positional.slice(1) : positional;
}

export function isSpread({ args, keywords }: ast.Call): boolean {
  return args.some(({ type }) => type === "Starred") || keywords.some(({ arg }) => !arg);
}

/** What a call gives to a parameter, which may be its default. */
export function argumentFor(call: ast.Call, parameter: ast.Parameter): ast.Expression | undefined {
  if (isSpread(call)) return undefined;
  const index = positionalParameters(parentOf(parameter) as ast.FunctionDef).indexOf(parameter);
  return call.args[index] ?? call.keywords.find(({ arg }) => arg!.id === parameter.name.id)?.value ?? parameter.default;
}

/** The call that an expression is an argument of. */
export function receivingCall(argument: Node): ast.Call | undefined {
  const parent = parentOf(argument);
  const call = parent.type === "Keyword" ? parentOf(parent) : parent;
  return call.type === "Call" && call.func !== argument ? call : undefined;
}

/** The parameter that receives an argument. */
export function parameterFor(argument: Node): ast.Parameter | undefined {
  const call = receivingCall(argument);
  return call && calleeOf(call)?.params.find((parameter) => argumentFor(call, parameter) === argument);
}

export function readsOfName(name: Node): Node[] {
  const definition = referenceOf(name)?.definition;
  return definition ? readsOf(definition).map(({ node }) => node) : [];
}

/** The one expression that a name's value came from. */
export function originOf(node: Node): ast.Expression | undefined {
  const use = referenceOf(node);
  const sources = use ? sourcesOf(use) : [];
  return sources.length === 1 ? assignedValue(sources[0]!.reference.node) : undefined;
}

/** A function's own `return` and `yield` nodes. */
export function exitsOf(callee: ast.FunctionDef): readonly Node[] {
  const file = fileOf(callee);
  let byFrame = file.exits;
  if (!byFrame) {
    file.exits = byFrame = new Map();
    for (const node of [...file.all("Return"), ...file.all("Yield"), ...file.all("YieldFrom")]) {
      const frame = frameOf(node);
      byFrame.set(frame, [...(byFrame.get(frame) ?? []), node]);
    }
  }
  return byFrame.get(callee) ?? [];
}

/** Whether calling it runs its body there and then: it is no generator and no coroutine. */
export function runsAtOnce(callee: ast.FunctionDef): boolean {
  return !callee.isAsync && exitsOf(callee).every(({ type }) => type === "Return");
}
