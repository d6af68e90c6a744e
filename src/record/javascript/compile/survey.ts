import type { Node } from "../../../scopes/javascript/model.ts";
import { children, isFunction } from "../../../scopes/javascript/syntax.ts";
import { isErased } from "./erase.ts";
import { exportedBy, sourceOf } from "./lower/commonjs.ts";
import type { Survey } from "./options.ts";
import type { Setting } from "./setting.ts";

function waits(node: Node): boolean {
  if (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await)) return true;
  if (node.type === "VariableDeclaration" && node.kind === "await using") return true;
  return !isFunction(node) && children(node).some(waits);
}

export function surveyOf(setting: Setting): Survey {
  const { program, isModule, source } = setting.analysis;
  const body = program.body.filter((node) => !isErased(setting, node));
  const modulesOf = (nodes: Node[]): string[] =>
    nodes.flatMap((node) => sourceOf(node) ?? []).map(({ value }) => String(value));
  return {
    isModule,
    needsModule: source.text.includes("import.meta.resolve(") || (source.text.includes("await") && waits(program)),
    requests: modulesOf(body),
    exports: body.flatMap((node) => exportedBy(setting, node)).map(([name]) => name),
    stars: modulesOf(body.filter((node) => node.type === "ExportAllDeclaration" && !node.exported)),
  };
}
