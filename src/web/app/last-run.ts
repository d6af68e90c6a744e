// Keeps the draft's run beside the draft, so that a reload has its picture before the engine has started.
import { fromBase64, toBase64 } from "../../export/base64.ts";
import { openTrace, packTrace } from "../../trace/file.ts";
import type { Trace } from "../../trace/trace.ts";
import { attempt } from "../viewer/viewer.ts";
import { keep, recall } from "./storage.ts";
import type { Program } from "./workspace.ts";

/** The draft must never lack room in the storage because of its run. */
const MOST_BYTES = 200_000;

export const traceFromBase64 = (text: string): Trace => openTrace(fromBase64(text));

/** Only a whole run is kept: one that was cut off needs its engine to go on. */
export function keepRun(program: Program, trace: Trace, step: number): void {
  const isWhole = trace.end?.reason === "finished" || trace.end?.reason === "error";
  if (!isWhole || trace.bytes.length + JSON.stringify(program).length > MOST_BYTES)
    return void keep("always", "run", null);
  const file = toBase64(packTrace(trace));
  keep("always", "run", { program, file, step });
}

export function recallRun(program: Program): { trace: Trace; step: number } | undefined {
  const kept = (recall("always", "run") ?? {}) as Record<string, unknown>;
  if (JSON.stringify(kept.program) !== JSON.stringify(program)) return undefined;
  const trace = attempt(() => traceFromBase64(String(kept.file)));
  return trace instanceof Error ? undefined : { trace, step: Math.floor(Number(kept.step)) || 1 };
}
