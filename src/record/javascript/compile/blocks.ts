// Describes the scopes of an analysis as the trace's blocks. `this` counts as a variable of the function that sets it.
import type { JavaScriptAnalysis, JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { functionOf } from "../../../scopes/javascript/model.ts";
import { afterDecorators, children, isFunction, isType } from "../../../scopes/javascript/syntax.ts";
import type { BlockPlan, Flavour } from "../plan.ts";
import type { Edits } from "./edits.ts";
import { propertyIn } from "./lower/merging.ts";

/** The function that gives `this` its value in a scope, or the module. */
export function thisOwner(scope: JavaScriptScope): JavaScriptScope {
  const owner = functionOf(scope);
  return owner.node.type === "ArrowFunctionExpression" ? thisOwner(owner.parent!) : owner;
}

export class Blocks {
  private readonly numbers = new Map<JavaScriptScope, number>();
  /** The property or class member of which a function is the value. */
  private readonly members = new Map<Node, Node>();

  /** Adds to `plans`. All scripts of a page share the first of them as their module. */
  constructor(
    private readonly analysis: JavaScriptAnalysis,
    private readonly edits: Edits,
    private readonly plans: BlockPlan[],
  ) {
    const uses: JavaScriptScope[] = [];
    this.survey(analysis.program, analysis.root, uses);
    for (const scope of analysis.scopes) {
      const plan = this.describe(scope);
      const isShared = !scope.parent && plans.length > 0;
      if (isShared) plans[0]!.variables.push(...plan.variables);
      this.numbers.set(scope, isShared ? 0 : plans.push(plan) - 1);
    }
    for (const scope of uses) {
      const owner = thisOwner(scope);
      const { variables, line } = this.planOf(owner);
      if (owner.parent && !this.usesThis(owner)) variables.unshift({ name: "this", line, role: "this" });
      this.capture("this", scope, owner);
    }
    for (const { name, scope, resolution } of analysis.references)
      if (resolution.variable && !propertyIn(resolution.variable.scope, name))
        this.capture(name, scope, resolution.variable.scope);
  }

  numberOf(scope: JavaScriptScope): number {
    return this.numbers.get(scope)!;
  }

  planOf(scope: JavaScriptScope): BlockPlan {
    return this.plans[this.numberOf(scope)]!;
  }

  usesThis(scope: JavaScriptScope): boolean {
    return this.planOf(scope).variables[0]?.name === "this";
  }

  private survey(node: Node, around: JavaScriptScope, uses: JavaScriptScope[]): void {
    const scope = this.analysis.scopeOf(node) ?? around;
    if (node.type === "ThisExpression" || node.type === "Super") uses.push(scope);
    if (node.type === "MethodDefinition" || (node.type === "Property" && (node.method || node.kind !== "init")))
      this.members.set(node.value, node);
    for (const child of children(node)) {
      const isKey = node.type === "PropertyDefinition" && child === node.key;
      this.survey(child, isKey ? around : scope, uses);
    }
  }

  private capture(name: string, from: JavaScriptScope, home: JavaScriptScope): void {
    if (!home.parent || home.kind === "class" || functionOf(from) === functionOf(home)) return;
    const block = this.numberOf(home);
    this.planOf(home).variables.find((variable) => variable.name === name)!.captured = true;
    for (let scope = from; scope !== home; scope = scope.parent!) {
      const { captures, kind } = this.planOf(scope);
      if (kind === "function" && !captures.some((each) => each.name === name && each.block === block))
        captures.push({ name, block });
    }
  }

  private describe(scope: JavaScriptScope): BlockPlan {
    const { node, kind, parent } = scope;
    const lineAt = (offset: number): number => this.analysis.lines.position(offset).line;
    const flavour = kind === "function" ? this.flavourOf(node) : undefined;
    const member = this.members.get(node);
    const start =
      member?.type === "MethodDefinition" && member.static ? this.afterStatic(member) : this.startOf(member ?? node);
    const params = isFunction(node) ? node.params.filter((each) => !isType(each)) : [];
    const variables = [...scope.variables.values()].flatMap(({ name, keyword, declaration }) =>
      keyword === "undeclared" || keyword === "ambient" || propertyIn(scope, name)
        ? []
        : { name, line: lineAt(declaration?.reference.start ?? start), role: keyword },
    );
    return {
      kind,
      name: flavour === "initializer" ? parent!.name : scope.name,
      line: lineAt(start),
      parent: parent ? this.numberOf(parent) : -1,
      variables,
      captures: [],
      flavour,
      isAsync: isFunction(node) && node.async,
      isGenerator: isFunction(node) && node.generator,
      text: isFunction(node) || kind === "class" ? this.edits.slice({ start, end: node.end }) : "",
      signature: `(${params.map((each) => this.edits.slice(each).replace(/\s+/g, " ").trim()).join(", ")})`,
    };
  }

  private startOf(node: Node): number {
    return "decorators" in node ? this.edits.skip(afterDecorators(node)) : node.start;
  }

  private afterStatic(member: Node): number {
    return this.edits.skip(this.edits.find("static", afterDecorators(member)) + "static".length);
  }

  private flavourOf(node: Node): Flavour {
    if (!isFunction(node)) return "initializer";
    const member = this.members.get(node);
    if (!member || !("kind" in member)) return node.type === "ArrowFunctionExpression" ? "arrow" : "function";
    const { kind } = member;
    return kind === "get" ? "getter" : kind === "set" ? "setter" : kind === "constructor" ? kind : "method";
  }
}
