// What the recorders of all languages have in common.
import type { SourceText } from "../source/read.ts";
import type { End } from "../trace/ops.ts";
import { DEFAULT_LIMITS, type Limits } from "./limits.ts";

export const DEFAULT_MAX_STEPS = DEFAULT_LIMITS.maxSteps;
/** The name of a program that came on standard input. */
export const STANDARD_INPUT = "-";
/** The exit status of a program that was stopped at a limit. */
export const LIMIT_STATUS = 124;
/** The exit status when scopewalk itself failed. */
export const FAILURE_STATUS = 125;

/** The program could not be recorded. The message names the cause and is fit to show. */
export class RecordError extends Error {}

/** A recorder adds its own options in its index.ts. */
export interface RecordOptions extends Partial<Limits> {
  /** The program's text, if it has been read already. Standard input and pipes can be read only once. */
  source?: SourceText;
  /** Stops the program. The reason is a `LimitName`. */
  signal?: AbortSignal;
  /** The program is the name of a module, which the engine finds. Its `source` is empty. */
  module?: boolean;
  /**
   * Files and folders to record, and to leave unrecorded, whatever the recorder would choose. Of those around a file,
   * the innermost decides. A recorder gets real, absolute paths.
   */
  include?: string[];
  exclude?: string[];
  /** Record only the calls of the functions with these names, and what they call. */
  only?: string[];
  /** For a compiled language: more files to build with, and more flags, quoted as for a shell. */
  with?: string[];
  cflags?: string;
  /** The program's own arguments. */
  args?: string[];
  /** Record how many bytes each object takes. */
  sizes?: boolean;
  /** The working folder, by default this process's. */
  cwd?: string;
  /** The program's whole standard input. Without it, the program reads this process's. */
  input?: string;
  /** Takes the program's output. Without it, the program writes to this process's streams. */
  onOutput?(stream: "stdout" | "stderr", bytes: Uint8Array): void;
  /** Hears what the user should know of how the program is run, such as which Makefile built it. */
  onNotice?(message: string): void;
  /** Hears now and then how many steps have been recorded. */
  onProgress?(steps: number): void;
  /**
   * For testing the recorder. `exhaustive` compares everything at every step, whatever it costs. `unswept` never
   * looks for changes between steps, so that only those which were recorded as they happened are there.
   */
  pace?: "exhaustive" | "unswept";
}

/** Runs a program, hands the bytes of its trace to `emit` as they come, and says how it ended. */
export type Recorder = (
  program: string,
  options: RecordOptions & { source: SourceText },
  emit: (chunk: Uint8Array) => void,
) => Promise<End>;

/** For an engine that ended before it had sent the program's file. */
export function neverBegan(engine: string, { reason, status, detail }: End): RecordError {
  const how =
    reason === "limit"
      ? `reached the limit on ${detail}`
      : `ended with status ${status}${detail ? ` (${detail})` : ""}`;
  return new RecordError(`${engine} ${how} before the program began`);
}
