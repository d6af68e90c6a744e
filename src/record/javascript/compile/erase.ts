// Blanks out TypeScript's types, so that all else keeps its position. typescript.ts rewrites what is more than a type.
import type { JavaScriptAnalysis, Node } from "../../../scopes/javascript/model.ts";
import { children, isFunction, isType, targets, typescript, unwrap } from "../../../scopes/javascript/syntax.ts";
import type { Edits } from "./edits.ts";

const MODIFIERS = /\b(?:public|private|protected|readonly|override|abstract)\b/g;

/** Whether an import is used as a value. TypeScript drops the others, which may name nothing that exists at run time. */
export function isUsedImport(analysis: JavaScriptAnalysis, specifier: Node & { local: Node }): boolean {
  const variable = analysis.referenceOf(specifier.local)?.resolution.variable;
  return !!variable && (analysis.source.language !== "typescript" || variable.references.length > 1);
}

export function isErased(analysis: JavaScriptAnalysis, node: Node): boolean {
  if (node.type === "ImportDeclaration" && node.specifiers.length > 0)
    return !node.specifiers.some((specifier) => isUsedImport(analysis, specifier));
  if (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier")
    return !analysis.referenceOf(node.declaration);
  const isExport = node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  return isType(node) || (isExport && !!node.declaration && isType(node.declaration));
}

export function eraseTypes(analysis: JavaScriptAnalysis, edits: Edits): void {
  const { text } = analysis.source;
  const blank = (start: number, end: number): void => edits.blank({ start, end });
  const blankModifiers = (start: number, end: number): void => {
    for (const { index, 0: word } of text.slice(start, end).matchAll(MODIFIERS))
      blank(start + index, start + index + word.length);
  };
  const blankMark = (from: number): void => {
    const at = edits.skip(from);
    if (text[at] === "?" || text[at] === "!") blank(at, at + 1);
  };
  const blankItem = (item: Node): void => {
    const next = edits.skip(item.end);
    blank(item.start, text[next] === "," ? next + 1 : item.end);
  };

  function visit(node: Node): void {
    const inner = unwrap(node);
    if (inner !== node) {
      const { expression = inner, type } = typescript(node);
      if (type === "TSTypeAssertion") blank(node.start, text.lastIndexOf(">", expression.start) + 1);
      else if (type === "TSParameterProperty") blank(node.start, targets(inner)[0]!.start);
      let end = expression.end;
      while (end < node.end && text[edits.skip(end)] === ")") end = edits.skip(end) + 1;
      blank(end, node.end);
      return visit(expression);
    }
    eraseOwn(node);
    const hasStatements = /^(Program|BlockStatement|StaticBlock|ClassBody|SwitchCase|TSModuleBlock)$/.test(node.type);
    for (const child of children(node, true)) {
      if (child.type.endsWith("Specifier")) continue;
      if (isErased(analysis, child)) edits.blank(child, hasStatements ? ";" : " ");
      else visit(child);
    }
  }

  function eraseOwn(node: Node): void {
    if (
      node.type === "Identifier" &&
      node.end > node.start + node.name.length &&
      !text.slice(node.start, node.end).includes("\\")
    )
      blank(node.start + node.name.length, node.end);
    else if (node.type === "Identifier" && "optional" in node) blankMark(node.end);
    else if (node.type === "VariableDeclarator" && "definite" in node) blankMark(node.id.end);
    else if (node.type === "PropertyDefinition" || node.type === "MethodDefinition") {
      blankModifiers(node.start, node.key.start);
      blankMark(node.computed ? edits.find("]", node.key.end) + 1 : node.key.end);
    } else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      if (typescript(node).abstract) blankModifiers(node.start, edits.find("class", node.start));
      const first = (node as { implements?: Node[] }).implements?.[0];
      if (first) blank(text.lastIndexOf("implements", first.start), node.body.start);
    } else if (node.type === "ImportDeclaration") {
      for (const each of node.specifiers)
        if (each.type === "ImportSpecifier" && !isUsedImport(analysis, each)) blankItem(each);
        else if (each.type === "ImportDefaultSpecifier" && !isUsedImport(analysis, each)) blankItem(each);
    } else if (node.type === "ExportNamedDeclaration") {
      for (const each of node.specifiers)
        if (isType(each) || (!node.source && !analysis.referenceOf(each.local))) blankItem(each);
    } else if (isFunction(node)) {
      const [first] = node.params;
      if (first?.type === "Identifier" && first.name === "this") blankItem(first);
      // No line may end between an arrow's `)` and its `=>`.
      const { returnType } = node as { returnType?: Node };
      if (
        returnType &&
        node.type === "ArrowFunctionExpression" &&
        text.slice(returnType.start, returnType.end).includes("\n")
      ) {
        const close = text.lastIndexOf(")", returnType.start);
        blank(close, close + 1);
        edits.insert(returnType.end, ")");
      }
    }
  }
  visit(analysis.program);
}
