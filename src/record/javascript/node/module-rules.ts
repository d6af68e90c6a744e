// What the two kinds of hooks for ES modules decide alike.
import type { LoadFnOutput } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isCompiled, isOwnFile, type Selection } from "../own-files.ts";
import { exec, map } from "../probe/safe.ts";
import type { DiskProject, Start } from "./project.ts";

export interface Program {
  selection: Selection;
  start: Start;
  /** The address of the main file, if there is nothing to read there. */
  standIn: string | undefined;
}

export const isFileAddress = (url: string): boolean => exec(/^file:/, url) !== null;

/** The scripts of a page differ only in their query. */
export const isStandIn = ({ standIn }: Program, url: string): boolean => exec(/^[^?]*/, url)![0] === standIn;

export const isOwnAddress = ({ selection }: Program, url: string): boolean =>
  isFileAddress(url) && isOwnFile(fileURLToPath(url), selection);

/** Whether Node, or at least some supported version of it, could not load this by itself. */
export function isForeign(program: Program, url: string): boolean {
  if (!isFileAddress(url)) return false;
  if (exec(/\.json(?:[?#]|$)/, url)) return isCompiled(program.start.main);
  return isStandIn(program, url) || isCompiled(url) || exec(/\.html?(?:\?|$)/i, url) !== null;
}

/** What else an import may mean, as addresses. */
export interface Spellings {
  /** To try before the specifier itself. */
  preferred: string[];
  /** To try after it has failed. */
  fallback(error: unknown): string | undefined;
}

const AS_WRITTEN: Spellings = { preferred: [], fallback: () => undefined };

/** Plain JavaScript is resolved by Node alone. */
export function spellingsOf(program: Program, project: () => DiskProject, specifier: string, url: string): Spellings {
  if (!(isCompiled(program.start.main) || isCompiled(url)) || !isFileAddress(url)) return AS_WRITTEN;
  const parent = fileURLToPath(url);
  const { 1: name = specifier, 2: query = "" } = exec(/^(.+?)(\?.*)?$/, specifier) ?? [];
  const addressOf = (path: string): string => pathToFileURL(path).href + query;
  return {
    preferred: map(project().preferred(name, parent), addressOf),
    fallback(error) {
      const path = project().fallback(name, parent, error);
      return path && addressOf(path);
    },
  };
}

/** Without code it is CommonJS, which the other loader takes. */
export const loadedAs = (code: string | undefined): LoadFnOutput =>
  code === undefined
    ? { format: "commonjs", shortCircuit: true }
    : { format: "module", source: code, shortCircuit: true };
