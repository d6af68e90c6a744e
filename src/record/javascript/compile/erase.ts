// Blanks out TypeScript's types, so that all else keeps its position. typescript.ts rewrites what is more than a type.
import type { ImportDeclaration } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import {
  afterDecorators,
  children,
  decoratorsOf,
  isFunction,
  isType,
  targets,
  typescript,
  unwrap,
} from "../../../scopes/javascript/syntax.ts";
import type { Edits } from "./edits.ts";
import type { Setting } from "./setting.ts";

const MODIFIERS = /\b(?:public|private|protected|readonly|override|abstract)\b/g;

/** Whether JSX calls this name, though the text does not show it. */
function isFactory({ analysis: { source }, jsx }: Setting, name: string): boolean {
  const isNamed = [jsx.factory, jsx.fragment].some((code) => code.split(".")[0] === name);
  return isNamed && !jsx.isAutomatic && source.language === "tsx" && /<\/|\/>/.test(source.text);
}

/** Whether an import is used as a value. TypeScript drops the others, which may name nothing that exists at run time. */
export function isUsedImport(setting: Setting, local: Node): boolean {
  const { analysis, tsconfig } = setting;
  const variable = analysis.referenceOf(local)?.resolution.variable;
  if (!variable) return false;
  const keepsAll =
    analysis.source.path.endsWith(".jsx") || tsconfig.verbatimModuleSyntax || tsconfig.preserveValueImports;
  return !analysis.isTyped || !!keepsAll || variable.references.length > 1 || isFactory(setting, variable.name);
}

const hasEmptyBraces = ({ analysis }: Setting, { start, source }: ImportDeclaration): boolean =>
  analysis.isTyped && analysis.source.text.slice(start, source.start).includes("{");

export function isErased(setting: Setting, node: Node): boolean {
  const { analysis, tsconfig } = setting;
  if (isType(node)) return true;
  if (node.type === "ExportNamedDeclaration" && node.source && analysis.isTyped && node.specifiers.every(isType))
    return !tsconfig.verbatimModuleSyntax;
  if (node.type === "ImportDeclaration" && (node.specifiers.length > 0 || hasEmptyBraces(setting, node))) {
    const keepsLoading =
      tsconfig.verbatimModuleSyntax || /^(?:preserve|error)$/.test(tsconfig.importsNotUsedAsValues ?? "");
    return !keepsLoading && !node.specifiers.some(({ local }) => isUsedImport(setting, local));
  }
  const { type, id, isExport } = typescript(node);
  if (type === "TSImportEqualsDeclaration") return !isExport && !isUsedImport(setting, id!);
  if (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier")
    return !analysis.referenceOf(node.declaration);
  const isOfExport = node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  return isOfExport && !!node.declaration && isType(node.declaration);
}

export function eraseTypes(setting: Setting, edits: Edits): void {
  const { analysis } = setting;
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
    // What it names is written as a type is, but is a value.
    if (typescript(node).type === "TSImportEqualsDeclaration") return;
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
      if (!isErased(setting, child)) visit(child);
      else {
        // A field that is only declared is decorated all the same.
        decoratorsOf(child).forEach(visit);
        edits.blank({ start: afterDecorators(child), end: child.end }, hasStatements ? ";" : " ");
      }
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
      blankModifiers(afterDecorators(node), node.key.start);
      blankMark(node.computed ? edits.find("]", node.key.end) + 1 : node.key.end);
    } else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      if (typescript(node).abstract) blankModifiers(afterDecorators(node), edits.find("class", afterDecorators(node)));
      const first = (node as { implements?: Node[] }).implements?.[0];
      if (first) blank(text.lastIndexOf("implements", first.start), node.body.start);
    } else if (node.type === "ImportDeclaration") {
      for (const each of node.specifiers)
        if (each.type !== "ImportNamespaceSpecifier" && !isUsedImport(setting, each.local)) blankItem(each);
      const [only] = node.specifiers;
      if (
        node.specifiers.length === 1 &&
        only!.type === "ImportDefaultSpecifier" &&
        !isUsedImport(setting, only!.local)
      )
        blank(only!.start, node.source.start);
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
