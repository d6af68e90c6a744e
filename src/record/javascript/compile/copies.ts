// A copy of some code stands on one line, so that the lines around it keep their numbers. It remembers where it is from.
import tokensOf from "js-tokens";
import type { StretchKind } from "../plan.ts";

/** A part of an inserted text, and the offset in the source that it stands for. */
export interface Stretch {
  from: number;
  to: number;
  source: number;
  kind: StretchKind;
}

export interface Copy {
  text: string;
  stretches: Stretch[];
}

export const shifted = (stretches: Stretch[], by: number): Stretch[] =>
  stretches.map((each) => ({ ...each, from: each.from + by, to: each.to + by }));

/** Every statement must have its semicolon. */
export function flattened({ text, stretches }: Copy): Copy {
  // `String.raw` would see an escape. A carriage return means the same there, though the engine counts it as a line.
  const lineEnd = /\braw\s*`/.test(text) ? "\r" : "\\n";
  const growths: { at: number; total: number }[] = [];
  let flat = "";
  let done = 0;
  for (const { type, value } of tokensOf(text)) {
    if (type === "SingleLineComment") flat += " ".repeat(value.length);
    else if (!type.includes("Template") && type !== "StringLiteral") flat += value.replace(/[\n\u2028\u2029]/g, " ");
    else flat += value.replace(/\\[^]|\n/g, (part) => (part === "\n" ? lineEnd : part === "\\\n" ? "" : part));
    done += value.length;
    if (flat.length - done !== (growths.at(-1)?.total ?? 0)) growths.push({ at: done, total: flat.length - done });
  }
  const moved = (offset: number): number => offset + (growths.findLast(({ at }) => at <= offset)?.total ?? 0);
  return { text: flat, stretches: stretches.map((each) => ({ ...each, from: moved(each.from), to: moved(each.to) })) };
}
