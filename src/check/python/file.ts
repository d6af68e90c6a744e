// One Python file as the rules see it: its scopes, an index of its nodes, and flow graphs built on demand.
import type { Definition } from "../../scopes/model.ts";
import type { PythonAnalysis } from "../../scopes/python/analyse.ts";
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { forEachChild } from "../../scopes/python/syntax/walk.ts";
import type { Span } from "../../source/positions.ts";
import { isRead, isUnwieldy, readsFrom } from "../flow.ts";
import { quote } from "../rule.ts";
import { PythonFlow, type Step } from "./flow.ts";
import type { Exports, Modules } from "./modules.ts";
import { type Frame, frameOf, frameOfScope, type NodeOf, notes, type Slot, type Use } from "./tree.ts";

type Node = ast.Node;
export type Binding = Definition<Node>;

export class PythonFile {
  private readonly byType = new Map<string, Node[]>();
  private readonly byAttribute = new Map<string, ast.Attribute[]>();
  private readonly builtins = new Map<string, Use[]>();

  /** Kept here for `exitsOf` and `isMissing`. A weak map would keep each file alive through many collections. */
  exits?: Map<Node, Node[]>;
  outside?: readonly Exports[] | "anything";

  constructor(
    readonly analysis: PythonAnalysis,
    readonly modules: Modules,
  ) {
    let parent: Node = analysis.module;
    const index = (node: Node): void => {
      const outer = (notes(node).parent = parent);
      if (node.type === "Name" || node.type === "Constant") return;
      if (node.type === "Attribute") file(this.byAttribute, node.attr.id, node);
      else file(this.byType, node.type, node);
      parent = node;
      forEachChild(node, index);
      parent = outer;
    };
    forEachChild(parent, index);
    notes(analysis.module).file = this;
    for (const use of analysis.references) {
      notes(use.node).reference = use;
      if (use.resolution.place === "builtin") file(this.builtins, use.name, use);
    }
    for (const scope of analysis.scopes) if (scope.kind !== "annotation") notes(scope.node).scope = scope;
  }

  /** Every node of a type, but for names, constants and attributes. */
  all<Type extends Node["type"]>(type: Type): readonly NodeOf<Type>[] {
    return (this.byType.get(type) ?? []) as NodeOf<Type>[];
  }

  /** Every `anything.name`. */
  attributes(name: string): readonly ast.Attribute[] {
    return this.byAttribute.get(name) ?? [];
  }

  usesOfBuiltin(name: string): readonly Use[] {
    return this.builtins.get(name) ?? [];
  }

  /** Whether the frame can reach its variables by their names as strings. */
  isReflective(frame: Frame): boolean {
    return ["locals", "vars", "eval", "exec"].some((name) =>
      this.usesOfBuiltin(name).some(({ scope }) => frameOfScope(scope) === frame),
    );
  }

  text({ start, end }: Span): string {
    return this.analysis.source.text.slice(start, end);
  }

  quote(span: Span): string {
    return quote(this.analysis.source.text, span);
  }

  line({ start }: Span): number {
    return this.analysis.lines.position(start).line;
  }
}

function file<Item>(map: Map<string, Item[]>, key: string, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

export function flowOf(frame: Frame): PythonFlow {
  return (notes(frame).flow ??= new PythonFlow(frame));
}

/** Of a name, call, lambda or comprehension: where it is evaluated. Of a statement: where it starts. */
export function pointOf(node: Node): Step | undefined {
  flowOf(frameOf(node));
  return notes(node).point;
}

/** Whether the occurrence runs in the frame that owns its variable, so that one flow graph orders the two. */
export function isAtHome({ scope, resolution: { variable } }: Use): boolean {
  if (scope === variable?.scope) return true;
  return !!variable && scope.kind !== "annotation" && frameOfScope(scope) === frameOfScope(variable.scope);
}

/** The reads that may see the value which a definition gives. */
export function readsOf(definition: Binding): readonly Use[] {
  const { reference } = definition;
  let found = notes(reference.node).reads;
  if (found) return found;
  const variable = reference.resolution.variable;
  const all = variable?.references.filter(isRead) ?? [];
  if (!variable || variable.definitions.length === 1 || isUnwieldy(variable) || !isAtHome(reference)) found = all;
  else {
    const ordered = readsFrom(pointOf(reference.node)?.next ?? [], variable);
    found = [...ordered, ...all.filter((use) => !isAtHome(use))];
  }
  return (notes(reference.node).reads = found);
}

export function givesValue({ kind }: Binding): boolean {
  return kind !== "delete" && kind !== "declaration";
}

/** The definitions whose value a read may see. */
export function sourcesOf(use: Use): Binding[] {
  if (isUnwieldy(use.resolution.variable)) return [];
  const definitions = use.resolution.variable?.definitions.filter(givesValue) ?? [];
  return definitions.length < 2 ? definitions : definitions.filter((each) => readsOf(each).includes(use));
}

/** The variable's definition, if it has just one. */
export function soleDefinition(variable: Slot | undefined): Binding | undefined {
  return variable?.definitions.length === 1 ? variable.definitions[0] : undefined;
}
