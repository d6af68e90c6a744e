// Each statement starts with a hook that names its scope. That also tells the probe which blocks have been left.
import type { CatchClause, SwitchStatement } from "acorn";
import { functionOf, type Node } from "../../../scopes/javascript/model.ts";
import { isType, typescript } from "../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../source/positions.ts";
import { HOOKS } from "../plan.ts";
import { enterBlock, isDirective, rewriteBranch, statementsOf } from "./bodies.ts";
import { Cases, SUBJECT } from "./cases.ts";
import { rewriteClass } from "./classes.ts";
import { rewriteTest } from "./conditions.ts";
import { isErased } from "./erase.ts";
import { rewriteExpression } from "./expressions.ts";
import { rewriteFunction } from "./functions.ts";
import { rewriteLoop } from "./loops.ts";
import { needsDecoration } from "./lower/classes.ts";
import { withoutLinks } from "./lower/commonjs.ts";
import { unexport } from "./lower/exports.ts";
import { disposalAround, disposalOfLoop } from "./lower/using.ts";
import { hoisted, nameSite } from "./names.ts";
import { rewriteDeclaration, rewritePattern } from "./patterns.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { rewriteTypeScript } from "./typescript.ts";
import { markUse } from "./uses.ts";

export function rewriteStatements(rewriter: Rewriter, body: Node[], after?: (statement: Node) => void): void {
  for (const node of body) {
    if (isDirective(node) || (rewriter.isCompiled && isErased(rewriter, node))) continue;
    if (rewriter.isRecorded) rewriter.insert(node.start, stepOf(rewriter, node));
    if (rewriter.lowersUsing) lowerStatement(rewriter, node);
    else if (rewriter.isRecorded) rewriteStatement(rewriter, node);
    // A copy loses its line ends.
    if (rewriter.copies > 0) rewriter.insert(node.end, ";");
    after?.(node);
  }
}

/** Rewrites a statement of a file that is compiled, with what it needs around it. */
function lowerStatement(rewriter: Rewriter, node: Node): void {
  const rewrite = (): void => (rewriter.isRecorded ? rewriteStatement(rewriter, node) : rewriter.unrecorded(node));
  const [start, end] = disposalOfLoop(rewriter, node);
  if (start) return rewriter.around(node, start, rewrite, end);
  if (rewriter.isLinked && rewriter.namespaces.length === 0) return withoutLinks(rewriter, node, rewrite);
  rewrite();
  const declared = "declaration" in node ? node.declaration : undefined;
  if (declared?.type === "ClassDeclaration" && needsDecoration(rewriter, declared))
    rewriter.insert(node.end, unexport(rewriter, node));
}

/** What a step marks: the statement, or just the head of one that has a body. Some statements are no step. */
function headOf(rewriter: Rewriter, node: Node): Span | undefined {
  const upTo = (last: Node): Span => ({ start: node.start, end: rewriter.edits.find(")", last.end) + 1 });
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
      return headOf(rewriter, node.body);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration && !isType(node.declaration) ? headOf(rewriter, node.declaration) : undefined;
    default:
      return /^(Block|Empty|Try|While|DoWhile)Statement|^(Function|Import|ExportAll)Declaration/.test(node.type)
        ? undefined
        : node;
  }
}

function stepOf(rewriter: Rewriter, node: Node): string {
  const head = headOf(rewriter, node);
  return head ? `${hook(rewriter.site("flow", "statement", head))}.step(${rewriter.here});` : "";
}

function rewriteStatement(rewriter: Rewriter, node: Node): void {
  switch (node.type) {
    case "ExpressionStatement":
      markUse(rewriter, node.expression, "dropped");
      return rewriteExpression(rewriter, node.expression);
    case "VariableDeclaration":
      return rewriteDeclaration(rewriter, node);
    case "FunctionDeclaration":
      rewriteFunction(rewriter, node);
      return copyOutOfBlock(rewriter, node);
    case "ClassDeclaration":
      return rewriteClass(rewriter, node);
    case "BlockStatement": {
      const scope = rewriter.analysis.scopeOf(node);
      if (scope) rewriter.insert(node.start + 1, `const ${rewriter.nameOf(scope)}=${enterBlock(rewriter, scope)};`);
      return rewriter.inside(scope, () => {
        const [start, end] = disposalAround(rewriter, node.body);
        if (scope) rewriter.insert(node.start + 1, start + statementsOf(hoisted(rewriter)));
        rewriteStatements(rewriter, node.body);
        if (end) rewriter.insert(node.end - 1, end);
      });
    }
    case "IfStatement":
      rewriteTest(rewriter, node.test, "branch");
      rewriteBranch(rewriter, node.consequent);
      return node.alternate ? rewriteBranch(rewriter, node.alternate) : undefined;
    case "LabeledStatement":
      return rewriteStatement(rewriter, node.body);
    case "SwitchStatement":
      return rewriteSwitch(rewriter, node);
    case "TryStatement":
      rewriteStatement(rewriter, node.block);
      if (node.handler) rewriteCatch(rewriter, node.handler);
      if (!node.finalizer) return;
      // The error is reported before the `finally` block runs, not after.
      if (!node.handler)
        rewriter.insert(
          node.block.end,
          `catch(${HOOKS}e){throw${hook(rewriter.site("flow", "try", node))}.passing(${rewriter.here},${HOOKS}e)}`,
        );
      return rewriteStatement(rewriter, node.finalizer);
    case "ReturnStatement":
    case "ThrowStatement": {
      const { argument } = node;
      const isReturn = node.type === "ReturnStatement";
      const site = rewriter.site("flow", isReturn ? rewriter.exitRole("return") : "throw", node, {
        subject: argument ? rewriter.text(argument) : undefined,
      });
      if (!argument) return rewriter.insert(node.start, `${hook(site)}.result(${rewriter.here});`);
      if (isReturn) markUse(rewriter, argument, "returned");
      const call = isReturn
        ? rewriter.blocks.planOf(functionOf(rewriter.scope)).isGenerator
          ? "lastResult"
          : "result"
        : "thrown";
      return rewriter.through(argument, site, `${call}(${rewriter.here},`, () => rewriteExpression(rewriter, argument));
    }
    case "WithStatement": {
      // A hook inside would be looked up in the object, so the body stays as it is.
      const site = rewriter.site("flow", "with", headOf(rewriter, node)!);
      rewriter.through(node.object, site, "unseen(", () => rewriteExpression(rewriter, node.object));
      return rewriter.only && rewriter.unrecorded(node.body);
    }
    case "ExportNamedDeclaration":
      return node.declaration && !isType(node.declaration) ? rewriteStatement(rewriter, node.declaration) : undefined;
    case "ExportDefaultDeclaration": {
      const { declaration } = node;
      if (isType(declaration)) return;
      if (declaration.type.endsWith("Declaration")) return rewriteStatement(rewriter, declaration);
      return rewriteExpression(rewriter, declaration, "default");
    }
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return rewriteLoop(rewriter, node);
    default:
      if (typescript(node).type.startsWith("TS")) rewriteTypeScript(rewriter, node);
  }
}

/** Outside strict mode, reaching a block's function declaration also sets the `var` of that name. */
function copyOutOfBlock(rewriter: Rewriter, node: Extract<Node, { type: "FunctionDeclaration" }>): void {
  if (!node.id || rewriter.scope.hoists) return;
  let home = rewriter.scope;
  while (!home.hoists) home = home.parent!;
  if (!home.variables.get(node.id.name)?.definitions.some((each) => each.node === node)) return;
  rewriter.insert(
    node.end,
    `${hook(nameSite(rewriter, node.id, "block-function"))}.bind(${rewriter.nameOf(home)},${node.id.name});`,
  );
}

/** The scope starts in a first `case` that never matches, since nothing else can stand before the others. */
function rewriteSwitch(rewriter: Rewriter, node: SwitchStatement): void {
  const scope = rewriter.analysis.scopeOf(node);
  rewriter.insert(node.start, `{let ${SUBJECT}${scope ? `,${rewriter.nameOf(scope)}` : ""};`);
  const cases = new Cases(rewriter, node);
  const enter = scope && `${rewriter.nameOf(scope)}=${enterBlock(rewriter, scope)}`;
  rewriter.inside(scope, () => {
    if (enter) rewriter.insert(node.cases[0]!.start, `case(${[enter, ...hoisted(rewriter), HOOKS].join()}):`);
    for (const each of node.cases) {
      cases.label(each);
      rewriteStatements(rewriter, each.consequent);
    }
    cases.finish();
  });
  rewriter.insert(node.end, "}");
}

/** The error is caught under a name of ours. A pattern then takes it apart in a second `catch`, after it is mended. */
function rewriteCatch(rewriter: Rewriter, node: CatchClause): void {
  const { param, body } = node;
  const scope = rewriter.analysis.scopeOf(node);
  const site = rewriter.site("flow", "catch", { start: node.start, end: body.start });
  rewriter.insert(node.start, `catch(${HOOKS}e){try{throw${hook(site)}.caught(${rewriter.here},${HOOKS}e)}`);
  if (param) rewritePattern(rewriter, param, undefined);
  const enter = scope ? `const ${rewriter.nameOf(scope)}=${enterBlock(rewriter, scope)};` : "";
  rewriter.inside(scope, () => {
    const hooks = param ? [...hoisted(rewriter), ...rewritePattern(rewriter, param, "catch", {}, () => {})] : [];
    rewriteBranch(rewriter, body, enter + statementsOf(hooks));
  });
  rewriter.insert(node.end, "}");
}
