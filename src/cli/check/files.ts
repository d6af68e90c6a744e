// Finds the files to check, and reads the ones that they import.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { isCheckable } from "../../check/check.ts";
import type { Project } from "../../check/project.ts";
import { languageOfPath } from "../../source/language.ts";
import { type Failure, fileFailure } from "../failure.ts";
import { isStandardInput, readSourceFile } from "../input.ts";

const SKIPPED_FOLDERS = new Set(["node_modules", "site-packages", "__pycache__"]);
const MINIFIED = /\.min\.[cm]?js$/;

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

export const slashed = (path: string): string => path.replaceAll(sep, "/");

function ignoreFileIn(folder: string): IgnoreFile[] {
  try {
    return [{ folder, rules: ignore({ ignorecase: false }).add(readFileSync(join(folder, ".gitignore"), "utf8")) }];
  } catch {
    return [];
  }
}

/** The ignore files between a folder and the root of its repository, outermost first. */
function ignoreFilesAbove(folder: string): IgnoreFile[] {
  const found: IgnoreFile[] = [];
  for (let at = folder; !existsSync(join(at, ".git"));) {
    if (dirname(at) === at) return [];
    at = dirname(at);
    found.unshift(...ignoreFileIn(at));
  }
  // Naming an ignored folder asks for it all the same.
  return isIgnored(found, folder, true) ? [] : found;
}

function isIgnored(files: readonly IgnoreFile[], path: string, isFolder: boolean): boolean {
  for (const { folder, rules } of files.toReversed()) {
    const { ignored, unignored } = rules.test(slashed(relative(folder, path)) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

const isEnvironment = (folder: string): boolean =>
  ["pyvenv.cfg", "conda-meta"].some((name) => existsSync(join(folder, name)));

/** Each file once, by a path that starts as the user wrote it. A file that is named is never skipped. */
export function findFiles(paths: readonly string[], fail: (failure: Failure) => void): string[] {
  const found = new Map<string, string>();
  const walk = (folder: string, outer: readonly IgnoreFile[]): void => {
    try {
      const files = [...outer, ...ignoreFileIn(resolve(folder))];
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const { name } = entry;
        const path = join(folder, name);
        // Links to folders are not followed, since they can loop.
        if (entry.isDirectory()) {
          const skipped = name.startsWith(".") || SKIPPED_FOLDERS.has(name) || isEnvironment(path);
          if (!skipped && !isIgnored(files, resolve(path), true)) walk(path, files);
        } else if (
          isCheckable(languageOfPath(name)) &&
          !MINIFIED.test(name) &&
          !isIgnored(files, resolve(path), false)
        ) {
          if (statSync(path, { throwIfNoEntry: false })?.isFile()) found.set(resolve(path), slashed(path));
        }
      }
    } catch (error) {
      fail(fileFailure("read", folder, error));
    }
  };
  for (const path of paths) {
    try {
      if (isStandardInput(path)) found.set(path, path);
      else if (statSync(path).isDirectory()) walk(path, ignoreFilesAbove(resolve(path)));
      else found.set(resolve(path), slashed(join(path)));
    } catch (error) {
      fail(fileFailure("read", path, error));
    }
  }
  return [...found.values()];
}

/** The files on disk. It remembers which exist. */
export function diskProject(): Project {
  const present = new Map<string, boolean>();
  return {
    has(path) {
      if (!present.has(path)) present.set(path, existsSync(path));
      return present.get(path)!;
    },
    read(path) {
      try {
        return readSourceFile(path);
      } catch {
        return undefined;
      }
    },
  };
}
