import { readdirSync, readFileSync } from "node:fs";
import { eventLines } from "../../src/cli/commands/events.ts";
import { storyLines } from "../../src/cli/commands/explain.ts";
import { stateLines } from "../../src/cli/commands/show.ts";
import { answerAsJson, answerLines } from "../../src/cli/commands/why.ts";
import { Painter } from "../../src/cli/paint.ts";
import { draw } from "../../src/diagram/index.ts";
import { QuestionError } from "../../src/explain/dialect.ts";
import { why } from "../../src/explain/history.ts";
import { endingOf, explainStep } from "../../src/explain/step.ts";
import { packTrace } from "../../src/trace/file.ts";
import type { Op } from "../../src/trace/ops.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { TraceWriter } from "../../src/trace/writer.ts";

const FOLDER = "test/trace/samples";
export const SAMPLES = readdirSync(FOLDER).map((name) => ({ name, file: readFileSync(`${FOLDER}/${name}`) }));

export function opsOf({ tape }: Trace): Op[] {
  const ops: Op[] = [];
  for (let at = 0; at < tape.length; at = tape.afterOp) ops.push(tape.opAt(at));
  return ops;
}

export function bytesOf(ops: Op[]): Buffer {
  const chunks: Uint8Array[] = [];
  const writer = new TraceWriter((chunk) => chunks.push(chunk));
  for (const op of ops) writer.write(op as never);
  writer.flush();
  return Buffer.concat(chunks);
}

/** A file with a correct checksum, whatever it holds. */
export const fileOf = (bytes: Uint8Array) => Buffer.from(packTrace({ bytes }));

/** Does all that the commands and the page do with a trace, and returns what would reach a terminal. */
export function useFully(trace: Trace, steps: number[]): string[] {
  const painter = new Painter({});
  const lines = [...eventLines(trace), ...storyLines(trace, {}, painter)];
  endingOf(trace);
  for (const step of new Set([...steps, trace.stepCount].map((each) => Math.min(each, trace.stepCount)))) {
    lines.push(...stateLines(trace, step, {}, painter));
    if (step === 0) continue;
    explainStep(trace, step);
    draw(trace, step);
    for (const expression of ["basket", "basket[0]", "duck.name"]) {
      try {
        const answer = why(trace, expression, step);
        lines.push(answerAsJson(answer), ...answerLines(answer, expression, painter));
      } catch (error) {
        if (!(error instanceof QuestionError)) throw error;
      }
    }
  }
  return lines;
}
