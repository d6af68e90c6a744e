// Tells an `await` that gives way to other tasks from one that has its result at once.
import type { Trace } from "../trace/trace.ts";

/**
 * Whether a step is the pause of an `await` that never left its task. The recorder cannot know that beforehand, so it
 * records a pause all the same. Where tasks are not followed, the answer is no.
 */
export function goesStraightOn(trace: Trace, step: number): boolean {
  const { agenda } = trace;
  if (!agenda.states.has("running") || step < 1 || step >= trace.stepCount || step + 1 >= agenda.cutAt) return false;
  const pause = trace.tape.stepOp(step);
  const next = trace.tape.stepOp(step + 1);
  if (pause.op !== "yield" || pause.how !== "await" || next.op !== "resume" || next.scope !== pause.scope) return false;
  return agenda.pieces.some((piece) => {
    const standing = piece.kind === "task" ? agenda.standingOf(piece, step) : undefined;
    return standing?.stage.state === "running" && agenda.standingOf(piece, step + 1)?.stage.state === "running";
  });
}

/** Whether it is this scope that goes straight on. */
export function isPassingAwait(trace: Trace, step: number, scope: number): boolean {
  const pause = goesStraightOn(trace, step) ? trace.tape.stepOp(step) : undefined;
  return pause?.op === "yield" && pause.scope === scope;
}
