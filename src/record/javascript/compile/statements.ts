// Each statement starts with a hook that names its scope. That also tells the probe which blocks have been left.
import type { CatchClause, SwitchStatement, VariableDeclaration } from "acorn";
import { functionOf, type JavaScriptScope, type Node } from "../../../scopes/javascript/model.ts";
import { isType, typescript } from "../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../source/positions.ts";
import { HOOKS } from "../plan.ts";
import { rewriteClass } from "./classes.ts";
import { rewriteExpression, rewritePattern } from "./expressions.ts";
import { rewriteFunction } from "./functions.ts";
import { rewriteLoop } from "./loops.ts";
import { hoisted, homeOf, nameSite, readAhead } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { rewriteTypeScript } from "./typescript.ts";

export const statementsOf = (hooks: string[]): string => hooks.map((each) => `${each};`).join("");

const isDirective = (node: Node): boolean => node.type === "ExpressionStatement" && node.directive !== undefined;

export const directivesEnd = (body: Node[]): number | undefined => body.findLast(isDirective)?.end;

/** The hook that starts a run of a block inside the running scope. */
export function enterBlock(w: Rewriter, scope: JavaScriptScope): string {
  return `${hook(w.site("scope", "block", scope, { block: w.blocks.numberOf(scope) }))}.enter(${w.here})`;
}

export function rewriteStatements(w: Rewriter, body: Node[], after?: (statement: Node) => void): void {
  for (const node of body) {
    if (isType(node) || isDirective(node)) continue;
    w.insert(node.start, stepOf(w, node));
    rewriteStatement(w, node);
    after?.(node);
  }
}

/** The body of an `if` or a loop, which may lack braces. */
export function rewriteBranch(w: Rewriter, node: Node, before = "", after = ""): void {
  w.around(node, `{${before}`, () => rewriteStatements(w, [node]), `${after}}`);
}

/** What a step marks: the statement, or just the head of one that has a body. Some statements are no step. */
function headOf(w: Rewriter, node: Node): Span | undefined {
  const upTo = (last: Node): Span => ({ start: node.start, end: w.edits.find(")", last.end) + 1 });
  switch (node.type) {
    case "IfStatement":
      return upTo(node.test);
    case "SwitchStatement":
      return upTo(node.discriminant);
    case "WithStatement":
      return upTo(node.object);
    case "ForInStatement":
    case "ForOfStatement":
      return upTo(node.right);
    case "ForStatement":
    case "ClassDeclaration":
      return { start: node.start, end: node.body.start };
    case "LabeledStatement":
      return headOf(w, node.body);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration && !isType(node.declaration) ? headOf(w, node.declaration) : undefined;
    default:
      return /^(Block|Empty|Try|While|DoWhile)Statement|^(Function|Import|ExportAll)Declaration/.test(node.type)
        ? undefined
        : node;
  }
}

function stepOf(w: Rewriter, node: Node): string {
  const head = headOf(w, node);
  return head ? `${hook(w.site("flow", "statement", head))}.step(${w.here});` : "";
}

export function rewriteStatement(w: Rewriter, node: Node): void {
  switch (node.type) {
    case "ExpressionStatement":
      return rewriteExpression(w, node.expression);
    case "VariableDeclaration":
      return rewriteDeclaration(w, node);
    case "FunctionDeclaration":
      rewriteFunction(w, node);
      return copyOutOfBlock(w, node);
    case "ClassDeclaration":
      return rewriteClass(w, node);
    case "BlockStatement": {
      const scope = w.analysis.scopeOf(node);
      if (scope) w.insert(node.start + 1, `const ${w.nameOf(scope)}=${enterBlock(w, scope)};`);
      return w.inside(scope, () => {
        if (scope) w.insert(node.start + 1, statementsOf(hoisted(w)));
        rewriteStatements(w, node.body);
      });
    }
    case "IfStatement":
      rewriteExpression(w, node.test);
      rewriteBranch(w, node.consequent);
      return node.alternate ? rewriteBranch(w, node.alternate) : undefined;
    case "LabeledStatement":
      return rewriteStatement(w, node.body);
    case "SwitchStatement":
      return rewriteSwitch(w, node);
    case "TryStatement":
      rewriteStatement(w, node.block);
      if (node.handler) rewriteCatch(w, node.handler);
      if (!node.finalizer) return;
      // The error is reported before the `finally` block runs, not after.
      if (!node.handler)
        w.insert(
          node.block.end,
          `catch(${HOOKS}e){throw${hook(w.site("flow", "try", node))}.passing(${w.here},${HOOKS}e)}`,
        );
      return rewriteStatement(w, node.finalizer);
    case "ReturnStatement":
    case "ThrowStatement": {
      const { argument } = node;
      const isReturn = node.type === "ReturnStatement";
      const site = w.site("flow", isReturn ? w.exitRole("return") : "throw", node, {
        subject: argument ? w.text(argument) : undefined,
      });
      if (!argument) return w.insert(node.start, `${hook(site)}.result(${w.here});`);
      const call = isReturn ? (w.blocks.planOf(functionOf(w.scope)).isGenerator ? "lastResult" : "result") : "thrown";
      return w.through(argument, site, `${call}(${w.here},`, () => rewriteExpression(w, argument));
    }
    case "WithStatement": {
      // A hook inside would be looked up in the object, so the body stays as it is.
      const site = w.site("flow", "with", headOf(w, node)!);
      return w.through(node.object, site, "unseen(", () => rewriteExpression(w, node.object));
    }
    case "ExportNamedDeclaration":
      return node.declaration && !isType(node.declaration) ? rewriteStatement(w, node.declaration) : undefined;
    case "ExportDefaultDeclaration": {
      const { declaration } = node;
      if (isType(declaration)) return;
      if (declaration.type.endsWith("Declaration")) return rewriteStatement(w, declaration);
      return rewriteExpression(w, declaration, "default");
    }
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return rewriteLoop(w, node);
    default:
      if (typescript(node).type.startsWith("TS")) rewriteTypeScript(w, node);
  }
}

export function rewriteDeclaration(w: Rewriter, { declarations, kind }: VariableDeclaration): void {
  for (const { id, init, end } of declarations) {
    const subject = init ? w.text(init) : undefined;
    if (id.type !== "Identifier") {
      // Only for a bare name does V8 say "list is not iterable", so that one is read ahead of the pattern.
      const ahead = id.type === "ArrayPattern" && init!.type === "Identifier" ? readAhead(w, init) : undefined;
      if (ahead) w.insert(id.start, `{}=[${ahead}],`);
      const hooks = rewritePattern(w, id, "pattern", { subject });
      if (!ahead) rewriteExpression(w, init!);
      w.insert(end, `,{}=[${hooks.join()}]`);
      continue;
    }
    const home = homeOf(w, id);
    const rewrite = (): void => (init ? rewriteExpression(w, init, id.name) : undefined);
    if (!home) rewrite();
    else if (init) w.through(init, nameSite(w, id, "assignment", { subject }), `bind(${home},`, rewrite);
    else if (kind !== "var") w.insert(end, `=${hook(nameSite(w, id, "declaration"))}.bind(${home})`);
  }
}

/** Outside strict mode, reaching a block's function declaration also sets the `var` of that name. */
function copyOutOfBlock(w: Rewriter, node: Extract<Node, { type: "FunctionDeclaration" }>): void {
  if (!node.id || w.scope.hoists) return;
  let home = w.scope;
  while (!home.hoists) home = home.parent!;
  if (!home.variables.get(node.id.name)?.definitions.some((each) => each.node === node)) return;
  w.insert(node.end, `${hook(nameSite(w, node.id, "block-function"))}.bind(${w.nameOf(home)},${node.id.name});`);
}

/** The scope starts in a first `case` that never matches, since nothing else can stand before the others. */
function rewriteSwitch(w: Rewriter, node: SwitchStatement): void {
  const scope = w.analysis.scopeOf(node);
  if (scope) w.insert(node.start, `{let ${w.nameOf(scope)};`);
  rewriteExpression(w, node.discriminant);
  const enter = scope && `${w.nameOf(scope)}=${enterBlock(w, scope)}`;
  w.inside(scope, () => {
    if (enter) w.insert(node.cases[0]!.start, `case(${[enter, ...hoisted(w), HOOKS].join()}):`);
    for (const { test, consequent } of node.cases) {
      if (test) rewriteExpression(w, test);
      rewriteStatements(w, consequent);
    }
  });
  if (scope) w.insert(node.end, "}");
}

/** The error is caught under a name of ours. A pattern then takes it apart in a second `catch`, after it is mended. */
function rewriteCatch(w: Rewriter, node: CatchClause): void {
  const { param, body } = node;
  const scope = w.analysis.scopeOf(node);
  const site = w.site("flow", "catch", { start: node.start, end: body.start });
  w.insert(node.start, `catch(${HOOKS}e){try{throw${hook(site)}.caught(${w.here},${HOOKS}e)}`);
  if (param) rewritePattern(w, param, undefined);
  const enter = scope ? `const ${w.nameOf(scope)}=${enterBlock(w, scope)};` : "";
  w.inside(scope, () => {
    const hooks = param ? [...hoisted(w), ...rewritePattern(w, param, "catch", {}, () => {})] : [];
    rewriteBranch(w, body, enter + statementsOf(hooks));
  });
  w.insert(node.end, "}");
}
