// Keeps the reader's own class out of the library's promises.
import { dialectOf } from "../explain/dialects.ts";
import { idleNames } from "../explain/only.ts";
import { packTrace } from "../trace/file.ts";
import type { Trace as Reader } from "../trace/trace.ts";
import type { Trace } from "./types.ts";

const READERS = new WeakMap<Trace, Reader>();

export function handleFor(reader: Reader): Trace {
  dialectOf(reader);
  const written = (stream: string): string =>
    reader
      .output(reader.stepCount)
      .map((event) => (event.op === "output" && event.stream === stream ? event.text : ""))
      .join("");
  const trace: Trace = Object.freeze({
    language: reader.header.language,
    steps: reader.stepCount,
    ending: reader.end?.reason ?? "cut short",
    status: reader.end?.status,
    stdout: written("stdout"),
    stderr: written("stderr"),
    warnings: idleNames(reader),
    toBytes: () => packTrace(reader),
  });
  READERS.set(trace, reader);
  return trace;
}

/** The reader behind a trace, and a step that it has: by default its last. */
export function readerAt(trace: Trace, step?: number): [Reader, number] {
  const reader = READERS.get(trace);
  if (!reader) throw new TypeError("this is not a trace from record or openTrace");
  if (trace.steps === 0 && trace.warnings.length > 0) throw new RangeError(trace.warnings.join("\n"));
  if (trace.steps === 0) throw new RangeError(`the run has no steps${trace.stderr && `:\n${trace.stderr.trimEnd()}`}`);
  step ??= trace.steps;
  if (Number.isInteger(step) && step >= 1 && step <= trace.steps) return [reader, step];
  throw new RangeError(`there is no step ${step}: the run has steps 1 to ${trace.steps}`);
}
