// Makes code fit to run without recording it: all of a file that is left out, and the few places where no hook can go.
import type { Node } from "../../../../scopes/javascript/model.ts";
import { children, isFunction, isType, typescript } from "../../../../scopes/javascript/syntax.ts";
import { directivesEnd } from "../bodies.ts";
import { rewriteClass } from "../classes.ts";
import { parameterProperties } from "../functions.ts";
import { isCaptured, withHandles } from "../handles.ts";
import type { Rewriter } from "../rewriter.ts";
import { rewriteTypeScript } from "../typescript.ts";
import { lowerImportMeta } from "./commonjs.ts";
import { isElement, lowerElement } from "./jsx.ts";
import { keyForMember } from "./merging.ts";
import { acquiring, blankUsing, disposalAround, disposalOfTurn, isUsing } from "./using.ts";

/** The statements that a line end can close. */
const OPEN_ENDED = /^(?:(?:Expression|Return|Throw|Break|Continue|DoWhile|Debugger)Statement|VariableDeclaration)$/;

export function lowerBlock(rewriter: Rewriter, block: Node, body: Node[], owner?: Node): void {
  const [start, end] = disposalAround(rewriter, body);
  const at = directivesEnd(body) ?? rewriter.edits.find("{", block.start) + 1;
  if (start) rewriter.insert(at, `;${start}`);
  const scope = block.type === "BlockStatement" ? rewriter.analysis.scopeOf(block) : undefined;
  withHandles(rewriter, scope, at, () =>
    rewriter.statements(body, owner && parameterProperties(rewriter, owner, body, at)),
  );
  if (end) rewriter.insert(block.end - 1, end);
}

/** `name` is what the language would call a class here that has no name. */
export function lower(rewriter: Rewriter, node: Node, name?: string): void {
  const lowerAll = (nodes: Node[], name?: string): void => nodes.forEach((each) => lower(rewriter, each, name));
  if (isType(node) || typescript(node).type === "Decorator" || rewriter.wrap(node)) return;
  if (isElement(node)) return lowerElement(rewriter, node);
  if (/^TS(?:\w+Declaration|ExportAssignment)$/.test(node.type)) return rewriteTypeScript(rewriter, node);
  if (isFunction(node) && rewriter.only) return rewriter.twins(node);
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
      rewriter.insert(node.start, keyForMember(rewriter.merged, node));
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
  if (rewriter.only) lowerParts(rewriter, node);
  else lowerAll(children(node));
}

/** With `--only`: the body of a loop or a `catch` has the handle of its scope, and a copy needs every semicolon. */
function lowerParts(rewriter: Rewriter, node: Node): void {
  const hasHead = /^(?:For\w*Statement|CatchClause)$/.test(node.type);
  const scope = hasHead ? rewriter.analysis.scopeOf(node) : undefined;
  for (const child of children(node)) {
    const isBody = "body" in node && child === node.body;
    if (scope && isBody && isCaptured(rewriter, scope))
      rewriter.around(
        child,
        "{",
        () => withHandles(rewriter, scope, child.start, () => rewriter.statements([child])),
        "}",
      );
    else {
      lower(rewriter, child);
      const isOpen = OPEN_ENDED.test(child.type) && rewriter.analysis.source.text[child.end - 1] !== ";";
      if (rewriter.copies > 0 && isOpen && (isBody || !hasHead)) rewriter.insert(child.end, ";");
    }
  }
}
