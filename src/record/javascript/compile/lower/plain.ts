// Makes code fit to run without recording it: all of a file that is left out, and the few places where no hook can go.
import type { Node } from "../../../../scopes/javascript/model.ts";
import { children, isFunction, isType, typescript } from "../../../../scopes/javascript/syntax.ts";
import { directivesEnd } from "../bodies.ts";
import { rewriteClass } from "../classes.ts";
import { parameterProperties } from "../functions.ts";
import type { Rewriter } from "../rewriter.ts";
import { rewriteTypeScript } from "../typescript.ts";
import { lowerImportMeta } from "./commonjs.ts";
import { isElement, lowerElement } from "./jsx.ts";
import { acquiring, blankUsing, disposalAround, disposalOfTurn, isUsing } from "./using.ts";

function lowerBlock(rewriter: Rewriter, block: Node, body: Node[], owner?: Node): void {
  const [start, end] = disposalAround(rewriter, body);
  const at = directivesEnd(body) ?? rewriter.edits.find("{", block.start) + 1;
  if (start) rewriter.insert(at, `;${start}`);
  rewriter.statements(body, owner && parameterProperties(rewriter, owner, body, at));
  if (end) rewriter.insert(block.end - 1, end);
}

/** `name` is what the language would call a class here that has no name. */
export function lower(rewriter: Rewriter, node: Node, name?: string): void {
  const lowerAll = (nodes: Node[], name?: string): void => nodes.forEach((each) => lower(rewriter, each, name));
  if (isType(node) || typescript(node).type === "Decorator" || rewriter.wrap(node)) return;
  if (isElement(node)) return lowerElement(rewriter, node);
  if (/^TS(?:\w+Declaration|ExportAssignment)$/.test(node.type)) return rewriteTypeScript(rewriter, node);
  if (isFunction(node) && node.body.type === "BlockStatement") {
    lowerAll(node.params);
    return lowerBlock(rewriter, node.body, node.body.body, node);
  }
  if (isUsing(node) && rewriter.lowersUsing) {
    blankUsing(rewriter, node);
    for (const { id, init } of node.declarations)
      rewriter.around(init!, acquiring(rewriter, node, id), () => lower(rewriter, init!), ")");
    return;
  }
  switch (node.type) {
    case "ClassDeclaration":
    case "ClassExpression":
      return rewriteClass(rewriter, node, name);
    case "BlockStatement":
    case "StaticBlock":
      return lowerBlock(rewriter, node, node.body);
    case "SwitchCase":
      if (node.test) lower(rewriter, node.test);
      return rewriter.statements(node.consequent);
    case "VariableDeclarator":
      return lowerAll(children(node), node.id.type === "Identifier" ? node.id.name : undefined);
    case "MetaProperty":
      return lowerImportMeta(rewriter, node);
    case "Property":
      if (!node.shorthand) break;
      if (node.value.type === "Identifier" && rewriter.merged.has(node.value))
        rewriter.insert(node.start, `${node.value.name}:`);
      return lower(rewriter, node.value);
    case "ForOfStatement": {
      if (!isUsing(node.left)) break;
      lower(rewriter, node.right);
      const [start, end] = disposalOfTurn(rewriter, node.left);
      return rewriter.around(node.body, `{${start}`, () => rewriter.statements([node.body]), `${end}}`);
    }
    case "ImportExpression":
      rewriter.dynamicImports.push(node);
  }
  lowerAll(children(node));
}
