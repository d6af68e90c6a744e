// Gets a trace from what the user named: a trace file, or a program to record.
import { readFileSync } from "node:fs";
import { recordProgram } from "../record/program.ts";
import { RecordError, type RecordOptions } from "../record/recorder.ts";
import { readSource, SourceError } from "../source/read.ts";
import { TraceError } from "../trace/bytes.ts";
import { isTraceFile, openTrace } from "../trace/file.ts";
import type { End } from "../trace/ops.ts";
import { Trace } from "../trace/trace.ts";
import { Failure, fileFailure } from "./failure.ts";
import { Progress } from "./recording-progress.ts";
import type { RecordingOptions } from "./recording-options.ts";

export function readFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** Records the program whose file has these bytes. */
export async function recordFile(
  path: string,
  bytes: Uint8Array,
  options: RecordOptions,
  emit: (chunk: Uint8Array) => void,
): Promise<End> {
  const progress = new Progress(process.stderr, !options.onOutput);
  try {
    const onProgress = (steps: number): void => progress.show(steps);
    return await recordProgram(path, readSource(bytes, path).language, { ...options, onProgress }, emit);
  } catch (error) {
    throw error instanceof RecordError || error instanceof SourceError ? new Failure(error.message) : error;
  } finally {
    progress.clear();
  }
}

/** A program's output goes into its trace only. It reads this process's standard input. */
export async function loadTrace(path: string, options: RecordingOptions): Promise<Trace> {
  const bytes = readFile(path);
  if (isTraceFile(bytes) || path.toLowerCase().endsWith(".trace")) {
    try {
      return openTrace(bytes);
    } catch (error) {
      throw error instanceof TraceError ? new Failure(`cannot open ${path}: ${error.message}`) : error;
    }
  }
  const trace = new Trace();
  await recordFile(path, bytes, { ...options, onOutput: () => {} }, (chunk) => trace.append(chunk));
  return trace;
}
