// Puts rewritten code in the place of the program's own files, as Node loads them.
import { readFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { Linker } from "../helpers/linking.ts";
import { isCompiled, isOwnFile } from "../own-files.ts";
import type { Script, Unit } from "../plan.ts";
import type { Module as Recorded, Origin } from "../probe/model.ts";
import type { Probe } from "../probe/probe.ts";
import { apply, attempt, each, exec, isObject, SafeMap } from "../probe/safe.ts";
import type { Sources } from "../report.ts";
import { loadCompiler } from "./bundles.ts";
import { allowCompiled, loader, routeModulesThroughCompile } from "./commonjs.ts";
import { type Choice, declaredFormat, Formats } from "./formats.ts";
import type { LoadQuestion, Resolution } from "./loader.ts";
import { type CatchUp, hookModules, type ModuleClient } from "./module-hooks.ts";
import { isFileAddress, type Program } from "./module-rules.ts";
import { Origins } from "./origins.ts";
import type { DiskProject } from "./project.ts";
import { TestCases } from "./test-cases.ts";

const CAN_REQUIRE_MODULES = process.features.require_module;

export class Files implements Sources, ModuleClient {
  /** By the name that the engine knows each under. */
  readonly loaded = new SafeMap<string, Script>();
  /** By absolute path. A file that is compiled but not recorded has no module. */
  private readonly modules = new SafeMap<string, { unit: Unit; module: Recorded | undefined }>();
  private readonly paths = new SafeMap<Recorded, string>();
  private readonly resolutions = new SafeMap<string, string>();
  private readonly compiler = loadCompiler();
  private readonly formats: Formats;
  private readonly tests: TestCases;
  private readonly origins: Origins;
  private readonly main: string;
  private readonly folder: string;
  /** Set once the hooks for ES modules are in place. */
  private catchUp: CatchUp | undefined = undefined;
  broken: Script | undefined = undefined;

  constructor(
    private readonly probe: Probe,
    private readonly program: Program,
    /** Has the host decode a file. With no bytes, it gives the main file. */
    private readonly textOf: (file: Uint8Array) => string,
  ) {
    this.main = program.selection.main;
    this.folder = program.selection.folder;
    this.formats = new Formats(program, this.compiler);
    this.origins = new Origins(program);
    this.tests = new TestCases(probe, this);
  }

  /** The main file is compiled first, so that it is the trace's first whatever becomes of it. */
  install(): void {
    const text = this.textOf(new Uint8Array());
    if (this.formats.isCompiledRun) allowCompiled(this.formats.project);
    this.add(this.main, text, this.formats.ofMain(this.main, text));
    this.patchCompile();
    this.patchRequire();
    routeModulesThroughCompile();
    if (declaredFormat(`${this.main}.js`) === "module") this.hook();
  }

  project(): DiskProject {
    return this.formats.project;
  }

  imported(from: Recorded, specifier: string): Recorded | undefined {
    this.catchUp?.();
    return this.modules.get(this.resolutions.get(`${this.paths.get(from)}\n${specifier}`) ?? "")?.module;
  }

  originOf(fn: object): Origin | undefined {
    this.catchUp?.();
    return this.origins.of(fn);
  }

  /** Whether a module that Node has not found would be, if the main file were one that is compiled. */
  needsCompiler(specifier: string, parent: string): boolean {
    if (this.formats.isCompiledRun) return false;
    // The program may have patched what the search uses, and a hint is not worth an error.
    return attempt(() => this.project().finds(specifier, parent), this) === true;
  }

  nameOf(module: Recorded): string {
    const path = this.paths.get(module)!;
    return module.isModule ? pathToFileURL(path).href : path;
  }

  private isOwn(path: string): boolean {
    return isOwnFile(path, this.program.selection);
  }

  private add(path: string, source: string, choice: Choice): Unit {
    // Node has read it as UTF-8, which leaves zeros of UTF-16.
    if (exec(/\0/, source)) source = this.textOf(readFileSync(path)) || source;
    const relativePath = relative(this.folder, path);
    const name = sep === "/" ? relativePath : relativePath.replaceAll(sep, "/");
    const isUnrecorded = !this.isOwn(path);
    const tsconfig = isCompiled(path) ? this.formats.project.optionsFor(path) : undefined;
    const unit = this.compiler.compile(source, name, this.probe.sites.length, {
      ...choice,
      tsconfig,
      isUnrecorded,
      only: this.probe.host.only,
    });
    const module = isUnrecorded ? undefined : this.probe.add(unit);
    this.modules.set(path, { unit, module });
    if (module) this.paths.set(module, path);
    else this.origins.add(path, unit.scripts[0]!.code);
    if (unit.scripts[unit.scripts.length - 1]!.format === "module" || exec(/\bimport\s*\(/, source)) this.hook();
    if (exec(/["']node:test["']/, source)) this.tests.watch();
    return unit;
  }

  /** A CommonJS file runs again if the program takes it out of the cache, and is then a new module. */
  private unitFor(path: string, source: string, choose: () => Choice): Unit {
    const known = this.modules.get(path);
    const isUnused = known?.module && !known.module.scope;
    return known && (isUnused || path === this.main) ? known.unit : this.add(path, source, choose());
  }

  private codeOf(name: string, script: Script): string {
    this.loaded.set(name, script);
    if (script.mistake && script.unrecorded === undefined) this.broken = script;
    return script.code;
  }

  private patchCompile(): void {
    const original = loader.prototype._compile;
    const run = (self: NodeJS.Module, args: unknown[]): unknown => {
      const source = args[0] as string;
      const path = args[1] as string;
      if (!this.isOwn(path) && !isCompiled(path)) {
        this.origins.add(path);
        return apply(original, self, args);
      }
      const known = this.modules.get(path)?.unit;
      const { scripts } =
        known?.scripts[0]!.format === "module" && this.formats.isCompiledRun
          ? known
          : this.unitFor(path, source, () => this.formats.ofRequired(path, source, args[2]));
      const script = scripts[0]!;
      const isPage = exec(/\.html?$/i, path) !== null;
      if (isPage) return this.runPage(scripts);
      // Either way it comes back through the hooks. Only Node's own way makes it the entry point.
      if (script.format === "module" && path === this.main)
        return CAN_REQUIRE_MODULES ? apply(original, self, [source, path, "module"]) : import(pathToFileURL(path).href);
      args[0] = this.codeOf(script.format === "module" ? pathToFileURL(path).href : path, script);
      // A Node that strips types by itself must not be told of any.
      if (script.isLinked || isCompiled(path)) args[2] = script.format;
      const start = (): unknown => apply(original, self, args);
      return this.probe.guard(script.isLinked ? () => this.link(self, path, start()) : start);
    };
    loader.prototype._compile = function (this: unknown, ...args) {
      return run(this as NodeJS.Module, args);
    };
  }

  private link(module: NodeJS.Module, filename: string, code: unknown): void {
    const meta = { dirname: dirname(filename), filename, url: pathToFileURL(filename).href };
    new Linker(module, (specifier) => module.require(specifier), meta).run(code, this.probe.sites);
  }

  /** As in a browser, each script of a page has a turn of its own, and the modules come last. */
  private runPage(scripts: Script[]): void {
    const { href } = pathToFileURL(this.main);
    let last: Promise<unknown> | undefined;
    each(scripts, (script, index) => {
      const run = (): unknown =>
        script.format === "module"
          ? import(`${href}?${index}`)
          : this.probe.guard(() =>
              runInThisContext(this.codeOf(this.main, script), { filename: this.main, displayErrors: false }),
            );
      if (index === 0 && script.format === "script") run();
      else if (script.format === "script") setImmediate(run);
      else last = (last ?? new Promise(setImmediate)).then(run);
    });
  }

  private patchRequire(): void {
    const original = loader.prototype.require;
    const run = (self: NodeJS.Module, args: unknown[]): unknown => {
      const { probe } = this;
      const site = probe.calling?.site;
      const isWatched = site !== undefined && this.paths.get(site.home) === self.filename;
      // What `--only` leaves out has no event, but its libraries must still be known as such.
      if (!isWatched && !(probe.outside && this.modules.get(self.filename)?.module)) return apply(original, self, args);
      const module = `${args[0] as string}`;
      const path = this.resolve(module, self);
      const isOwn = path !== undefined && path !== module && this.isOwn(path);
      if (isOwn) this.resolutions.set(`${self.filename}\n${module}`, path);
      const cached = path === undefined ? undefined : loader._cache[path];
      const again = isOwn && cached?.loaded === false ? "cycle" : "cached";
      const how = path === undefined ? "missing" : cached ? again : "ran";
      const shown = isOwn ? relative(this.folder, path) : path === module ? undefined : path;
      if (isWatched)
        probe.writer.write({ op: "import", site: site.id, module, how, path: shown, own: isOwn ? true : undefined });
      if (isWatched && path === undefined && this.needsCompiler(module, self.filename)) site.note("needs-compiler");
      const result = apply(original, self, args);
      const isLibrary = !isOwn && isObject(result) && !probe.heap.peek(result) && !exec(/\.json$/, path ?? "");
      if (isLibrary) probe.heap.kinds.libraries.set(result, module);
      return result;
    };
    loader.prototype.require = function (this: unknown, ...args) {
      return run(this as NodeJS.Module, args);
    };
  }

  private resolve(specifier: string, parent: NodeJS.Module): string | undefined {
    try {
      return loader._resolveFilename(specifier, parent) as string;
    } catch {
      return undefined;
    }
  }

  /** The hooks take time, most of all on a thread, so only a program that may load an ES module gets them. */
  private hook(): void {
    this.catchUp ??= hookModules(this.program, this);
  }

  resolved({ parent, specifier, url }: Resolution): void {
    if (!isFileAddress(parent) || !isFileAddress(url)) return;
    const path = fileURLToPath(url);
    this.resolutions.set(`${fileURLToPath(parent)}\n${specifier}`, path);
    if (!this.isOwn(path)) this.origins.add(path);
  }

  rewrite({ url, source, isModule }: LoadQuestion): string | undefined {
    const path = fileURLToPath(url);
    if (path.endsWith(".json")) return this.formats.facadeOf(path, source);
    const known = this.modules.get(path)?.unit;
    const { scripts } = known?.scripts[0]!.isLinked
      ? known
      : this.unitFor(path, source, () => this.formats.ofImported(path, source, isModule));
    const script = scripts[+(exec(/\.html?\?(\d+)$/i, url)?.[1] ?? 0)]!;
    if (script.isLinked && path !== this.main) return this.formats.facadeOf(path, source);
    return script.format === "module" ? this.codeOf(url, script) : undefined;
  }
}
