// The report of an uncaught error. Node's own would quote a rewritten line.
import { inspect } from "node:util";
import { lacksDom, NO_DOM } from "../dialogs.ts";
import type { Probe } from "../probe/probe.ts";
import { exec, indexOf, isObject, slice } from "../probe/safe.ts";
import type { Files } from "./files.ts";

interface Place {
  /** As Node names it: a path, or for an ES module an address. */
  name: string;
  source: string;
  line: number;
  column: number;
}

/** The first frame of the error's stack that is in the program's own code. */
function placeInStack(probe: Probe, files: Files, stack: string): Place | undefined {
  const frame = /^ {4}at (?:.*? \()?(?:async )?(.+?):(\d+):(\d+)\)?$/gm;
  for (let match; (match = exec(frame, stack));) {
    const loaded = files.loaded.get(match[1]!);
    if (!loaded) continue;
    const { source } = files.sourceOf(probe.sites[loaded.script.site]!.home);
    return { name: match[1]!, source, line: +match[2]!, column: +match[3]! };
  }
  return undefined;
}

/** Node marks the `throw` statement, unless the error came through a promise, which only its stack tells of. */
function placeOf(probe: Probe, files: Files, error: unknown, isRejection: boolean): Place | undefined {
  const { site, current } = probe.errors;
  const stack = isObject(error) ? (error as Error).stack : undefined;
  const inStack = typeof stack === "string" ? placeInStack(probe, files, stack) : undefined;
  if (!site || current !== error || (inStack && (isRejection || site.role !== "throw"))) return inStack;
  const { path, source } = files.sourceOf(site.home);
  return { name: path, source, line: site.plan.line, column: site.plan.column };
}

export function excerpt({ name, source, line, column }: Place): string {
  let start = 0;
  for (let each = 1; each < line; each++) start = indexOf(source, "\n", start) + 1;
  const text = slice(source, start, indexOf(`${source}\n`, "\n", start));
  let margin = "";
  for (let index = 0; index < column - 1; index++) margin += text[index] === "\t" ? "\t" : " ";
  return `${name}:${line}\n${text}\n${margin}^\n`;
}

export function reportOf(probe: Probe, files: Files, error: unknown, isRejection: boolean): string {
  const isError = isObject(error) && probe.heap.track(error).kind === "error";
  const { broken } = files;
  const isMistake = isError && (error as Error).name === "SyntaxError" && broken !== undefined;
  const body = isObject(error) ? inspect(error, { customInspect: false, depth: 5, colors: false }) : `${String(error)}`;
  const ending = `\n\nNode.js ${process.version}\n`;
  // The engine has put the line into the stack of a syntax error.
  if (isMistake && indexOf(body, broken.path) === 0) return body + ending;
  const place = isMistake
    ? { name: broken.path, source: files.sourceOf(probe.sites[broken.script.site]!.home).source, ...broken.script.mistake! }
    : placeOf(probe, files, error, isRejection);
  const head = place ? excerpt(place) : "";
  const hint = "(Use `node --trace-uncaught ...` to show where the exception was thrown)";
  if (!isObject(error)) return `\n${head}${body}\n${hint}${ending}`;
  const advice = isError && lacksDom(`${(error as Error).message}`) ? `${NO_DOM}\n` : "";
  return `${isError ? "" : "\n"}${head}${isError ? "\n" : ""}${body}${ending}${advice}`;
}
