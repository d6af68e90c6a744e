// The parts of the CommonJS loader that tools have always patched, and that Node does not declare.
import { readFileSync } from "node:fs";
import Module from "node:module";
import type { Format } from "../plan.ts";
import { apply, type Callable } from "../probe/safe.ts";
import type { DiskProject } from "./project.ts";

interface Loader {
  prototype: { _compile: Callable; require: Callable };
  _extensions: Record<string, Callable>;
  _resolveFilename: Callable;
  _cache: Record<string, NodeJS.Module | undefined>;
}
export const loader = Module as unknown as Loader;

/** A handler for a file's ending that reads the file and hands it to `_compile`. */
function compiling(format?: Format): Callable {
  return (module, path) => (module as Loader["prototype"])._compile(readFileSync(path as string, "utf8"), path, format);
}

/** Node 20.19 has a handler for a required `.mjs` file that goes round `_compile`. Later ones have none. */
export function routeModulesThroughCompile(): void {
  if (loader._extensions[".mjs"]?.name !== "loadESMFromCJS") return;
  // Were it listed, `require` would try it as an ending that may be left out.
  Object.defineProperty(loader._extensions, ".mjs", { value: compiling("module"), enumerable: false });
}

/** Lets `require` find and load TypeScript and JSX. */
export function allowCompiled(project: DiskProject): void {
  const load = compiling();
  for (const ending of [".ts", ".tsx", ".jsx", ".cts", ".mts"]) loader._extensions[ending] = load;
  const original = loader._resolveFilename;
  loader._resolveFilename = function (this: unknown, ...args) {
    const specifier = args[0] as string;
    const parent = (args[1] as NodeJS.Module | undefined)?.filename;
    // With `paths`, `require.resolve` starts from somewhere other than the file.
    if (!parent || (args[3] as { paths?: unknown } | undefined)?.paths) return apply(original, this, args);
    args[0] = project.preferred(specifier, parent)[0] ?? specifier;
    try {
      return apply(original, this, args);
    } catch (error) {
      args[0] = project.fallback(specifier, parent, error);
      if (args[0] === undefined) throw error;
      return apply(original, this, args);
    }
  };
}

/** The file that Node will run for the name on its command line. */
export const mainFile = (): string => loader._resolveFilename(process.argv[1]) as string;
