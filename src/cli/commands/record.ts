import { resolve } from "node:path";
import { DEFAULT_MAX_STEPS } from "../../record/recorder.ts";
import { isTraceFile, TracePacker } from "../../trace/file.ts";
import { Failure, warn } from "../failure.ts";
import { readFile, recordFile } from "../load.ts";
import { writeOutputFile } from "../output-file.ts";
import type { RecordingOptions } from "../recording-options.ts";

export async function run(
  program: string,
  args: string[],
  options: RecordingOptions & { output: string },
): Promise<number> {
  const { output, maxSteps = DEFAULT_MAX_STEPS } = options;
  const bytes = readFile(program);
  if (isTraceFile(bytes)) throw new Failure(`${program} is a trace already, not a program`);
  if (resolve(output) === resolve(program)) throw new Failure(`the trace would replace the program ${program}`);

  const end = await writeOutputFile(output, async (write) => {
    const packer = new TracePacker(write);
    const end = await recordFile(program, bytes, { ...options, args }, (chunk) => packer.push(chunk));
    packer.close();
    return end;
  });
  const kept = `${output} has the steps so far`;
  if (end.reason === "limit") {
    warn(`stopped the program after ${maxSteps.toLocaleString("en")} steps; ${kept}. --max-steps raises the limit`);
  } else if (end.reason === "crashed") warn(`the run ended with ${end.detail}; ${kept}`);
  return end.status;
}
