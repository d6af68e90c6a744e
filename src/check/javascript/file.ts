// One JavaScript or TypeScript file as the rules see it: its scopes, an index of its nodes, and flow graphs on demand.
import type { MemberExpression } from "acorn";
import type { JavaScriptAnalysis } from "../../scopes/javascript/model.ts";
import type { Span } from "../../source/positions.ts";
import { isRead, readsFrom } from "../flow.ts";
import { quote } from "../rule.ts";
import { ScriptFlow, type Step } from "./flow.ts";
import type { Modules } from "./modules.ts";
import {
  annotate,
  type Binding,
  frameOf,
  isAssigned,
  type Node,
  type NodeOf,
  notes,
  propertyOf,
  type Slot,
  type Use,
} from "./tree.ts";

export class ScriptFile {
  private readonly index = new Map<string, Node[]>();
  readonly variables: readonly Slot[];
  readonly path: string;
  /** The uses of names that no declaration of the file gives. */
  private readonly undeclared: readonly Use[];

  constructor(
    readonly analysis: JavaScriptAnalysis,
    readonly modules: Modules,
  ) {
    this.path = analysis.source.path;
    annotate(this, analysis.program, (node) => {
      if (node.type === "Identifier" || node.type === "Literal") return;
      const key = node.type === "MemberExpression" ? `.${propertyOf(node)}` : node.type;
      if (!this.index.get(key)?.push(node)) this.index.set(key, [node]);
    });
    // An ambient declaration is not among the nodes that run.
    for (const use of analysis.references) if (notes(use.node)) notes(use.node).reference = use;
    this.variables = analysis.scopes
      .flatMap(({ variables }) => [...variables.values()])
      .filter(({ references }) => references.every(({ node }) => notes(node)));
    this.undeclared = analysis.references.filter(
      ({ node, resolution: { variable } }) =>
        (!variable || /^(?:undeclared|ambient)$/.test(variable.keyword)) && notes(node),
    );
  }

  /** Every node of a type, but for identifiers, literals and member expressions. */
  all<Type extends Node["type"]>(type: Type): readonly NodeOf<Type>[] {
    return (this.index.get(type) ?? []) as NodeOf<Type>[];
  }

  /** Every `anything.name`. */
  members(name: string): readonly MemberExpression[] {
    return (this.index.get(`.${name}`) ?? []) as MemberExpression[];
  }

  /** Every `anything.name` that is stored to. */
  assignedMembers(): MemberExpression[] {
    return [...this.index].flatMap(([key, nodes]) =>
      key.startsWith(".") ? nodes.filter(isAssigned) : [],
    ) as MemberExpression[];
  }

  /** The uses of a name that must come from outside the file, such as `require`. */
  outsiders(name: string): Use[] {
    return this.undeclared.filter((use) => use.name === name);
  }

  text({ start, end }: Span): string {
    return this.analysis.source.text.slice(start, end);
  }

  quote(span: Span): string {
    return quote(this.analysis.source.text, span);
  }
}

export function flowOf(frame: Node): ScriptFlow {
  return (notes(frame).flow ??= new ScriptFlow(frame));
}

/** Of a name, call or function: where it is evaluated. Of a statement: where it starts. */
export function pointOf(node: Node): Step | undefined {
  flowOf(frameOf(node));
  return notes(node).point;
}

/** The frame whose run makes the variable. */
export function homeOf({ scope }: Slot): Node {
  return scope.kind === "function" || !scope.parent ? scope.node : frameOf(scope.node);
}

export function isAtHome({ node, resolution: { variable } }: Use): boolean {
  return !!variable && frameOf(node) === homeOf(variable);
}

/** The reads that may see the value which a definition gives. */
export function readsOf({ reference }: Binding): Use[] {
  const { resolution, node } = reference as Use;
  const { variable } = resolution;
  const all = variable?.references.filter(isRead) ?? [];
  if (!variable || variable.definitions.length === 1 || !isAtHome(reference as Use)) return all;
  return [...(readsFrom(pointOf(node)?.next ?? [], variable) as Use[]), ...all.filter((use) => !isAtHome(use))];
}

/** The definition that gives the variable its only value. */
export function soleDefinition(variable: Slot | undefined): Binding | undefined {
  const giving =
    variable && variable.definitions.length < 3
      ? variable.definitions.filter(({ kind }) => kind !== "declaration")
      : [];
  return giving.length === 1 && notes(giving[0]!.reference.node) ? giving[0] : undefined;
}
