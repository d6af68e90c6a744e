import assert from "node:assert";
import type { Pending } from "../probe/model.ts";

/** `assert(x)` quotes its own call, which it seeks in the file at the column of the rewritten code. */
export function mendAssertion(error: unknown, { callee, site }: Pending): void {
  const isAssert = callee === assert || callee === assert.strict;
  if (!isAssert || !(error instanceof assert.AssertionError) || !error.generatedMessage) return;
  const { line, column, endLine, endColumn, sources } = site.plan;
  // In an ES module, Node does not look.
  if (sources!.length === 0 || !/^(?:The expression evaluated|.* == true$)/.test(error.message) || site.home.isModule)
    return;
  const lines = site.home.source.split("\n").slice(line - 1, endLine);
  lines.push(lines.pop()!.slice(0, endColumn - 1));
  const call = lines.map((text, index) =>
    index === 0 ? text.slice(column - 1) : text.replace(new RegExp(`^[ \\t]{0,${column - 1}}`), ""),
  );
  const message = `The expression evaluated to a falsy value:\n\n  ${call.join("\n  ")}\n`;
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
}
