// Reads and writes of variables.
import type { AssignmentExpression, Identifier, UpdateExpression } from "acorn";
import type { JavaScriptReference, JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { functionOf, hasDeadZone } from "../../../scopes/javascript/model.ts";
import { boundNames, typescript, unwrap } from "../../../scopes/javascript/syntax.ts";
import type { Role, SitePlan } from "../plan.ts";
import { thisOwner } from "./blocks.ts";
import { capturedReaders } from "./handles.ts";
import { objectOf, propertyIn } from "./lower/merging.ts";
import { hook, type Rewriter } from "./rewriter.ts";

/** Stands for the scope of a name that no code of the file declares. */
const GLOBAL = "null";
const CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);

/** The code for the scope of a name's variable. There is none if only the engine can tell, as under `eval`. */
export function homeOf(rewriter: Rewriter, node: Node): string | undefined {
  const reference = rewriter.analysis.referenceOf(node);
  if (!reference || reference.resolution.dynamic || rewriter.merged.has(node)) return undefined;
  const { variable } = reference.resolution;
  if (!variable || variable.keyword === "undeclared" || variable.keyword === "ambient")
    return CONSTANTS.has(reference.name) ? undefined : GLOBAL;
  return rewriter.isOpen(variable.scope) && !propertyIn(variable.scope, reference.name)
    ? rewriter.nameOf(variable.scope)
    : undefined;
}

/** Whether the engine may refuse the name, in which case a hook must say beforehand what is being sought. */
function mayFail({ resolution: { variable }, scope, start }: JavaScriptReference): boolean {
  if (!variable?.declaration || /^(undeclared|ambient|import)$/.test(variable.keyword)) return true;
  if (!hasDeadZone(variable)) return variable.keyword === "parameter" && start < parametersEnd(variable.scope);
  const { node } = variable.declaration;
  const isPast = start >= (node.type.startsWith("For") ? variable.declaration.reference.end : node.end);
  return !isPast || functionOf(scope) !== functionOf(variable.scope) || variable.scope.node.type === "SwitchStatement";
}

const parametersEnd = ({ node }: JavaScriptScope): number => ("params" in node ? (node.params.at(-1)?.end ?? 0) : 0);

export function nameSite(rewriter: Rewriter, node: Identifier, role: Role, details: Partial<SitePlan> = {}): number {
  return rewriter.site("name", role, rewriter.analysis.referenceOf(node) ?? node, { name: node.name, ...details });
}

/** Code that tests `typeof window` wants to know where it runs, and is not to be handed a stand-in. */
function isTested(rewriter: Rewriter, name: string): boolean {
  return /^[a-z]+$/.test(name) && new RegExp(`typeof[\\s(]+${name}\\b`).test(rewriter.analysis.source.text);
}

function seek(rewriter: Rewriter, node: Identifier, site: number, home: string): string {
  if (!mayFail(rewriter.analysis.referenceOf(node)!)) return home;
  return `${hook(site)}.${home === GLOBAL && !isTested(rewriter, node.name) ? "need" : "seek"}(${home})`;
}

export function rewriteRead(rewriter: Rewriter, node: Identifier, isCallee = false): void {
  const home = homeOf(rewriter, node);
  if (!home) return;
  const site = nameSite(rewriter, node, "name", { isCallee, use: rewriter.uses.get(node) });
  rewriter.through(node, site, `read(${seek(rewriter, node, site, home)},`, () => {});
}

/** A hook that reports a read apart from the read itself. There is none for a global, which may be a getter. */
export function readAhead(rewriter: Rewriter, node: Identifier): string | undefined {
  const home = homeOf(rewriter, node);
  if (!home || home === GLOBAL) return undefined;
  const site = nameSite(rewriter, node, "name", { use: rewriter.uses.get(node) });
  return `${hook(site)}.read(${seek(rewriter, node, site, home)},${node.name})`;
}

export function rewriteThis(rewriter: Rewriter, node: Node): void {
  const owner = thisOwner(rewriter.scope);
  const site = rewriter.site("name", "this", node, { name: "this" });
  // An ES module has no `this`, and CommonJS would give it one.
  const rewrite = (): void => (rewriter.isLinked ? rewriter.insert(node.start, "void ") : undefined);
  if (!owner.parent) rewriter.through(node, site, "topThis(", rewrite);
  else rewriter.through(node, site, `read(${rewriter.nameOf(owner)},`, () => {});
}

/** `typeof` is the one way to read a name that may not exist. Returns whether this is such a case. */
export function rewriteTypeof(rewriter: Rewriter, node: Node, argument: Identifier): boolean {
  if (homeOf(rewriter, argument) !== GLOBAL) return false;
  rewriter.through(node, nameSite(rewriter, argument, "typeof"), "tested(", () => {});
  return true;
}

/** The hook that reports a namespace's member, if that is what a name which has been set means. */
function boundMember(rewriter: Rewriter, node: Identifier, role: Role): string[] {
  const namespace = rewriter.merged.get(node);
  if (!namespace) return [];
  const details = { name: node.name, subject: (typescript(namespace).id as Identifier).name };
  return [`${hook(rewriter.site("member", role, node, details))}.member(${objectOf(namespace)})`];
}

/** The hook that reports a variable's value once it has been set. */
export function bound(rewriter: Rewriter, node: Identifier, role: Role, details: Partial<SitePlan> = {}): string[] {
  const home = homeOf(rewriter, node);
  if (!home) return boundMember(rewriter, node, role);
  const site = hook(nameSite(rewriter, node, role, details));
  // Reading a global again could run a getter.
  return [home === GLOBAL ? `${site}.bindGlobal()` : `${site}.bind(${home},${node.name})`];
}

function isConstant(rewriter: Rewriter, node: Identifier): boolean {
  const home = homeOf(rewriter, node);
  // The scripts of a page share their top level.
  if (home === GLOBAL)
    return rewriter.unit.blocks[0]!.variables.some(({ name, role }) => name === node.name && role === "const");
  const reference = home ? rewriter.analysis.referenceOf(node) : undefined;
  const variable = reference?.resolution.variable;
  if (variable?.keyword === "own-name") return reference!.scope.strict;
  return variable?.keyword === "const" || variable?.keyword === "import";
}

/** The site that stands for the engine's refusal, if assigning to `target` would change a constant. */
function refusalOf(rewriter: Rewriter, target: Node): number | undefined {
  const constant = boundNames(target).find((name) => isConstant(rewriter, name));
  return constant && rewriter.site("flow", "constant", constant, { name: constant.name });
}

/** Rewrites the value of an assignment to `target`. Engines word a refusal differently, so a hook tells of it. */
export function rewriteAssigned(rewriter: Rewriter, target: Node, value: Node, rewrite: () => void): void {
  const refusal = refusalOf(rewriter, target);
  if (refusal === undefined) rewrite();
  else rewriter.through(value, refusal, "refused(", rewrite);
}

export function rewriteWrite(
  rewriter: Rewriter,
  node: AssignmentExpression | UpdateExpression,
  target: Identifier,
  rewriteValue: () => void,
): void {
  const home = homeOf(rewriter, target);
  const { operator } = node;
  const value = node.type === "AssignmentExpression" ? node.right : undefined;
  const role = operator === "=" ? "assignment" : /^(&&|\|\||\?\?)=$/.test(operator) ? "logical" : "augmented";
  if (rewriter.merged.has(target)) return rewriter.between(node, [], rewriteValue, () => bound(rewriter, target, role));
  if (!home) return rewriteValue();
  const appends = operator === "+=" || (operator === "=" && startsWith(value!, target.name));
  const before: string[] = [];
  if (operator !== "=") {
    const site = nameSite(rewriter, target, "name");
    const sought = seek(rewriter, target, site, home);
    before.push(home === GLOBAL ? `${hook(site)}.tested(${sought})` : `${hook(site)}.read(${sought},${target.name})`);
  }
  const refusal = value ? undefined : refusalOf(rewriter, target);
  if (refusal !== undefined) before.push(`${hook(refusal)}.refused()`);
  const rewrite = (): void => value && rewriteAssigned(rewriter, target, value, rewriteValue);
  rewriter.between(node, before, rewrite, () =>
    bound(rewriter, target, role, { subject: value && rewriter.text(value), appends }),
  );
}

function startsWith(wrapped: Node, name: string): boolean {
  const node = unwrap(wrapped);
  if (node.type !== "BinaryExpression" || node.operator !== "+") return false;
  return (node.left.type === "Identifier" && node.left.name === name) || startsWith(node.left, name);
}

/** Whether code that is not rewritten can set the scope's variables: `eval`, `with`, or a sloppy `arguments`. */
function isLeaky(scope: JavaScriptScope): boolean {
  const hasWith = (each: JavaScriptScope): boolean => each.node.type === "WithStatement" || each.children.some(hasWith);
  return scope.evaluates || (!scope.strict && (scope.variables.has("arguments") || hasWith(scope)));
}

/** The hooks for the variables that the running scope has from its start. */
export function hoisted(rewriter: Rewriter): string[] {
  const { scope, here } = rewriter;
  const starts = [...scope.variables.values()].flatMap(({ name, keyword, declaration, definitions }) => {
    if (/^(undeclared|ambient|import)$/.test(keyword) || propertyIn(scope, name)) return [];
    const declared = definitions.findLast(({ kind, reference }) => kind === "function" && reference.scope === scope);
    const span = (declared ?? declaration)?.reference ?? { start: scope.start, end: scope.start };
    const site = (role: Role): string => hook(rewriter.site("name", role, span, { name }));
    const hooks = isLeaky(scope) ? [`${site("unseen")}.watch(${here},()=>${name})`] : [];
    if (declared && keyword !== "own-name") {
      const block = rewriter.blocks.numberOf(rewriter.analysis.scopeOf(declared.node)!);
      const made = hook(rewriter.site("scope", "function", declared.node, { block }));
      hooks.push(`${site("function")}.bind(${here},${made}.made(${here},${name}))`);
    } else if (keyword === "var" || keyword === "arguments" || keyword === "own-name")
      hooks.push(`${site(keyword === "var" ? "hoisted" : keyword)}.bind(${here},${name})`);
    return hooks;
  });
  return rewriter.only ? [...starts, ...capturedReaders(rewriter)] : starts;
}
