// What the recorders of all languages have in common.
import type { End } from "../trace/ops.ts";

export const DEFAULT_MAX_STEPS = 1_000_000;
/** The exit status of a program that was stopped at a limit, and of a failure of scopewalk itself. */
export const [LIMIT_STATUS, FAILURE_STATUS] = [124, 125];

/** The program could not be recorded. The message names the cause and is fit to show. */
export class RecordError extends Error {}

export interface RecordOptions {
  /** The program's own arguments. */
  args?: string[];
  maxSteps?: number;
  /** Python: the interpreter to use instead of the embedded one. */
  python?: string;
  /** Record how many bytes each object takes. */
  sizes?: boolean;
  /** The working folder, by default this process's. */
  cwd?: string;
  /** The program's whole standard input. Without it, the program reads this process's. */
  input?: string;
  /** Takes the program's output. Without it, the program writes to this process's streams. */
  onOutput?(stream: "stdout" | "stderr", bytes: Uint8Array): void;
  /** Hears now and then how many steps have been recorded. */
  onProgress?(steps: number): void;
  /**
   * For testing the recorder. `exhaustive` compares everything at every step, whatever it costs. `unswept` never
   * looks for changes between steps, so that only those which were recorded as they happened are there.
   */
  pace?: "exhaustive" | "unswept";
}

/** Runs a program, hands the bytes of its trace to `emit` as they come, and says how it ended. */
export type Recorder = (program: string, options: RecordOptions, emit: (chunk: Uint8Array) => void) => Promise<End>;
