// Ways through the syntax tree that hold for JavaScript and TypeScript alike.
import type { Function as FunctionNode, Identifier } from "acorn";
import type { Node } from "./model.ts";

/** A node of one of TypeScript's kinds, which the parser has no declarations for. */
export interface TypeScriptNode {
  type: string;
  start: number;
  end: number;
  id?: Node;
  expression?: Node;
  parameter?: Node;
  initializer?: Node;
  moduleReference?: Node;
  members?: Node[];
  body?: Node;
  declare?: boolean;
  abstract?: boolean;
  importKind?: string;
  exportKind?: string;
  isExport?: boolean;
}

export const typescript = (node: Node): TypeScriptNode => node as TypeScriptNode;

const WRAPPERS = new Set([
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
]);
const RUNNING = new Set([
  ...WRAPPERS,
  "TSParameterProperty",
  "TSEnumDeclaration",
  "TSEnumMember",
  "TSModuleDeclaration",
  "TSModuleBlock",
  "TSExportAssignment",
  "TSImportEqualsDeclaration",
]);

/** The expression or parameter without TypeScript's `as`, `satisfies`, `!` and `private`. */
export function unwrap(node: Node): Node {
  const { type, expression, parameter } = typescript(node);
  if (WRAPPERS.has(type)) return unwrap(expression!);
  return type === "TSParameterProperty" ? parameter! : node;
}

/** Whether the node is gone by the time the program runs. */
export function isType(node: Node): boolean {
  const { type, declare, importKind, exportKind, abstract } = typescript(node);
  if (declare || importKind === "type" || exportKind === "type") return true;
  if (node.type === "MethodDefinition") return !node.value.body;
  if (type === "TSModuleDeclaration") return holdsOnlyTypes(typescript(node).body);
  return node.type === "PropertyDefinition" ? abstract === true : type.startsWith("TS") && !RUNNING.has(type);
}

/** Of a namespace's body. Such a namespace makes no object, so a variable may have its name. */
function holdsOnlyTypes(body: Node | undefined): boolean {
  if (!body || typescript(body).type !== "TSModuleBlock") return !body || isType(body);
  return children(body).every(
    (each) => each.type === "ExportNamedDeclaration" && each.declaration && isType(each.declaration),
  );
}

/** The decorators of a class, a member or a parameter. */
export function decoratorsOf(wrapped: Node): Node[] {
  const node = unwrap(wrapped) as Node & { decorators?: Node[] };
  return node.decorators ?? (node.type === "AssignmentPattern" ? decoratorsOf(node.left) : []);
}

/** Where the text of a class or a member starts, or the blanks before it. */
export const afterDecorators = (node: Node): number => Math.max(node.start, decoratorsOf(node).at(-1)?.end ?? 0);

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** The nodes directly inside, in source order. Types are left out unless asked for. */
export function children(node: Node, types = false): Node[] {
  const found: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object") continue;
    for (const child of Array.isArray(value) ? value : [value]) {
      if (isNode(child) && (types || !isType(child))) found.push(child);
    }
  }
  return found.sort((a, b) => a.start - b.start);
}

export function isFunction(node: Node): node is Node & FunctionNode {
  const { type } = node;
  return type === "FunctionDeclaration" || type === "FunctionExpression" || type === "ArrowFunctionExpression";
}

/** What a pattern assigns to: names, and in an assignment also properties. */
export function targets(pattern: Node): Node[] {
  const node = unwrap(pattern);
  switch (node.type) {
    case "ArrayPattern":
      return node.elements.flatMap((element) => (element ? targets(element) : []));
    case "ObjectPattern":
      return node.properties.flatMap((part) => targets(part.type === "Property" ? part.value : part));
    case "AssignmentPattern":
      return targets(node.left);
    case "RestElement":
      return targets(node.argument);
    default:
      return [node];
  }
}

export function boundNames(pattern: Node): Identifier[] {
  return targets(pattern).filter((node) => node.type === "Identifier");
}

/** The expressions that a pattern evaluates: default values and computed keys. */
export function patternExpressions(pattern: Node): Node[] {
  const node = unwrap(pattern);
  switch (node.type) {
    case "ArrayPattern":
      return node.elements.flatMap((element) => (element ? patternExpressions(element) : []));
    case "ObjectPattern":
      return node.properties.flatMap(patternExpressions);
    case "Property":
      return [...(node.computed ? [node.key] : []), ...patternExpressions(node.value)];
    case "AssignmentPattern":
      return [...patternExpressions(node.left), node.right];
    case "RestElement":
      return patternExpressions(node.argument);
    default:
      return [];
  }
}

/** A property's or member's name, if it is written out. */
export function keyName(key: Node, computed = false): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (computed) return undefined;
  return key.type === "Identifier" ? key.name : key.type === "PrivateIdentifier" ? `#${key.name}` : undefined;
}

/** What the language calls a function under this key. A well-known symbol gives `[Symbol.iterator]`. */
export function memberName(key: Node, computed: boolean): string | undefined {
  const isSymbol = key.type === "MemberExpression" && !key.computed && keyName(key.object) === "Symbol";
  return isSymbol ? `[Symbol.${keyName(key.property)}]` : keyName(key, computed);
}
