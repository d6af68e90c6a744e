// Finds the file of a function that is not recorded, so that a sentence can name the flag which would record it.
import fs from "node:fs";
import { relative } from "node:path";
import { placeAround } from "../own-files.ts";
import type { Origin } from "../probe/model.ts";
import { each, exec, indexOf, nativeSource, SafeMap } from "../probe/safe.ts";
import type { Program } from "./module-rules.ts";

/** The program may put a spy in its place. */
const { readFileSync } = fs;
const PACKAGE = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** A function does not tell its file, but it gives its text, which is sought in the files that have been loaded. */
export class Origins {
  /** By path. A file is read when it is first searched. */
  private readonly texts = new SafeMap<string, string | undefined>();
  /** By a function's text. */
  private readonly found = new SafeMap<string, Origin | undefined>();

  constructor(private readonly program: Program) {}

  /** Notes a file that is not recorded. `code` is what runs, if that is not the file's own text. */
  add(path: string, code?: string): void {
    if (code !== undefined || !this.texts.has(path)) this.texts.set(path, code);
  }

  /** Nothing, unless all files with that text lead to the same flag. */
  of(fn: object): Origin | undefined {
    const text = nativeSource(fn);
    if (exec(/\{ \[native code\] \}$/, text)) return undefined;
    if (!this.found.has(text)) this.found.set(text, this.search(text));
    return this.found.get(text);
  }

  private search(text: string): Origin | undefined {
    const origins: Origin[] = [];
    this.texts.forEach((_, path) => {
      if (indexOf(this.textOf(path), text) >= 0) origins[origins.length] = this.originOf(path);
    });
    let isOne = true;
    each(origins, ({ path }) => (isOne &&= path === origins[0]!.path));
    return isOne ? origins[0] : undefined;
  }

  private textOf(path: string): string {
    try {
      if (this.texts.get(path) === undefined) this.texts.set(path, readFileSync(path, "utf8"));
    } catch {
      this.texts.set(path, "");
    }
    return this.texts.get(path)!;
  }

  /** A package's function most often hands its work to another of its files, so the whole package is named. */
  private originOf(file: string): Origin {
    const { selection, start } = this.program;
    const excluded = placeAround(file, selection.exclude);
    const folder = exec(PACKAGE, file)?.[0];
    const path = folder && folder.length >= excluded.length ? folder : file;
    return { path: relative(start.cwd, path), excluded: excluded && relative(start.cwd, excluded) };
  }
}
