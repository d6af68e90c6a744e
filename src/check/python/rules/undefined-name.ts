// Finds a name that nothing in reach defines.
import { BUILTINS } from "../../../scopes/python/builtins.ts";
import { isRead } from "../../flow.ts";
import { within } from "../../lookup.ts";
import { label, MOST_REPEATS, replace, type Report, type Rule, type Severity } from "../../rule.ts";
import { givesValue, isAtHome } from "../definitions.ts";
import { isStandard } from "../exports.ts";
import type { PythonFile } from "../file.ts";
import { insertAtTop } from "../fixes.ts";
import { skippedMember } from "../members.ts";
import { isInAnnotation, isMissing, isUnknown, severityOfMissing } from "../missing.ts";
import { isScript } from "../modules.ts";
import { readsOfName } from "../origins.ts";
import { nearName, scopesByName } from "../supply.ts";
import { classOf, classOfSelf, frameOf, parentOf, type Slot, statementOf, type Use } from "../tree.ts";
import { findUnbound, type Unbound } from "../unbound.ts";
import { describeUnbound } from "./unbound-local.ts";

export const undefinedName: Rule<PythonFile> = {
  name: "undefined-name",
  summary: "A name is used that nothing in sight defines, or not yet.",
  reason:
    "Python looks for a name in the running function, the functions around it, the module and the built-ins, and " +
    "nowhere else. The variables of other functions, of comprehensions and of other files are out of reach, and a " +
    "global exists only once its line has run.",
  spares:
    "Code that catches `NameError` or is guarded for another version of Python, a test that is always skipped, Python 2's names in a library for both, annotations in quotes, and files " +
    "that make globals by `globals()`, `exec` or an " +
    "`import *` from a package outside the project and the standard library. A name that something plausibly supplies: another file of the " +
    "project, by `builtins` or `module.name = …`, the tool that runs a `conf.py` or an `SConstruct`, a template's " +
    "`{{ name }}`, or a compiled module beside the file. It is only a warning in a generated file, or if a file that runs " +
    "others by `exec` has the name in quotes. So it is where nothing shows a slip and the file could hardly have " +
    "worked: a package needs the name as it is imported, three functions use it, or four such names are missing. In a package or a " +
    "long file, an inner function that nothing mentions is spared, and so is a lone `XXX` or `abstract` that is there to fail.",
  bad: `
def area(side):
    result = side * side
area(3)
print(result)`,
  good: `
def area(side):
    return side * side
result = area(3)
print(result)`,
  *check(file) {
    const missing = new Map<string, Use[]>();
    for (const use of file.analysis.references) {
      if (use.resolution.variable || !isUnknown(file, use) || skippedMember(use)) continue;
      if (file.isSilenced("undefined-name", use)) continue;
      if (!missing.get(use.name)?.push(use)) missing.set(use.name, [use]);
    }
    for (const uses of missing.values()) {
      // A use that runs says more than one in an annotation.
      const first = uses.find((use) => !isInAnnotation(use)) ?? uses[0];
      const others = uses.filter((use) => use !== first);
      const report = describeMissing(file, first!);
      const again = others.filter((use) => file.line(use) !== file.line(first!)).slice(0, MOST_REPEATS);
      yield { ...report, related: [...(report.related ?? []), ...again.map((use) => label(use, "also used here"))] };
    }
    for (const scope of file.analysis.scopes) {
      if (scope.kind !== "module" && scope.kind !== "class") continue;
      for (const variable of scope.variables.values()) yield* tooEarly(file, variable);
    }
    yield* missingMembers(file);
  },
};

function* tooEarly(file: PythonFile, variable: Slot): Generator<Report> {
  // A class body or the module falls back on what is further out.
  if (BUILTINS.has(variable.name) || variable.references[0]?.resolution.hides) return;
  const unbound = findUnbound(variable) ?? neverStarted(variable);
  if (!unbound || !isMissing(file, unbound.use)) return;
  const report = describeUnbound(file, variable, unbound, "NameError");
  const isCertain = !unbound.isDoubtful && severityOfMissing(file, unbound.use) === "error";
  yield isCertain ? report : { ...report, severity: "warning" };
}

/** A global that functions update and nothing ever starts off, or that is read before the call that makes it. */
function neverStarted({ definitions, references, implicit }: Slot): Unbound | undefined {
  if (implicit || definitions.every(({ reference }) => isAtHome(reference))) return undefined;
  const reads = references.filter(isRead);
  const needsValue = definitions.filter(givesValue).map(({ kind, node }) => {
    return kind === "assignment" || kind === "augmented-assignment" ? within(reads, node)[0] : undefined;
  });
  if (needsValue[0] && !needsValue.includes(undefined)) return { use: needsValue[0], isDoubtful: true };
  const use = reads.find(isAtHome);
  const isNeverRun = definitions.every(({ reference }) => {
    const { node, parent } = reference.scope;
    if (node.type !== "FunctionDef" || parent?.kind !== "module" || node.decorators.length > 0) return false;
    return parent.variables
      .get(node.name.id)!
      .references.every(
        (each) =>
          each.definition ||
          (use && isAtHome(each) && each.start > use.end && parentOf(parentOf(parentOf(each.node)))?.type === "Module"),
      );
  });
  return use && isNeverRun ? { use } : undefined;
}

function outcomeOf(use: Use, severity: Severity): string {
  if (!isInAnnotation(use))
    return `this raises \`NameError\`${severity === "error" ? "" : " unless other code supplies it"}`;
  if (!use.scope.evaluated) return "this annotation names nothing, and fails if it is ever evaluated";
  return "this raises `NameError` when it is evaluated, which for an annotation before Python 3.14 is at once";
}

function describeMissing(file: PythonFile, use: Use): Report {
  const name = `\`${use.name}\``;
  const severity = isInAnnotation(use) ? "warning" : severityOfMissing(file, use);
  const message = `${name} is not defined here, so ${outcomeOf(use, severity)}.`;
  const base = { at: use, severity, message, label: "not found in any scope" } as const;
  const method = frameOf(use.node);
  const field = file
    .attributes(use.name)
    .find((each) => each.ctx === "store" && classOfSelf(each.value) === classOf(method) && classOf(method));
  if (
    field &&
    !isInAnnotation(use) &&
    method.type === "FunctionDef" &&
    method.params[0] &&
    classOfSelf(method.params[0].name)
  ) {
    const text = `${method.params[0].name.id}.${use.name}`;
    const caveat = "A parameter or a variable of that name may have been meant, and not the attribute.";
    // In `self.size = size` it is the parameter that is missing.
    const isCopied = statementOf(field) === statementOf(use.node);
    const fix = isCopied ? undefined : { title: `Write \`${text}\``, edits: [replace(use, text)], safe: false, caveat };
    return {
      ...base,
      related: [label(field, "this is an attribute")],
      help: `An attribute needs its object: \`${text}\`.`,
      fix,
    };
  }
  if (isStandard(use.name) && parentOf(use.node).type === "Attribute") {
    const partial = file.all("ImportFrom").find(({ module }) => module?.id === use.name);
    const edit = insertAtTop(file.analysis.module, [`import ${use.name}`]);
    return {
      ...base,
      related: [label(partial, "this binds the members only, not the module")],
      help: `Add \`import ${use.name}\`.`,
      fix: edit && {
        title: `Add \`import ${use.name}\``,
        edits: [edit],
        safe: false,
        caveat:
          "The name may have been meant for something other than the module, and `import *` from this file now brings it.",
      },
    };
  }
  const owners = scopesByName(file).get(use.name) ?? [];
  const owner = owners.findLast(({ start }) => start < use.start) ?? owners[0];
  if (owner) {
    const title = owner.kind === "function" || owner.kind === "class" ? `\`${owner.name}\`` : `this ${owner.kind}`;
    return {
      ...base,
      related: [
        label(owner.variables.get(use.name)!.definitions[0]?.reference, `this ${name} exists only inside ${title}`),
      ],
      help:
        owner.kind === "class"
          ? `Write \`${owner.name}.${use.name}\`.`
          : "Pass the value as an argument, or return it and keep the result.",
    };
  }
  const near = nearName(file, use);
  if (near === undefined) {
    return { ...base, help: `Define or import ${name} before this line.` };
  }
  return {
    ...base,
    help: `Did you mean \`${near}\`?`,
    fix: {
      title: `Change to \`${near}\``,
      edits: [replace(use, near)],
      safe: false,
      caveat: "The name is a guess from its spelling.",
    },
  };
}

/** `from mine import name`, where the project's file has no such global. */
function* missingMembers(file: PythonFile): Generator<Report> {
  for (const statement of file.all("ImportFrom")) {
    const { module, level, names } = statement;
    if (!module || (level === 0 && isStandard(module.id)) || parentOf(statement).type !== "Module") continue;
    const path = file.modules.locate(file, module.id, level);
    // A package's submodules can be imported from it too.
    if (!path || path.endsWith("__init__.py")) continue;
    // A file that is not run from its own folder may get an installed module of the same name.
    if (level === 0 && path === file.analysis.source.path && !isScript(file)) continue;
    const isSurelyFound = level > 0 || module.id.includes(".") || isScript(file);
    for (const alias of names) {
      if (!alias.target || alias.name.startsWith("__") || file.modules.plainlyDefines(path, alias.name)) continue;
      const globals = file.modules.globalsAt(path);
      if (globals.open || globals.names.has(alias.name)) continue;
      if (file.modules.isGivenTo(file, path, alias.name)) continue;
      const isPerhapsMade = globals.perhaps?.has(alias.name);
      if (isPerhapsMade && file.modules.isInPackage(file)) continue;
      const firstUse = statement.isLazy ? readsOfName(alias.target)[0] : undefined;
      const failing = statement.isLazy ? `the first use of \`${alias.target.id}\`` : "this";
      yield {
        at: alias,
        severity: (statement.isLazy && !firstUse) || !isSurelyFound || isPerhapsMade ? "warning" : "error",
        message: `\`${module.id}\` has no global \`${alias.name}\`, so ${failing} raises \`ImportError\`${isPerhapsMade ? " unless a call there makes it" : ""}.`,
        label: "not defined there",
        related: [label(firstUse, "the lazy import runs here")],
        bites: firstUse,
        help: `Only what \`${module.id}\` binds at its top level can be imported from it.`,
      };
    }
  }
}
