// The targets of declarations and assignments: names, properties, and the patterns that take a value apart.
import type { VariableDeclaration } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { unwrap } from "../../../scopes/javascript/syntax.ts";
import type { Role, SitePlan } from "../plan.ts";
import { keyForMember } from "./lower/merging.ts";
import { acquiring, blankUsing, isUsing } from "./lower/using.ts";
import { rewriteTarget } from "./members.ts";
import { bound, homeOf, nameSite, readAhead } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { markAssigned } from "./uses.ts";

/**
 * Rewrites the expressions in a pattern, and returns the hooks that report what it assigned. `evaluate` rewrites one
 * default value or computed key.
 */
export function rewritePattern(
  rewriter: Rewriter,
  pattern: Node,
  role: Role | undefined,
  details: Partial<SitePlan> = {},
  evaluate = (expression: Node, name?: string): void => rewriter.expression(expression, name),
): string[] {
  const node = unwrap(pattern);
  const inner = (part: Node | null): string[] => (part ? rewritePattern(rewriter, part, role, details, evaluate) : []);
  switch (node.type) {
    case "Identifier":
      return role ? bound(rewriter, node, role, details) : [];
    case "MemberExpression":
      return rewriteTarget(rewriter, node, "assignment");
    case "ArrayPattern":
      return node.elements.flatMap(inner);
    case "ObjectPattern":
      return node.properties.flatMap(inner);
    case "Property":
      if (node.computed) evaluate(node.key);
      rewriter.insert(node.start, keyForMember(rewriter.merged, node));
      return inner(node.value);
    case "RestElement":
      return inner(node.argument);
    case "AssignmentPattern": {
      const hooks = inner(node.left);
      evaluate(node.right, node.left.type === "Identifier" ? node.left.name : undefined);
      return hooks;
    }
    default:
      return [];
  }
}

export function rewriteDeclaration(rewriter: Rewriter, node: VariableDeclaration): void {
  const { declarations, kind } = node;
  const isAcquired = rewriter.lowersUsing && isUsing(node);
  if (isAcquired) blankUsing(rewriter, node);
  for (const { id, init, end } of declarations) {
    const subject = init ? rewriter.text(init) : undefined;
    if (init) markAssigned(rewriter, id, init);
    if (id.type !== "Identifier") {
      // Only for a bare name does V8 say "list is not iterable", so that one is read ahead of the pattern.
      const ahead = id.type === "ArrayPattern" && init!.type === "Identifier" ? readAhead(rewriter, init) : undefined;
      if (ahead) rewriter.insert(id.start, `{}=[${ahead}],`);
      const hooks = rewritePattern(rewriter, id, "pattern", { subject });
      if (!ahead) rewriter.expression(init!);
      rewriter.insert(end, `,{}=[${hooks.join()}]`);
      continue;
    }
    const home = homeOf(rewriter, id);
    const rewriteValue = (): void => (init ? rewriter.expression(init, id.name) : undefined);
    const rewrite = (): void =>
      isAcquired ? rewriter.around(init!, acquiring(rewriter, node, id), rewriteValue, ")") : rewriteValue();
    if (!home) rewrite();
    else if (init) rewriter.through(init, nameSite(rewriter, id, "assignment", { subject }), `bind(${home},`, rewrite);
    else if (kind !== "var") rewriter.insert(end, `=${hook(nameSite(rewriter, id, "declaration"))}.bind(${home})`);
  }
}
