// Decides which files run as ES modules and which as CommonJS. Plain JavaScript follows Node, and the rest `tsx`.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import type * as Compiler from "../compile/compile.ts";
import type { Survey } from "../compile/options.ts";
import { isCompiled, isInPackage, isOwnFile } from "../own-files.ts";
import type { Format } from "../plan.ts";
import { exec, SafeMap } from "../probe/safe.ts";
import type { Walker } from "../project/project.ts";
import { loadProjects } from "./bundles.ts";
import { encode, STDERR, writeAll } from "./descriptors.ts";
import type { Program } from "./module-rules.ts";
import type { DiskProject } from "./project.ts";

const COMMONJS_NAMES = /\brequire(?:\(|\.)|\bmodule\.exports\b|\bexports\.\w+ *=|\b__(?:dir|file)name\b/;
/** Code that makes those names for itself is meant to be an ES module. */
const MODULE_NAMES = /\bimport\.meta\b/;

const UNINDENTED_AWAIT = /^(?:\w.*)?\bawait\b/m;
const REQUEST = /(?:\bfrom|^import)\s*["']([^"'\n]+)["']/gm;

const wantsCommonJs = (text: string): boolean => !!exec(COMMONJS_NAMES, text) && !exec(MODULE_NAMES, text);

/** What a file's ending says, or else the nearest package.json. */
export function declaredFormat(path: string): Format | undefined {
  const letter = exec(/\.([mc])[jt]s$/, path)?.[1];
  if (letter) return letter === "m" ? "module" : "commonjs";
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    try {
      const { type } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { type?: Format };
      return type === "module" || type === "commonjs" ? type : undefined;
    } catch {
      if (folder === dirname(folder)) return undefined;
    }
  }
}

/** How to compile a file. With neither, its ending and its syntax decide. */
export interface Choice {
  format?: Format;
  asCommonJs?: boolean;
}

export class Formats implements Walker {
  /** The main file is TypeScript or JSX. */
  readonly isCompiledRun: boolean;
  /** It also runs as CommonJS, however it is written, and so does all that it imports. */
  private isLinkedRun = false;
  private known: DiskProject | undefined = undefined;
  private readonly surveys = new SafeMap<string, Survey>();

  constructor(
    private readonly program: Program,
    private readonly compiler: typeof Compiler,
  ) {
    this.isCompiledRun = isCompiled(program.start.main);
  }

  get project(): DiskProject {
    const complain = (message: string): void => writeAll(STDERR, encode(`scopewalk: ${message}\n`));
    return (this.known ??= new (loadProjects().DiskProject)(this.program.start, complain));
  }

  ofMain(path: string, text: string): Choice {
    if (!this.isCompiledRun) return { format: path.endsWith(".js") ? declaredFormat(path) : undefined };
    if (declaredFormat(path) === "module") return this.ofModule(text);
    this.surveyText(path, text);
    this.isLinkedRun = !this.project.needsModules(path, this);
    return { asCommonJs: this.isLinkedRun };
  }

  /** For a file that `require` loads. `given` is what Node takes it for. */
  ofRequired(path: string, text: string, given: unknown): Choice {
    const format = given === "module" && !isCompiled(path) ? "module" : undefined;
    const asCommonJs = this.isCompiledRun && !(exec(/\bawait\b/, text) && this.surveyText(path, text).needsModule);
    return { format, asCommonJs };
  }

  /** For a file that `import` loads. */
  ofImported(path: string, text: string, isModule: boolean): Choice {
    const declared = this.isCompiledRun || isCompiled(path) ? declaredFormat(path) : undefined;
    if (declared === "module" && !isModule) return this.ofModule(text);
    const mayLink = declared !== "module" && (this.isLinkedRun || (isCompiled(path) && wantsCommonJs(text)));
    const asCommonJs = mayLink && !this.project.needsModules(path, this);
    return { format: isModule ? "module" : undefined, asCommonJs };
  }

  /** TypeScript that is declared a module but written as CommonJS would fail under `tsx`, so its syntax decides. */
  private ofModule(text: string): Choice {
    return wantsCommonJs(text) ? {} : { format: "module" };
  }

  required(specifier: string, parent: string): string | null | undefined {
    try {
      return createRequire(parent).resolve(specifier);
    } catch (error) {
      const isAddress = exec(/^(?:data|file):/, specifier) !== null;
      return isAddress || (error as { code?: string }).code === "ERR_PACKAGE_PATH_NOT_EXPORTED" ? null : undefined;
    }
  }

  survey(path: string): Survey | undefined {
    const known = this.surveys.get(path);
    if (known || !isAbsolute(path) || !exec(/\.[cm]?[jt]sx?$/, path)) return known;
    const isRead = isCompiled(path) || !isInPackage(path) || isOwnFile(path, this.program.selection);
    return isRead ? this.surveyText(path, readFileSync(path, "utf8")) : this.glanceAt(path);
  }

  /** A package is too large to parse, and all that matters of it is whether `require` can load it. */
  private glanceAt(path: string): Survey | undefined {
    if (declaredFormat(path) !== "module") return undefined;
    const text = readFileSync(path, "utf8");
    const needsModule = !!exec(UNINDENTED_AWAIT, text) && this.compiler.survey(text, path, {}).needsModule;
    // Node itself follows the imports of an ES module, so one that `require` would not find is no obstacle.
    const requests = [...text.matchAll(REQUEST)].map((match) => match[1]!).filter((each) => this.required(each, path));
    return { isModule: false, needsModule, requests, exports: [], stars: [] };
  }

  private surveyText(path: string, text: string): Survey {
    if (!this.surveys.has(path))
      this.surveys.set(path, this.compiler.survey(text, path, { tsconfig: this.project.optionsFor(path) }));
    return this.surveys.get(path)!;
  }

  /** The ES module through which a JSON file, or a module that runs as CommonJS, is imported. */
  facadeOf(path: string, text: string): string {
    const { jsonFacade, linkedFacade } = loadProjects();
    const start = `import{createRequire}from"node:module";`;
    const value = `createRequire(import.meta.url)(${JSON.stringify(path)})`;
    if (path.endsWith(".json")) return start + jsonFacade(text, value);
    const names = this.project.exportsOf(path, this, (other) => Object.keys(createRequire(path)(other) as object));
    return start + linkedFacade(names, value, this.isLinkedRun);
  }
}
