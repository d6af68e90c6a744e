// A whole script: its start and end, and what it imports and exports.
import type { Identifier } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, keyName, typescript } from "../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../source/positions.ts";
import type { ExportPlan, Script } from "../plan.ts";
import { directivesEnd, statementsOf } from "./bodies.ts";
import { isErased, isUsedImport } from "./erase.ts";
import { plainModuleHooks } from "./handles.ts";
import { CLOSING, linkage, LINKER, loading, OPENING, sourceOf } from "./lower/commonjs.ts";
import { disposalAround, rewriteTopLevel } from "./lower/using.ts";
import { hoisted, nameSite } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";

function importHooks(rewriter: Rewriter, node: Node): string[] {
  const source = sourceOf(node);
  if (!source) return [];
  const module = String(source.value);
  const loads = rewriter.isLinked ? loading(rewriter, node, module) : undefined;
  if (!rewriter.isRecorded) return loads ?? [];
  const hooks = loads ?? [`${hook(rewriter.site("flow", "import", node, { module }))}.imports()`];
  for (const specifier of node.type === "ImportDeclaration" ? node.specifiers : []) {
    if (!isUsedImport(rewriter, specifier.local)) continue;
    const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
    const subject = specifier.type === "ImportSpecifier" ? keyName(specifier.imported) : whole;
    const site = nameSite(rewriter, specifier.local, "import", { module, subject });
    hooks.push(`${hook(site)}.imported(${rewriter.here},()=>${specifier.local.name})`);
    if (loads && subject !== "*")
      hooks.push(`${hook(site)}.checkExport(${LINKER}.exportsOf(${JSON.stringify(module)}))`);
  }
  return [`${hook(rewriter.site("flow", "statement", node))}.step(${rewriter.here})`, ...hooks];
}

/** What the automatic JSX runtime needs of its package. */
function jsxImports(rewriter: Rewriter): string[] {
  return [...rewriter.jsxImports].map((variable) => {
    const module = JSON.stringify(rewriter.jsx.modules[variable]);
    if (rewriter.format === "module") return `import*as ${variable} from${module}`;
    return `var ${variable}=${rewriter.isLinked ? `${LINKER}.load` : "require"}(${module})`;
  });
}

function exportsOf(rewriter: Rewriter, node: Node): ExportPlan[] {
  const module = sourceOf(node)?.value as string | undefined;
  const plan = (exported: string, name: string): ExportPlan => {
    const definitions = module ? [] : (rewriter.analysis.root.variables.get(name)?.definitions ?? []);
    // A further block of a namespace or an enum adds to the same object.
    const writes = definitions.filter((each) => !/^TS(?:Module|Enum)Declaration$/.test(each.node.type));
    return { exported, name, module, changes: writes.length > 1 };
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

/** A compiler writes a `const enum`'s values into the code, so one may be used above its declaration. */
function isUsedEarly({ analysis }: Rewriter, statement: Node): boolean {
  const node = (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
  const { members, id } = typescript(node);
  if (!members || !(node as { const?: boolean }).const) return false;
  return analysis.referenceOf(id!)!.resolution.variable!.references[0]!.start < node.start;
}

export function rewriteProgram(rewriter: Rewriter): Script["specifiers"] {
  const { analysis, edits, isRecorded, isLinked, tsconfig, format } = rewriter;
  const { program, source } = analysis;
  // The parser starts `@tag export class` after its decorators.
  for (const node of program.body)
    if ("declaration" in node && node.declaration) node.start = Math.min(node.start, node.declaration.start);
  const body = program.body.filter((node) => !isErased(rewriter, node));
  const module = hook(rewriter.moduleSite);
  const start = program.body[0]?.start ?? source.text.length;
  const end = program.body.at(-1)?.end ?? start;
  const isAskedStrict = format === "commonjs" && analysis.isTyped && (tsconfig.alwaysStrict ?? tsconfig.strict);
  const isMadeStrict = isAskedStrict || (isLinked && rewriter.options.staysStrict);
  const newline = program.body.length > 0 ? "" : "\n";
  edits.insert(start, `${newline}${isLinked ? OPENING : ""}${isMadeStrict ? '"use strict";' : ""}`);

  const at = directivesEnd(body) ?? start;
  const [acquiring, disposing] = format === "module" ? ["", ""] : disposalAround(rewriter, body);
  const plain = rewriter.only && plainModuleHooks(rewriter, body);
  const beginning = isRecorded ? [`${module}.start()`, ...hoisted(rewriter)] : plain ? [plain.start] : [];
  edits.insert(at, `;${acquiring}${statementsOf([...(isLinked ? linkage(rewriter, body) : []), ...beginning])}`);
  const addJsxImports = edits.reserve(at);
  edits.insert(at, statementsOf(body.flatMap((node) => importHooks(rewriter, node))));
  const early = body.filter((node) => isUsedEarly(rewriter, node));
  for (const node of early) edits.insert(at, `${edits.cut(node, () => rewriter.statements([node]))};`);
  const rest = body.filter((node) => !early.includes(node));
  if (format === "module") rewriteTopLevel(rewriter, rest);
  else rewriter.statements(rest);
  addJsxImports(statementsOf(jsxImports(rewriter)));
  rewriter.qualifyMerged({ start: 0, end: source.text.length });
  edits.insert(
    end,
    `;${disposing}${isRecorded ? `${module}.finish();` : (plain?.end ?? "")}${isLinked ? CLOSING : ""}`,
  );

  rewriter.unit.exports.push(...body.flatMap((node) => exportsOf(rewriter, node)));
  const moved = (start: number, length: number): Span => ({
    start: rewriter.edits.moved(start),
    end: rewriter.edits.moved(start) + length,
  });
  return [
    ...(isLinked ? [] : body)
      .flatMap((node) => sourceOf(node) ?? [])
      .map(({ start, end, value }) => ({ ...moved(start, end - start), module: String(value) })),
    ...rewriter.dynamicImports.map(({ start }) => ({ ...moved(start, "import".length), module: undefined })),
  ];
}
