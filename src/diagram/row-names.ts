// Rows that stand apart from their container have no index to go by, so they go by their values.
import type { Box } from "./model.ts";
import { contentsOf } from "./sightings.ts";

const MOST_NAME = 20;
/** Sequences as short as a pair of coordinates are written whole. */
const MOST_WHOLE = 8;

/** By its first values. A sequence has no field to say what a lone value is, so it shows that there are more. */
function nameOf(row: Box, count: number): string {
  const values = contentsOf(row).map(({ text }) => text ?? "…");
  if (count === 1 && row.sort !== "sequence") return values[0] ?? "";
  return `(${values.slice(0, count).join(", ")}${count < values.length ? ", …" : ""})`;
}

/** Each table uses as few values as tell its rows apart. A row that looks like another has no name, and gets arrows. */
export function rowNames(tables: Box[][]): [Box, string][] {
  const named = tables.flatMap((rows) => {
    const most = Math.max(1, ...rows.map(({ slots }) => slots.length));
    const isTiny = rows.every((row) => row.sort === "sequence" && nameOf(row, most).length <= MOST_WHOLE);
    let best = rows.map((row) => nameOf(row, isTiny ? most : 1));
    for (let count = 2; count <= most && new Set(best).size < rows.length; count++) {
      const names = rows.map((row) => nameOf(row, count));
      if (!isTiny && names.every(({ length }) => length <= MOST_NAME)) best = names;
    }
    return rows.map((row, index): [Box, string] => [row, best[index]!]);
  });
  const isClear = ([row, name]: [Box, string]): boolean =>
    name !== "" && name.length <= MOST_NAME && named.every(([other, same]) => other === row || same !== name);
  return named.filter(isClear);
}
