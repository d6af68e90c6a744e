// A project on disk. This is built as a file of its own, which only a program with TypeScript or JSX loads.
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { createFilesMatcher, createPathsMatcher, findTsconfig, parseTsconfig } from "get-tsconfig";
import { isPath, Project, type Store, type Tsconfig } from "../project/project.ts";

export { jsonFacade, linkedFacade } from "../project/facades.ts";

/** Where a run starts. */
export interface Start {
  main: string;
  cwd: string;
  /** `TSX_TSCONFIG_PATH`. */
  tsconfig: string | undefined;
}

const DISK: Store = {
  isFile(path) {
    try {
      return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
    } catch {
      return false;
    }
  },
  beside: (parent, specifier) => resolve(dirname(parent), specifier),
};

function read(path: string, main: string): Tsconfig {
  const found = { path, config: parseTsconfig(path) };
  const matches = createFilesMatcher(found);
  return {
    options: found.config.compilerOptions ?? {},
    // Standard input is in no folder, and so in no `include`.
    covers: (file) => matches(file) !== undefined || (file === main && !DISK.isFile(main)),
    aliases: createPathsMatcher(found) ?? (() => []),
  };
}

/** `tsx` looks from the working folder. If what it would find is not about the program, the program's own is better. */
function tsconfigFor({ main, cwd, tsconfig }: Start, complain: (message: string) => void): Tsconfig | undefined {
  const paths = tsconfig ? [resolve(cwd, tsconfig)] : [findTsconfig(cwd), findTsconfig(dirname(main))];
  let first: Tsconfig | undefined;
  for (const path of new Set(paths.flatMap((each) => each ?? []))) {
    try {
      const found = read(path, main);
      if (found.covers(main)) return found;
      first ??= found;
    } catch (error) {
      complain(`${path} is not used, since it cannot be read: ${(error as Error).message}`);
    }
  }
  return first;
}

export class DiskProject extends Project {
  constructor(start: Start, complain: (message: string) => void) {
    super(DISK, tsconfigFor(start, complain));
  }

  /** The file to try when Node has failed to find one. Its error tells where a package or a `#name` had led. */
  fallback(specifier: string, parent: string, error: unknown): string | undefined {
    if (isPath(specifier)) return this.completed(DISK.beside(parent, specifier));
    const { message } = error as Error;
    const named = /^(?:Cannot find (?:module|package)|Directory import) '([^']+)'/.exec(message)?.[1];
    const missing = specifier.startsWith("file:") ? fileURLToPath(specifier) : named;
    return missing && isPath(missing) ? this.completed(missing) : undefined;
  }
}
