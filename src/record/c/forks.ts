// Which way a test went, judged by where the program stops next. The compiler leaves some statements without any code,
// so an outcome counts only if the other one could not have led to the same stop.
import type { Span } from "../../source/positions.ts";
import { covers, type Procedure } from "./plan.ts";
import type { Statement } from "./syntax/outline.ts";

/** Whether running this code, from its start, always reaches a stop inside it. */
export function alwaysStops({ routine, stopping }: Procedure, span: Span): boolean {
  const inside = routine.statements.filter(({ start }) => covers(span, start));
  const first = inside.findIndex((statement) => stopping.has(statement));
  // A declaration may need no code. Anything else without a stop may be a jump, or a test that is constant.
  const isHarmless = ({ expression }: Statement): boolean =>
    expression.kind === "other" &&
    expression.parts.length > 0 &&
    expression.parts.every(({ kind }) => kind === "declare");
  return first >= 0 && inside.slice(0, first).every(isHarmless);
}

/** Whether a loop that has ended may begin again before any other stop, as in `for (;;) do … while (c);`. */
function mayRestart({ routine, stopping }: Procedure, statement: Statement, loop: Span): boolean {
  const others = routine.statements.filter(({ start }) => !covers(loop, start));
  if (others.some((each) => each.kind === "goto" && !stopping.has(each))) return true;
  const outer = statement.loops.at(-2);
  return outer !== undefined && !others.some((each) => each.loops.at(-1) === outer && stopping.has(each));
}

/** For `if (…) break;`, whose `break` may have no code: the loop that it ends, if nothing else ends that unseen. */
function loopEndedBy({ routine, stopping, source }: Procedure, statement: Statement, body: Span): Span | undefined {
  const loop = statement.loops.at(-1);
  const [exit, other] = routine.statements.filter(({ start }) => covers(body, start));
  if (!loop || other || exit?.expression.text !== "break;") return undefined;
  for (let scope = statement.scope; scope.start > loop.start; scope = scope.parent!)
    if (scope.header || source.text.startsWith("switch", scope.start)) return undefined;
  const isSeen = (each: Statement): boolean => stopping.has(each) || /^\(?(?:1|true)\)?$/.test(each.expression.text);
  return routine.statements.every((each) => each === exit || !covers(loop, each.start) || isSeen(each))
    ? loop
    : undefined;
}

/** `next` is the statement that starts after the test, if the stop is at one. */
export function outcomeOf(
  procedure: Procedure,
  statement: Statement,
  next: Statement | undefined,
): boolean | undefined {
  const { whenTrue, whenFalse, loop, isDo } = statement.fork!;
  const isIn = (span: Span): boolean => next !== undefined && covers(span, next.start);
  if (whenTrue.some(isIn)) return isDo && mayRestart(procedure, statement, loop!) ? undefined : true;
  if (whenFalse && isIn(whenFalse)) return false;
  const [body, update] = whenTrue;
  const isEmpty = !procedure.routine.statements.some(
    ({ start, expression }) => covers(body!, start) && expression.text !== ";",
  );
  if (alwaysStops(procedure, body!) || (isEmpty && update && alwaysStops(procedure, update))) return false;
  if (whenFalse) return alwaysStops(procedure, whenFalse) ? true : undefined;
  const ended = loop ? undefined : loopEndedBy(procedure, statement, body!);
  if (ended) return isIn(ended) && mayRestart(procedure, statement, ended) ? undefined : !isIn(ended);
  // A loop with nothing but a test comes straight back to that.
  if (!loop || !isEmpty || update) return undefined;
  return next === statement && mayRestart(procedure, statement, loop) ? undefined : next === statement;
}
