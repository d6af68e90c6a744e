// The report of an uncaught error, in Node's form. Node's own would quote a rewritten line.
import { isOfDom, NO_DOM } from "./dialogs.ts";
import { lineOf, marginOf } from "./excerpts.ts";
import type { Script } from "./plan.ts";
import type { Module } from "./probe/model.ts";
import type { Probe } from "./probe/probe.ts";
import { exec, indexOf, isObject, slice, text } from "./probe/safe.ts";

/** What a host knows of the files that it has run. */
export interface Sources {
  /** By the name that stacks give each. */
  readonly loaded: Map<string, Script>;
  /** The last script that did not parse. */
  readonly broken: Script | undefined;
  nameOf(module: Module): string;
}

/** Where an error is reported to have happened. */
interface Origin {
  name: string;
  module: Module;
  line: number;
  column: number;
}

/** The first frame of the error's stack that is in the program's own code. */
function originInStack(probe: Probe, { loaded }: Sources, stack: string): Origin | undefined {
  const frame = /^ {4}at (?:.*? \()?(?:async )?(?<name>.+?):(?<line>\d+):(?<column>\d+)\)?$/gm;
  for (let match; (match = exec(frame, stack));) {
    const { name, line, column } = match.groups!;
    const script = loaded.get(name!);
    if (script && script.unrecorded === undefined)
      return { name: name!, module: probe.sites[script.site]!.home, line: +line!, column: +column! };
  }
  return undefined;
}

/** In code that `--only` left out no hook sees a `throw`, but most errors are made just after one. */
function atThrow(origin: Origin): Origin {
  const before = exec(/\bthrow\s+$/, slice(lineOf(origin.module, origin.line), 0, origin.column - 1));
  return before ? { ...origin, column: before.index + 1 } : origin;
}

/** Node marks the `throw` statement, unless the error came through a promise, which only its stack tells of. */
function originOf(probe: Probe, sources: Sources, error: unknown, isRejection: boolean): Origin | undefined {
  const { site, current } = probe.errors;
  const stack = isObject(error) ? (error as Error).stack : undefined;
  const inStack = typeof stack === "string" ? originInStack(probe, sources, stack) : undefined;
  if (probe.outside && inStack && current !== error && !isRejection) return atThrow(inStack);
  if (!site || current !== error || (inStack && (isRejection || site.role !== "throw"))) return inStack;
  return { name: sources.nameOf(site.home), module: site.home, line: site.plan.line, column: site.plan.column };
}

function excerpt({ name, module, line, column }: Origin): string {
  const quoted = lineOf(module, line);
  return `${name}:${line}\n${quoted}\n${marginOf(quoted, column)}^\n`;
}

export function reportOf(
  probe: Probe,
  sources: Sources,
  error: unknown,
  isRejection: boolean,
  inspect: (value: object) => string,
): string {
  const isError = isObject(error) && probe.heap.track(error).kind === "error";
  const body = isObject(error) ? inspect(error) : text(error);
  const { broken } = sources;
  if (isError && (error as Error).name === "SyntaxError" && broken) {
    const module = probe.sites[broken.site]!.home;
    const name = sources.nameOf(module);
    // The engine may have put the line into the stack itself.
    return indexOf(body, name) === 0 ? `${body}\n` : `${excerpt({ name, module, ...broken.mistake! })}\n${body}\n`;
  }
  const origin = originOf(probe, sources, error, isRejection);
  const head = origin ? excerpt(origin) : "";
  const advice = isError && isOfDom(probe.errors.refusedNames.get(error) ?? "") ? `\n${NO_DOM}\n` : "";
  return isError ? `${head}\n${body}\n${advice}` : `\n${head}${body}\n`;
}
