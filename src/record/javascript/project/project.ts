// Which file an import means and what kind of module each file is, by the rules of `tsx`. It serves Node and the page.
import type { CompilerOptions, Options, Survey } from "../compile/options.ts";
import { isCompiled, isInPackage } from "../own-files.ts";

/** A project's files. A path is whatever the host makes of it. */
export interface Store {
  isFile: (path: string) => boolean;
  /** The path that a relative or absolute specifier names. */
  beside(parent: string, specifier: string): string;
}

/** A tsconfig.json, with all that it extends. */
export interface Tsconfig {
  options: CompilerOptions & { allowJs?: boolean };
  covers(path: string): boolean;
  /** The paths that `paths` and `baseUrl` offer for a bare specifier. */
  aliases(specifier: string): string[];
}

/** What a walk over a program's imports needs. */
export interface Walker {
  /** The file that `require` would load. `null` says that only `import` can find it. */
  required(specifier: string, parent: string): string | null | undefined;
  /** For a file that scopewalk does not compile: nothing, or a survey without exports that says it is no module. */
  survey(path: string): Survey | undefined;
}

const ENDINGS = [".ts", ".tsx", ".jsx", ".js", ".json"];
/** A package is published compiled, so there its JavaScript comes first. */
const ENDINGS_IN_PACKAGE = [".js", ".json", ".ts", ".tsx", ".jsx"];
/** An import may name the file that its module would be compiled to. */
const SOURCES: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js", ".jsx"],
  ".jsx": [".tsx", ".ts", ".jsx", ".js"],
  ".cjs": [".cts", ".cjs"],
  ".mjs": [".mts", ".mjs"],
};

export const isPath = (specifier: string): boolean => /^(?:\.\.?(?:\/|$)|\/|[a-z]:[\\/])/i.test(specifier);

export class Project {
  constructor(
    private readonly store: Store,
    private readonly tsconfig: Tsconfig | undefined,
  ) {}

  optionsFor(path: string): Options["tsconfig"] {
    return this.tsconfig?.covers(path) ? this.tsconfig.options : undefined;
  }

  /** The paths to try before the specifier itself. */
  preferred(specifier: string, parent: string): string[] {
    const isInLibrary = isInPackage(parent);
    if (!isPath(specifier)) {
      const aliases = isInLibrary || /^\w+:/.test(specifier) ? [] : (this.tsconfig?.aliases(specifier) ?? []);
      return aliases.map((path) => this.completed(path) ?? path).filter((path) => this.exists(path));
    }
    const prefersSource = isCompiled(parent) || (this.tsconfig?.options.allowJs && !isInLibrary);
    const found =
      prefersSource && !/(?:^|\/)\.{0,2}$/.test(specifier) && this.file(this.store.beside(parent, specifier));
    return found ? [found] : [];
  }

  /** Whether these rules alone, without packages, lead to a file. */
  finds(specifier: string, parent: string): boolean {
    if (!isPath(specifier)) return this.preferred(specifier, parent).length > 0;
    return this.completed(this.store.beside(parent, specifier)) !== undefined;
  }

  /** The file for a path that lacks its ending, has that of the compiled file, or names a folder. */
  completed(path: string): string | undefined {
    return this.file(path) ?? this.file(path === "" ? "index" : `${path.replace(/[\\/]$/, "")}/index`);
  }

  private exists(path: string): boolean {
    return this.store.isFile(path) || this.store.isFile(`${path}/package.json`);
  }

  private file(path: string): string | undefined {
    const ending = /\.\w+$/.exec(path)?.[0] ?? "";
    const endings = isInPackage(path) ? ENDINGS_IN_PACKAGE : ENDINGS;
    const sources = SOURCES[ending]?.map((each) => path.slice(0, -ending.length) + each) ?? [];
    const written = ending ? [path] : [];
    const candidates = isInPackage(path) ? [...written, ...sources] : [...sources, ...written];
    return [...candidates, ...endings.map((each) => path + each)].find((each) => this.store.isFile(each));
  }

  /** Whether a file, or one that it imports, could not run as CommonJS. `tsx` fails then, and Node's own rule serves. */
  needsModules(start: string, walker: Walker): boolean {
    const reached = new Set([start]);
    for (const path of reached) {
      const survey = walker.survey(path);
      if (survey?.needsModule) return true;
      for (const specifier of survey?.requests ?? []) {
        const next = walker.required(specifier, path);
        if (next === null) return true;
        if (next !== undefined) reached.add(next);
      }
    }
    return false;
  }

  /** The names that a file exports. `ofLibrary` gives those of a module that scopewalk does not compile. */
  exportsOf(start: string, walker: Walker, ofLibrary: (path: string) => string[]): string[] {
    const names = new Set<string>();
    const reached = new Set([start]);
    for (const path of reached) {
      const survey = walker.survey(path);
      for (const name of survey?.isModule ? survey.exports : ofLibrary(path))
        if (path === start || name !== "default") names.add(name);
      for (const specifier of survey?.stars ?? []) reached.add(walker.required(specifier, path) ?? start);
    }
    return [...names];
  }
}
