import type { Trace } from "../trace/trace.ts";

/** What a reader has chosen to see. It is plain JSON, since it goes into links, and `{}` is the default. */
export interface View {
  /** With `objects`, numbers and strings get boxes of their own, which shows when two slots hold the very same one. */
  plain?: "inline" | "objects";
  /** With `boxes`, every object is a box and every reference an arrow, and each step is laid out by itself. */
  shapes?: "boxes";
  /** Leaves out functions and classes, and the variables that hold them. */
  hideCode?: boolean;
  /** Variables to leave out, by `variableKey`. */
  hidden?: string[];
  /** How many times each fold has been opened, by its `data-fold`. */
  unfolded?: Record<string, number>;
  /** A scope or object, or with `name` one of its variables or fields. */
  selected?: { node: number; name?: string };
  /** The variable or field under the pointer. If it is a tag, its arrow is drawn. */
  pointed?: { node: number; name: string };
  /** The site of the read whose search is lit, or 0 for none. By default it is the one that went furthest. */
  lookup?: number;
}

/** Names a variable in every run of its block, in a way that outlasts edits to the program: `main.py:add:item`. */
export function variableKey(trace: Trace, scope: number, name: string): string {
  const block = trace.blockOf(scope);
  return `${trace.file(block.file).path}:${block.kind === "module" ? "" : block.name}:${name}`;
}

/** The view with more of a fold shown. */
export function unfold(view: View, fold: string): View {
  return { ...view, unfolded: { ...view.unfolded, [fold]: timesOpened(view, fold) + 1 } };
}

/** The view with a fold closed again. */
export function refold(view: View, fold: string): View {
  return { ...view, unfolded: Object.fromEntries(Object.entries(view.unfolded ?? {}).filter(([key]) => key !== fold)) };
}

const MOST_OPENINGS = 50;

/** A view may come from a stranger's link, so the count is bounded. */
export function timesOpened(view: View, fold: string): number {
  const times = view.unfolded?.[fold];
  return typeof times === "number" && times > 0 ? Math.min(Math.floor(times), MOST_OPENINGS) : 0;
}
