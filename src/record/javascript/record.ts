import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import { runChild } from "../child.ts";
import { installedFile } from "../installed.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { DEFAULT_MAX_STEPS, RecordError, type Recorder, STANDARD_INPUT } from "../recorder.ts";
import { FrameReader, SETTINGS, type Settings } from "./node/channel.ts";

/**
 * In kilobytes. Recorded calls take about three times the stack of plain ones, so they get that much more of it. The
 * main thread has 8 MB, except on Windows.
 */
const STACK_SIZE = process.platform === "win32" ? [] : ["--stack-size=3900"];

/** Runs `node PROGRAM` with the probe loaded ahead of it. */
const run: Recorder = async (program, options, emit) => {
  const { args = [], maxSteps = DEFAULT_MAX_STEPS, maxOutput = DEFAULT_LIMITS.maxOutput, pace, source } = options;
  const settings: Settings = { maxSteps, maxOutput: maxOutput * 1e6, pace, language: source.language };
  let outcome: End | undefined;
  let hasStarted = false;
  const frames = new FrameReader(
    (chunk) => ((hasStarted = true), emit(chunk)),
    (end) => (outcome = end),
    options.onProgress,
  );
  const command = [
    process.execPath,
    ...STACK_SIZE,
    "--require",
    installedFile("javascript-preload.cjs"),
    "--",
    program,
    ...args,
  ];
  const env = { ...process.env, [SETTINGS]: JSON.stringify(settings) };
  const exit = await runChild(command, options, (bytes) => frames.push(bytes), env);
  if (!hasStarted) throw new RecordError(`Node ended with status ${exit.status} before the program began`);
  const end = outcome && !exit.detail ? { ...outcome, status: exit.status } : exit;
  const writer = new TraceWriter(emit);
  writer.write(end);
  writer.flush();
  return end;
};

const ENDINGS: Record<string, string> = { typescript: ".ts", html: ".html" };

/** Node reads only UTF-8 files, so a program from a pipe or in another encoding runs from a temporary copy. */
export const recordJavaScript: Recorder = async (program, options, emit) => {
  const { source, cwd = "" } = options;
  const isOnDisk = program !== STANDARD_INPUT && statSync(resolve(cwd, program), { throwIfNoEntry: false })?.isFile();
  if (isOnDisk && source.encoding === "utf-8") return run(program, options, emit);
  const folder = mkdtempSync(join(tmpdir(), "scopewalk-"));
  try {
    const copy = join(folder, isOnDisk ? basename(program) : `stdin${ENDINGS[source.language] ?? ".js"}`);
    writeFileSync(copy, source.text);
    return await run(copy, options, emit);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
