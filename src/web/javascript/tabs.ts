// Runs the program's files: as CommonJS, as ES modules, or as the scripts of a page.
import { compile, survey } from "../../record/javascript/compile/compile.ts";
import type { Options } from "../../record/javascript/compile/options.ts";
import { quoteAsSpiderMonkey, quoteAsV8 } from "../../record/javascript/compile/quote.ts";
import { provideDisposalSymbols } from "../../record/javascript/helpers/disposal.ts";
import { Linker } from "../../record/javascript/helpers/linking.ts";
import { isCompiled } from "../../record/javascript/own-files.ts";
import { DYNAMIC_IMPORT, type Format, HOOKS, type Script, type Unit } from "../../record/javascript/plan.ts";
import type { Module } from "../../record/javascript/probe/model.ts";
import type { Probe } from "../../record/javascript/probe/probe.ts";
import { apply, type Callable, defineHidden, global, SafeMap } from "../../record/javascript/probe/safe.ts";
import { isPath } from "../../record/javascript/project/project.ts";
import type { Sources } from "../../record/javascript/report.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";
import { ENGINE } from "./engine.ts";
import { Loader } from "./modules/loader.ts";
import { TabProject } from "./project.ts";
import type { Tasks } from "./realm.ts";

const WRAPPER = `(${DYNAMIC_IMPORT}) => (function (exports, require, module, __filename, __dirname) {`;
const QUOTE = ENGINE === "SpiderMonkey" ? quoteAsSpiderMonkey : quoteAsV8;
const evaluate = eval;

function lacksUsing(): boolean {
  try {
    evaluate("{ using nothing = null; }");
    return false;
  } catch {
    return true;
  }
}

export class Tabs implements Sources {
  readonly loaded = new SafeMap<string, Script>();
  broken: Script | undefined;
  private readonly units = new SafeMap<string, { unit: Unit; module: Module }>();
  private readonly required = new SafeMap<string, { exports: unknown }>();
  private readonly loader: Loader;
  private readonly project: TabProject;
  /** The main file is TypeScript or JSX. */
  readonly isCompiledRun: boolean;
  /** It also runs as CommonJS, however it is written, and so does all that it imports. */
  private readonly isLinkedRun: boolean;

  constructor(
    private readonly probe: Probe,
    readonly files: ProgramFile[],
    private readonly entry: string,
    tasks: Tasks,
  ) {
    this.loader = new Loader(probe, this, tasks);
    this.project = new TabProject(files, entry);
    this.isCompiledRun = isCompiled(entry);
    this.isLinkedRun = this.isCompiledRun && !this.needsModules();
  }

  /** As on the command line, except that `import()` here can load only an ES module. */
  private needsModules(): boolean {
    if (this.project.declaresModules || this.entry.endsWith(".mts")) return true;
    if (!this.files.some(({ text }) => /\bawait\b|\bimport\s*\(/.test(text))) return false;
    return this.project.needsModules(this.entry, {
      required: (specifier, parent) => this.resolve(parent, specifier),
      survey: (path) => {
        if (path.endsWith(".json")) return undefined;
        const found = survey(this.textOf(path), path, this.optionsFor(path));
        return { ...found, needsModule: found.needsModule || /\bimport\s*\(/.test(this.textOf(path)) };
      },
    });
  }

  private optionsFor(path: string, format?: Format): Options {
    const mayDispose = /\busing\s/.test(this.textOf(path));
    if (mayDispose) provideDisposalSymbols();
    const isDeclared = path === this.entry && this.isCompiledRun && this.project.declaresModules;
    return {
      format: isDeclared ? "module" : format,
      quote: QUOTE,
      tsconfig: isCompiled(path) ? this.project.optionsFor(path) : undefined,
      asCommonJs: this.isLinkedRun,
      // A link that the first release made ran such a file as an ES module, and must go on doing the same.
      staysStrict: !this.project.optionsFor(path),
      lacksUsing: mayDispose && lacksUsing(),
    };
  }

  nameOf({ path }: Module): string {
    return path;
  }

  imported(from: Module, specifier: string): Module | undefined {
    return this.units.get(this.resolve(from.path, specifier) ?? "")?.module;
  }

  /** One function for each script of the file. That of a module returns a promise. */
  scriptsOf(path: string): (() => unknown)[] {
    return this.unitOf(path).scripts.map((script) => () => {
      if (script.format === "module") return this.loader.run(path, script);
      return script.format === "script" ? this.runScript(path, script) : void this.require(path);
    });
  }

  unitOf(path: string, format?: Format): Unit {
    const known = this.units.get(path)?.unit;
    if (known) return known;
    const { text } = this.files.find((file) => file.path === path)!;
    const unit = compile(text, path, this.probe.sites.length, this.optionsFor(path, format));
    this.units.set(path, { unit, module: this.probe.add(unit) });
    // The compiler needs the built-ins as they are now, before the program has had a chance to patch them.
    const required = [...text.matchAll(/\brequire\(["'](\..*?)["']\)/g)].map((match) => match[1]!);
    const imported = unit.scripts[0]!.isLinked ? survey(text, path, this.optionsFor(path)).requests : [];
    for (const specifier of [...imported, ...required]) {
      const next = this.resolve(path, specifier);
      if (next && !next.endsWith(".json")) this.unitOf(next);
    }
    return unit;
  }

  /** The file's code if it were imported. Asking does not put the file into the trace. */
  preview(path: string): Script {
    return (this.units.get(path)?.unit ?? compile(this.textOf(path), path, 0, this.optionsFor(path, "module")))
      .scripts[0]!;
  }

  resolve(from: string, specifier: string): string | undefined {
    const [preferred] = this.project.preferred(specifier, from);
    if (preferred !== undefined || !isPath(specifier)) return preferred;
    const path = decodeURIComponent(new URL(specifier, `file:///${from}`).pathname.slice(1));
    return this.files.some((file) => file.path === path) ? path : this.project.completed(path);
  }

  /** The script's code, with each `import()` handed to the loader. */
  codeOf(script: Script): string {
    if (script.mistake) {
      this.broken = script;
      throw Object.assign(new SyntaxError(script.mistake.message), { stack: `SyntaxError: ${script.mistake.message}` });
    }
    return script.specifiers
      .filter(({ module }) => module === undefined)
      .reduce((code, { start, end }) => code.slice(0, start) + DYNAMIC_IMPORT + code.slice(end), script.code)
      .replace(/^#!/, "//");
  }

  /** The text to hand to the engine, under the file's own name. `before` goes ahead of the first line. */
  named(path: string, script: Script, before: string, code: string): string {
    const first = script.insertions[1] ?? [];
    const insertions = { ...this.loaded.get(path)?.insertions, ...script.insertions, 1: [0, before.length, ...first] };
    this.loaded.set(path, { ...script, insertions, code: before + code });
    return `${before}${code}\n//# sourceURL=${encodeURI(path)}`;
  }

  missing(from: string, specifier: string): never {
    const advice = specifier.startsWith(".")
      ? "no tab has that name"
      : "the page has no packages, nor Node's own modules";
    throw new Error(`Cannot find module '${specifier}' from ${from}: ${advice}`);
  }

  textOf(path: string): string {
    return this.files.find((file) => file.path === path)!.text;
  }

  /**
   * `eval` keeps a script's `let`, `const` and classes to itself, so those that another script mentions are put where
   * it will find them.
   */
  private runScript(path: string, script: Script): void {
    const others = this.unitOf(path).scripts.filter((other) => other !== script);
    const shared = script.lexicals.filter((name) => others.some(({ globals }) => globals.includes(name)));
    const share = shared.map(
      (name) => `Object.defineProperty(globalThis,"${name}",{get:()=>${name},set:${HOOKS}v=>{${name}=${HOOKS}v}});`,
    );
    const code = this.codeOf(script).replace(`.start();`, () => `.start();${share.join("")}`);
    defineHidden(global, DYNAMIC_IMPORT, this.loader.importFor(path));
    evaluate(this.named(path, script, "", code));
  }

  private require(path: string): unknown {
    const known = this.required.get(path);
    if (known) return known.exports;
    const module = { exports: path.endsWith(".json") ? (JSON.parse(this.textOf(path)) as unknown) : {} };
    this.required.set(path, module);
    if (path.endsWith(".json")) return module.exports;
    const script = this.unitOf(path).scripts[0]!;
    if (script.format === "module") throw new Error(`${path} is an ES module. Load it with import, not require.`);
    const wrapped = evaluate(this.named(path, script, WRAPPER, `${this.codeOf(script)}\n})`)) as Callable;
    const run = wrapped(this.loader.importFor(path)) as Callable;
    const require = (specifier: string): unknown => {
      const next = this.resolve(path, specifier);
      const isUnfinished = this.imported(this.units.get(path)!.module, specifier)?.hasFinished === false;
      const how = !next ? "missing" : this.required.has(next) ? (isUnfinished ? "cycle" : "cached") : "ran";
      const site = this.probe.calling?.site;
      if (site)
        this.probe.writer.write({
          op: "import",
          site: site.id,
          module: specifier,
          how,
          path: next,
          own: next ? true : undefined,
        });
      return this.require(next ?? this.missing(path, specifier));
    };
    require.main = this.required.values().next().value;
    const folder = `/${path}`.replace(/\/[^/]*$/, "") || "/";
    const start = (): unknown => apply(run, module.exports, [module.exports, require, module, `/${path}`, folder]);
    const meta = { dirname: folder, filename: `/${path}`, url: `file:///${encodeURI(path)}` };
    this.probe.guard(script.isLinked ? () => new Linker(module, require, meta).run(start(), this.probe.sites) : start);
    return module.exports;
  }
}
