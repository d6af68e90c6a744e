import type { Function as FunctionNode, Identifier } from "acorn";
import type { JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { boundNames, isFunction, typescript, unwrap } from "../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../plan.ts";
import { directivesEnd, enterBlock, statementsOf } from "./bodies.ts";
import { disposalAround } from "./lower/using.ts";
import { hoisted, nameSite } from "./names.ts";
import { rewritePattern } from "./patterns.ts";
import { hook, type Rewriter } from "./rewriter.ts";

const ERROR = `${HOOKS}e`;

export function isAnonymous(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  return (isFunction(node) || node.type === "ClassExpression") && !node.id;
}

/** Ends the text of a function or class, so that the probe can tell which one it is. */
export const marker = (rewriter: Rewriter, scope: JavaScriptScope): string =>
  `/*${HOOKS}${rewriter.moduleSite}:${rewriter.blocks.numberOf(scope)}*/`;

/** The code that starts and ends a run of the scope that is open. `start` is the hook that makes the scope. */
export function frame(rewriter: Rewriter, site: number, start: string): [opening: string, closing: string] {
  const { here } = rewriter;
  const failure = `catch(${ERROR}){throw${hook(site)}.fail(${here},${ERROR})}`;
  return [`const ${here}=${start};try{`, `}${failure}finally{${hook(site)}.leave(${here})}`];
}

function parameterSites(rewriter: Rewriter, params: Node[]): { name: Identifier; site: number }[] {
  return params
    .map(unwrap)
    .filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this")
    .flatMap((parameter, index) => {
      const target = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
      const position = target.type === "Identifier" ? index : undefined;
      const subject =
        target.type === "RestElement" ? "..." : position === undefined ? rewriter.text(target) : undefined;
      return boundNames(parameter).map((name) => ({
        name,
        site: nameSite(rewriter, name, "parameter", { position, subject }),
      }));
    });
}

/**
 * The body goes inside `try`, where a function declaration belongs to that block. One that shares its variable with
 * another declaration therefore gets a name of its own, and is assigned to the variable.
 */
function separateDeclarations(rewriter: Rewriter, body: Node[]): string {
  const assignments = body.flatMap((node) => {
    if (node.type !== "FunctionDeclaration" || !node.id || !node.body) return [];
    const { name, end, start } = node.id;
    const { definitions, keyword } = rewriter.scope.variables.get(name)!;
    const others = definitions.filter(
      (each) => each.node !== node && !/(Assignment|Update)Expression/.test(each.node.type),
    );
    if (others.length === 0 && keyword === "function" && !rewriter.scope.evaluates) return [];
    rewriter.insert(end, `${HOOKS}${start}`);
    return [`var ${name}=${hook(rewriter.moduleSite)}.rename(${name}${HOOKS}${start},"${name}");`];
  });
  return assignments.join("");
}

/** Rewrites the statements of a function, whose scope is open. */
export function rewriteBody(
  rewriter: Rewriter,
  node: Node,
  body: Node[],
  at: number,
  site: number,
  start: string,
): void {
  const [opening, closing] = frame(rewriter, site, start);
  const { scope, here } = rewriter;
  const inner = node === scope.node ? undefined : rewriter.analysis.scopeOf(node);
  const separate = (): string => separateDeclarations(rewriter, body);
  const [acquiring, disposing] = disposalAround(rewriter, body);
  rewriter.insert(at, `;${opening}${acquiring}${inner ? "" : separate()}${statementsOf(hoisted(rewriter))}`);
  if (inner) rewriter.insert(at, `const ${rewriter.nameOf(inner)}=${enterBlock(rewriter, inner)};`);
  rewriter.inside(inner, () => {
    if (inner) rewriter.insert(at, separate() + statementsOf(hoisted(rewriter)));
    rewriter.statements(body, parameterProperties(rewriter, scope.node, body, at));
  });
  const end = rewriter.site("flow", rewriter.exitRole("end"), { start: node.end - 1, end: node.end });
  rewriter.insert(node.end - 1, `;${hook(end)}.result(${here})${disposing}${closing}${marker(rewriter, scope)}`);
}

/** TypeScript's `constructor(private x)` assigns `this.x` first of all, or straight after `super()`. */
export function parameterProperties(
  rewriter: Rewriter,
  node: Node,
  body: Node[],
  at: number,
): (statement: Node) => void {
  const names = ("params" in node ? node.params : []).filter((each) => typescript(each).parameter).flatMap(boundNames);
  const code = names.map((id) => {
    if (!rewriter.isRecorded) return `;this.${id.name}=${id.name};`;
    const site = hook(rewriter.site("member", "assignment", id, { name: id.name, subject: "this" }));
    return `;${site}.target(this).${id.name}=${id.name};${site}.stored();`;
  });
  if (rewriter.deferring.has(node)) code.push(`${HOOKS}.now(this);`);
  const first = body.find(
    (each) =>
      each.type === "ExpressionStatement" &&
      each.expression.type === "CallExpression" &&
      each.expression.callee.type === "Super",
  );
  if (!first) rewriter.insert(at, code.join(""));
  return (statement) => (statement === first ? rewriter.insert(statement.end, code.join("")) : undefined);
}

/** In the constructor of a derived class, `this` does not exist until `super()` returns. */
export function rewriteFunction(rewriter: Rewriter, node: Node & FunctionNode, isDerived = false): void {
  if (rewriter.only) rewriter.twins(node, isDerived);
  else rewriteWithHooks(rewriter, node, isDerived);
}

/** For a function that has a plain body too: the code that must run first, and what stands for `new.target`. */
interface Twin {
  prelude: string;
  newTarget: string | undefined;
}

export function rewriteWithHooks(rewriter: Rewriter, node: Node & FunctionNode, isDerived: boolean, twin?: Twin): void {
  const scope = rewriter.analysis.scopeOf(node)!;
  const parent = rewriter.here;
  const { params, body } = node;
  rewriter.inside(scope, () => {
    const parameters = parameterSites(rewriter, params);
    const head = { start: node.start, end: body.start };
    const hasThis = rewriter.blocks.usesThis(scope) && !isDerived;
    const next = hasThis ? rewriter.site("name", "parameter", head, { name: "this" }) : undefined;
    const site = rewriter.site("scope", "function", head, { sites: parameters.map((each) => each.site), next });
    const context = `${parent},${hasThis ? "this" : 0},${node.type === "ArrowFunctionExpression" ? 0 : (twin?.newTarget ?? "new.target")}`;
    const values = (end: number): string =>
      parameters.flatMap(({ name }) => (name.start < end ? [name.name] : [])).join();

    // A generator takes its arguments long before its body starts, so its default values are left unrecorded.
    for (const parameter of twin ? [] : params) {
      rewritePattern(rewriter, parameter, undefined, {}, (expression, name) => {
        if (node.generator) return rewriter.unrecorded(expression, name);
        const early = `${hook(site)}.early(${context},[${values(parameter.start)}],${JSON.stringify(name ?? "")})`;
        rewriter.around(
          expression,
          `((${rewriter.here})=>(`,
          () => rewriter.expression(expression, name),
          `))(${early})`,
        );
      });
    }
    const start = `${hook(site)}.call(${context},[${values(body.start)}])`;
    if (body.type === "BlockStatement") {
      const at = directivesEnd(body.body) ?? body.start + 1;
      if (twin) rewriter.insert(at, `;${twin.prelude}`);
      return rewriteBody(rewriter, body, body.body, at, site, start);
    }

    const [opening, closing] = frame(rewriter, site, start);
    const result = hook(rewriter.site("flow", rewriter.exitRole("return"), body, { subject: rewriter.text(body) }));
    const step = hook(rewriter.site("flow", "statement", body));
    const arrow = rewriter.edits.find("=>", params.at(-1)?.end ?? node.start) + "=>".length;
    rewriter.insert(
      arrow,
      `{${twin?.prelude ?? ""}${opening}${statementsOf(hoisted(rewriter))}${step}.step(${rewriter.here});return${result}.result(${rewriter.here},(`,
    );
    rewriter.expression(body);
    rewriter.insert(node.end, `))${closing}${marker(rewriter, scope)}}`);
  });
}
