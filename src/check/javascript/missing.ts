// Whether a name that the file does not declare can come from anywhere else.
import environments from "globals";
import { BROWSER_GLOBALS } from "../../scopes/javascript/builtins.ts";
import { keyName } from "../../scopes/javascript/syntax.ts";
import { remembered } from "../lookup.ts";
import { words } from "../rule.ts";
import type { ScriptFile } from "./file.ts";
import type { Globals } from "./global-table.ts";
import { globalsOf } from "./globals.ts";
import {
  isProbed,
  memberAround,
  memberOn,
  methodCallOn,
  type Node,
  type NodeOf,
  notes,
  parentOf,
  type Slot,
  type Use,
  variableOf,
} from "./tree.ts";

/** Globals of test runners, loaders and other runtimes. Of the rarer hosts', only those that are no everyday words. */
const FROM_HOSTS: ReadonlySet<string> = new Set([
  ...words(`
    describe it test expect before after beforeEach afterEach beforeAll afterAll suite jest vi cy jasmine fit xit
    fdescribe xdescribe define requirejs Deno Bun self importScripts postMessage onmessage caches clients skipWaiting
    chrome browser $ jQuery _ React d3 gc
  `),
  ...Object.values(environments).flatMap((names) => Object.keys(names).filter((name) => /.[A-Z]/.test(name))),
]);

/**
 * How much is known of the globals that a file will meet.
 * - `closed`: all. Its pages are in sight with all their scripts, or it shows no sign of any host but Node.
 * - `bundled`: it takes most of what it needs by imports, but a page or a tool may add some.
 * - `open`: it is a classic script among others that are not in sight.
 */
export type World = "closed" | "bundled" | "open";

const pagesOf = remembered((file: ScriptFile) => file.modules.neighbours.pagesOf(file));

/** What each script of the file's pages has, but for the file itself. Undefined for one that cannot be read. */
const matesOf = remembered((file: ScriptFile): (Globals | undefined)[] => {
  const paths = new Set(pagesOf(file).flatMap(({ scripts }) => scripts));
  const isOther = (path: string): boolean => !file.modules.neighbours.isSame(path, file);
  return [...paths].filter(isOther).map((path) => file.modules.neighbours.globals(path));
});

export const worldOf = remembered((file: ScriptFile): World => {
  const { format, host, isOpenEnded } = globalsOf(file);
  const { isTyped, embedding } = file.analysis;
  if (format === "module" && embedding !== "page") {
    if (isTyped || host === "other" || isOpenEnded) return "bundled";
    return !host && (pagesOf(file).length > 0 || reliesOnOthers(file)) ? "bundled" : "closed";
  }
  if (isTyped || isOpenEnded) return "open";
  if (pagesOf(file).length === 0)
    return host === "other" || (!host && isEmbedded(file)) || reliesOnOthers(file) ? "open" : "closed";
  if (isPartOfAnotherPage(file)) return "open";
  const isInSight =
    pagesOf(file).every(({ isOpen }) => !isOpen) && matesOf(file).every((mate) => mate && !mate.isOpenEnded);
  return isInSight ? "closed" : "open";
});

/** A script that only declares things, in a project of another language, is run by that project with globals of its own. */
function isEmbedded(file: ScriptFile): boolean {
  const onlyDeclares = file.analysis.program.body.every(
    (each) =>
      /Declaration$|^EmptyStatement$/.test(each.type) || (each.type === "ExpressionStatement" && !!each.directive),
  );
  return onlyDeclares && file.modules.neighbours.isInForeignProject(file);
}

/** Libraries and build tools name their globals like `Chart`, `DEBUG` and `$ui`. */
export const looksGlobal = (name: string): boolean => /^[A-Z]|\$/.test(name);

/** Markup with no head or body of its own, that counts on a library, is put into a page which has loaded that. */
function isPartOfAnotherPage(file: ScriptFile): boolean {
  const { embedding, source, references } = file.analysis;
  if (embedding !== "page" || /<(?:!doctype|html|head|body)\b/i.test(source.text)) return false;
  return references.some(
    ({ name, resolution }) => resolution.place === "nowhere" && looksGlobal(name) && !BROWSER_GLOBALS.has(name),
  );
}

/** How many of a file's undeclared names are looked up to tell whether it stands alone. */
const MOST_STRANGERS = 8;

/** Whether the file uses a library's global: one whose properties it takes, and that other files use undeclared too. */
function reliesOnOthers(file: ScriptFile): boolean {
  const objects = file.analysis.references.filter(
    ({ resolution, node }) => resolution.place === "nowhere" && notes(node) && memberOn(node),
  );
  const names = [...new Set(objects.map(({ name }) => name))].filter((name) => !variablesByName(file).has(name));
  return names.slice(0, MOST_STRANGERS).some((name) => FROM_HOSTS.has(name) || isWantedElsewhere(file, name));
}

/** Whether the file is known to be a whole program, or part of one that is in sight. Else it may be part of a library. */
export function isKnownProgram(file: ScriptFile): boolean {
  return worldOf(file) === "closed" && (globalsOf(file).host === "node" || pagesOf(file).length > 0);
}

export const variablesByName = remembered((file: ScriptFile) => {
  const byName = new Map<string, Slot[]>();
  for (const each of file.variables) if (!byName.get(each.name)?.push(each)) byName.set(each.name, [each]);
  return byName;
});

/** For a name that no declaration of the file gives: whether nothing suggests that something else does. */
export function isUnprovided(file: ScriptFile, use: Use): boolean {
  const { name, node, resolution } = use;
  if (resolution.dynamic || !notes(node) || FROM_HOSTS.has(name) || name.startsWith("__")) return false;
  const { expected, sought, published, host } = globalsOf(file);
  if (expected.has(name) || published.has(name) || isProbed(node) || isForElsewhere(node)) return false;
  if (sought.has(name) && (use.access !== "write" || use.scope.strict)) return false;
  // As with `location.href` and `onload = …`, in a file that has no other sign of a browser.
  const isBrowsers =
    BROWSER_GLOBALS.has(name) && (host === "other" || name.startsWith("on") || (!!memberOn(node) && name !== "name"));
  return !(isBrowsers && host !== "node") && !isFromNeighbours(file, name, use.access !== "write");
}

const answers = remembered<ScriptFile, Map<string, boolean>>(() => new Map());

/** Whether another file makes a global of this name. If `anyhow`, one that lacks a declaration there too counts. */
export function isFromNeighbours(file: ScriptFile, name: string, anyhow: boolean): boolean {
  const key = `${name} ${anyhow}`;
  if (!answers(file).has(key)) answers(file).set(key, askNeighbours(file, name, anyhow));
  return answers(file).get(key)!;
}

function askNeighbours(file: ScriptFile, name: string, anyhow: boolean): boolean {
  const { neighbours } = file.modules;
  const gives = ({ declared, published, assigned }: Globals): boolean =>
    declared.has(name) || published.has(name) || (anyhow && assigned.has(name));
  if (matesOf(file).some((mate) => mate && gives(mate))) return true;
  if (anyhow && pagesOf(file).some(({ elementNames }) => elementNames.has(name))) return true;
  if (pagesOf(file).length > 0 && neighbours.isSetOnOtherWindow(file, name)) return true;
  const isClassic = globalsOf(file).format === "shared";
  if (isClassic && pagesOf(file).length > 0 && worldOf(file) === "closed") return false;
  const set = (word: string): string =>
    String.raw`(?:\b(?:window|global\w*|self|root|this)\b|\))[.["']+${word}["'\]]*\s*[|?]*=|\(\s*(?:window|global\w*|self),[^;]{0,400}${word}`;
  if (neighbours.isConfigured(file, name) || neighbours.some(file, name, set, (other) => other.published.has(name)))
    return true;
  // A folder of separate programs is as likely as a page, so a variable that the file has elsewhere is taken for a slip.
  if (!isClassic || (worldOf(file) === "closed" && (!anyhow || variablesByName(file).has(name)))) return false;
  const declares = (word: string): string =>
    String.raw`(?:\b(?:var|let|const|function|class)[\s*]+|^[ \t]*|,\s*)${word}\s*[=;,({\n]|class ${word}|${word}\s*=[^=]`;
  return neighbours.some(file, name, declares, (other) => other.format === "shared" && gives(other));
}

/** Whether another file uses a global of this name, or looks for one. */
export function isWantedElsewhere(file: ScriptFile, name: string): boolean {
  const wants = (other: Globals | undefined): boolean => !!other && (other.wanted.has(name) || other.sought.has(name));
  return matesOf(file).some(wants) || file.modules.neighbours.some(file, name, (word) => word, wants);
}

/** Whether code that is not in this file may read or set the variable. */
export function mayBeShared(file: ScriptFile, { scope, name }: Slot): boolean {
  if (scope.parent || (globalsOf(file).format === "module" && file.analysis.embedding !== "page")) return false;
  return (
    worldOf(file) !== "closed" ||
    globalsOf(file).sought.has(name) ||
    matesOf(file).some((mate) => mate?.declared.has(name)) ||
    isWantedElsewhere(file, name)
  );
}

const firstExitOf = remembered(({ body }: NodeOf<"BlockStatement">) =>
  body.find(({ type }) => /^(?:Return|Throw|Break|Continue)Statement$/.test(type)),
);

/** Whether the code is switched off by a constant or a jump before it, picks a runtime by `typeof`, or is sent away as text. */
const isForElsewhere = remembered((child: Node): boolean => {
  const { parent } = notes(child);
  if (!parent) return false;
  const exit = parent.type === "BlockStatement" ? firstExitOf(parent) : undefined;
  if (exit && exit.start < child.start && child.type !== "FunctionDeclaration") return true;
  if (parent.type === "IfStatement" || parent.type === "ConditionalExpression") {
    const known = truthOf(parent.test);
    if (known !== undefined && child === (known ? parent.alternate : parent.consequent)) return true;
    if (picksRuntime(parent.test)) return true;
  }
  if (parent.type === "LogicalExpression" && parent.right === child && truthOf(parent.left) !== undefined) return true;
  return (parent.type === "FunctionDeclaration" && isMadeText(parent)) || isForElsewhere(parent);
});

function truthOf(test: Node): boolean | undefined {
  if (test.type === "Literal") return Boolean(test.value);
  const inner = test.type === "UnaryExpression" && test.operator === "!" ? truthOf(test.argument) : undefined;
  return inner === undefined ? undefined : !inner;
}

const picksRuntime = remembered((test: Node): boolean =>
  test.type === "UnaryExpression" && test.operator === "typeof" && test.argument.type === "Identifier"
    ? !variableOf(test.argument)
    : /^(?:Unary|Binary|Logical)Expression$/.test(test.type) && notes(test).children.some(picksRuntime),
);

const isMadeText = remembered(({ id }: NodeOf<"FunctionDeclaration">): boolean =>
  (variableOf(id)?.references ?? []).some(({ node }) => notes(node) && methodCallOn(node)?.name === "toString"),
);

const membersByName = remembered(
  ({ body }: NodeOf<"ClassBody">) =>
    new Map(
      body
        .toReversed()
        .flatMap((each) => (each.type === "StaticBlock" ? [] : [[keyName(each.key, each.computed), each]])),
    ),
);

/** The member of the class around a use that has its name: a field or a method. */
export function skippedMember({ name, node }: Use): { at: Node; isStatic: boolean; owner: Node } | undefined {
  const around = memberAround(node);
  const body = around && parentOf(around);
  const member = body?.type === "ClassBody" ? membersByName(body).get(name) : undefined;
  return member && { at: member.key, isStatic: member.static, owner: parentOf(body!) };
}
