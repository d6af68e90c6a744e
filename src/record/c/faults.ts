// Undefined behaviour that a statement is seen to run into, and the signals that end a program.
import type { CKeyword } from "../../trace/keywords/c.ts";
import { isWithin } from "./calls.ts";
import { libraryCalls } from "./changes.ts";
import type { Frame } from "./frame.ts";
import type { Process } from "./machine/process.ts";
import type { Run } from "./run.ts";

/** An access this close to address 0 went through a null pointer, and one this close to the stack's top overran it. */
const NEAR = 1 << 16;

/** A null or uninitialised pointer gets no note, since the crash that follows says it. */
export function recordFaults({ writer }: Run, frame: Frame): void {
  const told = new Set<string>();
  for (const { kind, expression, subject, isCertain, details = [] } of frame.effects!.faults) {
    if (!isCertain || kind === "null" || kind === "wild" || told.has(kind + subject)) continue;
    told.add(kind + subject);
    writer.write({
      op: "note",
      site: frame.site(expression, "use", { subject }),
      topic: kind,
      details: [expression.text, ...details],
    });
  }
}

/** The site's role is the cause, where one is known, and its subject the pointer or function at fault. */
export async function recordSignal(
  run: Run,
  frame: Frame,
  process: Process,
  signal: string,
  address: number,
): Promise<void> {
  const raise = (role: CKeyword<"siteRole">, subject?: string, span = frame.span): void =>
    run.writer.write({ op: "raise", site: frame.site(span, role, { subject }), type: signal });
  if (signal !== "SIGSEGV" && signal !== "SIGBUS") return raise("signal");
  const touched = (await process.faultAddress()) ?? NaN;
  const { rsp } = await process.registers();
  if (Math.abs(touched - rsp) < NEAR) return raise("overflow");
  const suspects =
    frame.effects?.faults.filter(
      ({ kind }) => kind !== "uninitialised" && kind !== "unterminated" && (kind !== "null" || touched < NEAR),
    ) ?? [];
  const fault = suspects.find(({ isCertain }) => isCertain) ?? (suspects.length === 1 ? suspects[0] : undefined);
  if (fault) return raise(fault.kind, fault.subject, fault.expression);
  if (run.plan.executable.constantAt(touched) !== undefined) return raise("constant");
  const calls = isWithin(frame.procedure, address) ? [] : libraryCalls(run, frame);
  return calls.length === 1 ? raise("library", calls[0]!.name) : raise("signal");
}
