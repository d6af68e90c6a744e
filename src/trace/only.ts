// What a trace that was recorded with `--only` says of that.
import type { ScopeNode } from "./ops.ts";
import type { Trace, TraceEvent } from "./trace.ts";

const CHOSEN = new WeakMap<Trace, readonly string[]>();

/** The names that `--only` was given, or none. Their note comes before the definitions of any second file. */
export function chosenIn(trace: Trace): readonly string[] {
  const known = CHOSEN.get(trace);
  if (known) return known;
  const { tape } = trace;
  const end = trace.endOf(0);
  let names: readonly string[] = [];
  for (let at = 0; at < end && names.length === 0; at = tape.afterOp) {
    const op = tape.opAt(at);
    if (op.op === "note" && op.topic === "only") names = op.details;
    else if (op.op === "scope") break;
  }
  if (names.length > 0 || trace.stepCount > 0) CHOSEN.set(trace, names);
  return names;
}

export const isPartial = (trace: Trace): boolean => chosenIn(trace).length > 0;

/** Whether a scope stands for a run that was not recorded. Only the variables of its closures are known, and not whether it has ended. */
export function isStandIn(trace: Trace, scope: number): boolean {
  return isPartial(trace) && (trace.node(scope) as ScopeNode).parentUnsure === true;
}

/** Whether an event happened while none of the chosen calls was running, so that no line is known for it. */
export function isOutside(trace: Trace, event: TraceEvent): boolean {
  if (!isPartial(trace)) return false;
  if ("site" in event) return trace.site(event.site).role === "outside";
  return !trace.stateOf(event.at).frame();
}
