// One JavaScript or TypeScript file as the rules see it: its scopes, an index of its nodes, and the way to its imports.
import type { MemberExpression } from "acorn";
import type { JavaScriptAnalysis } from "../../scopes/javascript/model.ts";
import { CheckedFile } from "../file.ts";
import { remembered } from "../lookup.ts";
import type { Answer, ExportTable, Home } from "./export-table.ts";
import type { Globals, Page } from "./global-table.ts";
import {
  annotate,
  assignedValue,
  frameOf,
  isAssigned,
  type Node,
  type NodeOf,
  notes,
  propertyOf,
  type Slot,
  type Use,
} from "./tree.ts";

/** What a rule may ask about the files that share one's globals. neighbours.ts describes each question. */
export interface Neighbours {
  globals(path: string): Globals | undefined;
  isSame(path: string, file: ScriptFile): boolean;
  pagesOf(file: ScriptFile): Page[];
  some(file: ScriptFile, name: string, hint: (word: string) => string, test: (other: Globals) => boolean): boolean;
  isConfigured(file: ScriptFile, name: string): boolean;
  isSetOnOtherWindow(file: ScriptFile, name: string): boolean;
  isImported(file: ScriptFile, name: string): boolean;
  isInForeignProject(file: ScriptFile): boolean;
  importsByItself(file: ScriptFile): boolean;
}

/** What a rule may ask about the files around. A file that cannot be read or does not parse gives undefined. */
export interface Modules {
  readonly neighbours: Neighbours;
  /** The path of the project's file that an import means. */
  locate(importer: string, specifier: string | undefined): string | undefined;
  table(path: string): ExportTable | undefined;
  file(path: string): ScriptFile | undefined;
  value(home: Home): Node | undefined;
  /** What an `import` of this name gets. */
  imported(path: string | undefined, name: string): Answer;
  /** A property of the namespace or of `module.exports`. */
  property(path: string, name: string): Answer;
}

/** The root of a tree notes its file. */
const rootNotes = (root: Node): { file?: ScriptFile } => notes(root) as { file?: ScriptFile };

const givenValues = remembered((members: readonly MemberExpression[]) => members.filter(assignedValue));

export class ScriptFile extends CheckedFile<JavaScriptAnalysis> {
  private readonly index = new Map<string, Node[]>();
  readonly variables: readonly Slot[];
  readonly path: string;
  /** The uses of names that no declaration of the file gives. */
  private readonly undeclared = new Map<string, Use[]>();

  constructor(
    analysis: JavaScriptAnalysis,
    readonly modules: Modules,
  ) {
    super(analysis);
    this.path = analysis.source.path;
    annotate(analysis.program, (node) => {
      if (node.type === "Identifier" || node.type === "Literal") return;
      const key = node.type === "MemberExpression" ? `.${propertyOf(node)}` : node.type;
      if (!this.index.get(key)?.push(node)) this.index.set(key, [node]);
    });
    rootNotes(analysis.program).file = this;
    // An ambient declaration is not among the nodes that run.
    for (const use of analysis.references) if (notes(use.node)) notes(use.node).reference = use;
    this.variables = analysis.scopes
      .flatMap(({ variables }) => [...variables.values()])
      // A component's framework decides when the names of its markup get their values.
      .filter(({ references, implied }) => !implied && references.every(({ node }) => notes(node)));
    for (const use of analysis.references) {
      const { variable } = use.resolution;
      if (!notes(use.node) || (variable && !/^(?:undeclared|ambient)$/.test(variable.keyword))) continue;
      if (!this.undeclared.get(use.name)?.push(use)) this.undeclared.set(use.name, [use]);
    }
  }

  /** Every node of a type, but for identifiers, literals and member expressions. */
  all<Type extends Node["type"]>(type: Type): readonly NodeOf<Type>[] {
    return (this.index.get(type) ?? []) as NodeOf<Type>[];
  }

  /** Every `anything.name`. */
  members(name: string): readonly MemberExpression[] {
    return (this.index.get(`.${name}`) ?? []) as MemberExpression[];
  }

  /** Every `anything.name = value`. */
  storesTo(name: string): readonly MemberExpression[] {
    return givenValues(this.members(name));
  }

  /** Every `anything.name` that is stored to. */
  assignedMembers(): MemberExpression[] {
    return [...this.index].flatMap(([key, nodes]) =>
      key.startsWith(".") ? nodes.filter(isAssigned) : [],
    ) as MemberExpression[];
  }

  /** The uses of a name that must come from outside the file, such as `require`. */
  outsiders(name: string): Use[] {
    return this.undeclared.get(name) ?? [];
  }

  get hasJsx(): boolean {
    return this.index.has("JSXElement") || this.index.has("JSXFragment");
  }
}

export function fileOf(node: Node): ScriptFile {
  let root = frameOf(node);
  while (frameOf(root) !== root) root = frameOf(root);
  return rootNotes(root).file!;
}
