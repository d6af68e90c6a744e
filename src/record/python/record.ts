import { realpathSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { scriptOf, sourceFromScript } from "../../source/notebook-script.ts";
import { TraceWriter } from "../../trace/writer.ts";
import { CHANNEL } from "../channel.ts";
import { type Link, runChild } from "../child.ts";
import { installedFile } from "../installed.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { neverBegan, type Recorder, type RecordOptions } from "../recorder.ts";
import { ProbeAdapter } from "./adapter.ts";
import { checkInterpreter, interpreterFor } from "./interpreter.ts";
import { Sources } from "./sources.ts";

const MEGABYTE = 1e6;

/** As the probe's `paths_in` reads them. They start from the working folder, which the embedded Python may know by another path. */
function selectionFlags(options: RecordOptions): string[] {
  return (["include", "exclude"] as const).flatMap((flag) =>
    (options[flag] ?? []).map((path) => {
      const way = relative(realpathSync(options.cwd ?? "."), path).replaceAll(sep, "/") || ".";
      return `${flag}=${Buffer.from(way).toString("hex")}`;
    }),
  );
}

export const recordPython: Recorder = async (program, options, emit) => {
  const { args = [], maxSteps = DEFAULT_LIMITS.maxSteps, maxOutput = DEFAULT_LIMITS.maxOutput } = options;
  // A relative path is the caller's, whatever the program's working folder.
  const named = options.python && /[/\\]/.test(options.python) ? resolve(options.python) : options.python;
  if (named !== undefined) checkInterpreter(named);
  const python = named ?? (options.module ? interpreterFor(program, options) : undefined);
  const interpreter = python
    ? [python, installedFile("probe/launch.py")]
    : [process.execPath, installedFile("embedded-python.js")];
  const flags = [options.sizes && "sizes", options.module && "module", options.pace, `output=${maxOutput * MEGABYTE}`]
    .concat(selectionFlags(options))
    .concat((options.only ?? []).map((name) => `only=${Buffer.from(name).toString("hex")}`))
    .filter(Boolean)
    .join();
  const { source } = options;

  const writer = new TraceWriter(emit);
  const isOnDisk = statSync(resolve(options.cwd ?? "", program), { throwIfNoEntry: false })?.isFile() ?? false;
  let link: Link;
  const adapter = new ProbeAdapter(writer, {
    sources: new Sources(
      source.notebook ? sourceFromScript(scriptOf(source), source.path, source.language) : source,
      isOnDisk,
    ),
    reply: (bytes) => link.reply(bytes),
    beforeStop: (proceed) => void link.endOffspring().then(proceed),
  });
  const command = [...interpreter, String(CHANNEL), String(maxSteps), flags, program, ...args];
  const name = python ?? "the embedded Python";
  const onRecords = (bytes: Uint8Array, given: Link): void => {
    link = given;
    adapter.push(bytes);
    options.onProgress?.(adapter.steps);
  };
  const exit = await runChild({ name, command, onRecords, hasStepped: () => adapter.steps > 0 }, options);
  const { outcome } = adapter;
  const end = outcome && !exit.detail ? { ...outcome, status: exit.status } : exit;
  if (!adapter.hasStarted) throw neverBegan(name, end);
  writer.write(end);
  writer.flush();
  return end;
};
