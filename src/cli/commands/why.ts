import { dialectOf } from "../../explain/dialects.ts";
import { type Answer, reportOf, why } from "../../explain/history.ts";
import { holderList, originSentence, sharedAround, sharingOf } from "../../explain/holders.ts";
import { contentsText } from "../../explain/labels.ts";
import { onlyRemark } from "../../explain/only.ts";
import { referenceTo, siteOf } from "../../explain/scene.ts";
import { code, counted, say, type Sentence } from "../../explain/sentence.ts";
import { lineNumber, type Position } from "../../explain/source.ts";
import { tell } from "../../explain/tell.ts";
import { isOutside } from "../../trace/only.ts";
import type { TraceEvent } from "../../trace/trace.ts";
import { nodeOf } from "../../trace/values.ts";
import { Painter } from "../paint.ts";
import { chooseStep, openRun, warnIfUnfinished } from "../reading.ts";
import type { RecordingOptions } from "../recording-options.ts";
import { jsonLine, visible, writeLines } from "../terminal.ts";

const INDENT = "    ";

interface Options extends RecordingOptions {
  step?: number;
  format: "text" | "json";
  all?: boolean;
}

/** Without `--all`, the text shows this many changes from each end of a long list, and this much of the value. */
const ENDS = 10;
const VALUE_WIDTH = 2000;

export const answerAsJson = (answer: Answer): string => jsonLine(reportOf(answer));

export function* answerLines(answer: Answer, expression: string, painter: Painter, all = false): Generator<string> {
  const { state, value, path, changes, calls } = answer;
  const { trace } = state;
  const { bold, dim } = painter.colours;
  const dialect = dialectOf(trace);
  const width = all ? Infinity : VALUE_WIDTH;
  const whole = dialect.print(state, value, { width });
  const text = dialect.storesInPlace ? contentsText(state, dialect, value, width) : whole;
  yield `${bold(visible(expression.trim()))} = ${visible(text)}`;
  // A short name says which block a pointer leads to, but not what is in it.
  if (value.kind === "pointer" && !value.alias && text !== whole) {
    const contents = contentsText(state, dialect, referenceTo(value.node), width);
    yield* painter.wrapped(say`It points into ${code(contents)}.`, 0);
  }
  const sharing = sharingOf(state, value, path);
  const around = sharedAround(state, path);
  const isShared = sharing !== undefined && sharing.holders.length > 1;
  const subject = value.kind === "pointer" ? "What it points at" : "It";
  if (isShared) yield* painter.wrapped(say`${subject} is shared by ${holderList(sharing)}.`, 0);
  else if (sharing?.holders.length === 1) {
    const alone = around.length === 0 && " alone, as far as was recorded";
    yield* painter.wrapped(say`${subject} is held by ${holderList(sharing)}${alone}.`, 0);
  }
  if (answer.caveat) yield* painter.wrapped(answer.caveat, 0);
  for (const caveat of [...around, ...(sharing?.caveats ?? [])]) yield* painter.wrapped(caveat, 0);
  const unwatched = !sharing && onlyRemark(trace);
  if (unwatched) yield* painter.wrapped(unwatched, 0);
  const doubt = nodeOf(value) && state.doubtUntil(nodeOf(value));
  if (doubt) yield `It may have changed already: a change was found at step ${doubt}.`;

  function* entry(
    step: number,
    site: number,
    position: Position,
    sentence: Sentence,
    isUnwatched = false,
  ): Generator<string> {
    const file = trace.files.length > 1 ? ` of ${visible(position.file)}` : "";
    const test = trace.caseOf(step);
    const where = `step ${step}, line ${lineNumber(position)}${file}${test ? `, in ${visible(test.name)}` : ""}:`;
    if (isUnwatched) yield dim(`found at step ${step}, outside what was recorded:`);
    else yield `${dim(where)} ${site ? painter.source(trace, site) : ""}`;
    for (const each of painter.wrapped(sentence, INDENT.length)) yield INDENT + each;
  }
  function lines(event: TraceEvent): Generator<string> {
    const told = tell(trace, event);
    return entry(event.step, siteOf(trace, event), told, told.sentence, isOutside(trace, event));
  }
  yield "";
  if (sharing) {
    yield bold("Origins");
    for (const origin of sharing.origins)
      yield* entry(origin.step, origin.site, origin, originSentence(origin), origin.isOutside);
    yield* ["", bold("Changes")];
  }
  function* list(events: TraceEvent[], noun: string): Generator<string> {
    const hidden = all || events.length <= 3 * ENDS ? 0 : events.length - 2 * ENDS;
    for (const event of hidden ? events.slice(0, ENDS) : events) yield* lines(event);
    if (!hidden) return;
    yield dim(`… ${counted(hidden, `more ${noun}`)}; --all lists them`);
    for (const event of events.slice(-ENDS)) yield* lines(event);
  }
  if (changes.length === 0) {
    yield sharing?.caveats.length || unwatched
      ? "None was recorded."
      : "It has had this value since it was first seen.";
  }
  yield* list(changes, "change");
  if (calls.length > 0) yield* ["", bold("Calls that may have changed it"), ...list(calls, "call")];
}

export async function run(path: string, expression: string, args: string[], options: Options): Promise<void> {
  const trace = await openRun(path, args, options);
  const answer = why(trace, expression, chooseStep(trace, options.step));
  const isJson = options.format === "json";
  await writeLines(isJson ? [answerAsJson(answer)] : answerLines(answer, expression, new Painter(), options.all));
  if (options.step === undefined) warnIfUnfinished(trace);
}
