// Runs a recording in a process of its own, so that no way in which the program ends can take the trace with it.
import { spawn } from "node:child_process";
import { constants } from "node:os";
import type { Readable } from "node:stream";
import type { End } from "../trace/ops.ts";
import { RecordError, type RecordOptions } from "./recorder.ts";

/** The file descriptor on which the child writes its records. */
export const CHANNEL = 3;

/** Resolves when the child has ended and all its records have been handed on, with what its exit alone tells. */
export function runChild(
  [command, ...args]: string[],
  { cwd, input, onOutput }: RecordOptions,
  onRecords: (bytes: Uint8Array) => void,
  env = process.env,
): Promise<End> {
  const output = onOutput ? "pipe" : "inherit";
  const child = spawn(command!, args, {
    cwd,
    env,
    stdio: [input === undefined ? "inherit" : "pipe", output, output, "pipe"],
  });
  child.stdin?.on("error", () => {}).end(input);
  child.stdout?.on("data", (bytes: Buffer) => onOutput?.("stdout", bytes));
  child.stderr?.on("data", (bytes: Buffer) => onOutput?.("stderr", bytes));

  // A terminal sends Ctrl-C to the child as well, and the program may handle it. This process stays to finish the trace.
  const handlers = { SIGINT: (): void => {}, SIGTERM: (): void => void child.kill() };
  for (const [signal, handler] of Object.entries(handlers)) process.on(signal, handler);

  return new Promise<End>((resolve, reject) => {
    let failure: unknown;
    (child.stdio[CHANNEL] as Readable).on("data", (bytes: Buffer) => {
      try {
        if (!failure) onRecords(bytes);
      } catch (error) {
        failure = error;
        child.kill("SIGKILL");
      }
    });
    child.on("error", (error) => reject(new RecordError(`cannot start ${command}: ${error.message}`)));
    child.on("close", (status, signal) => {
      if (failure) return reject(failure);
      if (!signal) return resolve({ op: "end", reason: "finished", status: status! });
      const reason = signal in handlers ? "stopped" : "crashed";
      resolve({ op: "end", reason, status: 128 + constants.signals[signal], detail: signal });
    });
  }).finally(() => {
    for (const [signal, handler] of Object.entries(handlers)) process.off(signal, handler);
  });
}
