// An ES module, made to run as CommonJS. Its code returns a function, which the host gives a `Linker`:
//
//     import { a } from "./a"; export const b = a;
//     return l=>{with(l.names)return $sw·=>{ l.define([["b",()=>b]]); l.declare([["a",["./a","a"]]]); l.load("./a"); const b = a; }}
import type { Literal } from "acorn";
import type { Node } from "../../../../scopes/javascript/model.ts";
import { isType, keyName, typescript } from "../../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../../plan.ts";
import { hook, type Rewriter } from "../rewriter.ts";
import { needsDecoration } from "./classes.ts";
import { blankExport, declaredNames, DEFAULT_EXPORT } from "./exports.ts";
import { literal } from "./jsx.ts";

export const LINKER = `${HOOKS}linker`;
/** The hooks are a parameter, since a name from outside the `with` is slow to find. */
export const OPENING = `return ${LINKER}=>{with(${LINKER}.names)return ${HOOKS}=>{`;
export const CLOSING = "}}";

export function sourceOf(node: Node): Literal | undefined {
  return /^(Import|Export\w+)Declaration$/.test(node.type) && "source" in node
    ? ((node.source as Literal) ?? undefined)
    : undefined;
}

const foreign = (node: Node, name: string): string => `[${literal(String(sourceOf(node)!.value))},${literal(name)}]`;

/** Each name that a statement exports, with the code for where its value comes from. */
export function exportedBy(rewriter: Pick<Rewriter, "analysis">, node: Node): [name: string, source: string][] {
  const variable = (name: string): [string, string] => [name, `()=>${name}`];
  if (node.type === "ExportAllDeclaration") return node.exported ? [[keyName(node.exported)!, foreign(node, "*")]] : [];
  if (node.type === "ExportDefaultDeclaration") return [["default", `()=>${declaredNames(node.declaration)[0]}`]];
  if (typescript(node).isExport) return declaredNames(node).map(variable);
  if (node.type !== "ExportNamedDeclaration") return [];
  if (node.declaration) return declaredNames(node.declaration).map(variable);
  return node.specifiers
    .filter((each) => !isType(each) && (node.source || rewriter.analysis.referenceOf(each.local)))
    .map(({ exported, local }) => [
      keyName(exported)!,
      node.source ? foreign(node, keyName(local)!) : `()=>${keyName(local)}`,
    ]);
}

function importedBy(node: Node): [name: string, source: string][] {
  return (node.type === "ImportDeclaration" ? node.specifiers : []).flatMap((each) => {
    const whole = each.type === "ImportDefaultSpecifier" ? "default" : "*";
    const name = each.type === "ImportSpecifier" ? keyName(each.imported)! : whole;
    return isType(each) ? [] : [[each.local.name, foreign(node, name)]];
  });
}

/** What must run before anything is loaded. */
export function linkage(rewriter: Rewriter, body: Node[]): string[] {
  const list = (pairs: [string, string][]): string => pairs.map(([name, code]) => `[${literal(name)},${code}]`).join();
  const exports = new Map(body.flatMap((node) => exportedBy(rewriter, node)));
  const hasExports = exports.size > 0 || rewriter.analysis.program.body.some(({ type }) => type.startsWith("Export"));
  // In the order that a module's namespace has.
  const sorted = [...exports].sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    ...(hasExports ? [`${LINKER}.define([${list(sorted)}])`] : []),
    `${LINKER}.declare([${list(body.flatMap(importedBy))}])`,
  ];
}

/** The code that loads a statement's module. As a call that the probe sees, it is told as a `require` is. */
export function loading(rewriter: Rewriter, node: Node, module: string): string[] {
  // All loading is done ahead of the first statement, so the comment tells a stack where the import was written.
  const { line, column } = rewriter.analysis.lines.position(node.start);
  const load = `${LINKER}.load/*${line}:${column}*/(${literal(module)})`;
  const site = rewriter.isRecorded && hook(rewriter.site("call", "import", node, { sources: [] }));
  const isStar = node.type === "ExportAllDeclaration" && !node.exported;
  return [
    site ? `${site}.done(${site}.begin(${rewriter.here}),${load})` : load,
    ...(isStar ? [`${LINKER}.exportAll(${literal(module)})`] : []),
  ];
}

/** Takes the `import` or `export` out of a statement of the top level, around whatever else rewrites it. */
export function withoutLinks(rewriter: Rewriter, node: Node, rewrite: () => void): void {
  const isExport = node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  const declaration = isExport ? node.declaration : undefined;
  if (!declaration) {
    if (isExport || sourceOf(node)) rewriter.edits.blank(node, ";");
    return rewrite();
  }
  const end = blankExport(rewriter, node);
  const hasVariable = declaredNames(declaration)[0] !== DEFAULT_EXPORT;
  if (hasVariable || (declaration.type === "ClassDeclaration" && needsDecoration(rewriter, declaration)))
    return rewrite();
  // A function or class takes its name from a property's key as it does from `export default`.
  rewriter.insert(end, `;var ${DEFAULT_EXPORT}={default:`);
  rewrite();
  const isEnded = rewriter.analysis.source.text[node.end - 1] === ";";
  rewriter.insert(isEnded ? node.end - 1 : node.end, "}.default;");
}

export function lowerImportMeta(rewriter: Rewriter, node: Node): void {
  if (!rewriter.isLinked || node.type !== "MetaProperty" || node.meta.name !== "import") return;
  rewriter.edits.blank(node);
  rewriter.insert(node.start, ` ${LINKER}.meta`);
}
