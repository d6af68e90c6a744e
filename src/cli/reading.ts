// What the commands that read a trace have in common.
import { Failure } from "../disk/failure.ts";
import { shownPath } from "../disk/input.ts";
import { endlessLoopOf } from "../explain/conditions/endless.ts";
import { loadDialect } from "../explain/dialects.ts";
import { idleNames } from "../explain/only.ts";
import { counted, toText } from "../explain/sentence.ts";
import { endingOf } from "../explain/step.ts";
import type { Trace } from "../trace/trace.ts";
import { limitMessage } from "./endings.ts";
import { warn } from "./failure.ts";
import { loadRun, syntaxErrorOf } from "./load.ts";
import type { RecordingOptions } from "./recording-options.ts";

/** An engine quotes the line of a syntax error whole, however long it is. */
const LONG_LINE = /^(.{300}).+/gm;

/** What a run printed before its first step. */
function earlyOutput(trace: Trace): string {
  const texts = trace.output(0).map(({ text }) => text);
  return texts.join("").replace(LONG_LINE, "$1…");
}

function nothingRecorded(trace: Trace): Failure {
  const printed = earlyOutput(trace).trimEnd();
  const cause = `${trace.file(1).path} ran none of the project's own code. --include PATH records installed code too`;
  return new Failure(printed ? `${cause}. It printed:\n${printed}` : cause);
}

function nothingChosen(trace: Trace, messages: string[]): Failure {
  const errors = trace.output(0).filter((each) => each.op === "output" && each.stream === "stderr");
  const report = errors
    .map(({ text }) => text)
    .join("")
    .replace(LONG_LINE, "$1…")
    .trimEnd();
  const failure = trace.end?.reason === "error" && report ? [`The program failed:\n${report}`] : [];
  return new Failure([...messages, ...failure].join("\n"));
}

/** Opens a trace, or records a program. One that never started, as with a syntax error, is a failure. */
export async function openRun(path: string, args: string[], options: RecordingOptions): Promise<Trace> {
  const { trace, source } = await loadRun(path, { ...options, args });
  const { end } = trace;
  await loadDialect(trace);
  if (source && end?.reason === "limit")
    warn(limitMessage(end, options, source.language, endlessLoopOf(trace) !== undefined));
  if (source && end?.reason === "error" && end.detail) warn(end.detail);
  const idle = idleNames(trace);
  if (idle.length > 0 && trace.stepCount === 0) throw nothingChosen(trace, idle);
  for (const message of idle) warn(message);
  if (trace.isOfModule && trace.stepCount === 0) throw nothingRecorded(trace);
  if (trace.stepCount > 0 || end?.reason === "finished") return trace;
  const mistake = source && (await syntaxErrorOf(source));
  if (mistake?.repair) throw mistake;
  const message = earlyOutput(trace);
  if (message) throw new Failure(`the program could not start:\n${message.trimEnd()}`);
  if (end?.reason === "error") throw new Failure(`${shownPath(path)} has no steps`);
  throw new Failure(
    `the run of ${shownPath(path)} was cut short before its first step${end?.detail ? ` (${end.detail})` : ""}`,
  );
}

/** The step that `--step` names, or the last. */
export function chooseStep(trace: Trace, step = trace.stepCount): number {
  if (step <= trace.stepCount) return step;
  throw new Failure(`there is no step ${step}: the run has ${counted(trace.stepCount, "step")}`);
}

/** Says on standard error that the trace ends before the program would have, so that no answer passes for final. */
export function warnIfUnfinished(trace: Trace): void {
  const reason = trace.end?.reason;
  if (reason !== "finished" && reason !== "error") warn(toText(endingOf(trace)!));
}
