// The parts of TypeScript that exist at run time, written out as its compiler does.
import type { Identifier } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { boundNames, children, isType, keyName, typescript } from "../../../scopes/javascript/syntax.ts";
import { HOOKS } from "../plan.ts";
import { rewriteExpression } from "./expressions.ts";
import { bound, hoisted } from "./names.ts";
import { hook, type Rewriter } from "./rewriter.ts";
import { enterBlock, rewriteStatements, statementsOf } from "./statements.ts";

const [OBJECT, VALUE] = [`${HOOKS}o`, `${HOOKS}v`];

export function rewriteTypeScript(w: Rewriter, node: Node): void {
  const { type, id, expression, moduleReference, members } = typescript(node);
  if (type === "TSExportAssignment") {
    w.edits.blank({ start: node.start, end: w.edits.find("=", node.start) });
    w.insert(node.start, "module.exports");
    return rewriteExpression(w, expression!);
  }
  const name = id as Identifier;
  if (type === "TSImportEqualsDeclaration") {
    w.edits.blank({ start: node.start, end: node.end });
    const target = w.analysis.source.text.slice(moduleReference!.start, moduleReference!.end).replace(/\s+/g, " ");
    return w.insert(node.start, `const ${name.name}=${target};${statementsOf(bound(w, name, "assignment"))}`);
  }
  // A later declaration of the same name adds to the first.
  const isFirst = w.analysis.referenceOf(name)!.resolution.variable!.declaration!.node === node;
  const keyword = w.scope.parent ? "let" : "var";
  const { text } = w.analysis.source;
  const exported = /export\s+$/.exec(text.slice(Math.max(0, node.start - 20), node.start));
  if (exported && !isFirst) w.edits.blank({ start: node.start - exported[0].length, end: node.start });
  w.insert(node.start, `${isFirst ? `${keyword} ${name.name}` : ""};((${OBJECT})=>{`);
  if (members) rewriteEnum(w, node, members);
  else rewriteNamespace(w, node);
  const changed = `${hook(w.site("member", "assignment", name, { subject: name.name }))}.filled(${name.name})`;
  const hooks = isFirst && members ? bound(w, name, "enum") : [changed];
  const made = isFirst && !members ? `(${name.name}={},${bound(w, name, "namespace").join()})` : `${name.name}||={}`;
  w.insert(node.end, `})(${made});${statementsOf(hooks)}`);
}

function rewriteEnum(w: Rewriter, node: Node, members: Node[]): void {
  let done = node.start;
  w.insert(node.start, `let ${VALUE}=-1;`);
  for (const member of members) {
    const { id, initializer } = typescript(member);
    const key = JSON.stringify(keyName(id!));
    const start = initializer ? w.edits.find("=", id!.end) + 1 : member.end;
    w.edits.blank({ start: done, end: start });
    done = member.end;
    w.insert(start, initializer ? `${VALUE}=` : `${VALUE}++`);
    const isName = id!.type === "Identifier" && members.some((other) => mentions(other, id as Identifier));
    const reverse = `if(typeof ${VALUE}!=="string")${OBJECT}[${VALUE}]=${key};`;
    w.insert(done, `;${OBJECT}[${key}]=${VALUE};${reverse}${isName ? `const ${keyName(id!)}=${VALUE};` : ""}`);
  }
  w.edits.blank({ start: done, end: node.end });
}

function mentions(node: Node, id: Identifier): boolean {
  if (node.type === "Identifier") return node !== id && node.name === id.name;
  return children(node).some((child) => mentions(child, id));
}

/** An exported `let` or `var` becomes an accessor, so that the variable and the property stay one. */
function rewriteNamespace(w: Rewriter, node: Node): void {
  const body = typescript(node).body!;
  const isNested = typescript(body).type !== "TSModuleBlock";
  const statements = isNested ? [body] : children(body);
  w.edits.blank({ start: node.start, end: isNested ? body.start : body.start + 1 });
  const scope = w.analysis.scopeOf(node)!;
  w.insert(node.start, `const ${w.nameOf(scope)}=${enterBlock(w, scope)};`);
  w.inside(scope, () => {
    w.insert(node.start, statementsOf(hoisted(w)));
    rewriteStatements(w, statements, (statement) => {
      const declared = isNested ? statement : statement.type === "ExportNamedDeclaration" && statement.declaration;
      if (!declared || isType(declared)) return;
      w.edits.blank({ start: statement.start, end: declared.start });
      const isVariable = declared.type === "VariableDeclaration";
      const names = isVariable
        ? declared.declarations.flatMap(({ id }) => boundNames(id))
        : [typescript(declared).id as Identifier];
      for (const { name } of names) {
        const accessor = `{enumerable:true,get:()=>${name},set:${VALUE}=>{${name}=${VALUE}}}`;
        const isLive = isVariable && declared.kind !== "const";
        const site = hook(w.site("member", "assignment", declared, { name, subject: scope.name }));
        const store = isLive ? `Object.defineProperty(${OBJECT},"${name}",${accessor})` : `${OBJECT}.${name}=${name}`;
        w.insert(statement.end, `;${site}.target(${OBJECT});${store};${site}.stored();`);
      }
    });
  });
  if (!isNested) w.edits.blank({ start: node.end - 1, end: node.end });
}
