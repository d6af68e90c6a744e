import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { eventLines } from "../../../src/cli/commands/events.ts";
import type { RecordOptions } from "../../../src/record/recorder.ts";
import type { Trace } from "../../../src/trace/trace.ts";
import { recordIn, recordSource, withProgram } from "../../support/record.ts";

export const recordJs = (source: string, options?: RecordOptions, name = "main.js") =>
  recordSource({ files: { [name]: source } }, options);

export const eventsOf = (trace: Trace) => [...eventLines(trace)].map((line) => JSON.parse(line));

/** Runs the last of the files plainly and recorded, and expects the same output and status. */
export function expectSameAsPlain(files: Record<string, string>, options: RecordOptions = {}) {
  return withProgram({ files }, async (cwd, main) => {
    const plain = spawnSync(process.execPath, [main], { cwd, encoding: "utf8", input: options.input ?? "" });
    const recorded = await recordIn(cwd, main, options);
    expect(recorded.stdout, recorded.stderr).toBe(plain.stdout);
    expect(recorded.status).toBe(plain.status);
    return { ...recorded, plain };
  });
}
