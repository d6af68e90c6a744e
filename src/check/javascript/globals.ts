// What one file gives to the global scope, what it needs from there, and what it shows of where it runs.
import { BROWSER_GLOBALS, BUILTINS } from "../../scopes/javascript/builtins.ts";
import { isFunction, keyName, unwrap } from "../../scopes/javascript/syntax.ts";
import { remembered } from "../lookup.ts";
import type { ScriptFile } from "./file.ts";
import type { Globals } from "./global-table.ts";
import {
  assignedValue,
  builtinName,
  callOf,
  isAssigned,
  memberOn,
  type Node,
  notes,
  outer,
  parentOf,
  propertyOf,
  receivingCall,
  targetOf,
  thisFrame,
  variableOf,
} from "./tree.ts";

const GLOBAL_OBJECTS = ["globalThis", "window", "global", "self"];
const LOADS_SCRIPTS = /createElement\(\s*["'`]script|document\.write(?:ln)?\([^)]*<scr|getScript\(|importScripts\(/;
const NODE_MODULE = /(?:require\(|from)\s*["'](?:node:|(?:fs|path|os|child_process|readline|https?|net)["'/])/;

export const globalsOf = remembered((file: ScriptFile): Globals => {
  const { root, references, isModule, source, embedding } = file.analysis;
  const free = references.filter(
    ({ node, resolution }) => (resolution.variable?.keyword ?? "undeclared") === "undeclared" && notes(node),
  );
  const wanted = new Set(free.map(({ name }) => name));
  const published = new Set<string>();
  const sought = new Set<string>();
  const tested = new Set(
    free.flatMap(({ node, name }) => {
      const parent = parentOf(node);
      return parent.type === "UnaryExpression" && parent.operator === "typeof" ? [name] : [];
    }),
  );
  const comments = [...source.text.matchAll(/\/[*/]\s*globals?\s+([\w$\s,:]+)/g)];
  const expected = new Set([...tested, ...comments.flatMap((match) => match[1]!.split(/[\s,:]+/))]);
  const isUniversal = ["define", "module", "exports"].some((name) => tested.has(name));
  // A module for AMD can only be run by a loader, which is free to load more.
  let isOpenEnded = isUniversal || wanted.has("define") || root.open || LOADS_SCRIPTS.test(source.text);
  for (const object of globalObjectsIn(file)) {
    const names = namesSetOn(object);
    if (names) for (const name of names) published.add(name);
    else isOpenEnded = true;
    const parent = parentOf(object);
    const isSought = parent.type === "BinaryExpression" && parent.operator === "in";
    const name = isSought ? keyName(parent.left, true) : propertyOf(memberOn(object) ?? object);
    if (name !== undefined) sought.add(name);
  }
  const isCommonJs = !isUniversal && ["require", "module", "exports"].some((name) => wanted.has(name));
  const isBrowsers = (name: string): boolean =>
    name === "window" ||
    name === "document" ||
    (BROWSER_GLOBALS.has(name) && !BUILTINS.has(name) && /[A-Z]/.test(name));
  const isForOthers =
    !!embedding ||
    file.hasJsx ||
    comments.length > 0 ||
    /\beslint-env\b/.test(source.text) ||
    wanted.has("define") ||
    [...wanted].some(isBrowsers) ||
    tested.size > 0;
  return {
    published,
    declared: new Set(
      isModule ? [] : [...root.variables.values()].flatMap((each) => (each.keyword === "undeclared" ? [] : each.name)),
    ),
    assigned: new Set(free.flatMap(({ name, access, scope }) => (access === "write" && !scope.strict ? name : []))),
    wanted,
    expected,
    sought,
    isOpenEnded,
    format: isModule || isCommonJs ? "module" : "shared",
    host: isForOthers ? "other" : NODE_MODULE.test(source.text) ? "node" : undefined,
  };
});

/** In lines. */
const LONGEST_SCRIPT = 500;

/** Whether the file offers something to other files, or is as long as only a library or an application is. */
export function isLibrary(file: ScriptFile): boolean {
  const { wanted } = globalsOf(file);
  const hasExport = file.all("ExportNamedDeclaration").length + file.all("ExportDefaultDeclaration").length > 0;
  const end = file.analysis.source.text.length;
  return (
    file.line({ start: end, end }) > LONGEST_SCRIPT ||
    hasExport ||
    ["module", "exports", "define"].some((name) => wanted.has(name))
  );
}

/** Each expression that may give the global object: by its name, as a script's `this`, or handed on from those. */
function globalObjectsIn(file: ScriptFile): Set<Node> {
  const isTop = (frame: Node): boolean =>
    frame.type === "Program" || !!callOf(frame) || (!!memberOn(frame) && isTopCall(frame));
  const isTopCall = (frame: Node): boolean => /^(?:call|apply)$/.test(propertyOf(memberOn(frame)!) ?? "");
  const found = new Set<Node>([
    ...GLOBAL_OBJECTS.flatMap((name) => file.outsiders(name).map(({ node }) => node)),
    ...(file.analysis.isModule ? [] : file.all("ThisExpression").filter((node) => isTop(thisFrame(node)))),
  ]);
  const followed = new Set<unknown>();
  for (const node of found) {
    const parent = parentOf(node);
    if (parent.type === "LogicalExpression" || (parent.type === "ConditionalExpression" && parent.test !== outer(node)))
      found.add(parent);
    const call = receivingCall(node);
    const callee = call && unwrap(call.callee);
    const parameter =
      callee && isFunction(callee) ? callee.params[(call.arguments as Node[]).indexOf(outer(node))] : undefined;
    const variable = variableOf(targetOf(node) ?? parameter);
    if (!variable || followed.has(variable)) continue;
    followed.add(variable);
    for (const use of variable.references) if (use.access === "read" && notes(use.node)) found.add(use.node);
  }
  return found;
}

/** The properties that the code right around an object gives it. Undefined if their names are not written out. */
function namesSetOn(object: Node): string[] | undefined {
  const member = memberOn(object);
  if (member) {
    const name = propertyOf(member);
    return !(assignedValue(member) ?? isAssigned(member)) ? [] : name === undefined ? undefined : [name];
  }
  const call = receivingCall(object);
  const setter = call?.arguments[0] === outer(object) ? builtinName(call.callee) : undefined;
  if (!call || !/^(?:Object|Reflect)\.(?:assign|set|definePropert)/.test(setter ?? "")) return [];
  const keys = /(?:Property|set)$/.test(setter!)
    ? [call.arguments[1] && keyName(call.arguments[1], true)]
    : call.arguments
        .slice(1)
        .flatMap((each) => (each.type === "ObjectExpression" ? each.properties : [undefined]))
        .map((each) => (each?.type === "Property" ? keyName(each.key, each.computed) : undefined));
  return keys.every((key) => key !== undefined) ? keys : undefined;
}
