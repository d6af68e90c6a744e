// Finds an imported name that another binding replaces.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import type { Span } from "../../../source/positions.ts";
import { isUnwieldy } from "../../flow.ts";
import { contains, label, type Report, type Rule } from "../../rule.ts";
import { isAtHome, readsOf } from "../definitions.ts";
import { isStandard, standardExports } from "../exports.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import type { PythonFile } from "../file.ts";
import { kindOfDefinition } from "../infer.ts";
import { importOf } from "../origins.ts";
import {
  assignedValue,
  type Binding,
  blockOf,
  callOf,
  isIn,
  isNone,
  parentOf,
  type Slot,
  type Use,
  variableOf,
} from "../tree.ts";

export const overwrittenImport: Rule<PythonFile> = {
  name: "overwritten-import",
  summary: "An imported name is replaced without notice.",
  reason:
    "An import is an assignment. A later `def`, `class`, assignment or import of that name replaces it, and with " +
    "`import *` the name does not even show in the line that does so.",
  spares:
    "Fallbacks in `try` or `if`, a wrapper made from the import itself, two imports of one object, and a clash between " +
    "`import *` lines over a name that is not used. In a package or a long file, a `def`, `class` or import must be followed by " +
    "code that still wants the first import, such as `datetime.datetime` after `from datetime import datetime`.",
  bad: `
from math import floor
def floor(building):
    return building[0]
print(floor(["ground"]), floor(2.5))`,
  good: `
from math import floor
def lowest(building):
    return building[0]
print(lowest(["ground"]), floor(2.5))`,
  *check(file) {
    for (const scope of file.analysis.scopes) {
      for (const variable of scope.variables.values())
        if (variable.definitions.length > 1 && !isUnwieldy(variable)) yield* replaced(file, variable);
    }
    if (file.analysis.wildcards.length > 0) yield* [...clashes(file), ...replacedAfterUse(file)];
  },
};

function* replaced(file: PythonFile, { definitions }: Slot): Generator<Report> {
  for (const [index, imported] of definitions.entries()) {
    const later = definitions[index + 1];
    if (imported.kind !== "import" || !later || !isAtHome(later.reference)) continue;
    const block = blockOf(imported.node)!;
    const isAlongside =
      later.kind === "function" || later.kind === "class" || later.kind === "import"
        ? isIn(block, later.node)
        : later.node.end <= block.at(-1)!.end;
    if (!isAlongside || !isMistake(file, imported, later)) continue;
    if (wantsMoreEvidence(file) && !isStillWanted(imported, later)) continue;
    yield describe(later, imported.reference);
  }
}

/**
 * Whether code that gets the replacement shows that it wants the import: it asks for one of that module's members, or
 * is a function that calls its own name when nothing else uses the import.
 */
function isStillWanted(imported: Binding, later: Binding): boolean {
  if (!["function", "class", "import"].includes(later.kind)) return true;
  const { module, member } = importOf(imported)!;
  const isUnused = !readsOf(imported).some(isAtHome);
  return readsOf(later).some((use) => {
    const parent = parentOf(use.node);
    if (parent.type === "Attribute") return !member && standardExports(module).names.has(parent.attr.id);
    return isUnused && later.kind === "function" && contains(later.node, use) && !!callOf(use.node);
  });
}

function describe(later: Binding, imported: Span): Report {
  const { name } = later.reference;
  const next = readsOf(later).find(
    (use) => use.start > later.node.start && !(later.kind === "function" && contains(later.node, use)),
  );
  return {
    at: later.reference,
    severity: "warning",
    message: `This replaces the imported \`${name}\`. From here on the name no longer means the import.`,
    label: "replaces the import",
    related: [label(imported, "imported here"), label(next, "this gets the replacement")],
    help: "Rename one of them, with `as` if it is the import.",
    bites: next,
  };
}

/** A definition of a name that an `import *` brought, and that the file has used as such. */
function* replacedAfterUse(file: PythonFile): Generator<Report> {
  for (const { name, definitions, references } of file.analysis.root.variables.values()) {
    const [later] = definitions;
    const use = references[0]!;
    if (!later || (later.kind !== "function" && later.kind !== "class") || parentOf(later.node).type !== "Module")
      continue;
    if (use.access !== "read" || !isAtHome(use) || !callOf(use.node) || references.at(-1)!.start < later.node.end)
      continue;
    const star = file.analysis.wildcards.find(
      (each) => each.start < use.start && file.modules.wildcard(file, each).names.has(name),
    );
    if (star) yield describe(later, star);
  }
}

function isMistake(file: PythonFile, imported: Binding, later: Binding): boolean {
  const { kind, node, reference } = later;
  const before = readsOf(imported).filter(isAtHome);
  // A function that has used one import and then makes another is taking them in turn.
  if (kind === "import" && reference.scope.kind === "function" && before.length > 0) return false;
  if (kind === "import")
    return originKey(imported) !== originKey(later) && ![imported, later].some((each) => isPassedOn(file, each));
  // A decorator may add the function to the imported one, as multiple dispatch does.
  if (node.type === "FunctionDef" && node.decorators.length > 0) return false;
  if (kind === "function" || kind === "class") {
    // The import has done its work, and nothing after this could have meant it.
    if (before.length > 0 && readsOf(later).every((use) => contains(node, use))) return false;
    // The import has been built upon, or kept under another name.
    return !before.some(
      (use) =>
        contains(node, use) ||
        (node as ast.FunctionDef).decorators.some((each) => contains(each, use)) ||
        parentOf(use.node).type === "Assign",
    );
  }
  if (kind !== "assignment" && kind !== "loop" && kind !== "with") return false;
  if (isNone(assignedValue(reference.node))) return false;
  const asImport = (use: Use): boolean => {
    const parent = parentOf(use.node);
    if (callOf(use.node)) return true;
    const origin = importOf(imported)!;
    if (parent.type !== "Attribute") return false;
    const isMember = !origin.member && standardExports(origin.module).names.has(parent.attr.id);
    return isMember || before.some((old) => file.text(parentOf(old.node)) === file.text(parent));
  };
  const value = assignedValue(reference.node);
  const isData =
    typeof kindOfDefinition(later) === "string" ||
    (value?.type === "Call" && before.some((use) => contains(value.func, use)));
  return isData && readsOf(later).some(asImport);
}

/** Whether the project's file has the name only by an import of its own, so that it could be any object. */
function isPassedOn(file: PythonFile, definition: Binding): boolean {
  const { module, level, member } = importOf(definition)!;
  const path = member && file.modules.locate(file, module, level);
  return !!path && file.modules.globalsAt(path).names.get(member) !== path;
}

/** Equal for two imports of the same object. */
function originKey(definition: Binding): string {
  const { module, level, member } = importOf(definition)!;
  const home = member && level === 0 ? standardExports(module).names.get(member) : undefined;
  return member ? `${".".repeat(level)}${home ?? module}.${member}` : module;
}

/** A name in use that an `import *` takes over from an earlier import, or from a definition. */
/** Whether a standard module has the name only because it imports that same module, as `ast` does `sys`. */
function isSameModule(imported: Binding, home: string): boolean {
  const { module, member } = importOf(imported)!;
  return !member && module === imported.reference.name && /^(?:sys|os|re|io)$/.test(module) && isStandard(home);
}

function* clashes(file: PythonFile): Generator<Report> {
  const stars = file.analysis.wildcards
    .filter((each) => parentOf(each).type === "Module")
    .map((node) => ({ node, names: file.modules.wildcard(file, node).names }));
  const reported = new Set<string>();
  for (const use of file.analysis.references) {
    const { name, resolution } = use;
    if (use.access !== "read" || reported.has(name) || resolution.variable?.scope.parent) continue;
    const suppliers = stars.filter(
      ({ node, names }) => names.has(name) && (node.start < use.start || use.scope.parent),
    );
    const winner = suppliers.at(-1);
    const home = winner?.names.get(name);
    const own = variableOf(use.node)?.definitions ?? [];
    if (!winner || !home || own.some(({ node }) => node.start > winner.node.start)) continue;
    // A package that puts its own name over another does so knowingly, or with a namesake such as `logger`.
    if (wantsMoreEvidence(file) && suppliers.some(({ names }) => names.get(name)!.endsWith(".py"))) continue;
    const named = own.findLast(
      (each) =>
        each.kind === "import" &&
        parentOf(each.node).type === "Module" &&
        !isSameModule(each, home) &&
        originKey(each).replace(/^\.+/, "") !== `${home}.${name}` &&
        importOf(each)!.module !== winner.node.module?.id,
    );
    const loser =
      named?.reference ?? suppliers.findLast(({ names }) => names.get(name) && names.get(name) !== home)?.node;
    if (!loser || file.isSilenced("overwritten-import", use)) continue;
    reported.add(name);
    yield {
      at: use,
      severity: "warning",
      message: `Two imports supply \`${name}\`. This is the one from \`${winner.node.module?.id ?? "."}\`, which came last.`,
      label: "the last import wins",
      related: [label(loser, "this one is replaced"), label(winner.node, "by this one")],
      help: "Import the modules, and name their members through them.",
    };
  }
}
