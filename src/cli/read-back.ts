// `record` keeps no trace in memory, so for its closing remarks it reads back the one that it wrote.
import { readFileSync, statSync } from "node:fs";
import { endlessLoopOf } from "../explain/conditions/endless.ts";
import { loadDialect } from "../explain/dialects.ts";
import { idleNames } from "../explain/only.ts";
import { toText } from "../explain/sentence.ts";
import { MEGABYTE } from "../source/figure.ts";
import { openTrace } from "../trace/file.ts";
import type { Trace } from "../trace/trace.ts";

/** The turns of an endless loop pack well. A larger trace would take long to read, and much memory. */
const MOST_BYTES = 4 * MEGABYTE;

function readBack(path: string, mostBytes: number): Trace | undefined {
  try {
    const file = statSync(path);
    if (!file.isFile() || file.size > mostBytes) return undefined;
    return openTrace(readFileSync(path));
  } catch {
    // The recording has succeeded, and a remark that cannot be made must not undo that.
    return undefined;
  }
}

export function idleNamesIn(path: string): string[] {
  const trace = readBack(path, Infinity);
  return trace ? idleNames(trace) : [];
}

/** The sentence about the loop, if there is one. */
export async function endlessLoopIn(path: string): Promise<string | undefined> {
  const trace = readBack(path, MOST_BYTES);
  if (!trace) return undefined;
  await loadDialect(trace);
  const sentence = endlessLoopOf(trace);
  return sentence && toText(sentence);
}
