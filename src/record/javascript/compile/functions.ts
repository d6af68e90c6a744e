import type { Function as FunctionNode, Identifier } from "acorn";
import type { JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { boundNames, typescript, unwrap } from "../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../plan.ts";
import { rewriteExpression, rewritePattern } from "./expressions.ts";
import { hoisted, nameSite } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { directivesEnd, enterBlock, rewriteStatements, statementsOf } from "./statements.ts";

const ERROR = `${HOOKS}e`;

/** Ends the text of a function or class, so that the probe can tell which one it is. */
export const marker = (w: Rewriter, scope: JavaScriptScope): string =>
  `/*${HOOKS}${w.moduleSite}:${w.blocks.numberOf(scope)}*/`;

/** The code that starts and ends a run of the scope that is open. `start` is the hook that makes the scope. */
export function frame(w: Rewriter, site: number, start: string): [opening: string, closing: string] {
  const { here } = w;
  const failure = `catch(${ERROR}){throw${hook(site)}.fail(${here},${ERROR})}`;
  return [`const ${here}=${start};try{`, `}${failure}finally{${hook(site)}.leave(${here})}`];
}

function parameterSites(w: Rewriter, params: Node[]): { name: Identifier; site: number }[] {
  return params
    .map(unwrap)
    .filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this")
    .flatMap((parameter, index) => {
      const target = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
      const position = target.type === "Identifier" ? index : undefined;
      const subject = target.type === "RestElement" ? "..." : position === undefined ? w.text(target) : undefined;
      return boundNames(parameter).map((name) => ({
        name,
        site: nameSite(w, name, "parameter", { position, subject }),
      }));
    });
}

/**
 * The body goes inside `try`, where a function declaration belongs to that block. One that shares its variable with
 * another declaration therefore gets a name of its own, and is assigned to the variable.
 */
function separateDeclarations(w: Rewriter, body: Node[]): string {
  const assignments = body.flatMap((node) => {
    if (node.type !== "FunctionDeclaration" || !node.id || !node.body) return [];
    const { name, end, start } = node.id;
    const { definitions, keyword } = w.scope.variables.get(name)!;
    const others = definitions.filter(
      (each) => each.node !== node && !/(Assignment|Update)Expression/.test(each.node.type),
    );
    if (others.length === 0 && keyword === "function" && !w.scope.evaluates) return [];
    w.insert(end, `${HOOKS}${start}`);
    return [`var ${name}=${hook(w.moduleSite)}.rename(${name}${HOOKS}${start},"${name}");`];
  });
  return assignments.join("");
}

/** Rewrites the statements of a function, whose scope is open. */
export function rewriteBody(w: Rewriter, node: Node, body: Node[], at: number, site: number, start: string): void {
  const [opening, closing] = frame(w, site, start);
  const { scope, here } = w;
  const inner = node === scope.node ? undefined : w.analysis.scopeOf(node);
  const separate = (): string => separateDeclarations(w, body);
  w.insert(at, `;${opening}${inner ? "" : separate()}${statementsOf(hoisted(w))}`);
  if (inner) w.insert(at, `const ${w.nameOf(inner)}=${enterBlock(w, inner)};`);
  w.inside(inner, () => {
    if (inner) w.insert(at, separate() + statementsOf(hoisted(w)));
    rewriteStatements(w, body, parameterProperties(w, scope.node, body, at));
  });
  const end = w.site("flow", w.exitRole("end"), { start: node.end - 1, end: node.end });
  w.insert(node.end - 1, `;${hook(end)}.result(${here})${closing}${marker(w, scope)}`);
}

/** TypeScript's `constructor(private x)` assigns `this.x` first of all, or straight after `super()`. */
function parameterProperties(w: Rewriter, node: Node, body: Node[], at: number): (statement: Node) => void {
  const names = ("params" in node ? node.params : []).filter((each) => typescript(each).parameter).flatMap(boundNames);
  const code = names.map((id) => {
    const site = hook(w.site("member", "assignment", id, { name: id.name, subject: "this" }));
    return `;${site}.target(this).${id.name}=${id.name};${site}.stored();`;
  });
  const first = body.find(
    (each) =>
      each.type === "ExpressionStatement" &&
      each.expression.type === "CallExpression" &&
      each.expression.callee.type === "Super",
  );
  if (!first) w.insert(at, code.join(""));
  return (statement) => (statement === first ? w.insert(statement.end, code.join("")) : undefined);
}

/** In the constructor of a derived class, `this` does not exist until `super()` returns. */
export function rewriteFunction(w: Rewriter, node: Node & FunctionNode, isDerived = false): void {
  const scope = w.analysis.scopeOf(node)!;
  const parent = w.here;
  const { params, body } = node;
  w.inside(scope, () => {
    const parameters = parameterSites(w, params);
    const head = { start: node.start, end: body.start };
    const hasThis = w.blocks.usesThis(scope) && !isDerived;
    const next = hasThis ? w.site("name", "parameter", head, { name: "this" }) : undefined;
    const site = w.site("scope", "function", head, { sites: parameters.map((each) => each.site), next });
    const context = `${parent},${hasThis ? "this" : 0},${node.type === "ArrowFunctionExpression" ? 0 : "new.target"}`;
    const values = (end: number): string =>
      parameters.flatMap(({ name }) => (name.start < end ? [name.name] : [])).join();

    // A generator takes its arguments long before its body starts, so its default values are left unrecorded.
    for (const parameter of node.generator ? [] : params) {
      rewritePattern(w, parameter, undefined, {}, (expression, name) => {
        const early = `${hook(site)}.early(${context},[${values(parameter.start)}],${JSON.stringify(name ?? "")})`;
        w.around(expression, `((${w.here})=>(`, () => rewriteExpression(w, expression, name), `))(${early})`);
      });
    }
    const start = `${hook(site)}.call(${context},[${values(body.start)}])`;
    if (body.type === "BlockStatement")
      return rewriteBody(w, body, body.body, directivesEnd(body.body) ?? body.start + 1, site, start);

    const [opening, closing] = frame(w, site, start);
    const result = hook(w.site("flow", w.exitRole("return"), body, { subject: w.text(body) }));
    const step = hook(w.site("flow", "statement", body));
    const arrow = w.edits.find("=>", params.at(-1)?.end ?? node.start) + 2;
    w.insert(arrow, `{${opening}${statementsOf(hoisted(w))}${step}.step(${w.here});return${result}.result(${w.here},(`);
    rewriteExpression(w, body);
    w.insert(node.end, `))${closing}${marker(w, scope)}}`);
  });
}
