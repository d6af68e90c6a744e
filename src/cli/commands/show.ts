import { type Limits, type ObjectView, overview, type QueueView, type ScopeView } from "../../explain/overview.ts";
import { counted, cut, type Sentence } from "../../explain/sentence.ts";
import { lineNumber, positionOf } from "../../explain/source.ts";
import { hasThreads, threadName } from "../../explain/threads.ts";
import type { Trace } from "../../trace/trace.ts";
import { warn } from "../failure.ts";
import { Painter } from "../paint.ts";
import { chooseStep, openRun, warnIfUnfinished } from "../reading.ts";
import type { RecordingOptions } from "../recording-options.ts";
import { visible, writeLines } from "../terminal.ts";

interface Options extends RecordingOptions {
  step?: number;
  all?: boolean;
}

const USUAL: Limits = { scopes: 24, objects: 60, width: 100 };
const UNLIMITED: Limits = { scopes: Infinity, objects: Infinity, width: Infinity };
/** Of the preview of an object beside a variable that holds it. */
const PREVIEW = 60;

/** Here nearly everything is code, and backticks would be noise. */
const bare = (sentence: Sentence): string => visible(sentence.map(({ text }) => text).join(""));

function* scopeLines({ title, notes, variables }: ScopeView, { colours }: Painter): Generator<string> {
  yield `  ${colours.bold(visible(title))}${notes.length > 0 ? colours.dim(`  (${notes.map(bare).join("; ")})`) : ""}`;
  const width = variables.reduce((most, { name }) => Math.max(most, name.length), 0);
  for (const { name, text, label } of variables) {
    const value = label ? `→ ${colours.cyan(label)} ${colours.dim(visible(cut(text, PREVIEW)))}` : `= ${visible(text)}`;
    yield `    ${visible(name.padEnd(width))} ${value}`;
  }
  if (variables.length === 0) yield colours.dim("    no variables");
}

function* objectLines(object: ObjectView, { colours }: Painter, sizes: boolean): Generator<string> {
  const { label, kind, text, bytes, sharedBy, notes } = object;
  const size = sizes && bytes !== undefined ? colours.dim(`  (${counted(bytes, "byte")})`) : "";
  const isNamed = text.startsWith(kind) || text.startsWith(`<${kind}`);
  yield `  ${colours.cyan(label)} ${isNamed ? "" : `${visible(kind)} `}${visible(text)}${size}`;
  const indent = `  ${" ".repeat(label.length)}   `;
  for (const note of notes) yield indent + bare(note);
  if (sharedBy) yield indent + colours.yellow(`shared by ${bare(sharedBy)}`);
}

function* queueLines({ title, note, lines, omitted }: QueueView, { colours }: Painter): Generator<string> {
  yield `  ${colours.bold(title)}${note ? colours.dim(`  (${visible(note)})`) : ""}`;
  for (const line of lines) yield `    ${bare(line)}`;
  if (omitted > 0) yield colours.dim(`    … ${counted(omitted, "more", "more")}; --all shows them`);
}

export function* stateLines(
  trace: Trace,
  step: number,
  options: Pick<Options, "all" | "sizes">,
  painter: Painter,
): Generator<string> {
  const { bold, dim } = painter.colours;
  if (step === 0) return yield "The program has no statements to run.";
  const position = positionOf(trace, trace.siteAt(step));
  const inThread = hasThreads(trace) ? ` in ${threadName(trace.threadOf(step))},` : "";
  const isOver = step === trace.stepCount && trace.stateAt(step).frame() === undefined;
  yield isOver
    ? `At the end of the run, after ${counted(step, "step")}`
    : `After step ${step} of ${trace.stepCount},${inThread} at line ${lineNumber(position)} of ${visible(position.file)}: ${painter.source(trace, trace.siteAt(step))}`;
  const { scopes, objects, queues, omittedScopes, hasMoreObjects } = overview(
    trace.stateAt(step),
    options.all ? UNLIMITED : USUAL,
    isOver,
  );
  yield* ["", bold("Scopes")];
  for (const [index, scope] of scopes.entries()) {
    if (omittedScopes > 0 && index === USUAL.scopes / 2)
      yield dim(`  … ${counted(omittedScopes, "more scope")}; --all shows them`);
    yield* scopeLines(scope, painter);
  }
  if (objects.length > 0) yield* ["", bold("Objects")];
  for (const object of objects) yield* objectLines(object, painter, options.sizes === true);
  if (hasMoreObjects) yield dim("  … more objects; --all shows them");
  const busy = queues.filter(({ lines, note }) => lines.length > 0 || note);
  if (busy.length > 0) yield* ["", bold("Waiting work")];
  for (const queue of busy) yield* queueLines(queue, painter);
  if (options.sizes && objects.length > 0 && objects.every(({ bytes }) => bytes === undefined)) {
    warn("this trace has no sizes: record it with --sizes");
  }
}

export async function run(path: string, args: string[], options: Options): Promise<void> {
  const trace = await openRun(path, args, options);
  await writeLines(stateLines(trace, chooseStep(trace, options.step), options, new Painter()));
  if (options.step === undefined) warnIfUnfinished(trace);
}
