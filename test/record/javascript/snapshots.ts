// Runs a program with no recorder, and describes its variables before each statement. It shares no code with the recorder.
import { format } from "node:util";
import { promiseHooks } from "node:v8";
import type { Line } from "./random-program.ts";

export const byName = ([a]: unknown[], [b]: unknown[]) => (a! < b! ? -1 : 1);

/** The variables that a closure or a generator keeps, for a program that has a way to ask. */
type KeptBy = (code: object) => [name: string, value: unknown][] | undefined;

/** Objects are numbered in `seen` as they are met, so that two snapshots are equal only if the same things are shared. */
function realSnapshot(values: unknown[], seen: Map<object, number>, keptBy?: KeptBy) {
  const describe = (value): unknown => {
    if (Object(value) !== value) return format("%O", value);
    if (seen.has(value)) return seen.get(value);
    seen.set(value, seen.size);
    const kept = keptBy?.(value);
    if (kept) return ["code", kept.map(([name, each]) => [name, describe(each)])];
    if (typeof value === "function" || value instanceof Promise || value[Symbol.toStringTag] === "Generator")
      return ["code"];
    if (Array.isArray(value))
      return ["array", Array.from(value, (item, index) => (index in value ? describe(item) : "hole"))];
    if (value instanceof Map) return ["mapping", [...value].map((entry) => entry.map(describe))];
    if (value instanceof Set) return ["set", [...value].map((key) => [describe(key)])];
    const properties = Object.entries(value).sort(byName);
    return ["object", properties.map(([name, each]) => [name, describe(each)])];
  };
  return values.map(describe);
}

/** A closure keeps only the variables that it uses, so the program names all that are compared. */
export const sourceOf = (lines: Line[], before: (names: string, line: number) => string) =>
  lines.map(({ text, visible }, index) => (visible ? before(visible.join(), index + 1) : "") + text).join("\n");

/** In the tests' process, async hooks give every promise properties that would show when it is printed. */
function hideSymbols(promise: Promise<unknown>) {
  for (const key of Object.getOwnPropertySymbols(promise)) Object.defineProperty(promise, key, { enumerable: false });
}

/** For each snapshot, `identities` has a number for each object that it met, which is the same throughout the run. */
export async function runPlainly(lines: Line[], keptBy?: KeptBy) {
  const snapshots: [line: number, values: unknown[]][] = [];
  const identities: number[][] = [];
  const printed: string[] = [];
  const numbers = new Map<object, number>();
  const numberOf = (object: object) => numbers.get(object) ?? numbers.set(object, numbers.size).size - 1;
  const snap = (line: number, values: unknown[]) => {
    const seen = new Map();
    snapshots.push([line, realSnapshot(values, seen, keptBy)]);
    identities.push([...seen.keys()].map(numberOf));
  };
  const source = sourceOf(lines, (names, line) => `snap(${line}, [${names}]);`);
  const stopHiding = promiseHooks.onInit(hideSymbols);
  try {
    new Function("snap", "console", source)(snap, { log: (value) => printed.push(`${format(value)}\n`) });
    await new Promise(setImmediate);
  } finally {
    stopHiding();
  }
  return { snapshots, identities, stdout: printed.join("") };
}
