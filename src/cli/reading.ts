// What the commands that read a trace have in common.
import { dialectOf } from "../explain/dialects.ts";
import { counted, toText } from "../explain/sentence.ts";
import { endingOf } from "../explain/step.ts";
import type { Trace } from "../trace/trace.ts";
import { Failure, warn } from "./failure.ts";
import { loadTrace } from "./load.ts";
import type { RecordingOptions } from "./recording-options.ts";

/** Opens a trace, or records a program. One that never started, as with a syntax error, is a failure. */
export async function openRun(path: string, args: string[], options: RecordingOptions): Promise<Trace> {
  const trace = await loadTrace(path, { ...options, args });
  dialectOf(trace);
  if (trace.stepCount > 0 || trace.end?.reason === "finished") return trace;
  const message = trace
    .output(0)
    .map(({ text }) => text)
    .join("");
  throw new Failure(message ? `the program could not start:\n${message.trimEnd()}` : `${path} has no steps`);
}

/** The step that `--step` names, or the last. */
export function chooseStep(trace: Trace, step = trace.stepCount): number {
  if (step <= trace.stepCount) return step;
  throw new Failure(`there is no step ${step}: the run has ${counted(trace.stepCount, "step")}`);
}

/** Says on standard error that the trace ends before the program would have, so that no answer passes for final. */
export function warnIfUnfinished(trace: Trace): void {
  const reason = trace.end?.reason;
  if (reason !== "finished" && reason !== "error") warn(toText(endingOf(trace)!));
}
