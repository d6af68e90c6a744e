// The headline of a statement that changed nothing: where it sent the run.
import type { Trace, TraceEvent } from "../../trace/trace.ts";
import { sourceFrom } from "../source.ts";
import { isCase } from "./cases.ts";

/** Follows "Line 5". */
export function courseTaken(trace: Trace, step: number, events: TraceEvent[]): string {
  const tested = events.findLast(({ op }) => op === "condition");
  if (tested?.op === "condition" && isCase(trace.testAt(tested.site)))
    return tested.isTrue ? "chose a case" : "found no case to take";
  if (tested?.op === "condition") return `found its test ${tested.isTrue ? "true" : "false"}`;
  const site = trace.site(trace.siteAt(step));
  const source = sourceFrom(trace, trace.siteAt(step));
  if (/^break\b/.test(source)) return "broke out";
  if (/^continue\b/.test(source)) return "skipped the rest of the turn";
  if (events.some((event) => event.op === "exhausted" && trace.site(event.site).line === site.line))
    return "found no items to loop over";
  if (step >= trace.stepCount) return "ran";
  const next = trace.step(step + 1);
  const { role, line } = trace.site(next.site);
  if (next.kind === "call" && next.depth > trace.depthAt(step)) return "made a call";
  if (/^return\b/.test(source)) return "is about to return";
  const isHeader =
    site.role === "statement" && role === "turn" && line === site.line && /^(?:async )?for\b/.test(source);
  return isHeader ? "started a loop" : "ran";
}
