// The tree of scopes as plain data.
import { inCell } from "../source/notebook.ts";
import { lineOf } from "./lookup.ts";
import type { Analysis, Binding, Scope, ScopeKind } from "./model.ts";

/** A scope as `scopewalk scopes --format json` prints it. This is a public format. */
export interface Outline {
  readonly kind: ScopeKind;
  readonly name: string;
  readonly cell?: number;
  readonly line: number;
  readonly names: Record<string, Binding>;
  readonly children: Outline[];
}

export function outline(analysis: Analysis, scope: Scope = analysis.root): Outline {
  const { cell, line } = inCell(analysis.source, { line: lineOf(analysis, scope), column: 1 });
  return {
    kind: scope.kind,
    name: scope.name,
    ...(cell && { cell }),
    line,
    names: Object.fromEntries(scope.names),
    children: scope.children.filter(({ listed }) => listed).map((child) => outline(analysis, child)),
  };
}
