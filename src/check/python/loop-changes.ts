// The changes that a stretch of code makes to one collection, by itself or through a function that it calls.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { remembered, within } from "../lookup.ts";
import { contains } from "../rule.ts";
import { argumentFor, receivingCall, runsAtOnce } from "./calls.ts";
import { type Change, changeAt } from "./changes.ts";
import { truthOf } from "./constants.ts";
import { soleDefinition } from "./definitions.ts";
import { fileOf } from "./file.ts";
import { guardsOf } from "./guards.ts";
import { calleeOf, parameterFor } from "./infer.ts";
import { originOf, readsOfName } from "./origins.ts";
import { classOfSelf, descendants, frameOf, parentOf, type Slot, variableOf } from "./tree.ts";

type Node = ast.Node;

/** Whether two expressions name the same place. */
export function isSame(a: Node, b: Node): boolean {
  if (a.type === "Name" && b.type === "Name") {
    const first = variableOf(a);
    const second = variableOf(b);
    if (!first || !second || first === second) return !!first && !!second;
    const isAlias = (copy: Node, of: Node): boolean =>
      !!soleDefinition(variableOf(copy)) &&
      !!soleDefinition(variableOf(of)) &&
      variableOf(originOf(copy)) === variableOf(of);
    return isAlias(a, b) || isAlias(b, a);
  }
  if (a.type === "Attribute" && b.type === "Attribute") return a.attr.id === b.attr.id && isSame(a.value, b.value);
  if (a.type !== "Subscript" || b.type !== "Subscript" || !isSame(a.value, b.value)) return false;
  return a.slice.type === "Constant" && b.slice.type === "Constant"
    ? a.slice.value === b.slice.value
    : isSame(a.slice, b.slice);
}

/** For a parameter that the called function never assigns, the argument. Anything else stands for itself. */
export function asGivenAt(site: Node, value: Node | undefined): Node | undefined {
  const parameter = soleDefinition(variableOf(value))?.node;
  if (site.type !== "Call" || parameter?.type !== "Parameter" || contains(site, value!)) return value;
  return (calleeOf(site) === parentOf(parameter) && argumentFor(site, parameter)) || value;
}

/** Whether the constants that a call passes, or leaves to their defaults, lead it around some code of its function. */
function isPassedBy(node: Node, call: ast.Call): boolean {
  const argumentOf = (name: Node): Node | undefined => {
    const given = asGivenAt(call, name);
    return given?.type === "Constant" ? given : undefined;
  };
  return guardsOf(node).some(({ test, outcome }) => truthOf(test, argumentOf) === !outcome);
}

const isShared = remembered((variable: Slot) => variable.references.some(({ scope }) => scope !== variable.scope));

/** `site` is the code in `extent` that makes the change, or the call that leads to it. In source order. */
export function changesWithin(extent: Node, subject: Node): { change: Change; site: Node }[] {
  const found: { change: Change; site: Node }[] = [];
  const note = (object: Node, site?: Node): void => {
    const change = changeAt(object);
    if (change && site && isPassedBy(change.node, site as ast.Call)) return;
    if (change && (site || frameOf(object) === frameOf(subject))) found.push({ change, site: site ?? change.node });
  };
  const file = fileOf(subject);
  for (const node of descendants(extent)) {
    if (node.type === subject.type && isSame(node, subject)) {
      note(node);
      const parameter = parameterFor(node);
      if (parameter && fileOf(parameter) === file)
        for (const read of readsOfName(parameter.name)) note(read, receivingCall(node));
    }
    if (node.type !== "Call") continue;
    const { func } = node;
    const onOwner = subject.type === "Attribute" && func.type === "Attribute" && isSame(func.value, subject.value);
    const variable = variableOf(subject);
    const callee = onOwner || (func.type === "Name" && variable && isShared(variable)) ? calleeOf(node) : undefined;
    if (!callee || fileOf(callee) !== file || !runsAtOnce(callee) || contains(callee, extent)) continue;
    const mentions: readonly Node[] = onOwner
      ? within(file.attributes(subject.attr.id), callee).filter(({ value }) => classOfSelf(value))
      : within(variable!.references, callee).map((use) => use.node);
    for (const mention of mentions) note(mention, node);
  }
  return found.filter(({ site }) => frameOf(site) === frameOf(subject)).sort((a, b) => a.site.start - b.site.start);
}
