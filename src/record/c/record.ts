import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import type { Recorder, RecordOptions } from "../recorder.ts";
import { Executable } from "./debug/elf.ts";
import { Gdb } from "./machine/gdb.ts";
import { Process } from "./machine/process.ts";
import { Streams } from "./machine/streams.ts";
import { Plan } from "./plan.ts";
import { Session } from "./session.ts";
import { createOutliner } from "./syntax/outline.ts";
import { compile, COMPILERS, findProject, type Variant, versionOf } from "./toolchain.ts";

/** Each step is a stop in GDB, so this many take about a minute. */
const DEFAULT_MAX_STEPS = 100_000;
/** In milliseconds: how soon a prompt shows while the program waits for input. */
const OUTPUT_DELAY = 50;
const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

async function follow(plan: Plan, folder: string, options: RecordOptions, writer: TraceWriter): Promise<End> {
  const streams = new Streams(folder, options);
  const gdb = new Gdb(join(folder, "program"), streams.input, options.cwd);
  const program = new Process(gdb, streams);
  const timer = setInterval(() => streams.pump(), OUTPUT_DELAY);
  const passOn = (signal: NodeJS.Signals): void => gdb.signal(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  try {
    await program.start(plan.executable.entry);
    return await new Session(plan, writer, program, streams, options.maxSteps ?? DEFAULT_MAX_STEPS).record();
  } finally {
    clearInterval(timer);
    for (const signal of PASSED_ON) process.off(signal, passOn);
    await gdb.close();
    program.memory?.close();
    streams.close();
  }
}

/** Compiles a program with the user's GCC, and runs it under their GDB. */
const recorderOf =
  (variant: Variant): Recorder =>
  async (program, options, emit) => {
    const [compiler, debuggerVersion] = await Promise.all([versionOf(COMPILERS[variant]), versionOf("gdb")]);
    const project = findProject(resolve(options.cwd ?? ".", program));
    const folder = mkdtempSync(join(tmpdir(), "scopewalk-"));
    try {
      const [outline] = await Promise.all([
        createOutliner(variant),
        compile(variant, project, join(folder, "program"), options),
      ]);
      const plan = new Plan(new Executable(readFileSync(join(folder, "program"))), variant, project.files, outline);
      const writer = new TraceWriter(emit);
      writer.write({ op: "header", language: variant, engine: `GCC ${compiler}, GDB ${debuggerVersion}`, frees: true });
      const end = await follow(plan, folder, options, writer);
      writer.write(end);
      writer.flush();
      return end;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };

export const [recordC, recordCpp] = [recorderOf("c"), recorderOf("cpp")];
