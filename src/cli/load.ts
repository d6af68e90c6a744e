// Gets a trace from what the user named: a trace file, or a program to record.
import { Failure } from "../disk/failure.ts";
import { codeOf, readInput, requireCodeSize, shownPath } from "../disk/input.ts";
import { recordProgram } from "../record/program.ts";
import { RecordError, type RecordOptions } from "../record/recorder.ts";
import { MEGABYTE } from "../source/figure.ts";
import { moduleSource } from "../source/module.ts";
import { errorInCell } from "../source/notebook.ts";
import { SourceError, type SourceText } from "../source/read.ts";
import { TraceError } from "../trace/bytes.ts";
import { isTraceFile } from "../trace/first-line.ts";
import { READING_LIMITS } from "../trace/limits.ts";
import type { End } from "../trace/ops.ts";
import { Trace } from "../trace/trace.ts";
import { warn } from "./failure.ts";
import type { RecordingOptions } from "./recording-options.ts";
import { Progress } from "./recording-progress.ts";

/** A program's text, or the bytes of a trace file. */
export function readProgramOrTrace(path: string, { language, module }: RecordingOptions): SourceText | Uint8Array {
  if (module) return moduleSource(path, language);
  const isTrace = (head: Uint8Array): boolean => isTraceFile(head) || path.toLowerCase().endsWith(".trace");
  const name = shownPath(path);
  const bytes = readInput(path, (head, size) => {
    if (!isTrace(head)) requireCodeSize(size, path);
    else if (size > READING_LIMITS.bytes) {
      throw new Failure(`cannot open ${name}: it is larger than the limit of ${READING_LIMITS.bytes / MEGABYTE} MB`);
    }
  });
  return isTrace(bytes) ? bytes : codeOf(bytes, path, language);
}

export async function recordFile(
  path: string,
  source: SourceText,
  options: RecordOptions,
  emit: (chunk: Uint8Array) => void,
): Promise<End> {
  const progress = new Progress(process.stderr, !options.onOutput);
  try {
    const onProgress = (steps: number): void => {
      progress.show(steps);
      options.onProgress?.(steps);
    };
    return await recordProgram(path, source.language, { ...options, source, onProgress, onNotice: warn }, emit);
  } catch (error) {
    throw error instanceof RecordError ? new Failure(error.message) : error;
  } finally {
    progress.clear();
  }
}

/** The first syntax error of a program that failed. A sound one is never parsed here, so it pays nothing for this. */
export async function syntaxErrorOf(source: SourceText): Promise<SourceError | undefined> {
  const { analyse, analysers } = await import("../scopes/analyse.ts");
  await analysers.load(source.language);
  try {
    const { syntaxError } = analyse(source);
    return syntaxError && errorInCell(source, syntaxError);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

export interface Run {
  trace: Trace;
  /** The program, if it was recorded just now. */
  source?: SourceText;
}

/** Unless `options` says otherwise, a program's output goes into its trace only, and it reads this process's input. */
export async function loadRun(path: string, options: RecordingOptions & RecordOptions): Promise<Run> {
  const input = readProgramOrTrace(path, options);
  if (input instanceof Uint8Array) {
    const { openTraceFile } = await import("./unpack.ts");
    try {
      return { trace: openTraceFile(input) };
    } catch (error) {
      throw error instanceof TraceError ? new Failure(`cannot open ${shownPath(path)}: ${error.message}`) : error;
    }
  }
  const trace = new Trace();
  await recordFile(path, input, { onOutput: () => {}, ...options }, (chunk) => trace.append(chunk));
  trace.tape.load();
  return { trace, source: input };
}
