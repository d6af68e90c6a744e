// Questions about an analysis that are the same in every language.
import { inCell } from "../source/notebook.ts";
import type { Span } from "../source/positions.ts";
import type { Analysis, Reference, Scope } from "./model.ts";

/** The name at an offset. As with a text cursor, the offset just past a name counts. */
export function referenceAt<Node>({ references }: Analysis<Node>, offset: number): Reference<Node> | undefined {
  let low = 0;
  let high = references.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (references[middle]!.start <= offset) low = middle + 1;
    else high = middle;
  }
  const reference = references[low - 1];
  return reference && offset <= reference.end ? reference : undefined;
}

/** The reference that an identifier's syntax node makes. */
export function referenceOf<Node>(analysis: Analysis<Node>, node: NoInfer<Node> & Span): Reference<Node> | undefined {
  const reference = referenceAt(analysis, node.start);
  return reference?.node === node ? reference : undefined;
}

/** Every occurrence that means the same as this one, which for a built-in or unknown name has no variable to list them. */
export function occurrences<Node>(
  analysis: Analysis<Node>,
  { name, resolution }: Reference<Node>,
): readonly Reference<Node>[] {
  return (
    resolution.variable?.references ??
    analysis.references.filter((other) => other.name === name && !other.resolution.variable)
  );
}

export function lineOf({ lines }: Analysis, { start }: Span): number {
  return lines.position(start).line;
}

/** What follows the word "line": `3`, or in a notebook `3 of cell 2`. */
export function lineNumberOf({ lines, source }: Analysis, { start }: Span): string {
  const { cell, line } = inCell(source, lines.position(start));
  return cell ? `${line} of cell ${cell}` : `${line}`;
}

/** A scope as a sentence names it. */
export function scopeTitle({ kind, name }: Scope): string {
  if (kind === "function") return `\`${name}\``;
  if (kind === "class") return `the class \`${name}\``;
  return kind === "annotation" ? "the annotation scope" : `the ${kind}`;
}
