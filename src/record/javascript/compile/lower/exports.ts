// Parts a declaration from its `export`.
import type { Identifier } from "acorn";
import type { Node } from "../../../../scopes/javascript/model.ts";
import { boundNames, decoratorsOf, typescript } from "../../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../../plan.ts";
import type { Rewriter } from "../rewriter.ts";

/** The variable for a default export that has no name. */
export const DEFAULT_EXPORT = `${HOOKS}default`;

export function declaredNames(declaration: Node): string[] {
  if (declaration.type === "VariableDeclaration")
    return declaration.declarations.flatMap(({ id }) => boundNames(id)).map(({ name }) => name);
  const isNamed = declaration.type.endsWith("Declaration") && typescript(declaration).id;
  return [isNamed ? (typescript(declaration).id as Identifier).name : DEFAULT_EXPORT];
}

/** Blanks `export` or `export default`, which may follow a class's decorators. Returns where they ended. */
export function blankExport({ edits }: Rewriter, statement: Node & { declaration?: Node | null }): number {
  const decorators = statement.declaration?.start === statement.start ? decoratorsOf(statement.declaration) : [];
  const start = edits.skip(decorators.at(-1)?.end ?? statement.start);
  let end = start + "export".length;
  if (statement.type === "ExportDefaultDeclaration") end = edits.skip(end) + "default".length;
  edits.blank({ start, end });
  return end;
}

/** Returns the statement that exports the declaration's names instead. CommonJS has no need of one. */
export function unexport(rewriter: Rewriter, statement: Node & { declaration?: Node | null }): string {
  blankExport(rewriter, statement);
  if (rewriter.isLinked || rewriter.namespaces.length > 0) return "";
  const alias = statement.type === "ExportDefaultDeclaration" ? " as default" : "";
  return `;export{${declaredNames(statement.declaration!).join()}${alias}};`;
}
