// Namespaces and enums of one name are one object, and each block can name what the others export.
import type { JavaScriptAnalysis, JavaScriptScope, Node } from "../../../../scopes/javascript/model.ts";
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

/** For each name that means a member from another block: the code for the object that has it. */
export function mergedNames({ scopes, references }: JavaScriptAnalysis): Map<Node, string> {
  const owners = new Map<Node, string>();
  const members = new Map<string, (string | undefined)[]>();
  for (const scope of scopes.filter(merges))
    members.set(pathOf(scope), [...(members.get(pathOf(scope)) ?? []), ...membersOf(scope)]);
  for (const { node, name, resolution } of members.size > 0 ? references : []) {
    const owner = resolution.crossed
      .map(({ scope }) => scope as JavaScriptScope)
      .find((scope) => merges(scope) && members.get(pathOf(scope))!.includes(name));
    if (owner) owners.set(node, objectOf(owner.node));
  }
  return owners;
}
