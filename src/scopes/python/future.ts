// `from __future__ import`, which can change how annotations are scoped.
import type { Problem } from "../model.ts";
import type { ImportFrom, Module, Statement } from "./syntax/ast.ts";

const FEATURES = new Set(
  `absolute_import annotations barry_as_FLUFL division generator_stop generators nested_scopes print_function
  unicode_literals with_statement`.split(/\s+/),
);

function isFuture(node: Statement): node is ImportFrom {
  return node.type === "ImportFrom" && node.level === 0 && node.module?.id === "__future__";
}

function isDocstring(node: Statement): boolean {
  return node.type === "Expr" && node.value.type === "Constant" && node.value.kind === "str";
}

export function readFutures({ body }: Module): { quotesAnnotations: boolean; problems: Problem[] } {
  const problems: Problem[] = [];
  let quotesAnnotations = false;
  let late = false;
  for (const node of body) {
    if (!isFuture(node)) {
      late ||= node !== body[0] || !isDocstring(node);
      continue;
    }
    const unknown = node.names.find(({ name }) => !FEATURES.has(name));
    if (late || unknown) {
      const message = unknown
        ? `\`__future__\` has no feature \`${unknown.name}\`.`
        : "A `__future__` import must come before all other code.";
      const { start, end } = unknown ?? node;
      problems.push({ code: "invalid-future-import", start, end, message, related: undefined });
    }
    quotesAnnotations ||= node.names.some(({ name }) => name === "annotations");
  }
  return { quotesAnnotations, problems };
}
