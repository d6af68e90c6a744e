// Finds the step of a run at which a finding's bug shows.
import type { Finding, Mark } from "../../check/check.ts";
import type { Trace } from "../../trace/trace.ts";

/** Undefined if the run never gets there. */
export function stepOfBite(trace: Trace, path: string, finding: Finding): number | undefined {
  const { bites, bitesAgain } = finding;
  const isOnLines = (site: number, { from, to }: Mark): boolean => {
    const { line } = trace.site(site);
    return from.line <= line && line <= to.line && trace.fileOf(site).path === path;
  };
  for (const { site, step } of trace.all("raise")) if (isOnLines(site, bites) || isOnLines(site, finding)) return step;

  // A lambda's body shares its line with the statement that makes it, so the events are told apart by their columns.
  const isWithin = (site: number): boolean => {
    const { line, column } = trace.site(site);
    const { from, to } = bites;
    return (
      isOnLines(site, bites) && (line > from.line || column >= from.column) && (line < to.line || column < to.column)
    );
  };
  const steps = new Set<number>();
  for (const event of trace.events()) {
    if ("site" in event && event.site && isWithin(event.site)) steps.add(event.step);
    if (steps.size > Number(bitesAgain ?? false)) break;
  }
  return [...steps].at(-1);
}
