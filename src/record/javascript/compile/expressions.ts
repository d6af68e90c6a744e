import type { AssignmentExpression, ObjectExpression, UnaryExpression, UpdateExpression } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { children, isFunction, keyName, unwrap } from "../../../scopes/javascript/syntax.ts";
import { rewriteClass } from "./classes.ts";
import { rewriteTest } from "./conditions.ts";
import { maySurprise, rewriteEquality } from "./equality.ts";
import { isAnonymous, rewriteFunction } from "./functions.ts";
import { lowerImportMeta } from "./lower/commonjs.ts";
import { isElement, lowerElement } from "./lower/jsx.ts";
import { rewriteCall, rewriteMember, rewriteTarget } from "./members.ts";
import { nameSite, rewriteAssigned, rewriteRead, rewriteThis, rewriteTypeof, rewriteWrite } from "./names.ts";
import { rewritePattern } from "./patterns.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { markAssigned, markOperands } from "./uses.ts";

/** A property's key as code. Written plainly, `__proto__` would set the prototype. */
const keyCode = (name: string): string => (name === "__proto__" ? `["${name}"]` : JSON.stringify(name));

/** `name` is what the language would call a function here that has no name. A hook around it must not change that. */
export function rewriteExpression(rewriter: Rewriter, wrapped: Node, name?: string): void {
  if (!rewriter.isRecorded) return rewriter.unrecorded(wrapped, name);
  if (rewriter.isCompiled && rewriter.wrap(wrapped)) return;
  const node = unwrap(wrapped);
  const named = (rewrite: () => void): void =>
    name !== undefined && isAnonymous(node)
      ? rewriter.around(node, `({${keyCode(name)}:`, rewrite, `})[${JSON.stringify(name)}]`)
      : rewrite();
  markOperands(rewriter, node);
  if (node.type === "BinaryExpression" && maySurprise(node)) return rewriteEquality(rewriter, node);
  switch (node.type) {
    case "Identifier":
      return rewriteRead(rewriter, node);
    case "ThisExpression":
      return rewriteThis(rewriter, node);
    case "MemberExpression":
      return rewriteMember(rewriter, node);
    case "CallExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return rewriteCall(rewriter, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression": {
      const site = rewriter.site("scope", "function", node, {
        block: rewriter.blocks.numberOf(rewriter.analysis.scopeOf(node)!),
      });
      return rewriter.through(node, site, `made(${rewriter.here},`, () => named(() => rewriteFunction(rewriter, node)));
    }
    case "ClassExpression":
      return named(() => rewriteClass(rewriter, node, name));
    case "ObjectExpression":
      return rewriteObject(rewriter, node);
    case "AssignmentExpression":
    case "UpdateExpression":
      return rewriteAssignment(rewriter, node);
    case "UnaryExpression":
      return rewriteUnary(rewriter, node);
    case "AwaitExpression":
    case "YieldExpression": {
      const role = node.type === "AwaitExpression" ? "await" : node.delegate ? "delegate" : "yield";
      const { argument } = node;
      const site = rewriter.site("flow", role, node, { subject: argument ? rewriter.text(argument) : undefined });
      return rewriter.through(node, rewriter.site("flow", role, node), `resume(${rewriter.here},`, () => {
        if (argument)
          rewriter.through(argument, site, `pause(${rewriter.here},`, () => rewriteExpression(rewriter, argument));
        else rewriter.insert(node.end, `${hook(site)}.pause(${rewriter.here})`);
      });
    }
    case "ConditionalExpression":
      rewriteTest(rewriter, node.test, "choice");
      rewriteExpression(rewriter, node.consequent);
      return rewriteExpression(rewriter, node.alternate);
    case "MetaProperty":
      return lowerImportMeta(rewriter, node);
    default:
      if (rewriter.isCompiled && isElement(node)) return lowerElement(rewriter, node);
      if (node.type === "ImportExpression") rewriter.dynamicImports.push(node);
      for (const child of children(node)) rewriteExpression(rewriter, child);
  }
}

/** Where a key is computed, only the engine can name the function, so it is found afterwards as a method is. */
function rewriteObject(rewriter: Rewriter, node: ObjectExpression): void {
  const isFoundLater = (part: Node): boolean =>
    part.type === "Property" && (part.method || part.kind !== "init" || (part.computed && isAnonymous(part.value)));
  const rewrite = (): void => {
    for (const part of node.properties) {
      if (part.type === "SpreadElement") {
        rewriteExpression(rewriter, part.argument);
        continue;
      }
      const name = keyName(part.key, part.computed);
      const value = unwrap(part.value);
      if (part.computed) rewriteExpression(rewriter, part.key);
      if (part.shorthand) rewriter.insert(part.start, `${keyCode(name!)}:`);
      if (isFoundLater(part) && isFunction(value)) rewriteFunction(rewriter, value);
      else rewriteExpression(rewriter, value, part.computed || name === "__proto__" ? undefined : name);
    }
  };
  if (!node.properties.some(isFoundLater)) return rewrite();
  rewriter.through(node, rewriter.site("scope", "object", node), `methods(${rewriter.here},`, rewrite);
}

function rewriteUnary(rewriter: Rewriter, node: UnaryExpression): void {
  const argument = unwrap(node.argument);
  if (node.operator === "typeof" && argument.type === "Identifier" && rewriteTypeof(rewriter, node, argument)) return;
  if (node.operator !== "delete") return rewriteExpression(rewriter, argument);
  if (argument.type === "Identifier")
    return rewriter.through(node, nameSite(rewriter, argument, "delete"), "deleted(", () => {});
  if (argument.type !== "MemberExpression") return rewriteExpression(rewriter, argument);
  let after: string[];
  rewriter.between(
    node,
    [],
    () => (after = rewriteTarget(rewriter, argument, "delete")),
    () => after,
  );
}

function rewriteAssignment(rewriter: Rewriter, node: AssignmentExpression | UpdateExpression): void {
  const target = unwrap(node.type === "UpdateExpression" ? node.argument : node.left);
  const value = node.type === "AssignmentExpression" ? node.right : undefined;
  const isLogical = /^(&&|\|\||\?\?)=$/.test(node.operator);
  if (node.operator === "=") markAssigned(rewriter, target, value!);
  if (target.type === "Identifier") {
    const isNaming = (node.operator === "=" || isLogical) && target.start === node.start;
    return rewriteWrite(
      rewriter,
      node,
      target,
      () => value && rewriteExpression(rewriter, value, isNaming ? target.name : undefined),
    );
  }
  const role = node.operator === "=" ? "assignment" : isLogical ? "logical" : "augmented";
  let after: string[];
  const rewrite = (): void => {
    after =
      target.type === "MemberExpression"
        ? rewriteTarget(rewriter, target, role)
        : rewritePattern(rewriter, target, "pattern");
    if (value) rewriteAssigned(rewriter, target, value, () => rewriteExpression(rewriter, value));
  };
  rewriter.between(node, [], rewrite, () => after);
}
