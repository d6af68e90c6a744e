import { statSync } from "node:fs";
import { Failure } from "../../disk/failure.ts";
import { crashMessage, limitMessage } from "../endings.ts";
import { warn } from "../failure.ts";
import { readProgramOrTrace, recordFile, syntaxErrorOf } from "../load.ts";
import { writeOutputFile } from "../output-file.ts";
import { packWhile } from "../pack.ts";
import type { RecordingOptions } from "../recording-options.ts";

/** By whatever links or spelling. */
function isSameFile(...paths: [string, string]): boolean {
  try {
    const [a, b] = paths.map((path) => statSync(path, { bigint: true }));
    return a!.isFile() && a!.ino === b!.ino && a!.dev === b!.dev;
  } catch {
    return false;
  }
}

export async function run(
  program: string,
  args: string[],
  options: RecordingOptions & { output: string },
): Promise<number> {
  const { output } = options;
  const source = readProgramOrTrace(program, options);
  if (source instanceof Uint8Array) throw new Failure(`${program} is a trace already, not a program`);
  if (isSameFile(output, program)) throw new Failure(`the trace would replace the program ${program}`);

  let steps = 0;
  const onProgress = (count: number): void => void (steps = count);
  const end = await writeOutputFile(output, (write) =>
    packWhile((emit) => recordFile(program, source, { ...options, args, onProgress }, emit), write),
  );
  const kept = `${output} has the steps so far`;
  if (end.reason === "limit") {
    // It takes the reader and the sentences, which no other recording needs.
    const { endlessLoopIn } = await import("../read-back.ts");
    const endless = await endlessLoopIn(output);
    warn(`${limitMessage(end, options, source.language, endless !== undefined)}; ${kept}`);
    if (endless) warn(endless);
  } else if (end.reason === "crashed") warn(`${crashMessage(end, source.language)}; ${kept}`);
  else if (end.reason === "stopped") warn(`the program was interrupted; ${kept}`);
  else if (end.reason === "error" && end.detail) warn(end.detail);
  else if (end.reason === "error") {
    // The engine has reported any syntax error, but not what caused it.
    const error = await syntaxErrorOf(source);
    if (error?.repair) warn(error.message);
  }
  // One name that has led to steps has been met.
  if (options.only && (steps === 0 || options.only.length > 1)) {
    const { idleNamesIn } = await import("../read-back.ts");
    for (const message of idleNamesIn(output)) warn(message);
  }
  return end.status;
}
