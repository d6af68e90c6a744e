// One Python file as the rules see it: its scopes, an index of its nodes, and the way to the files that it imports.
import type { PythonAnalysis } from "../../scopes/python/analyse.ts";
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { forEachChild } from "../../scopes/python/syntax/walk.ts";
import { CheckedFile } from "../file.ts";
import type { Exports } from "./exports.ts";
import { ancestor, type Frame, frameOfScope, type NodeOf, notes, type Use } from "./tree.ts";

type Node = ast.Node;

/** The root of a tree notes its file. */
type Root = ast.Module & { file?: PythonFile };

/** What a rule may ask about the files around. `level` counts the dots of a relative import. */
export interface Modules {
  isInPackage(file: PythonFile): boolean;
  /** Whether its folder is used as a package, though it has no `__init__.py`. */
  isInNamespacePackage(file: PythonFile): boolean;
  isInStandardLibrary(file: PythonFile): boolean;
  /** The path of the project's file that an import means. */
  locate(from: PythonFile, module: string, level?: number): string | undefined;
  /** Undefined if the module is not the project's, or does not parse. */
  load(from: PythonFile, module: string, level?: number): PythonFile | undefined;
  /** Whether a module plainly binds a name at the start of a line, which is far quicker to see than by analysing it. */
  plainlyDefines(path: string, name: string): boolean;
  /** What `from module import *` brings into `from`. */
  wildcard(from: PythonFile, statement: ast.ImportFrom): Exports;
  /** Whether a file of the project, or one that this file imports, puts the name among the built-ins. */
  addsBuiltin(file: PythonFile, name: string): boolean;
  /** Whether the module at `path` gets the name from outside: from another file, or from a compiled or templated twin. */
  isGivenTo(from: PythonFile, path: string, name: string): boolean;
  /** Whether another file of the project runs code in a namespace of its own making, and has the name in quotes. */
  isQuotedByRunner(file: PythonFile, name: string): boolean;
  /** Whether the project may put names there that cannot be listed. */
  mayAddAnyBuiltin(file: PythonFile): boolean;
  /** Every global of a file, its own and those that its `import *` bring. */
  globalsAt(path: string): Exports;
}

export class PythonFile extends CheckedFile<PythonAnalysis> {
  private readonly byType = new Map<string, Node[]>();
  private readonly byAttribute = new Map<string, ast.Attribute[]>();
  private readonly byFunctionName = new Map<string, ast.FunctionDef[]>();
  private readonly builtins = new Map<string, Use[]>();
  private reflective: ReadonlySet<Frame> | undefined;

  constructor(
    analysis: PythonAnalysis,
    readonly modules: Modules,
  ) {
    super(analysis);
    let parent: Node = analysis.module;
    const index = (node: Node): void => {
      const outer = (notes(node).parent = parent);
      if (node.type === "Name" || node.type === "Constant") return;
      if (node.type === "Attribute") addTo(this.byAttribute, node.attr.id, node);
      else addTo(this.byType, node.type, node);
      if (node.type === "FunctionDef") addTo(this.byFunctionName, node.name.id, node);
      parent = node;
      forEachChild(node, index);
      parent = outer;
    };
    forEachChild(parent, index);
    (analysis.module as Root).file = this;
    for (const use of analysis.references) {
      notes(use.node).reference = use;
      if (use.resolution.place === "builtin") addTo(this.builtins, use.name, use);
    }
    for (const scope of analysis.scopes) if (scope.kind !== "annotation") notes(scope.node).scope = scope;
  }

  /** Every node of a type, but for names, constants and attributes. */
  all<Type extends Exclude<Node["type"], "Name" | "Constant" | "Attribute">>(type: Type): readonly NodeOf<Type>[] {
    return (this.byType.get(type) ?? []) as NodeOf<Type>[];
  }

  /** Every `anything.name`. */
  attributes(name: string): readonly ast.Attribute[] {
    return this.byAttribute.get(name) ?? [];
  }

  /** Every function and method of a name. */
  functions(name: string): readonly ast.FunctionDef[] {
    return this.byFunctionName.get(name) ?? [];
  }

  usesOfBuiltin(name: string): readonly Use[] {
    return this.builtins.get(name) ?? [];
  }

  /** Whether the frame can reach its variables by their names as strings. */
  isReflective(frame: Frame): boolean {
    this.reflective ??= new Set(
      ["locals", "vars", "eval", "exec"]
        .flatMap((name) => this.usesOfBuiltin(name))
        .map(({ scope }) => frameOfScope(scope)),
    );
    return this.reflective.has(frame);
  }
}

export function addTo<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

export function fileOf(node: Node): PythonFile {
  return ((ancestor(node, "Module") ?? node) as Root).file!;
}
