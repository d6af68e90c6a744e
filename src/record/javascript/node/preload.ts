// Node loads this with `--require`, and then runs the program just as it would have.
import { dirname, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { isProxy } from "node:util/types";
import { runInThisContext } from "node:vm";
import { isMainThread } from "node:worker_threads";
import type { End } from "../../../trace/ops.ts";
import { CHANNEL } from "../../channel.ts";
import { provideDialog } from "../dialogs.ts";
import { GATE, HOOKS } from "../plan.ts";
import { declarePure } from "../probe/natives.ts";
import { Probe } from "../probe/probe.ts";
import { apply, type Callable, defineHidden, isObject } from "../probe/safe.ts";
import { mendStacks } from "../stacks.ts";
import { adviceOn } from "./advice.ts";
import { mendAssertion } from "./assertions.ts";
import { FrameKind, SETTINGS, type Settings } from "./channel.ts";
import { mainFile } from "./commonjs.ts";
import { decode, encode, readLine, readReply, STDERR, writeAll, writeFrame } from "./descriptors.ts";
import { Files } from "./files.ts";
import type { Program } from "./module-rules.ts";
import { mendQuote, unsettledWarning } from "./quotes.ts";
import { standIn } from "./stand-in.ts";
import { reportOf } from "../report.ts";

/** How many levels of an uncaught error's properties Node prints. */
const ERROR_DEPTH = 5;
/** Node's exit status for a top-level `await` that never ends. */
const UNSETTLED_STATUS = 13;
const WARNS_OF_UNSETTLED = parseInt(process.versions.node) >= 22;

/** Parts of `process` that Node's own code goes through. */
const internals = process as unknown as { reallyExit(status: number): never; _fatalException: Callable };
const { reallyExit } = internals;
const soon = queueMicrotask;

const describe = (error: object): string => inspect(error, { customInspect: false, depth: ERROR_DEPTH });

function end({ reason, status, detail }: End): never {
  const outcome = `{"op":"end","reason":"${reason}"${detail ? `,"detail":"${detail}"` : ""}}`;
  writeFrame(CHANNEL, FrameKind.Outcome, encode(outcome));
  // While this process lives, the host can still tell which others it has started.
  if (reason === "limit") readReply(CHANNEL);
  return reallyExit(status);
}

function textOf(file: Uint8Array): string {
  writeFrame(CHANNEL, FrameKind.Question, file);
  return readReply(CHANNEL);
}

function watchOutput(probe: Probe, name: "stdout" | "stderr"): void {
  const stream = process[name];
  const original = stream.write as Callable;
  const { write } = {
    write(this: unknown, ...args: unknown[]): unknown {
      const result = apply(original, this, args);
      const chunk = args[0];
      probe.output(name, typeof chunk === "string" ? chunk : decode(chunk as Uint8Array));
      return result;
    },
  };
  declarePure(write);
  defineHidden(stream, "write", write);
}

/** Node asks `_fatalException` whether the program handles an error. If not, the report is ours to write. */
function watchErrors(probe: Probe, files: Files): void {
  const original = internals._fatalException;
  internals._fatalException = (error, isRejection) => {
    // A module's failure goes through a promise, which newer Node does not count as a rejection.
    const isByPromise = isRejection === true || (probe.top !== undefined && probe.modules[0]!.isModule);
    probe.errors.uncaught(error, isRejection === true);
    if (original(error, isRejection)) return true;
    const hint = isObject(error) ? "" : "(Use `node --trace-uncaught ...` to show where the exception was thrown)\n";
    const body = mendQuote(probe, files, error)
      ? `${describe(error as object)}\n`
      : reportOf(probe, files, error, isByPromise, describe);
    const report = `${body}${hint}\nNode.js ${process.version}\n${adviceOn(probe, files, error)}`;
    probe.output("stderr", report);
    probe.finish();
    writeAll(STDERR, encode(report));
    return end({ op: "end", reason: "error", status: Number(process.exitCode ?? 1) });
  };
}

/**
 * Node's own warning would quote a rewritten line, and only ending the process first keeps it from that. A listener of
 * the program's may start more work, so then it is left to Node.
 */
function watchUnsettled(probe: Probe, files: Files): void {
  if (!WARNS_OF_UNSETTLED || !probe.modules[0]!.isModule) return;
  const exit = process.exit.bind(process);
  process.on("beforeExit", () => {
    const warning = process.listenerCount("beforeExit") === 1 && unsettledWarning(probe, files);
    if (!warning) return;
    probe.output("stderr", warning);
    writeAll(STDERR, encode(warning));
    exit(process.exitCode || UNSETTLED_STATUS);
  });
}

function programOf({ standIn: given, include = [], exclude = [] }: Settings): Program {
  if (given) standIn(given);
  const main = mainFile();
  return {
    selection: { main, folder: join(dirname(main), sep), include, exclude },
    start: { main, cwd: process.cwd(), tsconfig: process.env.TSX_TSCONFIG_PATH },
    standIn: given && pathToFileURL(main).href,
  };
}

function start(settings: Settings): void {
  const { maxSteps, maxOutput, pace, only } = settings;
  const terminal = {
    write: (text: string): void => void process.stdout.write(text),
    readLine(): string | null {
      probe.writer.flush();
      const line = readLine();
      if (line !== null) probe.input(line);
      return line;
    },
  };
  const probe: Probe = new Probe({
    engine: `Node.js ${process.versions.node}`,
    maxSteps,
    maxOutput,
    pace,
    only,
    isProxy,
    stop: end,
    emit: (chunk, steps) => {
      writeFrame(CHANNEL, FrameKind.Records, chunk);
      writeFrame(CHANNEL, FrameKind.Progress, encode(`${steps}`));
    },
    mend: (error, call) => void (mendQuote(probe, files, error) || mendAssertion(error, call)),
    provide: (name) => provideDialog(name, terminal),
    originOf: (fn) => files.originOf(fn),
    imported: (from, specifier) => files.imported(from, specifier),
  });
  const files = new Files(probe, programOf(settings), textOf);
  // A `let` is seen by all code, and is no property of the global object.
  runInThisContext(`let ${HOOKS}; (sites) => { ${HOOKS} = sites; }`)(probe.sites);
  if (probe.outside) {
    Object.assign(probe.sites, { flag: probe.outside.gate.flag });
    runInThisContext(`const ${GATE} = ${HOOKS}.flag;`);
  }
  probe.queues.add(process.nextTick, "nextTick");
  probe.install();
  files.install();
  probe.writer.flush();
  // Node adds its quote to a stack just after it is written, and before any handler of a failed `import()` runs.
  const mendSoon = (error: Error): void =>
    soon(() => mendQuote(probe, files, error) && probe.errors.mend(error, undefined));
  mendStacks(probe, files.loaded, (file) => file === __filename, mendSoon);
  watchOutput(probe, "stdout");
  watchOutput(probe, "stderr");
  watchErrors(probe, files);
  watchUnsettled(probe, files);
  // The program's own listeners for `exit` run after ours, and with `process.exit` nothing runs after those.
  internals.reallyExit = (status) => {
    probe.writer.flush();
    return reallyExit(status);
  };
  process.on("exit", (status) => {
    probe.finish();
    // The engine may accept syntax that is newer than the parser.
    if (!files.broken || status !== 0) return;
    const { message, line } = files.broken.mistake!;
    const { path } = probe.sites[files.broken.site]!.home;
    writeAll(STDERR, encode(`scopewalk: ${path} was not recorded, since line ${line} does not parse: ${message}\n`));
  });
}

// Worker threads, and the thread of the module hooks, load this too. They are not recorded.
const settings = process.env[SETTINGS];
if (isMainThread && settings) {
  Reflect.deleteProperty(process.env, SETTINGS);
  Reflect.deleteProperty(require.cache, __filename);
  process.execArgv.length = 0;
  start(JSON.parse(settings) as Settings);
}
