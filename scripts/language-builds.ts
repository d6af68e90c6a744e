// What the languages add to the build. Each file of languages/ exports one `LanguageBuild` as its default.
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";

/** An engine of the page. It takes the name of the file that describes it. */
export interface Engine {
  /** The script that the sandbox runs. */
  worker: string;
  /** The files that the worker gets, by name. */
  assets?(): Record<string, string | Uint8Array>;
  /** Packages whose files are among the assets, and whose terms the page must therefore carry. */
  packages?: string[];
  /** Terms that no file of those packages gives. */
  terms?: string;
  /** What the worker's libraries import but never use in a browser. */
  external?: string[];
}

export interface LanguageBuild {
  /** Entry points that share the command's chunks, by their names in dist/. */
  modules?: Record<string, string>;
  /** Entry points that are each built as one CommonJS file which imports no package. */
  standalone?: Record<string, string>;
  /** In those files: what stands in for a package, by its name. */
  aliases?: Record<string, string>;
  /** Copies files into dist/. */
  copy?(): void;
  engine?: Engine;
}

export async function languageBuilds(): Promise<Map<string, LanguageBuild>> {
  const builds = new Map<string, LanguageBuild>();
  for (const file of readdirSync("scripts/languages").sort()) {
    const name = basename(file, ".ts");
    builds.set(name, (await import(`./languages/${name}.ts`)).default);
  }
  return builds;
}

/** The files under a folder, without the caches that an engine leaves there. */
export function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => !path.includes("__pycache__") && statSync(path).isFile())
    .sort();
}
