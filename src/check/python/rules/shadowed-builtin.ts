// Finds a variable that hides a built-in which is still needed.
import { BUILTINS, NEWEST_BUILTINS } from "../../../scopes/python/builtins.ts";
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { leadsTo, overwrites, pointsOf } from "../../flow.ts";
import { remembered } from "../../lookup.ts";
import { label, replace, type Report, type Rule } from "../../rule.ts";
import { isSpread } from "../calls.ts";
import { isCertainDefinition } from "../certain.ts";
import { isAtHome, readsOf, sourcesOf } from "../definitions.ts";
import type { PythonFile } from "../file.ts";
import { isUnconditional, pointOf } from "../flow.ts";
import { callsOf, kindOf, kindOfDefinition } from "../infer.ts";
import {
  assignedValue,
  type Binding,
  builtinName,
  callOf,
  frameOf,
  frameOfScope,
  isNone,
  parentOf,
  type Slot,
  type Use,
  variableOf,
} from "../tree.ts";
import { findUnbound } from "../unbound.ts";

export const shadowedBuiltin: Rule<PythonFile> = {
  name: "shadowed-builtin",
  summary: "A built-in is called after a variable has taken its name.",
  reason:
    "The built-ins are the last place where Python looks. A variable called `list`, `sum` or `max` is found first, in " +
    "its whole scope, and the built-in is out of reach there.",
  spares: "A variable with a built-in's name, as long as nothing in its scope needs the built-in.",
  bad: `
list = [3, 1]
print(list("abc"))`,
  good: `
numbers = [3, 1]
print(list("abc"))`,
  *check(file) {
    for (const scope of file.analysis.scopes) {
      for (const variable of scope.variables.values()) {
        if (!BUILTINS.has(variable.name) || scope.kind === "class") continue;
        const unbound = scope.parent && findUnbound(variable)?.use;
        const wanted = variable.references.filter((use) => use.access === "read" && needsBuiltin(use.node));
        const use = unbound
          ? undefined
          : wanted.find((each) => culpritFor(each) && !file.isSilenced("shadowed-builtin", each));
        if (use) yield describe(file, variable, use, wanted);
      }
    }
    yield* hiddenOpen(file);
  },
};

function needsBuiltin(node: ast.Node): boolean {
  const parent = parentOf(node);
  if (NEWEST_BUILTINS.has((node as ast.Name).id)) return callOf(node) !== undefined;
  if (parent.type === "Keyword") return parent.arg?.id === "key" && (node as ast.Name).id !== "id";
  if (parent.type !== "Call") return false;
  const name = builtinName(parent.func);
  return (
    parent.func === node ||
    (name === "isinstance" && parent.args[1] === node) ||
    (name === "map" && parent.args[0] === node)
  );
}

/** The definition that makes this use fail. */
function culpritFor(use: Use): Binding | undefined {
  const sources = sourcesOf(use);
  if (sources.length === 0 || !sources.every((each) => cannotServe(each, use))) return undefined;
  const variable = use.resolution.variable!;
  const home = frameOfScope(variable.scope);
  const frame = frameOf(use.node);
  // Until its definition has run, a global still lets the built-in through.
  const sites = isAtHome(use) ? [use.node] : frame.type === "FunctionDef" ? callsOf(frame) : [];
  if (sites.length === 0 || sites.some((site) => frameOf(site) !== home)) return sources[0];
  return sources.find(
    ({ reference }) => !isAtHome(reference) || sites.some((site) => follows(reference, site, variable)),
  );
}

function follows({ node }: Use, site: ast.Node, variable: Slot): boolean {
  return leadsTo(
    pointOf(node),
    pointOf(site),
    (point) => point.reference?.access === "delete" && overwrites(point, variable),
    [pointsOf(variable)],
  );
}

function cannotServe(definition: Binding, use: Use): boolean {
  const { node, reference, kind } = definition;
  if (node.type === "FunctionDef")
    return node.decorators.length === 0 && (refuses(node, callOf(use.node)) || isEndless(node, use));
  if (typeof kindOfDefinition(definition) === "string" || kind === "augmented-assignment") return true;
  const value = assignedValue(reference.node);
  if (
    value?.type === "Call" &&
    ["min", "max", "input", "len", "sum"].includes(variableOf(value.func)?.name ?? builtinName(value.func) ?? "")
  )
    return true;
  if (value?.type === "Call" && variableOf(value.func) === reference.resolution.variable)
    return reference.name !== "type";
  if (kind === "import" || kind === "class" || isNone(value) || typeof kindOf(value) === "object") return false;
  return isUsedAsData(definition);
}

/** What is indexed, looped over, compared or added is data. */
const isUsedAsData = remembered((definition: Binding): boolean => {
  const { reference } = definition;
  return readsOf(definition).some(({ node: read }) => {
    const parent = parentOf(read);
    if (parent.type === "Compare") return parent.ops.some((op) => op[0] === "<" || op[0] === ">");
    if (parent.type === "Call")
      return (
        parent.func !== read &&
        (variableOf(parent.func) === reference.resolution.variable || builtinName(parent.func) === "len")
      );
    return (
      parent.type === "For" ||
      (parent.type === "BinOp" && parent.op !== "%" && parent.op !== "|") ||
      (parent.type === "Subscript" && parent.value === read)
    );
  });
});

/** Whether the file's own function cannot take these arguments. */
function refuses({ params }: ast.FunctionDef, call: ast.Call | undefined): boolean {
  if (!call || isSpread(call) || params.some(({ kind }) => kind === "*" || kind === "**")) return false;
  const given = call.args.length + call.keywords.length;
  const unknown = call.keywords.some(({ arg }) => !params.some(({ name }) => name.id === arg!.id));
  return unknown || given > params.length || given < params.filter((each) => !each.default).length;
}

/** Whether a function calls itself, where it meant the built-in, with no way to stop. */
function isEndless(callee: ast.FunctionDef, use: Use): boolean {
  return frameOf(use.node) === callee && isUnconditional(use.node);
}

function describe(file: PythonFile, variable: Slot, use: Use, wanted: readonly Use[]): Report {
  const culprit = culpritFor(use)!;
  const { name } = variable;
  const renamed = `${name}_`;
  const isFree =
    variable.definitions.every(({ kind }) => !["parameter", "function", "class", "import"].includes(kind)) &&
    !file.analysis.references.some((each) => each.name === renamed);
  const kept = new Set(wanted);
  // A global lets the built-in through on any path that has not yet assigned it.
  const isAssigned =
    !!variable.scope.parent || (parentOf(culprit.node).type === "Module" && culprit.node.end < use.start);
  const isCertain =
    isAtHome(use) && isAssigned && !!callOf(use.node) && sourcesOf(use).every((each) => isCertainDefinition(each));
  const edits = variable.references.filter((each) => !kept.has(each)).map((each) => replace(each, renamed));
  return {
    at: use,
    severity: isCertain ? "error" : "warning",
    message: `\`${name}\` is your own ${culprit.kind === "function" ? "function" : "variable"} here, not the built-in, so this fails.`,
    label: "not the built-in",
    related: [label(culprit.reference, "this hides it")],
    help: `Give your \`${name}\` another name.`,
    fix: isFree
      ? {
          title: `Rename the variable to \`${renamed}\``,
          edits,
          safe: false,
          caveat: variable.scope.parent
            ? "Each call of the old name then goes to the built-in."
            : "Other files still use the old name, and each call of it then goes to the built-in.",
        }
      : undefined,
  };
}

/** `from os import *` brings an `open` that takes flags, not a mode. */
function* hiddenOpen(file: PythonFile): Generator<Report> {
  const star = file.analysis.wildcards.find(({ module, level }) => module?.id === "os" && level === 0);
  const use =
    star &&
    file.usesOfBuiltin("open").find(({ node, start }) => {
      const args = callOf(node)?.args;
      const isReplaced = file.analysis.wildcards.some(
        (each) => each.start > star.start && file.modules.wildcard(file, each).names.has("open"),
      );
      return start > star.start && !isReplaced && args && (args.length === 1 || kindOf(args[1]) === "string");
    });
  if (!use) return;
  yield {
    at: use,
    severity: "error",
    message: "`open` is `os.open` here, not the built-in, so this raises `TypeError`.",
    label: "not the built-in",
    related: [label(star, "this hides it")],
    help: "Write `import os`, and name its members through it.",
  };
}
