import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import { atLimit, bySignal, STOP_SIGNALS } from "../child.ts";
import { DEFAULT_LIMITS, type LimitName } from "../limits.ts";
import { Family } from "../family.ts";
import { type Recorder, RecordError, type RecordOptions } from "../recorder.ts";
import { Watchdog } from "../watchdog.ts";
import { buildProject } from "./build/project.ts";
import { Executable } from "./debug/elf.ts";
import { Gdb } from "./machine/gdb.ts";
import { Process } from "./machine/process.ts";
import { Streams } from "./machine/streams.ts";
import { Plan } from "./plan.ts";
import { Session } from "./session.ts";
import { createOutliner } from "./syntax/outline.ts";
import { COMPILERS, type Variant, versionOf } from "./toolchain.ts";

/** In milliseconds: how soon a prompt shows while the program waits for input. */
const OUTPUT_DELAY = 50;

/** Holds a program that has started to the limits, and passes signals on to it. Returns the function that stops that. */
function supervise(program: Process, session: Session, streams: Streams, options: RecordOptions): () => Promise<void> {
  const { pid } = program.gdb;
  const family = new Family(pid);
  const watchdog = new Watchdog(pid, family, options, (limit) => limit && program.stop(atLimit(limit)));
  let steps = 0;
  let hasSignal = false;
  const timer = setInterval(() => {
    streams.pump();
    if (streams.isFull) program.stop(atLimit("output"));
    if (options.signal?.aborted) program.stop(atLimit(options.signal.reason as LimitName));
    if (steps === session.steps) return;
    watchdog.heard();
    options.onProgress?.((steps = session.steps));
  }, OUTPUT_DELAY);
  // The program may handle the first Ctrl-C.
  const onSignal = (signal: NodeJS.Signals): void => {
    if (signal === "SIGINT" && !hasSignal) program.gdb.signal(signal);
    else program.stop(bySignal(signal));
    hasSignal = true;
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  watchdog.heard();
  return async () => {
    clearInterval(timer);
    watchdog.close();
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
    if (hasSignal || program.gdb.pid || program.verdict) await family.end();
  };
}

async function follow(plan: Plan, folder: string, options: RecordOptions, writer: TraceWriter): Promise<End> {
  const streams = new Streams(folder, options);
  const program = new Process(new Gdb(join(folder, "program"), streams.input, options.cwd), streams);
  try {
    await program.start(plan.executable.entry);
    const session = new Session(plan, writer, program, streams, options.maxSteps ?? DEFAULT_LIMITS.maxSteps);
    return await session.record().finally(supervise(program, session, streams, options));
  } finally {
    await program.close();
    streams.close();
  }
}

/** Compiles a program with the user's GCC, and runs it under their GDB. */
const recorderOf =
  (variant: Variant): Recorder =>
  async (program, options, emit) => {
    if (process.platform !== "linux") {
      throw new RecordError("C and C++ can be recorded only on Linux, with GCC and GDB. On Windows, use WSL");
    }
    const [compiler, gdb] = await Promise.all([versionOf(COMPILERS[variant]), versionOf("gdb")]);
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "scopewalk-")));
    try {
      const [project, own] = await Promise.all([
        buildProject(program, options.source.text, variant, folder, options),
        createOutliner(variant),
      ]);
      const outline = project.variant === variant ? own : await createOutliner(project.variant);
      const plan = new Plan(new Executable(readFileSync(join(folder, "program"))), project, outline);
      const writer = new TraceWriter(emit);
      writer.write({ op: "header", language: variant, engine: `GCC ${compiler}, GDB ${gdb}`, frees: true });
      const end = await follow(plan, folder, options, writer);
      writer.write(end);
      writer.flush();
      return end;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };

export const recordC = recorderOf("c");
export const recordCpp = recorderOf("cpp");
