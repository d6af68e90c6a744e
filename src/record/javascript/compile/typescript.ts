// The parts of TypeScript that exist at run time, written out as its compiler does.
import type { Identifier, VariableDeclarator } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, children, isType, keyName, typescript } from "../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../plan.ts";
import { enterBlock, statementsOf } from "./bodies.ts";
import { blankExport, declaredNames } from "./lower/exports.ts";
import { objectOf } from "./lower/merging.ts";
import { disposalAround } from "./lower/using.ts";
import { bound, hoisted } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";

const VALUE = `${HOOKS}v`;
/** How many characters before a declaration are searched for its `export`. */
const EXPORT_REACH = 20;

export function rewriteTypeScript(rewriter: Rewriter, node: Node): void {
  const { type, id, expression, members } = typescript(node);
  if (type === "TSExportAssignment") {
    rewriter.edits.blank({ start: node.start, end: rewriter.edits.find("=", node.start) });
    rewriter.insert(node.start, "module.exports");
    return rewriter.expression(expression!);
  }
  const name = id as Identifier;
  if (type === "TSImportEqualsDeclaration") return rewriteAlias(rewriter, node, name);
  // A later declaration of the same name adds to the first.
  const isFirst = rewriter.analysis.referenceOf(name)!.resolution.variable!.declaration!.node === node;
  const keyword = rewriter.scope.parent || rewriter.namespaces.length > 0 || !rewriter.isRecorded ? "let" : "var";
  const { text } = rewriter.analysis.source;
  const exported = /export\s+$/.exec(text.slice(Math.max(0, node.start - EXPORT_REACH), node.start));
  if (exported && !isFirst) rewriter.edits.blank({ start: node.start - exported[0].length, end: node.start });
  // An earlier block of the namespace around it may have made it.
  const outer = rewriter.namespaces.at(-1);
  const isMember = outer && (exported || typescript(outer).body === node);
  const fresh = isMember ? `${objectOf(outer)}.${name.name}||{}` : "{}";
  rewriter.insert(node.start, `${isFirst ? `${keyword} ${name.name}` : ""};((${objectOf(node)})=>{`);
  if (members) rewriteEnum(rewriter, node, members);
  else rewriteNamespace(rewriter, node);
  if (!rewriter.isRecorded) return rewriter.insert(node.end, `})(${name.name}||=${fresh});`);
  const changed = `${hook(rewriter.site("member", "assignment", name, { subject: name.name }))}.filled(${name.name})`;
  const hooks = isFirst && members ? bound(rewriter, name, "enum") : [changed];
  const made =
    isFirst && !members
      ? `(${name.name}=${fresh},${bound(rewriter, name, "namespace").join()})`
      : `${name.name}||=${fresh}`;
  rewriter.insert(node.end, `})(${made});${statementsOf(hooks)}`);
}

/** `import x = require("x")` and `import x = Space.x`. */
function rewriteAlias(rewriter: Rewriter, node: Node, name: Identifier): void {
  const { moduleReference, isExport } = typescript(node);
  const keyword = isExport && !rewriter.isLinked && rewriter.namespaces.length === 0 ? "export const" : "const";
  const hooks = rewriter.isRecorded ? bound(rewriter, name, "assignment") : [];
  rewriter.edits.blank({ start: node.start, end: moduleReference!.start });
  rewriter.insert(node.start, `${keyword} ${name.name}=`);
  rewriter.insert(node.end, `;${statementsOf(hooks)}`);
}

function rewriteEnum(rewriter: Rewriter, node: Node, members: Node[]): void {
  const object = objectOf(node);
  let done = node.start;
  rewriter.insert(node.start, `let ${VALUE}=-1;`);
  for (const member of members) {
    const { id, initializer } = typescript(member);
    const key = JSON.stringify(keyName(id!));
    const start = initializer ? rewriter.edits.find("=", id!.end) + 1 : member.end;
    rewriter.edits.blank({ start: done, end: start });
    done = member.end;
    rewriter.insert(start, initializer ? `${VALUE}=` : `${VALUE}++`);
    if (initializer) rewriter.unrecorded(initializer);
    const isName = id!.type === "Identifier" && members.some((other) => mentions(other, id as Identifier));
    const reverse = `if(typeof ${VALUE}!=="string")${object}[${VALUE}]=${key};`;
    rewriter.insert(done, `;${object}[${key}]=${VALUE};${reverse}${isName ? `const ${keyName(id!)}=${VALUE};` : ""}`);
  }
  rewriter.edits.blank({ start: done, end: node.end });
}

function mentions(node: Node, id: Identifier): boolean {
  if (node.type === "Identifier") return node !== id && node.name === id.name;
  if (node.type === "MemberExpression" && !node.computed) return mentions(node.object, id);
  return children(node).some((child) => mentions(child, id));
}

function rewriteNamespace(rewriter: Rewriter, node: Node): void {
  const body = typescript(node).body!;
  const isNested = typescript(body).type !== "TSModuleBlock";
  const statements = isNested ? [body] : children(body);
  rewriter.edits.blank({ start: node.start, end: isNested ? body.start : body.start + 1 });
  const scope = rewriter.isRecorded ? rewriter.analysis.scopeOf(node) : undefined;
  if (scope) rewriter.insert(node.start, `const ${rewriter.nameOf(scope)}=${enterBlock(rewriter, scope)};`);
  rewriter.namespaces.push(node);
  rewriter.inside(scope, () => {
    const [start, end] = disposalAround(rewriter, statements);
    rewriter.insert(node.start, start + (scope ? statementsOf(hoisted(rewriter)) : ""));
    rewriter.statements(statements, (statement) => {
      const isExport = statement.type === "ExportNamedDeclaration";
      const declared = isExport ? statement.declaration : (isNested || typescript(statement).isExport) && statement;
      if (!declared || isType(declared)) return;
      if (isExport) blankExport(rewriter, statement);
      publish(rewriter, node, statement, declared);
    });
    rewriter.insert(node.end, end);
  });
  rewriter.namespaces.pop();
  if (!isNested) rewriter.edits.blank({ start: node.end - 1, end: node.end });
}

/** Puts what a statement exports on the namespace's object. A declarator's names are there before the next one runs. */
function publish(rewriter: Rewriter, namespace: Node, statement: Node, declared: Node): void {
  const object = objectOf(namespace);
  const store = (name: string): string => {
    if (!rewriter.isRecorded) return `${object}.${name}=${name}`;
    const site = hook(rewriter.site("member", "assignment", declared, { name, subject: rewriter.scope.name }));
    return `${site}.target(${object}),${object}.${name}=${name},${site}.stored()`;
  };
  const declarators = declared.type === "VariableDeclaration" ? declared.declarations : [];
  const namesOf = ({ id, init }: VariableDeclarator): string[] => (init ? boundNames(id).map(({ name }) => name) : []);
  for (const each of declarators.slice(0, -1)) rewriter.insert(each.end, `,{}=[${namesOf(each).map(store).join()}]`);
  const last = declarators.at(-1);
  rewriter.insert(statement.end, `;${statementsOf((last ? namesOf(last) : declaredNames(declared)).map(store))}`);
}
