// A whole script: its start and end, and what it imports and exports.
import type { Identifier, Literal } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, keyName, typescript } from "../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../source/positions.ts";
import type { ExportPlan, Script } from "../plan.ts";
import { isErased, isUsedImport } from "./erase.ts";
import { hoisted, nameSite } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { directivesEnd, rewriteStatements, statementsOf } from "./statements.ts";

function sourceOf(node: Node): Literal | undefined {
  return /^(Import|Export\w+)Declaration$/.test(node.type) && "source" in node
    ? ((node.source as Literal) ?? undefined)
    : undefined;
}

function importHooks(w: Rewriter, node: Node): string[] {
  const source = sourceOf(node);
  if (!source) return [];
  const module = String(source.value);
  const hooks = [`${hook(w.site("flow", "import", node, { module }))}.imports()`];
  for (const specifier of node.type === "ImportDeclaration" ? node.specifiers : []) {
    if (!isUsedImport(w.analysis, specifier)) continue;
    const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
    const subject = specifier.type === "ImportSpecifier" ? keyName(specifier.imported) : whole;
    const site = nameSite(w, specifier.local, "import", { module, subject });
    hooks.push(`${hook(site)}.imported(${w.here},()=>${specifier.local.name})`);
  }
  return [`${hook(w.site("flow", "statement", node))}.step(${w.here})`, ...hooks];
}

function exportsOf(w: Rewriter, node: Node): ExportPlan[] {
  const module = sourceOf(node)?.value as string | undefined;
  const plan = (exported: string, name: string): ExportPlan => {
    const definitions = module ? [] : (w.analysis.root.variables.get(name)?.definitions ?? []);
    return { exported, name, module, changes: definitions.length > 1 };
  };
  if (node.type === "ExportAllDeclaration") return node.exported ? [] : [plan("*", "*")];
  if (node.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers } = node;
  if (!declaration) return specifiers.map(({ exported, local }) => plan(keyName(exported)!, keyName(local)!));
  const names =
    declaration.type === "VariableDeclaration"
      ? declaration.declarations.flatMap(({ id }) => boundNames(id))
      : [typescript(declaration).id as Identifier];
  return names.map(({ name }) => plan(name, name));
}

export function rewriteProgram(w: Rewriter): Script["specifiers"] {
  const { program, source } = w.analysis;
  const body = program.body.filter((node) => !isErased(w.analysis, node));
  const module = hook(w.moduleSite);
  const hooks = [`${module}.start()`, ...hoisted(w), ...body.flatMap((node) => importHooks(w, node))];
  const [first, last] = [program.body[0], program.body.at(-1)];
  const newline = first ? "" : "\n";
  w.insert(directivesEnd(body) ?? first?.start ?? source.text.length, `${newline};${statementsOf(hooks)}`);
  rewriteStatements(w, body);
  w.insert(last?.end ?? source.text.length, `;${module}.finish();`);
  w.unit.exports.push(...body.flatMap((node) => exportsOf(w, node)));
  const moved = (start: number, length: number): Span => ({
    start: w.edits.moved(start),
    end: w.edits.moved(start) + length,
  });
  return [
    ...body
      .flatMap((node) => sourceOf(node) ?? [])
      .map(({ start, end, value }) => ({ ...moved(start, end - start), module: String(value) })),
    ...w.dynamicImports.map(({ start }) => ({ ...moved(start, "import".length), module: undefined })),
  ];
}
