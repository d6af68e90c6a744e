// Compares our analysis of a text with what oracle.py says of it.
import { outline, type Outline } from "../../../src/scopes/outline.ts";
import { analysePython, type PythonAnalysis } from "../../../src/scopes/python/analyse.ts";
import type { Node } from "../../../src/scopes/python/syntax/ast.ts";
import { forEachChild } from "../../../src/scopes/python/syntax/walk.ts";
import { sourceFromText } from "../../../src/source/read.ts";

export interface Verdict {
  text: string;
  refused?: "parser" | "symtable";
  message?: string;
  /** The compiler's last stage refuses some code that has a symbol table, such as `return` outside a function. */
  compiles?: boolean;
  scope?: Outline;
  nodes?: string[] | null;
}

/** Names that the compiler adds for its own use. */
const INTERNAL = new Set(["__classdict__", "__conditional_annotations__", "__type_params__"]);
const UNCOMPARED = new Set(["Module", "Generator", "Parameter", "MatchCase", "WithItem", "MatchValue"]);

/** Each way in which we differ from Python 3.`minor`. */
export function disagreements(verdict: Verdict, minor: number): string[] {
  // The text as Python has it: reading a file would also take an indented or fenced one as a paste.
  const source = { ...sourceFromText("", "text.py"), text: verdict.text.replace(/\r\n?/g, "\n") };
  const analysis = analysePython(source, { eagerAnnotations: minor < 14 });
  const refusal = analysis.syntaxError?.message ?? analysis.problems[0]?.message;
  if (verdict.refused) return refusal ? [] : [`only Python refuses it: ${verdict.message}`];
  if (refusal && verdict.compiles) return [`only we refuse it: ${refusal}`];
  return [
    ...difference(facts(outline(analysis)), facts(verdict.scope!)),
    ...(verdict.nodes ? difference(nodes(analysis), verdict.nodes) : []),
  ];
}

/** One line for each scope and for each name in it, with the path to the scope. */
function facts(scope: Outline, parent = ""): string[] {
  // The oracle turns every comprehension into a generator expression, which changes its name.
  const path = `${parent}/${scope.kind} ${scope.kind === "comprehension" ? "" : scope.name}:${scope.line}`;
  const inside = [
    ...Object.entries(scope.names)
      .filter(([name]) => !INTERNAL.has(name))
      .map(([name, binding]) => `${path} ${name} ${binding}`),
    ...scope.children.flatMap((child) => facts(child, path)),
  ];
  // 3.14 makes an annotation scope for each function, even one with no annotations.
  return scope.name === "__annotate__" && scope.kind === "annotation" && inside.length === 0 ? [] : [path, ...inside];
}

function nodes({ module, source, references }: PythonAnalysis): string[] {
  const bytes = new Uint32Array(source.text.length + 1);
  for (let at = 0; at < source.text.length; at++) {
    const code = source.text.charCodeAt(at);
    bytes[at + 1] = bytes[at]! + (code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3);
  }
  const found = references
    .filter(
      ({ start, end, node }) => node.type !== "Name" || source.text.slice(start, end).normalize("NFKC") !== node.id,
    )
    .map(({ name, start }) => `misplaced reference ${name} ${start}`);
  const visit = (node: Node, parent?: Node): void => {
    if (!UNCOMPARED.has(node.type) && !(parent && isImplied(node, parent))) {
      found.push(`${node.type} ${bytes[node.start]} ${bytes[node.end]}${"ctx" in node ? ` ${node.ctx}` : ""}`);
    }
    forEachChild(node, (child) => visit(child, node));
  };
  visit(module);
  return found;
}

/** Whether `ast` holds this as a plain field of its parent, not as a node. */
function isImplied(node: Node, parent: Node): boolean {
  if (parent.type === "MatchValue") return node.type === "Constant" && (node.kind === "bool" || node.kind === "None");
  if (node.type !== "Name" || parent.type === "TypeAlias") return false;
  if (parent.type === "Alias" || parent.type === "Global" || parent.type === "Nonlocal") return true;
  return ("name" in parent && parent.name === node) || ("rest" in parent && parent.rest === node);
}

function difference(ours: string[], theirs: string[]): string[] {
  const counts = new Map<string, number>();
  for (const fact of ours) counts.set(fact, (counts.get(fact) ?? 0) + 1);
  for (const fact of theirs) counts.set(fact, (counts.get(fact) ?? 0) - 1);
  return [...counts]
    .filter(([, count]) => count !== 0)
    .map(([fact, count]) => `only ${count > 0 ? "ours" : "Python's"}: ${fact}`);
}
