import type { DoWhileStatement, ForInStatement, ForOfStatement, ForStatement, WhileStatement } from "acorn";
import { enterBlock, rewriteBranch, statementsOf } from "./bodies.ts";
import { rewriteTest } from "./conditions.ts";
import { rewriteExpression } from "./expressions.ts";
import { disposalOfTurn } from "./lower/using.ts";
import { hoisted, rewriteAssigned } from "./names.ts";
import { rewriteDeclaration, rewritePattern } from "./patterns.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { breaksIn, markCountedSplices, markLastCalls } from "./uses.ts";

type Loop = WhileStatement | DoWhileStatement | ForStatement | ForInStatement | ForOfStatement;

export function rewriteLoop(rewriter: Rewriter, node: Loop): void {
  if (node.type === "ForStatement") return rewriteFor(rewriter, node);
  if (node.type === "ForInStatement" || node.type === "ForOfStatement") return rewriteForEach(rewriter, node);
  const isDo = node.type === "DoWhileStatement";
  if (isDo) rewriteBranch(rewriter, node.body);
  const head = {
    start: isDo ? rewriter.edits.skip(node.body.end) : node.start,
    end: rewriter.edits.find(")", node.test.end) + 1,
  };
  rewriter.insert(node.test.start, `${hook(rewriter.site("flow", "turn", head))}.step(${rewriter.here}),`);
  rewriteTest(rewriter, node.test, "loop");
  if (!isDo) rewriteBranch(rewriter, node.body);
}

/**
 * The variable for the scope is declared with the loop's own, so the engine copies it for each turn as it does them.
 * Each turn gets a new scope in the trace only if a function could tell them apart.
 */
function rewriteFor(rewriter: Rewriter, node: ForStatement): void {
  const { init, test, update, body } = node;
  const scope = rewriter.analysis.scopeOf(node);
  const declaration = init?.type === "VariableDeclaration" ? init : undefined;
  const enter = scope && enterBlock(rewriter, scope);
  markLastCalls(rewriter, body);
  markCountedSplices(rewriter, node);
  rewriter.inside(scope, () => {
    const { here } = rewriter;
    if (enter)
      rewriter.insert(declaration!.declarations[0]!.start, ` ${here}=${enter},{}=[${hoisted(rewriter).join()}],`);
    if (declaration) rewriteDeclaration(rewriter, declaration);
    else if (init) rewriteExpression(rewriter, init);

    const variables = scope && declaration!.kind === "let" ? rewriter.blocks.planOf(scope).variables : [];
    const copies = variables.map(({ name }) =>
      rewriter.site("name", "copy", scope!.variables.get(name)!.references[0]!, { name }),
    );
    const again =
      variables.some(({ captured }) => captured) && hook(rewriter.site("scope", "block", node, { sites: copies }));
    const first = rewriter.edits.find(";", init?.end ?? node.start);
    // A function made before the first turn keeps variables that no turn uses.
    if (again && scope!.children.some(({ start }) => start < first))
      rewriter.insert(first + 1, `${here}=${again}.firstTurn(${here}),${test ? "" : "true"}`);
    if (test) rewriteTest(rewriter, test, "loop");
    const turn = `${hook(rewriter.site("flow", "turn", { start: node.start, end: body.start }))}.step(${here})`;
    const second = rewriter.edits.find(";", test?.end ?? first + 1);
    rewriter.insert(second + 1, `${turn}${again ? `,${here}=${again}.nextTurn(${here})` : ""}${update ? "," : ""}`);
    if (update) rewriteExpression(rewriter, update);
    rewriteBranch(rewriter, body);
  });
}

function rewriteForEach(rewriter: Rewriter, node: ForInStatement | ForOfStatement): void {
  const { left, right, body } = node;
  const scope = rewriter.analysis.scopeOf(node);
  const pattern = left.type === "VariableDeclaration" ? left.declarations[0]!.id : left;
  const outer = rewriter.here;
  const subject = rewriter.text(right);
  const head = { start: node.start, end: rewriter.edits.find(")", right.end) + 1 };
  const isAwaited = node.type === "ForOfStatement" && node.await;
  const site = rewriter.site("flow", isAwaited ? "for-await" : "walk", head, { subject });
  const turnSite = rewriter.site("flow", "turn", head, { subject, next: site });
  // `for…in` walks keys that it lists for itself.
  if (node.type === "ForOfStatement") rewriter.planOf(site).lastLine = rewriter.analysis.lines.position(node.end).line;
  markLastCalls(rewriter, body);

  let hooks = rewritePattern(rewriter, pattern, scope ? undefined : "loop", { subject });
  const walk = (): void => rewriter.through(right, site, `walk(${outer},`, () => rewriteExpression(rewriter, right));
  if (left.type === "VariableDeclaration") walk();
  else rewriteAssigned(rewriter, left, right, walk);
  const turn = `${hook(turnSite)}.turn(${outer});`;
  const enter = scope ? `const ${rewriter.nameOf(scope)}=${enterBlock(rewriter, scope)};` : "";
  rewriter.inside(scope, () => {
    if (scope) hooks = [...hoisted(rewriter), ...rewritePattern(rewriter, pattern, "loop", { subject }, () => {})];
    const before = turn + enter + statementsOf(hooks);
    const [start, end] = disposalOfTurn(rewriter, left);
    if (isAwaited)
      rewriteBranch(rewriter, body, `${before}try{${start}`, `${end}}finally{${hook(site)}.wait(${outer})}`);
    else rewriteBranch(rewriter, body, before + start, end);
  });
  for (const exit of breaksIn(body)) rewriter.insert(exit.start, `${hook(site)}.broke(${outer});`);
  rewriter.insert(node.end, `${hook(turnSite)}.walked(${outer});`);
}
