// The names that are properties of a namespace or an enum. Those of one name are one object, so that includes what
// another block exports.
import type { AssignmentProperty, Property } from "acorn";
import type {
  JavaScriptAnalysis,
  JavaScriptReference,
  JavaScriptScope,
  Node,
} from "../../../../scopes/javascript/model.ts";
import { functionOf } from "../../../../scopes/javascript/model.ts";
import { boundNames, children, keyName, typescript } from "../../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../../plan.ts";

/** The variable that holds a namespace's or an enum's object inside one of its blocks. */
export const objectOf = (declaration: Node): string => `${HOOKS}o${declaration.start}`;

const merges = ({ node }: JavaScriptScope): boolean => /^TS(?:Module|Enum)Declaration$/.test(node.type);

const pathOf = (scope: JavaScriptScope): string =>
  merges(scope) ? `${pathOf(scope.parent!)}.${scope.name}` : `${scope.kind}${scope.start}`;

function membersOf({ node }: JavaScriptScope): (string | undefined)[] {
  const { members, body } = typescript(node);
  const nameOf = (declared: Node): string | undefined => typescript(declared).id && keyName(typescript(declared).id!);
  if (members) return members.map(nameOf);
  if (typescript(body!).type !== "TSModuleBlock") return [nameOf(body!)];
  return children(body!).flatMap((statement) => {
    const declared = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
    if (declared?.type !== "VariableDeclaration") return declared ? nameOf(declared) : [];
    return declared.declarations.flatMap(({ id }) => boundNames(id)).map(({ name }) => name);
  });
}

/** The declarator by which a namespace exports a `let` or `var`. That is a property of its object, and no variable. */
export function propertyIn(scope: JavaScriptScope, name: string): Node | undefined {
  const body = merges(scope) ? typescript(scope.node).body : undefined;
  const declarators = (body ? children(body) : []).flatMap((statement) => {
    const declared = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
    return declared?.type === "VariableDeclaration" && declared.kind !== "const" ? declared.declarations : [];
  });
  return declarators.find(({ id }) => boundNames(id).some((each) => each.name === name));
}

/** The namespace whose property a name means. While its declarator runs, the name is still the engine's variable. */
function exporterOf({
  name,
  start,
  scope,
  resolution: { variable },
}: JavaScriptReference): JavaScriptScope | undefined {
  const declarator = variable && propertyIn(variable.scope, name);
  if (!declarator) return undefined;
  const isInside = declarator.start <= start && start < declarator.end;
  return isInside && functionOf(scope) === functionOf(variable.scope) ? undefined : variable.scope;
}

/** For each name that means a property, or a member from another block: the namespace or enum that has it. */
export function mergedNames({ scopes, references }: JavaScriptAnalysis): Map<Node, Node> {
  const owners = new Map<Node, Node>();
  const members = new Map<string, (string | undefined)[]>();
  for (const scope of scopes.filter(merges))
    members.set(pathOf(scope), [...(members.get(pathOf(scope)) ?? []), ...membersOf(scope)]);
  for (const reference of members.size > 0 ? references : []) {
    const { node, name, resolution } = reference;
    const owner =
      resolution.crossed
        .map(({ scope }) => scope as JavaScriptScope)
        .find((scope) => merges(scope) && members.get(pathOf(scope))!.includes(name)) ?? exporterOf(reference);
    if (owner) owners.set(node, owner.node);
  }
  return owners;
}

/** The key that a shorthand needs written out, if its name is about to become a property of a namespace. */
export function keyForMember(merged: Map<Node, Node>, { shorthand, value }: Property | AssignmentProperty): string {
  const name = value.type === "AssignmentPattern" ? value.left : value;
  return shorthand && name.type === "Identifier" && merged.has(name) ? `${name.name}:` : "";
}
