// What to do about JavaScript that fails by Node's rules, and was written for a compiler's.
import { isProxy } from "node:util/types";
import { lineOf } from "../excerpts.ts";
import { isCompiled } from "../own-files.ts";
import type { Probe } from "../probe/probe.ts";
import { exec, isObject, ownValue } from "../probe/safe.ts";
import type { Files } from "./files.ts";

/** What Node says of an import that it cannot follow: the specifier or its path, and the file that asked. */
const NOT_FOUND =
  /^(?:Cannot find (?:module|package)|Directory import) '(?<wanted>[^']+)'.*?(?: imported from |\nRequire stack:\n- )(?<parent>.+)/;
const OF_IMPORT =
  "scopewalk: Node cannot follow this import, but tsx can. To run the program as tsx does, add --language jsx\n";
const OF_MAIN = "scopewalk: if this is JSX, add --language jsx\n";
const OF_OTHER = "scopewalk: if this is JSX, give its file the ending .jsx\n";

function adviceOnJsx({ sites, modules }: Probe, { broken }: Files): string {
  if (!broken) return "";
  const { home } = sites[broken.site]!;
  const { line, column } = broken.mistake!;
  if (isCompiled(home.path) || !exec(/\.[cm]?js$/, home.path) || lineOf(home, line)[column - 1] !== "<") return "";
  return home === modules[0] ? OF_MAIN : OF_OTHER;
}

/** A line to follow the report of an uncaught error, or nothing. */
export function adviceOn(probe: Probe, files: Files, error: unknown): string {
  const message = isObject(error) && !isProxy(error) ? ownValue(error, "message") : undefined;
  if (typeof message !== "string") return "";
  const { wanted, parent } = exec(NOT_FOUND, message)?.groups ?? {};
  if (!wanted || !parent)
    return probe.heap.kinds.data(error as Error, "name") === "SyntaxError" ? adviceOnJsx(probe, files) : "";
  return files.needsCompiler(wanted, parent) ? OF_IMPORT : "";
}
