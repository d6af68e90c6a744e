// Runs the program's files: as CommonJS, as ES modules, or as the scripts of a page.
import { compile } from "../../record/javascript/compile/compile.ts";
import { typeScriptSpellings } from "../../record/javascript/own-files.ts";
import { type Format, HOOKS, type Script, type Unit } from "../../record/javascript/plan.ts";
import type { Module } from "../../record/javascript/probe/model.ts";
import type { Probe } from "../../record/javascript/probe/probe.ts";
import { apply, type Callable, defineHidden, global, SafeMap } from "../../record/javascript/probe/safe.ts";
import type { Sources } from "../../record/javascript/report.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";

const WRAPPER = "(function (exports, require, module, __filename, __dirname) {";
const IMPORT = `${HOOKS}import`;
const evaluate = eval;

export class Tabs implements Sources {
  readonly loaded = new SafeMap<string, Script>();
  broken: Script | undefined;
  private readonly units = new SafeMap<string, { unit: Unit; module: Module }>();
  private readonly required = new SafeMap<string, { exports: unknown }>();
  /** A module's address, or `undefined` while those of its imports are being made. */
  private readonly addresses = new SafeMap<Script, string | undefined>();

  /** `wait` is told of each `import()`, and returns a promise for the same. */
  constructor(
    private readonly probe: Probe,
    private readonly files: ProgramFile[],
    wait: (loading: Promise<unknown>) => Promise<unknown>,
  ) {
    const load = async (from: string, specifier: string): Promise<unknown> => import(this.addressFor(from, specifier));
    defineHidden(global, IMPORT, (from: string) => (specifier: unknown) => wait(load(from, `${specifier as string}`)));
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
      if (script.format === "module") return import(this.addressOf(path, script));
      return script.format === "script" ? this.runScript(path, script) : void this.require(path);
    });
  }

  private unitOf(path: string, format?: Format): Unit {
    const known = this.units.get(path)?.unit;
    if (known) return known;
    const { text } = this.files.find((file) => file.path === path)!;
    const unit = compile(text, path, this.probe.sites.length, format);
    this.units.set(path, { unit, module: this.probe.add(unit) });
    // The compiler needs the built-ins as they are now, before the program has had a chance to patch them.
    for (const [, specifier] of text.matchAll(/\brequire\(["'](\..*?)["']\)/g)) {
      const next = this.resolve(path, specifier!);
      if (next && !next.endsWith(".json")) this.unitOf(next);
    }
    return unit;
  }

  private resolve(from: string, specifier: string): string | undefined {
    if (!/^\.{0,2}\//.test(specifier)) return undefined;
    const paths = [specifier, ...typeScriptSpellings(specifier), `${specifier}.json`, `${specifier}/index.js`].map(
      (each) => decodeURIComponent(new URL(each, `file:///${from}`).pathname.slice(1)),
    );
    return paths.find((path) => this.files.some((file) => file.path === path));
  }

  /** `shift` is the length of what goes before the first line. */
  private codeOf(path: string, script: Script, code: string, shift = 0): string {
    if (script.mistake) {
      this.broken = script;
      throw Object.assign(new SyntaxError(script.mistake.message), { stack: `SyntaxError: ${script.mistake.message}` });
    }
    const first = script.insertions[1] ?? [];
    const insertions = { ...this.loaded.get(path)?.insertions, ...script.insertions, 1: [0, shift, ...first] };
    this.loaded.set(path, { ...script, insertions });
    return code.replace(/^#!/, "//");
  }

  /** The code with each import pointing at an address of the sandbox. */
  private linked(path: string, script: Script): string {
    return script.specifiers
      .toSorted((a, b) => b.start - a.start)
      .reduce((code, { start, end, module }) => {
        const target =
          module === undefined ? `${IMPORT}(${JSON.stringify(path)})` : JSON.stringify(this.addressFor(path, module));
        return code.slice(0, start) + target + code.slice(end);
      }, script.code);
  }

  private missing(from: string, specifier: string): never {
    const advice = specifier.startsWith(".")
      ? "no tab has that name"
      : "the page has no packages, nor Node's own modules";
    throw new Error(`Cannot find module '${specifier}' from ${from}: ${advice}`);
  }

  private addressFor(from: string, specifier: string): string {
    const path = this.resolve(from, specifier) ?? this.missing(from, specifier);
    if (path.endsWith(".json")) return URL.createObjectURL(new Blob([this.textOf(path)], { type: "application/json" }));
    return this.addressOf(path, this.unitOf(path, "module").scripts[0]!);
  }

  private textOf(path: string): string {
    return this.files.find((file) => file.path === path)!.text;
  }

  /** An address exists only once its text does, and the text holds the addresses of what it imports. */
  private addressOf(path: string, script: Script): string {
    if (!this.addresses.has(script)) {
      this.addresses.set(script, undefined);
      const code = `${this.codeOf(path, script, this.linked(path, script))}\n//# sourceURL=${encodeURI(path)}`;
      this.addresses.set(script, URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    }
    const address = this.addresses.get(script);
    if (address) return address;
    throw new Error(
      `The imports of ${path} lead back to it. The page cannot run such a cycle, but the scopewalk command can.`,
    );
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
    const code = this.linked(path, script).replace(`.start();`, () => `.start();${share.join("")}`);
    evaluate(`${this.codeOf(path, script, code)}\n//# sourceURL=${encodeURI(path)}`);
  }

  private require(path: string): unknown {
    const known = this.required.get(path);
    if (known) return known.exports;
    const module = { exports: path.endsWith(".json") ? (JSON.parse(this.textOf(path)) as unknown) : {} };
    this.required.set(path, module);
    if (path.endsWith(".json")) return module.exports;
    const script = this.unitOf(path).scripts[0]!;
    if (script.format === "module") throw new Error(`${path} is an ES module. Load it with import, not require.`);
    const code = this.codeOf(path, script, this.linked(path, script), WRAPPER.length);
    const run = evaluate(`${WRAPPER}${code}\n})\n//# sourceURL=${encodeURI(path)}`) as Callable;
    const require = (specifier: string): unknown => {
      const next = this.resolve(path, specifier);
      const how = !next ? "missing" : this.required.has(next) ? "cached" : "ran";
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
    this.probe.guard(() => apply(run, module.exports, [module.exports, require, module, `/${path}`, folder]));
    return module.exports;
  }
}
