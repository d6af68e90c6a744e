// A class has no scope of its own at run time. Its methods belong to the scope around it.
import type { Class, PropertyDefinition } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, isType, keyName, typescript } from "../../../scopes/javascript/syntax.ts";
import { isAnonymous, rewriteExpression } from "./expressions.ts";
import { frame, marker, rewriteBody, rewriteFunction } from "./functions.ts";
import { homeOf, nameSite } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";

export function rewriteClass(w: Rewriter, node: Node & Class): void {
  const scope = w.analysis.scopeOf(node)!;
  const members = node.body.body.filter((member) => !isType(member));
  const privateNames = new Map<string, boolean>();
  for (const member of members)
    if ("key" in member && member.key.type === "PrivateIdentifier")
      privateNames.set(member.key.name, member.type === "PropertyDefinition");

  const { superClass } = node;
  if (superClass) rewriteExpression(w, superClass);
  w.privateNames.push(privateNames);
  w.insert(node.body.start + 1, `static{${announcement(w, node, members)}}${parameterFields(members)}`);
  for (const member of members) {
    if (member.type === "StaticBlock") {
      const at = w.edits.find("{", member.start) + 1;
      initializer(w, member, (site, start) => rewriteBody(w, member, member.body, at, site, start));
      continue;
    }
    if (member.computed) rewriteExpression(w, member.key);
    if (member.type === "PropertyDefinition") rewriteField(w, member);
    else rewriteFunction(w, member.value, member.kind === "constructor" && !!superClass);
  }
  w.privateNames.pop();
  w.insert(node.end - 1, marker(w, scope));
}

/** The first thing to run in a class tells the probe of it, with the functions that no property leads to. */
function announcement(w: Rewriter, node: Node & Class, members: Node[]): string {
  const unseen = members.flatMap((member) => {
    const isHidden =
      member.type === "MethodDefinition" && (member.kind === "constructor" || member.key.type === "PrivateIdentifier");
    const scope = w.analysis.scopeOf(isHidden ? member.value : member);
    return scope ? [w.site("scope", "function", member, { block: w.blocks.numberOf(scope) })] : [];
  });
  const block = w.blocks.numberOf(w.analysis.scopeOf(node)!);
  const made = `${hook(w.site("scope", "class", node, { block, sites: unseen }))}.madeClass(${w.here},this)`;
  const home = node.type === "ClassDeclaration" && node.id && homeOf(w, node.id);
  return home ? `${hook(nameSite(w, node.id!, "class"))}.bind(${home},${made})` : made;
}

/** TypeScript's parameter properties are fields too, ahead of the others. */
function parameterFields(members: Node[]): string {
  const params = members.flatMap((member) => (member.type === "MethodDefinition" ? member.value.params : []));
  const names = params.filter((each) => typescript(each).parameter).flatMap(boundNames);
  return names.map(({ name }) => `${name};`).join("");
}

function initializer(w: Rewriter, member: Node, rewrite: (site: number, start: string) => void): void {
  const scope = w.analysis.scopeOf(member)!;
  const parent = w.here;
  w.inside(scope, () => {
    const next = w.blocks.usesThis(scope) ? w.site("name", "parameter", member, { name: "this" }) : undefined;
    const site = w.site("scope", "initializer", member, { next });
    rewrite(site, `${hook(site)}.initialize(${parent},this)`);
  });
}

function rewriteField(w: Rewriter, member: PropertyDefinition): void {
  const { value, computed } = member;
  const name = keyName(member.key, computed);
  const role = member.key.type === "PrivateIdentifier" ? "private-field" : "field";
  const field = (): string => `${hook(w.site("member", role, member, { name, subject: "this" }))}.field(this,`;
  const isEnded = w.analysis.source.text[member.end - 1] === ";";
  if (!value) return w.insert(isEnded ? member.end - 1 : member.end, `=${field()}void 0);`);
  // Only the engine can name a function after a computed key, and only if nothing is around it.
  if (name === undefined && isAnonymous(value)) return;
  initializer(w, member, (site, start) => {
    const [opening, closing] = frame(w, site, start);
    const step = `${hook(w.site("flow", "statement", member))}.step(${w.here});`;
    const before = `(()=>{${opening}${step}return${field()}(`;
    w.around(value, before, () => rewriteExpression(w, value, name), `))${closing}})()`);
  });
  if (!isEnded) w.insert(member.end, ";");
}
