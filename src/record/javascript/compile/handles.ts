// For `--only`: how code without hooks lets the probe at its variables, at no cost until a recorded call wants them.
import type { ImportDeclaration } from "acorn";
import type { JavaScriptScope, JavaScriptVariable, Node } from "../../../scopes/javascript/model.ts";
import { functionOf } from "../../../scopes/javascript/model.ts";
import { keyName } from "../../../scopes/javascript/syntax.ts";
import { isUsedImport } from "./erase.ts";
import { hook, type Rewriter } from "./rewriter.ts";

export function isCaptured({ blocks }: Rewriter, scope: JavaScriptScope): boolean {
  return blocks.planOf(scope).variables.some(({ captured }) => captured);
}

/** The code for a list of names, and for a list of functions that read them. */
export const readersOf = (names: string[]): string =>
  `${JSON.stringify(names)},[${names.map((name) => `()=>${name}`).join()}]`;

/**
 * A handle is an empty variable in each run of a scope. The first recorded closure of that run puts the probe's scope
 * there, and so the others share it.
 */
export function withHandles(
  rewriter: Rewriter,
  scope: JavaScriptScope | undefined,
  at: number,
  lower: () => void,
): void {
  if (!rewriter.only || !scope || !isCaptured(rewriter, scope) || rewriter.handles.has(scope)) return lower();
  rewriter.insert(at, `;let ${rewriter.nameOf(scope)};`);
  rewriter.handles.add(scope);
  lower();
  rewriter.handles.delete(scope);
}

/** In a scope with hooks: its closures may be called outside, and change its variables there. */
export function capturedReaders(rewriter: Rewriter): string[] {
  const { variables } = rewriter.blocks.planOf(rewriter.scope);
  const names = variables.filter(({ captured, name }) => captured && name !== "this").map(({ name }) => name);
  return names.length > 0 ? [`${hook(rewriter.moduleSite)}.uses(${rewriter.here},${readersOf(names)})`] : [];
}

/** A function that reads a variable takes it out of its register, which would slow a loop at the top level. */
function isCounter({ scope, references, definitions }: JavaScriptVariable): boolean {
  const isUpdate = (node: Node): boolean =>
    node.type === "UpdateExpression" ||
    (node.type === "AssignmentExpression" && /^[-+*/%^|&<>]+=$/.test(node.operator));
  return references.every((each) => functionOf(each.scope) === scope) && definitions.some(({ node }) => isUpdate(node));
}

/** The hooks at the start and at the end of a module whose own statements have none. */
export function plainModuleHooks(rewriter: Rewriter, body: Node[]): { start: string; end: string } {
  const importSite = (specifier: ImportDeclaration["specifiers"][0], { source }: ImportDeclaration): number => {
    const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
    const subject = specifier.type === "ImportSpecifier" ? keyName(specifier.imported) : whole;
    const { local } = specifier;
    return rewriter.site("name", "import", local, { name: local.name, module: String(source.value), subject });
  };
  const own = [...rewriter.analysis.root.variables.values()].filter(
    ({ keyword }) => !/^(?:undeclared|ambient|import|arguments)$/.test(keyword),
  );
  const imports = body.flatMap((node) =>
    node.type === "ImportDeclaration"
      ? node.specifiers
          .filter(({ local }) => isUsedImport(rewriter, local))
          .map((specifier) => importSite(specifier, node))
      : [],
  );
  const names = [
    ...imports.map((site) => rewriter.planOf(site).name!),
    ...own.filter((each) => !isCounter(each)).map(({ name }) => name),
  ];
  const counters = own.filter(isCounter).map(({ name }) => name);
  const site = hook(rewriter.moduleSite);
  return {
    start: `${site}.startPlain(${readersOf(names)},[${imports.join()}])`,
    end: `${site}.finishPlain(${JSON.stringify(counters)},[${counters.join()}]);`,
  };
}
