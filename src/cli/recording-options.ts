import { type Command, InvalidArgumentError } from "commander";

export interface RecordingOptions {
  python?: string;
  maxSteps?: number;
  sizes?: boolean;
  args?: string[];
}

function stepLimit(text: string): number {
  const count = Number(text.replace(/[_,]/g, ""));
  if (!Number.isInteger(count) || count < 1 || count > 1e9) {
    throw new InvalidArgumentError("It must be a whole number from 1 to 1,000,000,000.");
  }
  return count;
}

/** The flags of every command that can run a program. */
export function addRecordingOptions(command: Command): Command {
  return command
    .option("--python <exe>", "run on this CPython (3.11 to 3.14) and its packages, not on the embedded one")
    .option("--max-steps <n>", "stop the program after this many steps (default: 1,000,000)", stepLimit)
    .option("--sizes", "record how many bytes each object takes");
}
