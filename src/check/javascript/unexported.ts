// Findings for a name that is asked of one of the project's modules, which does not export it.
import { isType, keyName } from "../../scopes/javascript/syntax.ts";
import { quoteFile } from "../project.ts";
import { contains, label, replace, type Report } from "../rule.ts";
import { meantName } from "../spelling.ts";
import { type Answer, WHOLE } from "./export-table.ts";
import { exportName, importedName, specifierOf } from "./exports.ts";
import type { ScriptFile } from "./file.ts";
import { exportAt, pathOf, wholeModulesIn } from "./imports.ts";
import {
  isExportOnly,
  isProbed,
  memberOn,
  type Node,
  outer,
  parentOf,
  propertyOf,
  readsOfVariable,
  targetOf,
} from "./tree.ts";

const isAbsent = (answer: Answer | undefined): answer is Answer =>
  answer === "missing" || (typeof answer === "object" && "rivals" in answer);

/** The names in `import` and `export ... from`, which the engine looks for before any code runs. */
export function* unlinkedNames(file: ScriptFile): Generator<Report> {
  const isTypeScript = file.analysis.isTyped;
  // What TypeScript only hands on, or never uses as a value, may be a type from a declaration file.
  const reexports = isTypeScript ? [] : file.all("ExportNamedDeclaration");
  for (const statement of [...file.all("ImportDeclaration"), ...reexports]) {
    const path = pathOf(file, specifierOf(statement));
    if (path === undefined) continue;
    for (const each of statement.specifiers) {
      if (isType(each) || (isTypeScript && readsOfVariable(each.local).every(isExportOnly))) continue;
      const name = each.type === "ExportSpecifier" ? exportName(each.local) : importedName(each);
      const answer = file.modules.imported(path, name);
      if (!isAbsent(answer)) continue;
      // A specifier without an ending is for a bundler, which overlooks an import that nothing uses.
      const isDropped =
        each.type !== "ExportSpecifier" &&
        readsOfVariable(each.local).length === 0 &&
        !/\.[cm]?js$/.test(specifierOf(statement)!);
      const at = each.type === "ImportSpecifier" ? each.imported : each.local;
      const asCommonJs = isTypeScript ? ", or if it runs as CommonJS, gives `undefined`" : "";
      const otherwise = isDropped ? ", unless a bundler drops the import" : asCommonJs;
      yield {
        at,
        severity: isDropped ? "warning" : "error",
        message: `${lack(path, name, answer)}, so loading this file throws \`SyntaxError\`${otherwise}.`,
        label: "cannot be imported",
        ...(otherForm(file, path, each, answer) ?? advice(file, path, name, answer, at)),
      };
    }
  }
}

/** The properties taken from a whole module, where nothing allows for their being `undefined`. */
export function* absentProperties(file: ScriptFile): Generator<Report> {
  const asked = new Map<string, { path: string; name: string; key: Node; uses: Node[] }>();
  const note = (path: string, name: string | undefined, key: Node, value: Node, uses: Node[]): void => {
    if (name === undefined || !isAbsent(exportAt(value))) return;
    const id = `${path}\0${name}`;
    if (!asked.get(id)?.uses.push(...uses)) asked.set(id, { path, name, key, uses });
  };
  for (const { node, path } of wholeModulesIn(file)) {
    const member = memberOn(node);
    if (member) {
      const holder = targetOf(member);
      const isKept = holder?.type === "Identifier" && isAbsent(exportAt(holder));
      note(path, propertyOf(member), member.property, member, isKept ? readsOfVariable(holder) : [member]);
    }
    const pattern = targetOf(node);
    for (const part of pattern?.type === "ObjectPattern" ? pattern.properties : [])
      if (part.type === "Property")
        note(path, keyName(part.key, part.computed), part.key, part.value, readsOfVariable(part.value));
  }
  for (const { path, name, key, uses } of asked.values()) {
    const use = uses.find((each) => needsObject(each) && !isProbed(each));
    const isSought = file
      .all("BinaryExpression")
      .some(({ operator, left }) => operator === "in" && left.type === "Literal" && left.value === name);
    if (!use || isSought || uses.some(isTested)) continue;
    const answer = file.modules.property(path, name);
    const isFixed = file.modules.table(path)?.format === "module";
    yield {
      at: key,
      severity: isFixed ? "error" : "warning",
      message: `${lack(path, name, answer)}, so using it throws \`TypeError\`${isFixed ? "" : ", unless another file has added it"}.`,
      label: "`undefined`",
      related: [label(contains(use, key) ? undefined : use, "used here")],
      bites: use,
      ...advice(file, path, name, answer, key),
    };
  }
}

function needsObject(node: Node): boolean {
  const parent = parentOf(node);
  if ("callee" in parent) return parent.callee === outer(node);
  return "superClass" in parent ? parent.superClass === outer(node) : !!memberOn(node);
}

function isTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "BinaryExpression") return /^[!=]=/.test(parent.operator);
  return (
    /^(?:Unary|Logical)Expression$/.test(parent.type) || "test" in parent || ("optional" in parent && parent.optional)
  );
}

function lack(path: string, name: string, answer: Answer): string {
  if (typeof answer === "object" && "rivals" in answer) {
    const [first, second] = answer.rivals.map((each) => quoteFile(each.path));
    return `${quoteFile(path)} gets one \`${name}\` from ${first} and another from ${second} by \`export *\`, and exports neither`;
  }
  return `${quoteFile(path)} ${name === "default" ? "has no default export" : `does not export \`${name}\``}`;
}

type Advice = Pick<Report, "help" | "fix">;

/** For a default import of what is exported by name, and the other way round. */
function otherForm(file: ScriptFile, path: string, specifier: Node, answer: Answer): Advice | undefined {
  const { modules } = file;
  if (answer !== "missing") return undefined;
  if (specifier.type === "ImportDefaultSpecifier") {
    const { name } = specifier.local;
    if (typeof modules.imported(path, name) === "string") return undefined;
    const statement = parentOf(specifier);
    const isAlone = statement.type === "ImportDeclaration" && statement.specifiers.length === 1;
    return {
      help: `It is exported by name, so it needs braces: \`{ ${name} }\`.`,
      fix: isAlone
        ? {
            title: "Add braces",
            edits: [replace(specifier, `{ ${name} }`)],
            safe: false,
            caveat: "A default export may be what the other file lacks.",
          }
        : undefined,
    };
  }
  const entry = modules.table(path)?.names.get("default");
  if (specifier.type !== "ImportSpecifier" || !entry || !("local" in entry)) return undefined;
  const value = modules.value({ path, local: entry.local });
  return value?.type === "Identifier" && value.name === importedName(specifier)
    ? { help: "It is the default export, so import it without braces." }
    : undefined;
}

function advice(file: ScriptFile, path: string, name: string, answer: Answer, at: Node): Advice {
  if (answer !== "missing")
    return { help: `Import it from the file that you mean, or have ${quoteFile(path)} export it by name.` };
  if (name === "default") return { help: "Import names in braces, or the whole module with `* as`." };
  const { names, format } = file.modules.table(path)!;
  const hidden = file.modules.file(path)?.analysis.root.variables.get(name);
  if (hidden) {
    const how = format === "commonjs" ? "Add it to `module.exports`" : "Export it";
    return { help: `${quoteFile(path)} has a \`${name}\`, but keeps it to itself. ${how} there.` };
  }
  const offered = [...names.keys()].filter((each) => each !== WHOLE && each !== "default" && /^[\w$]+$/.test(each));
  const near = meantName(name, offered);
  if (near === undefined) return { help: `Only what ${quoteFile(path)} exports can be taken from it.` };
  // In `{ name }` the word is the variable too, and the rest of the file goes on using it.
  const parent = parentOf(at);
  const isBoth = parent.type !== "MemberExpression" && parent.start === at.start && parent.end === at.end;
  const text = isBoth ? `${near}${parent.type === "Property" ? ":" : " as"} ${name}` : near;
  return {
    help: `Did you mean \`${near}\`?`,
    fix:
      at.type === "Identifier"
        ? {
            title: `Take \`${near}\``,
            edits: [replace(at, text)],
            safe: false,
            caveat: "The name is a guess from its spelling.",
          }
        : undefined,
  };
}
