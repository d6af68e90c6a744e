// First pass: opens scopes, declares variables and lists every occurrence of a name. Nothing is resolved yet.
import type { Class, Function as FunctionNode, Identifier, Program } from "acorn";
import type { Access, DefinitionKind, ScopeKind } from "../model.ts";
import { exposeComponent } from "./jsx.ts";
import { partOf } from "./model.ts";
import type { JavaScriptReference, JavaScriptScope, JavaScriptVariable, Keyword, Node } from "./model.ts";
import {
  boundNames,
  children,
  decoratorsOf,
  isType,
  keyName,
  memberName,
  patternExpressions,
  targets,
  typescript,
  unwrap,
} from "./syntax.ts";
import { declaresLexically, isStrict, needsBodyScope } from "./shapes.ts";

export const ANONYMOUS = "(anonymous)";
/** What the loose parser puts where a name is missing. */
const PLACEHOLDER = "✖";

export class Collector {
  readonly scopes: JavaScriptScope[] = [];
  readonly references: JavaScriptReference[] = [];
  /** Functions declared in a block in sloppy mode, which may also be a `var` of the function around. */
  readonly blockFunctions: JavaScriptReference[] = [];
  private readonly typeNames = new Set<string>();
  private readonly exported: [Identifier, JavaScriptScope][] = [];
  private scope!: JavaScriptScope;

  constructor(program: Program, isModule: boolean) {
    const strict = isModule || isStrict(program.body);
    this.inside("module", "top", program, { strict, hoists: true }, () => this.statements(program.body));
    for (const [name, scope] of this.exported) {
      this.scope = scope;
      if (scope.variables.has(name.name) || !this.typeNames.has(name.name)) this.use(name, "read");
    }
    this.references.sort((a, b) => a.start - b.start);
  }

  private inside(
    kind: ScopeKind,
    name: string,
    node: Node,
    { strict = false, hoists = false, listed = true },
    visit: () => void,
  ): void {
    const parent = this.scope as JavaScriptScope | undefined;
    const scope: JavaScriptScope = {
      kind,
      name,
      node,
      start: node.start,
      end: node.end,
      parent,
      hoists,
      listed,
      children: [],
      variables: new Map(),
      names: new Map(),
      evaluated: true,
      evaluates: false,
      open: false,
      strict: strict || (parent?.strict ?? false),
    };
    parent?.children.push(scope);
    this.scopes.push(scope);
    this.scope = scope;
    visit();
    this.scope = parent!;
  }

  private block(node: Node, needed: boolean, visit: () => void): void {
    if (needed) this.inside("block", node.type.startsWith("For") ? "loop" : "block", node, {}, visit);
    else visit();
  }

  private use(node: Identifier, access: Access, kind?: DefinitionKind, by?: Node): JavaScriptReference {
    const { name, start } = node;
    const end = Math.min(node.end, nameEnd(node));
    // One literal with every field: V8 is far slower with objects that are spread and then added to.
    const made: JavaScriptReference = {
      name,
      start,
      end,
      access,
      node,
      scope: this.scope,
      definition: undefined,
      resolution: undefined!,
    };
    if (kind) made.definition = { kind, reference: made, node: by! };
    if (name !== PLACEHOLDER) this.references.push(made);
    return made;
  }

  private declare(name: Identifier, keyword: Keyword, kind: DefinitionKind, by: Node): JavaScriptReference {
    const reference = this.use(name, kind === "declaration" ? "declare" : "write", kind, by);
    const home = keyword === "var" ? hoistingScope(this.scope) : this.scope;
    const existing = home.variables.get(name.name);
    if (name.name !== PLACEHOLDER && (!existing || existing.keyword === "ambient")) {
      const variable = addVariable(home, name.name, keyword);
      variable.declaration = reference.definition;
      if ("isMarkup" in by) variable.implied = "markup";
    }
    return reference;
  }

  private declareAll(pattern: Node, keyword: Keyword, kind: DefinitionKind, by: Node): void {
    for (const name of boundNames(pattern)) if (name.name !== "this") this.declare(name, keyword, kind, by);
    this.defaults(pattern);
  }

  private defaults(pattern: Node): void {
    const node = unwrap(pattern);
    const name = node.type === "AssignmentPattern" && node.left.type === "Identifier" ? node.left.name : undefined;
    for (const expression of patternExpressions(pattern)) this.visit(expression, name);
  }

  private assign(pattern: Node, access: Access, kind: DefinitionKind, by: Node): void {
    for (const target of targets(pattern)) {
      if (target.type === "Identifier") this.use(target, access, kind, by);
      else this.visit(target);
    }
    this.defaults(pattern);
  }

  private statements(body: readonly Node[]): void {
    for (const node of body) {
      if (isType(node)) this.erased(node);
      else this.visit(node);
    }
  }

  /** `declare` promises a variable that something else makes. Other erased statements only name types. */
  private erased(statement: Node): void {
    const node = (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
    const { id, declare, type } = typescript(node);
    const names =
      node.type === "VariableDeclaration"
        ? node.declarations.flatMap((declarator) => boundNames(declarator.id))
        : node.type === "ImportDeclaration"
          ? node.specifiers.map(({ local }) => local)
          : id?.type === "Identifier"
            ? [id]
            : [];
    const isValue = declare && type !== "TSInterfaceDeclaration" && type !== "TSTypeAliasDeclaration";
    for (const name of names) {
      if (isValue) this.declare(name, "ambient", "declaration", node);
      else this.typeNames.add(name.name);
    }
  }

  /** `name` is what a function or class is called if it has no name of its own. */
  private visit(node: Node, name?: string): void {
    switch (node.type) {
      case "Identifier":
        return void this.use(node, "read");
      case "FunctionDeclaration":
        if (node.id) {
          const reference = this.declare(node.id, "function", "function", node);
          if (!this.scope.hoists && !this.scope.strict && !node.async && !node.generator)
            this.blockFunctions.push(reference);
        }
        return this.function(node, "default");
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.function(node, name);
      case "ClassDeclaration":
        if (node.id) this.declare(node.id, "class", "class", node);
        return this.class(node, "default");
      case "ClassExpression":
        return this.class(node, name);
      case "VariableDeclaration":
        return this.declaration(node);
      case "BlockStatement":
        return this.block(node, declaresLexically(node.body), () => this.statements(node.body));
      case "StaticBlock":
        return this.inside("function", "static", node, { hoists: true }, () => this.statements(node.body));
      case "ForStatement":
        return this.block(node, declaresLexically(node.init ? [node.init] : []), () => this.children(node));
      case "ForInStatement":
      case "ForOfStatement":
        return this.block(node, declaresLexically([node.left]), () => {
          if (node.left.type === "VariableDeclaration") this.declaration(node.left, node);
          else this.assign(node.left, "write", "loop", node);
          this.visit(node.right);
          this.visit(node.body);
        });
      case "SwitchStatement":
        this.visit(node.discriminant);
        return this.block(node, declaresLexically(node.cases.flatMap(({ consequent }) => consequent)), () =>
          this.statements(node.cases),
        );
      case "CatchClause":
        return this.block(node, !!node.param, () => {
          if (node.param) this.declareAll(node.param, "catch", "catch", node);
          this.visit(node.body);
        });
      case "WithStatement":
        this.visit(node.object);
        return this.inside("block", "with", node, {}, () => this.visit(node.body));
      case "AssignmentExpression": {
        const plain = node.operator === "=";
        this.assign(node.left, plain ? "write" : "read-write", plain ? "assignment" : "augmented-assignment", node);
        const { left } = node;
        const label = left.type === "MemberExpression" ? keyName(left.property, left.computed) : keyName(left);
        return this.visit(node.right, label);
      }
      case "UpdateExpression":
        return this.assign(node.argument, "read-write", "augmented-assignment", node);
      case "UnaryExpression":
        if (node.operator === "delete" && node.argument.type === "Identifier")
          return void this.use(node.argument, "delete");
        return this.visit(node.argument);
      case "CallExpression":
        if (node.callee.type === "Identifier" && node.callee.name === "eval" && !node.optional) {
          hoistingScope(this.scope).open ||= !this.scope.strict;
          for (let scope: JavaScriptScope | undefined = this.scope; scope; scope = scope.parent) scope.evaluates = true;
        }
        return this.children(node);
      case "MemberExpression":
        this.visit(node.object);
        return node.computed ? this.visit(node.property) : undefined;
      case "Property":
        if (node.computed) this.visit(node.key);
        return this.visit(node.value, memberName(node.key, node.computed));
      case "IfStatement":
        for (const part of children(node)) {
          // Outside strict mode, a function that is a whole branch is a `var` which that branch assigns.
          if (part.type === "FunctionDeclaration" && part.id) {
            this.declare(part.id, "var", "assignment", part);
            this.function(part);
          } else this.visit(part);
        }
        return;
      case "LabeledStatement":
        return this.visit(node.body);
      case "ImportDeclaration":
        for (const specifier of node.specifiers) {
          if (isType(specifier)) this.typeNames.add(specifier.local.name);
          else this.declare(specifier.local, "import", "import", node);
        }
        return;
      case "ExportNamedDeclaration":
        if (node.declaration) return this.statements([node.declaration]);
        for (const specifier of node.source ? [] : node.specifiers)
          if (!isType(specifier)) this.exported.push([specifier.local as Identifier, this.scope]);
        return;
      case "ExportDefaultDeclaration":
        if (node.declaration.type === "Identifier") return void this.exported.push([node.declaration, this.scope]);
        return isType(node.declaration) ? undefined : this.visit(node.declaration, "default");
      case "BreakStatement":
      case "ContinueStatement":
      case "MetaProperty":
      case "ExportAllDeclaration":
        return;
      default:
        return this.other(node, name);
    }
  }

  private other(node: Node, name: string | undefined): void {
    const { type, id, members, body } = typescript(node);
    exposeComponent(node);
    if (unwrap(node) !== node) return this.visit(unwrap(node), name);
    if (id?.type !== "Identifier" || !type.startsWith("TS")) return this.children(node);
    if (type === "TSImportEqualsDeclaration") return this.alias(node, id);
    this.declare(id, members ? "enum" : "namespace", "type", node);
    this.inside("block", id.name, node, { hoists: true }, () => {
      if (body) this.statements(typescript(body).type === "TSModuleBlock" ? children(body, true) : [body]);
      for (const member of members ?? []) {
        const { id, initializer } = typescript(member);
        if (id?.type === "Identifier") this.declare(id, "const", "assignment", member);
        if (initializer) this.visit(initializer);
      }
    });
  }

  /** `import x = Space.x` reads `Space`. */
  private alias(node: Node, id: Identifier): void {
    this.declare(id, "import", "import", node);
    let first = typescript(node).moduleReference!;
    while ("left" in first) first = first.left;
    if (first.type === "Identifier") this.exported.push([first, this.scope]);
  }

  private children(node: Node): void {
    for (const child of children(node)) this.visit(child);
  }

  private declaration(node: Extract<Node, { type: "VariableDeclaration" }>, loop?: Node): void {
    const keyword = node.kind === "await using" ? "using" : node.kind;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      this.declareAll(id, keyword, loop ? "loop" : init ? "assignment" : "declaration", loop ?? declarator);
      if (init) this.visit(init, keyName(id));
    }
  }

  private function(node: Node & FunctionNode, name = ANONYMOUS): void {
    const { id, params, body } = node;
    const part = partOf(node);
    const strict = part?.isStrict ?? (body.type === "BlockStatement" && isStrict(body.body));
    this.inside("function", part?.title ?? id?.name ?? name, node, { strict, hoists: true }, () => {
      for (const parameter of params) this.declareAll(parameter, "parameter", "parameter", parameter);
      if (body.type !== "BlockStatement") this.visit(body);
      else if (!needsBodyScope(params, body)) this.statements(body.body);
      else this.inside("block", "block", body, { hoists: true }, () => this.statements(body.body));
      if (id && node.type === "FunctionExpression" && !this.scope.variables.has(id.name))
        this.declare(id, "own-name", "function", node);
    });
  }

  private class(node: Node & Class, inferred = ANONYMOUS): void {
    const name = node.id?.name ?? inferred;
    this.decorators(node);
    this.inside("class", name, node, { strict: true }, () => {
      if (node.id && node.type === "ClassExpression") this.declare(node.id, "own-name", "class", node);
      if (node.superClass) this.visit(node.superClass);
      for (const member of node.body.body) {
        if (member.type === "StaticBlock") this.visit(member);
        this.decorators(member);
        if (member.type === "StaticBlock" || isType(member)) continue;
        if (member.type === "MethodDefinition") member.value.params.forEach((each) => this.decorators(each));
        if (member.computed) this.visit(member.key);
        const { value } = member;
        const key = memberName(member.key, member.computed);
        if (member.type === "MethodDefinition") this.visit(member.value, member.kind === "constructor" ? name : key);
        else if (value)
          this.inside("function", key ?? ANONYMOUS, member, { hoists: true }, () => this.visit(value, key));
      }
    });
  }

  private decorators(node: Node): void {
    for (const decorator of decoratorsOf(node)) this.children(decorator);
  }
}

/** TypeScript counts a name's type as part of its node. */
function nameEnd(node: Identifier): number {
  return "typeAnnotation" in node || "optional" in node ? node.start + node.name.length : node.end;
}

export function hoistingScope(scope: JavaScriptScope): JavaScriptScope {
  return scope.hoists ? scope : hoistingScope(scope.parent!);
}

export function addVariable(scope: JavaScriptScope, name: string, keyword: Keyword): JavaScriptVariable {
  const implicit = keyword === "arguments";
  const variable = { name, scope, keyword, implicit, definitions: [], references: [], declaration: undefined };
  scope.variables.set(name, variable);
  return variable;
}
