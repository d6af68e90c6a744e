import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type Language, readSource } from "../source/read.ts";
import { RECORDING_LIMITS } from "../trace/limits.ts";
import type { End } from "../trace/ops.ts";
import { stepLimit } from "./limits.ts";
import { RecordError, type Recorder, type RecordOptions } from "./recorder.ts";

const javascript = async (): Promise<Recorder> => (await import("./javascript/record.ts")).recordJavaScript;

/** Each is loaded only when a program of its language is run. */
const RECORDERS: Partial<Record<Language, () => Promise<Recorder>>> = {
  python: async () => (await import("./python/record.ts")).recordPython,
  javascript,
  typescript: javascript,
  html: javascript,
  c: async () => (await import("./c/record.ts")).recordC,
  cpp: async () => (await import("./c/record.ts")).recordCpp,
};

/** Runs a program file on its real engine, in a child process, and hands the bytes of its trace to `emit`. */
export async function recordProgram(
  program: string,
  language: Language,
  options: RecordOptions,
  emit: (chunk: Uint8Array) => void,
): Promise<End> {
  const load = RECORDERS[language];
  if (!load) throw new RecordError(`cannot record ${program}: scopewalk has no recorder for ${language}`);
  const source = options.source ?? readSource(readFileSync(resolve(options.cwd ?? "", program)), program, language);
  const maxSteps = Math.min(stepLimit(language, options), RECORDING_LIMITS.steps);
  const full = new AbortController();
  let size = 0;
  return (await load())(program, { ...options, source, maxSteps, signal: full.signal }, (chunk) => {
    emit(chunk);
    if ((size += chunk.length) > RECORDING_LIMITS.bytes) full.abort("trace size");
  });
}
