// Follows imports to the project's own files, which it analyses when they are asked for.
import { analysePython } from "../../scopes/python/analyse.ts";
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { SourceError, type SourceText } from "../../source/read.ts";
import { remembered, rememberedPairs } from "../lookup.ts";
import { folderOf, parentFolder, type Project } from "../project.ts";
import { AddedBuiltins } from "./added-builtins.ts";
import { givesValue } from "./definitions.ts";
import { type Exports, standardExports, UNKNOWN, UNSHADOWABLE } from "./exports.ts";
import { type Modules, PythonFile } from "./file.ts";
import { givenNames } from "./given-names.ts";
import { isNamespacePackage } from "./namespaces.ts";
import { assignedValue, builtinName, callOf, dotted, lastName, parentOf } from "./tree.ts";

/** So many imported files are kept analysed, and more while their text is within a budget, which bounds the memory. */
const FEWEST_KEPT = 16;
const MOST_CHARACTERS_KEPT = 2_000_000;

/** A file of these kinds takes the place of the module of its name, once the project is built. */
const BUILT = /\.(?:so|pyd|pyx|py\.in)$/;

const sizeOf = (file: PythonFile | undefined): number => file?.analysis.source.text.length ?? 0;

export class ProjectModules implements Modules {
  private readonly namespaces = new Map<string, boolean>();
  private readonly files = new Map<string, PythonFile | undefined>();
  private readonly plainNames = new Map<string, ReadonlySet<string>>();
  private readonly exported = new Map<string, Exports>();
  private readonly builtins: AddedBuiltins;
  private charactersKept = 0;

  constructor(private readonly project: Project) {
    this.builtins = new AddedBuiltins(project, (path) => this.open(path));
  }

  /** The folder in which a file's absolute imports are looked for: the one that holds its outermost package. */
  private readonly rootOf = remembered(({ analysis }: PythonFile): string => {
    let folder = folderOf(analysis.source.path);
    while (this.project.has(`${folder}__init__.py`) && parentFolder(folder) !== folder) folder = parentFolder(folder);
    return folder;
  });

  isInNamespacePackage(file: PythonFile): boolean {
    const folder = folderOf(file.analysis.source.path);
    if (!this.namespaces.has(folder)) this.namespaces.set(folder, isNamespacePackage(this.project, folder));
    return this.namespaces.get(folder)!;
  }

  isInPackage(file: PythonFile): boolean {
    return this.rootOf(file) !== folderOf(file.analysis.source.path);
  }

  /** Whether the file is imported through a folder that has no `__init__.py`, so that its neighbours are not on the path. */
  private readonly isInNamespace = remembered((file: PythonFile): boolean => {
    const root = this.rootOf(file);
    const imports = file.all("ImportFrom");
    if (!this.isInPackage(file) && imports.some(({ level }) => level > 0)) return true;
    // An import such as `a.b.c` leads to this folder, or to one near it, from a folder above.
    const folders = root.split("/").slice(0, -1);
    return imports.some(({ module, level }) => {
      const [first, second] = module?.id.split(".") ?? [];
      const index = level === 0 && second ? folders.lastIndexOf(first!) : -1;
      if (index < 0 || this.project.has(`${root}${first}/__init__.py`)) return false;
      const stem = [...folders.slice(0, index), ...module!.id.split(".")].join("/");
      return this.project.has(`${stem}.py`) || this.project.has(`${stem}/__init__.py`);
    });
  });

  private readonly importedPaths = remembered((file: PythonFile): string[] => {
    const paths = [
      ...file.all("Import").flatMap(({ names }) => names.map(({ name }) => this.locate(file, name))),
      ...file.all("ImportFrom").map(({ module, level }) => this.locate(file, module?.id ?? "", level)),
    ];
    return [...new Set([file.analysis.source.path, ...paths])].filter((path) => path !== undefined);
  });

  readonly addsBuiltin = rememberedPairs(
    (file: PythonFile, name: string): boolean =>
      this.importedPaths(file).some((path) => this.builtins.isAddedBy(path, name)) ||
      this.builtins.has(file.analysis.source.path, this.rootOf(file), name),
  );

  readonly mayAddAnyBuiltin = remembered((file: PythonFile): boolean =>
    this.builtins.isOpen(file.analysis.source.path, this.rootOf(file)),
  );

  isGivenTo(from: PythonFile, path: string, name: string): boolean {
    const module = /([^/]*?)(?:\/__init__)?(?:\.py)?$/.exec(path)![1]!;
    const isTwin = (each: string): boolean => each.startsWith(`${module}.`) && BUILT.test(each);
    if (path !== from.analysis.source.path && this.project.list(folderOf(path)).some(isTwin)) return true;
    return this.builtins.isStoredInto(from.analysis.source.path, this.rootOf(from), `${module}.${name}`);
  }

  isQuotedByRunner(file: PythonFile, name: string): boolean {
    return this.builtins.isQuotedByRunner(file.analysis.source.path, this.rootOf(file), name);
  }

  isInStandardLibrary(file: PythonFile): boolean {
    return ["os.py", "encodings/__init__.py"].every((landmark) => this.project.has(this.rootOf(file) + landmark));
  }

  locate(from: PythonFile, module: string, level = 0): string | undefined {
    if (level === 0 && (UNSHADOWABLE.has(module.split(".")[0]!) || this.isInNamespace(from))) return undefined;
    let folder = level === 0 ? this.rootOf(from) : folderOf(from.analysis.source.path);
    for (let up = 1; up < level; up++) folder = parentFolder(folder);
    const stem = folder + module.replaceAll(".", "/");
    const candidates = module ? [`${stem}/__init__.py`, `${stem}.py`] : [`${folder}__init__.py`];
    return candidates.find((path) => this.project.has(path));
  }

  load(from: PythonFile, module: string, level = 0): PythonFile | undefined {
    const path = this.locate(from, module, level);
    if (path === undefined) return undefined;
    return path === from.analysis.source.path ? from : this.open(path);
  }

  private open(path: string): PythonFile | undefined {
    const file = this.files.has(path) ? this.files.get(path) : this.analyse(path);
    if (!this.files.delete(path)) this.charactersKept += sizeOf(file);
    this.files.set(path, file);
    for (const [oldest, kept] of this.files) {
      if (this.files.size <= FEWEST_KEPT || this.charactersKept <= MOST_CHARACTERS_KEPT) break;
      this.files.delete(oldest);
      this.charactersKept -= sizeOf(kept);
    }
    return file;
  }

  plainlyDefines(path: string, name: string): boolean {
    let names = this.plainNames.get(path);
    if (!names) {
      const found = this.project.read(path)?.text.matchAll(/^(?:(?:async )?def |class |(?=\w+ *[=:]))(\w+)/gm) ?? [];
      this.plainNames.set(path, (names = new Set(Array.from(found, (match) => match[1]!))));
    }
    return names.has(name);
  }

  /** The file's analysis, if an import has already needed it. */
  take({ path, text }: SourceText): PythonFile | undefined {
    const file = this.files.get(path);
    return file?.analysis.source.text === text ? file : undefined;
  }

  private analyse(path: string): PythonFile | undefined {
    const source = this.project.read(path);
    try {
      const analysis = source && analysePython(source);
      return analysis && !analysis.syntaxError ? new PythonFile(analysis, this) : undefined;
    } catch (error) {
      if (error instanceof SourceError || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  wildcard(from: PythonFile, { module, level }: ast.ImportFrom): Exports {
    const name = module?.id ?? "";
    const path = this.locate(from, name, level);
    if (!path) return level === 0 ? standardExports(name) : UNKNOWN;
    const { names, open, perhaps, listed } = this.globalsAt(path);
    if (listed === "computed") return UNKNOWN;
    if (listed) return { names: new Map(listed.map((each) => [each, names.get(each) ?? path])), open: false };
    return { names: new Map([...names].filter(([each]) => !each.startsWith("_"))), open, perhaps };
  }

  globalsAt(path: string): Exports {
    let exports = this.exported.get(path);
    if (exports) return exports;
    // This is what a file that imports from its importer is told.
    this.exported.set(path, UNKNOWN);
    const file = this.open(path);
    this.exported.set(path, (exports = file ? this.globals(file) : UNKNOWN));
    return exports;
  }

  private globals(file: PythonFile): Exports {
    const { root, wildcards, source } = file.analysis;
    const brought = wildcards.map((wildcard) => this.wildcard(file, wildcard));

    const names = new Map(brought.flatMap((each) => [...each.names]));
    // Importing from a submodule binds its name in the package.
    for (const { module, level } of source.path.endsWith("__init__.py") ? file.all("ImportFrom") : []) {
      if (module && level === 1) names.set(module.id.split(".")[0]!, "");
    }
    for (const [name, { definitions }] of root.variables) {
      // An imported name may be the same object as any other of that name.
      const imported = definitions.some(({ kind }) => kind === "import");
      if (definitions.some(givesValue)) names.set(name, imported ? "" : source.path);
    }
    const open = makesGlobals(file) || root.variables.has("__getattr__") || brought.some((each) => each.open);
    const given = givenNames(file);
    for (const name of given.made.keys()) names.set(name, "");
    const perhaps = new Set([...given.perhaps.keys(), ...brought.flatMap((each) => [...(each.perhaps ?? [])])]);
    return { names, open, perhaps, listed: listedExports(file) };
  }
}

function listedExports(file: PythonFile): string[] | "computed" | undefined {
  const variable = file.analysis.root.variables.get("__all__");
  if (!variable) return undefined;
  // atpublic adds to the list.
  if (givenNames(file).made.size > 0) return "computed";
  const value = variable.references.length === 1 ? assignedValue(variable.references[0]!.node) : undefined;
  if (value?.type !== "List" && value?.type !== "Tuple") return "computed";
  const names = value.elts.map((each) => (each.type === "Constant" ? each.value : undefined));
  return names.every((name) => name !== undefined) ? names : "computed";
}

/** Whether the file may bind globals or built-ins in a way that no name in it shows. */
export function makesGlobals(file: PythonFile): boolean {
  const onlyLooks = (node: ast.Node): boolean => {
    const call = callOf(node);
    const user = call && parentOf(call);
    if (user?.type === "Subscript") return user.ctx === "load";
    if (user?.type === "Call") return builtinName(user.func) === "print";
    return user?.type === "Compare" || (user?.type === "Attribute" && ["get", "keys"].includes(user.attr.id));
  };
  const atTop = ["locals", "vars"].flatMap((name) =>
    file.usesOfBuiltin(name).filter(({ scope, node }) => !scope.parent && !callOf(node)?.args.length),
  );
  const { variables } = file.analysis.root;
  const builtins = [variables.get("builtins"), variables.get("__builtins__")].flatMap((each) => each?.references ?? []);
  return (
    [...file.usesOfBuiltin("globals"), ...atTop].some(({ node }) => !onlyLooks(node)) ||
    file.usesOfBuiltin("exec").some(({ node }) => (callOf(node)?.args.length ?? 1) === 1) ||
    builtins.some(({ node, access }) => access === "read" && (parentOf(node) as ast.Attribute).ctx !== "load") ||
    file.attributes("_convert_").length + file.attributes("global_enum").length > 0 ||
    variables.has("global_enum") ||
    file.attributes("install").some((node) => dotted(node) === "gettext.install") ||
    file
      .attributes("modules")
      .some(
        (node) =>
          /^(?:\w+\.)?modules(?:\[__name__\]|\.get)$/.test(file.text(parentOf(node))) &&
          file.text(parentOf(parentOf(node))).includes("__name__"),
      ) ||
    file
      .attributes("f_globals")
      .some((node) => lastName(parentOf(node)) === "update" || (parentOf(node) as ast.Subscript).ctx === "store")
  );
}

/** Whether the file does its work when it is run, with no thought of being imported. */
export function isScript(file: PythonFile): boolean {
  const acts = file.analysis.module.body.some(
    (each) => each.type === "For" || each.type === "While" || (each.type === "Expr" && each.value.type === "Call"),
  );
  return acts && !file.modules.isInPackage(file);
}
