// Node quotes a line of a file in a few messages of its own, and would quote the rewritten one.
import { isNativeError } from "node:util/types";
import { lineOf, marginOf } from "../excerpts.ts";
import type { Probe } from "../probe/probe.ts";
import { each, exec, indexOf, ownValue, slice } from "../probe/safe.ts";
import type { Sources } from "../report.ts";
import { originalColumn } from "../stacks.ts";

/** The file and line, the line's text, and marks under it. Node leaves the marks out under a very long line. */
const QUOTE = /^(?<file>.+):(?<line>\d+)\n.*\n(?:(?<margin>[ \t]*)(?<carets>\^*)\n)?/;

/**
 * An import that names no export, and syntax that our parser takes and this Node does not, put a quote at the head of
 * the error's stack. Tells whether there was one to mend.
 */
export function mendQuote(probe: Probe, { loaded }: Sources, error: unknown): boolean {
  if (!isNativeError(error) || probe.heap.kinds.data(error, "name") !== "SyntaxError") return false;
  if (typeof ownValue(error, "message") !== "string") return false;
  const { stack = "" } = error;
  const quote = exec(QUOTE, stack);
  if (!quote) return false;
  const { file, margin, carets } = quote.groups!;
  const script = loaded.get(file!);
  if (!script || script.mistake) return false;
  const line = +quote.groups!.line!;
  const text = lineOf({ source: script.unrecorded ?? probe.sites[script.site]!.home.source }, line);
  if (indexOf(quote[0], `\n${text}\n`) >= 0) return true;
  const marks = carets ? `${marginOf(text, originalColumn(script, line, margin!.length + 1))}${carets}\n` : "";
  error.stack = `${file}:${line}\n${text}\n${marks}${slice(stack, quote[0].length)}`;
  return true;
}

/** Node's words for a program that ran out of work while its main module still waited. Empty if it would say none. */
export function unsettledWarning(probe: Probe, sources: Sources): string {
  const main = probe.modules[0]!;
  if (main.hasFinished || !warns()) return "";
  let warning = "";
  // Once the main module runs, all that it imports has finished.
  each(main.scope?.frame.pausedAt ? [main] : probe.modules, (module) => {
    const site = module.scope?.frame.pausedAt?.plan;
    if (!site) return;
    const text = lineOf(module, site.line);
    const where = `${sources.nameOf(module)}:${site.line}`;
    warning += `Warning: Detected unsettled top-level await at ${where}\n${text}\n${marginOf(text, site.column)}^\n\n\n\n`;
  });
  return warning;
}

const warns = (): boolean => exec(/(?:^|\s)--no-warnings\b/, process.env.NODE_OPTIONS ?? "") === null;
