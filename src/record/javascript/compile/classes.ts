// A class has no scope of its own at run time. Its methods belong to the scope around it.
import type { Class } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, decoratorsOf, isType, typescript } from "../../../scopes/javascript/syntax.ts";
import { initializer } from "./fields.ts";
import { marker, rewriteBody, rewriteFunction } from "./functions.ts";
import { ClassLowering, isAccessor } from "./lower/classes.ts";
import { homeOf, nameSite } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";

/** `name` is what the language would call it, if it has no name. */
export function rewriteClass(rewriter: Rewriter, node: Node & Class, name?: string): void {
  const lowering = new ClassLowering(rewriter, node);
  lowering.around(name, () => rewriteMembers(rewriter, node, lowering));
}

function rewriteMembers(rewriter: Rewriter, node: Node & Class, lowering: ClassLowering): void {
  const { isRecorded } = rewriter;
  const members = node.body.body.filter((member) => !isType(member));
  const privateNames = new Map<string, boolean>();
  for (const member of members)
    if ("key" in member && member.key.type === "PrivateIdentifier")
      privateNames.set(member.key.name, member.type === "PropertyDefinition" && !isAccessor(member));

  const { superClass } = node;
  if (superClass) rewriter.expression(superClass);
  rewriter.privateNames.push(privateNames);
  const announcing = isRecorded ? `static{${announcement(rewriter, node, members)}}` : "";
  rewriter.insert(node.body.start + 1, lowering.head(announcing, parameterFields(members)));
  // With `--only` a class's instances may be made outside, so the values of its fields get no hooks.
  if (rewriter.only) rewriter.isRecorded = false;
  for (const member of node.body.body) {
    if (isType(member) && decoratorsOf(member).length === 0) continue;
    if (member.type !== "StaticBlock") {
      const isDerived = member.type === "MethodDefinition" && member.kind === "constructor" && !!superClass;
      lowering.member(member, (value) =>
        isRecorded || rewriter.only ? rewriteFunction(rewriter, value, isDerived) : rewriter.expression(value),
      );
    } else if (rewriter.isRecorded) {
      const at = rewriter.edits.find("{", member.start) + 1;
      initializer(rewriter, member, (site, start) => rewriteBody(rewriter, member, member.body, at, site, start));
    } else rewriter.expression(member);
  }
  rewriter.isRecorded = isRecorded;
  rewriter.privateNames.pop();
  if (isRecorded || rewriter.only) rewriter.insert(node.end - 1, marker(rewriter, rewriter.analysis.scopeOf(node)!));
}

/** The first thing to run in a class tells the probe of it, with the functions that no property leads to. */
function announcement(rewriter: Rewriter, node: Node & Class, members: Node[]): string {
  const unseen = members.flatMap((member) => {
    const isHidden =
      member.type === "MethodDefinition" && (member.kind === "constructor" || member.key.type === "PrivateIdentifier");
    const scope = rewriter.analysis.scopeOf(isHidden ? member.value : member);
    return scope ? [rewriter.site("scope", "function", member, { block: rewriter.blocks.numberOf(scope) })] : [];
  });
  const block = rewriter.blocks.numberOf(rewriter.analysis.scopeOf(node)!);
  const made = `${hook(rewriter.site("scope", "class", node, { block, sites: unseen }))}.madeClass(${rewriter.here},this)`;
  const home = node.type === "ClassDeclaration" && node.id && homeOf(rewriter, node.id);
  return home ? `${hook(nameSite(rewriter, node.id!, "class"))}.bind(${home},${made})` : made;
}

/** TypeScript's parameter properties are fields too, ahead of the others. */
function parameterFields(members: Node[]): string {
  const params = members.flatMap((member) => (member.type === "MethodDefinition" ? member.value.params : []));
  const names = params.filter((each) => typescript(each).parameter).flatMap(boundNames);
  return names.map(({ name }) => `${name};`).join("");
}
