// The files that share a global scope with one: the scripts of its pages, and the rest of its package.
// They are read only when a name is about to be called undefined.
import { codeOfPage, isServerTemplate } from "../../scopes/javascript/html.ts";
import { folderOf, foldersAround, type Project } from "../project.ts";
import type { Modules, Neighbours, ScriptFile } from "./file.ts";
import type { Globals, Page } from "./global-table.ts";
import { globalsOf } from "./globals.ts";
import { join } from "./paths.ts";

const PAGE = /\.html?$/i;
const CODE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|html?)$/i;
/** Where a linter is told of globals, or a bundler of names to replace. */
const SETTINGS = /(?:^|\/)(?:\.eslintrc[.\w]*|\.jshintrc|package\.json|[\w.-]*\bconfig\.[\w.]*[jt]s)$/;
const FOREIGN_MARKERS = [
  "__init__.py",
  "pyproject.toml",
  "setup.py",
  "CMakeLists.txt",
  "meson.build",
  "Cargo.toml",
  "go.mod",
  "pom.xml",
  "composer.json",
  "Gemfile",
];
const PASSED_OVER = /^(?:\.|node_modules\/)/;

/** How many folders, from a script's own outwards, are searched for its pages. */
const PAGE_LEVELS = 4;
const MOST_FILES = 2000;
const MOST_CHARACTERS = 10_000_000;
/** How many of the files that mention a name are parsed to see what they do with it. */
const MOST_PARSED = 12;

const asWord = (name: string): string => String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}(?![\w$])`;

function cached<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

export class ProjectNeighbours implements Neighbours {
  private readonly texts = new Map<string, string>();
  private readonly roots = new Map<string, string | undefined>();
  private readonly listings = new Map<string, string[]>();
  private readonly surveys = new Map<string, Map<string, string[]>>();
  private readonly matches = new Map<string, string[]>();
  private readonly summaries = new Map<string, Globals | undefined>();
  private readonly pages = new Map<string, Page>();

  constructor(
    private readonly project: Project,
    private readonly modules: Modules,
  ) {}

  /** Undefined if the file cannot be read. */
  globals(path: string): Globals | undefined {
    return cached(this.summaries, path, () => {
      const file = this.modules.file(path);
      return file && globalsOf(file);
    });
  }

  /** The pages that load a classic script. For a module, those around it that load any module. */
  pagesOf(file: ScriptFile): Page[] {
    const { path, analysis } = file;
    if (analysis.embedding === "page") return [this.readPage(path, analysis.source.text)];
    const name = path.slice(folderOf(path).length);
    const isThis = (script: string): boolean => this.isSame(script, file);
    return [...foldersAround(this.project, path)]
      .slice(0, PAGE_LEVELS)
      .flatMap((folder) => this.list(folder).flatMap((each) => (PAGE.test(each) ? folder + each : [])))
      .filter((page) => this.text(page).includes(analysis.isModule ? "module" : name))
      .map((page) => cached(this.pages, page, () => this.readPage(page, this.text(page))))
      .filter((page) => (analysis.isModule ? page.hasModules : page.scripts.some(isThis)));
  }

  /** Whether one of the package's other files that match `hint` passes the test. */
  some(file: ScriptFile, name: string, hint: (word: string) => string, test: (other: Globals) => boolean): boolean {
    return this.matching(file, name, hint)
      .filter((path) => CODE.test(path))
      .slice(0, MOST_PARSED)
      .some((path) => {
        const other = this.globals(path);
        return !!other && test(other);
      });
  }

  /** Whether a declaration file or a tool's settings name a global. */
  isConfigured(file: ScriptFile, name: string): boolean {
    const declaring = this.matching(
      file,
      name,
      (word) => String.raw`\b(?:const|let|var|function|class|namespace) +${word}`,
    );
    return (
      declaring.some((path) => /\.d\.[cm]?ts$/.test(path) || this.text(path).includes("declare global")) ||
      this.matching(file, name, (word) => String.raw`${word}["']?\s*:`).some((path) => SETTINGS.test(path))
    );
  }

  /** Whether another file gives the name to a window that it opens or frames, as by `popup.name = …`. */
  isSetOnOtherWindow(file: ScriptFile, name: string): boolean {
    const hint = (word: string): string => String.raw`(?:[a-z]Win(?:dow)?|\b(?:popup|win|opener))\.${word}\s*=[^=]`;
    return this.matching(file, name, hint).length > 0;
  }

  /** Whether another file of the package imports or exports the name. */
  isImported(file: ScriptFile, name: string): boolean {
    const hint = (word: string): string =>
      String.raw`^(?:import|export)\b[\w\s,{*$]{0,400}${word}|${word}\s*=\s*require\(`;
    return this.matching(file, name, hint).some((path) => !/\.d\.[cm]?ts$/.test(path));
  }

  /** Whether the package has a tool that adds missing imports. */
  importsByItself({ path }: ScriptFile): boolean {
    return [...foldersAround(this.project, path)].some((folder) =>
      /"(?:@?nuxt|[\w@/-]*auto-?import)/.test(this.text(`${folder}package.json`)),
    );
  }

  /** Whether the nearest sign of a project is that of another language. */
  isInForeignProject({ path }: ScriptFile): boolean {
    for (const folder of foldersAround(this.project, path)) {
      if (this.project.has(`${folder}package.json`)) return false;
      if (FOREIGN_MARKERS.some((marker) => this.project.has(folder + marker))) return true;
    }
    return false;
  }

  private matching(file: ScriptFile, name: string, hint: (word: string) => string): string[] {
    const root = cached(this.roots, file.path, () =>
      [...foldersAround(this.project, file.path)].find((folder) =>
        ["package.json", ".git"].some((marker) => this.project.has(folder + marker)),
      ),
    );
    // Without a sign of a project, the folders below may hold anything.
    const folder = root ?? folderOf(file.path);
    const paths = cached(this.surveys, folder, () => this.survey(folder, root !== undefined)).get(name) ?? [];
    if (paths.every((path) => this.isSame(path, file))) return [];
    const pattern = hint(asWord(name));
    const found = cached(this.matches, `${folder}\0${pattern}`, () => {
      const compiled = new RegExp(pattern, "m");
      return paths.filter((path) => compiled.test(this.text(path)));
    });
    return found.filter((path) => !this.isSame(path, file));
  }

  /** From another folder, the same file has another path. */
  isSame(path: string, file: ScriptFile): boolean {
    const name = file.path.slice(folderOf(file.path).length);
    return path === file.path || (path.endsWith(name) && this.text(path) === this.text(file.path));
  }

  /** By word, the files that have it. */
  private survey(root: string, isDeep: boolean): Map<string, string[]> {
    const index = new Map<string, string[]>();
    const pending = [root];
    let files = 0;
    let characters = 0;
    for (const folder of pending) {
      for (const name of this.list(folder)) {
        const path = folder + name;
        if (name.endsWith("/") && isDeep && !PASSED_OVER.test(name) && pending.length < MOST_FILES) pending.push(path);
        if (!CODE.test(name) && !SETTINGS.test(name)) continue;
        if (files++ >= MOST_FILES || characters >= MOST_CHARACTERS) return index;
        characters += this.text(path).length;
        for (const word of new Set(this.text(path).match(/[\p{L}_$][\p{L}\d_$]*/gu)))
          if (!index.get(word)?.push(path)) index.set(word, [path]);
      }
    }
    return index;
  }

  private readPage(path: string, text: string): Page {
    const { scripts, elementNames } = codeOfPage(text);
    const classic = scripts.flatMap(({ kind, address }) => (kind !== "module" && address !== undefined ? address : []));
    const own = classic
      .filter((address) => !/^(?:\w+:|\/\/)/.test(address))
      .map((address) => join(folderOf(path), address.replace(/[?#].*/, "")))
      .filter((script) => this.project.has(script));
    const isWhole = !isServerTemplate(text) && own.length === classic.length;
    const hasModules = scripts.some(({ kind }) => kind === "module");
    return { scripts: [path, ...own], hasModules, elementNames, isOpen: !isWhole };
  }

  private list(folder: string): string[] {
    return cached(this.listings, folder, () => this.project.list(folder).sort());
  }

  private text(path: string): string {
    return cached(this.texts, path, () => (this.project.has(path) ? this.project.text(path) : undefined) ?? "");
  }
}
