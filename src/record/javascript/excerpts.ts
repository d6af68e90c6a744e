// A line of the program with marks under it, as Node quotes one.
import type { Module } from "./probe/model.ts";
import { indexOf, slice } from "./probe/safe.ts";

export function lineOf({ source }: Pick<Module, "source">, line: number): string {
  let start = 0;
  for (let passed = 1; passed < line; passed++) start = indexOf(source, "\n", start) + 1;
  return slice(source, start, indexOf(`${source}\n`, "\n", start));
}

/** The blanks that bring a mark under a column of `text`. Tabs stay tabs, so that their width does not matter. */
export function marginOf(text: string, column: number): string {
  let margin = "";
  for (let index = 0; index < column - 1; index++) margin += text[index] === "\t" ? "\t" : " ";
  return margin;
}
