// Loads the tabs that a module imports, checks that each import exists, and hands them to a linker.
import { DYNAMIC_IMPORT, IMPORT_META, type Script, type Unit } from "../../../record/javascript/plan.ts";
import type { Probe } from "../../../record/javascript/probe/probe.ts";
import { defineHidden } from "../../../record/javascript/probe/safe.ts";
import { jsonFacade } from "../../../record/javascript/project/facades.ts";
import { originalColumn } from "../../../record/javascript/stacks.ts";
import type { ProgramFile } from "../../sandbox/protocol.ts";
import { ENGINE } from "../engine.ts";
import type { Tasks } from "../realm.ts";
import { AddressLinker, addressOfCode } from "./by-address.ts";
import { GeneratorLinker } from "./by-generator.ts";
import { follow, type Linker, type Member, reachedFrom, type Surroundings } from "./graph.ts";
import { type Link, Outline } from "./outline.ts";

/** The most code that one address may hold. Escaping can triple it, and Chromium's limit for an address is 2 MB. */
const MOST_IN_ADDRESS = 400_000;

/** The program's files. `Tabs` describes each method. */
interface Files {
  readonly files: ProgramFile[];
  readonly isCompiledRun: boolean;
  resolve(from: string, specifier: string): string | undefined;
  missing(from: string, specifier: string): never;
  textOf(path: string): string;
  unitOf(path: string, format: "module"): Unit;
  preview(path: string): Script;
  codeOf(script: Script): string;
  named(path: string, script: Script, before: string, code: string): string;
}

const isJson = (path: string): boolean => path.endsWith(".json");

/** The engine's own words for an import that its module does not export. */
async function wordsForMissing({ specifier, name }: Link): Promise<string> {
  const empty = addressOfCode("");
  const failed = import(addressOfCode(`import { ${JSON.stringify(name)} as wanted } from "${empty}";`));
  const { message } = (await failed.catch((error: unknown) => error)) as Error;
  return message.replace(empty, () => specifier);
}

export class Loader implements Surroundings {
  /** By script, or by path for a JSON file. */
  private readonly members = new Map<Script | string, Member>();
  private linker: Linker | undefined;

  constructor(
    private readonly probe: Probe,
    private readonly tabs: Files,
    private readonly tasks: Tasks,
  ) {}

  /** Runs one of the main file's modules. */
  async run(path: string, script: Script): Promise<unknown> {
    return this.link(this.memberOf(path, script));
  }

  /** What stands for `import()` in a file. */
  importFor(from: string): (specifier: unknown, options?: ImportCallOptions) => Promise<unknown> {
    const load = async (specifier: unknown, options?: ImportCallOptions): Promise<unknown> => {
      const root = this.find(from, `${specifier as string}`, options?.with?.type === "json");
      try {
        return await this.link(root);
      } catch (error) {
        // No hook sees an error at a module's top level, and the next step will take that module off the stack.
        this.probe.errors.mend(error, this.probe.errors.place);
        throw error;
      }
    };
    return (specifier, options) => this.tasks.during(load(specifier, options));
  }

  named({ path, script }: Member, before: string, code: string): string {
    return script ? this.tabs.named(path, script, before, code) : before + code;
  }

  toolsOf({ path }: Member): Record<string, unknown> {
    const url = new URL(`file:///${path}`).href;
    const resolve = (specifier: string): string =>
      /^\.{0,2}\/|^\w+:/.test(specifier) ? new URL(specifier, url).href : this.tabs.missing(path, specifier);
    const filename = `/${path}`;
    const dirname = filename.replace(/\/[^/]*$/, "") || "/";
    return {
      [DYNAMIC_IMPORT]: this.importFor(path),
      [IMPORT_META]: { __proto__: null, dirname, filename, resolve, url },
    };
  }

  private find(from: string, specifier: string, wantsJson: boolean): Member {
    const path = this.tabs.resolve(from, specifier) ?? this.tabs.missing(from, specifier);
    if (wantsJson && !isJson(path)) throw new TypeError(`Module "${path}" is not of type "json"`);
    if (!wantsJson && isJson(path) && !this.tabs.isCompiledRun)
      throw new TypeError(`Module "${path}" needs an import attribute of type "json"`);
    return this.memberOf(path, isJson(path) ? undefined : this.tabs.unitOf(path, "module").scripts[0]);
  }

  private memberOf(path: string, script: Script | undefined): Member {
    const known = this.members.get(script ?? path);
    if (known) return known;
    const code = script ? this.tabs.codeOf(script) : this.codeOfJson(this.tabs.textOf(path));
    const member = { path, script, outline: new Outline(code), needs: new Map<string, Member>() };
    this.members.set(script ?? path, member);
    return member;
  }

  private codeOfJson(text: string): string {
    const value = `JSON.parse(${JSON.stringify(text)})`;
    return this.tabs.isCompiledRun ? jsonFacade(text, value) : `export default ${value};`;
  }

  private async link(root: Member): Promise<unknown> {
    const found = new Set([root]);
    for (const { path, outline, needs } of found)
      for (const [specifier, wantsJson] of outline.requests) {
        needs.set(specifier, this.find(path, specifier, wantsJson));
        found.add(needs.get(specifier)!);
      }
    for (const member of reachedFrom(root))
      for (const link of [...member.outline.forwarded.values(), ...member.outline.imports.values()]) {
        const resolution = follow(member, link);
        if (typeof resolution === "string") throw await this.errorFor(member, link, resolution);
      }
    this.linker ??=
      this.suitsEngine() && this.fitsInAddresses(root)
        ? new AddressLinker(this)
        : new GeneratorLinker(this, () => new Promise((resolve) => this.tasks.soon(resolve)));
    return this.linker.run(root);
  }

  private async errorFor(member: Member, link: Link, reason: "missing" | "ambiguous"): Promise<Error> {
    const message =
      reason === "missing"
        ? await wordsForMissing(link)
        : `The requested module '${link.specifier}' contains conflicting star exports for name '${link.name}'`;
    const error = new SyntaxError(message);
    this.probe.errors.mend(error, undefined);
    // The report quotes only a file that it knows by name.
    if (!this.linker) this.named(member, "", "");
    const column = originalColumn(member.script!, link.line, link.column);
    defineHidden(error, "stack", `SyntaxError: ${message}\n    at ${member.path}:${link.line}:${column}`);
    return error;
  }

  /**
   * JavaScriptCore departs from the standard twice: a module that waits holds up those beside it, and one that has
   * failed can be imported again without an error. It gets only programs whose text rules both out.
   */
  private suitsEngine(): boolean {
    const { files } = this.tabs;
    if (ENGINE !== "JavaScriptCore" || files.length === 1) return true;
    const main = this.probe.modules[0]!;
    const importsLater = main.scripts.some(({ specifiers }) => specifiers.some(({ module }) => module === undefined));
    const mayDiffer = /\bawait\b|\bimport\s*[(/]/;
    const isAlone = main.scripts.length === 1;
    return isAlone && !importsLater && !files.some(({ path, text }) => path !== main.path && mayDiffer.test(text));
  }

  /** One linker must serve the whole run, and `import()` can ask for any tab, so this looks at all of them. */
  private fitsInAddresses(root: Member): boolean {
    const { tabs } = this;
    const sizes = new Map<string, number>();
    const sizeWith = (path: string, { code, specifiers }: Script): number =>
      specifiers.reduce((size, { module }) => size + (module ? sizeOf(tabs.resolve(path, module)) : 0), code.length);
    const sizeOf = (path: string | undefined): number => {
      if (path === undefined) return 0;
      if (isJson(path)) return tabs.textOf(path).length;
      if (!sizes.has(path)) {
        // An address that is asked for while it is being made would have to hold itself.
        sizes.set(path, Infinity);
        sizes.set(path, sizeWith(path, tabs.preview(path)));
      }
      return sizes.get(path)!;
    };
    const paths = tabs.files.map(({ path }) => path).filter((path) => /\.(?:[cm]?[jt]sx?|json)$/.test(path));
    return Math.max(root.script ? sizeWith(root.path, root.script) : 0, ...paths.map(sizeOf)) <= MOST_IN_ADDRESS;
  }
}
