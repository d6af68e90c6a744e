import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import { runChild } from "../child.ts";
import { installedFile } from "../installed.ts";
import { DEFAULT_MAX_STEPS, RecordError, type Recorder } from "../recorder.ts";
import { FrameReader, SETTINGS, type Settings } from "./node/channel.ts";

/**
 * In kilobytes. Recorded calls take about three times the stack of plain ones, so they get that much more of it. The
 * main thread has 8 MB, except on Windows.
 */
const STACK_SIZE = process.platform === "win32" ? [] : ["--stack-size=3900"];

/** Runs `node PROGRAM` with the probe loaded ahead of it. */
export const recordJavaScript: Recorder = async (program, options, emit) => {
  const { args = [], maxSteps = DEFAULT_MAX_STEPS, pace } = options;
  const settings: Settings = { maxSteps, pace };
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
