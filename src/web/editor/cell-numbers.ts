// A notebook's lines count within their cells, in the editor's margin as in every sentence.
import type { EditorState, Text } from "@codemirror/state";
import { marginLabels } from "../viewer/margin.ts";

const LABELS = new WeakMap<Text, string[]>();

export function numberInCell(line: number, { doc }: EditorState): string {
  let labels = LABELS.get(doc);
  if (!labels) LABELS.set(doc, (labels = marginLabels(doc.toJSON())));
  // CodeMirror also asks for a line past the end, to measure the margin.
  return labels[line - 1] ?? `[${line}]`;
}
