// Whether a name that the file does not bind can come from anywhere else.
import { MODULE_VARIABLES } from "../../scopes/python/builtins.ts";
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { remembered } from "../lookup.ts";
import { type Severity, words } from "../rule.ts";
import { isDead } from "./dead.ts";
import { wantsMoreEvidence } from "./evidence.ts";
import { fileOf, type PythonFile } from "./file.ts";
import { givenNames, isGivenBefore } from "./given-names.ts";
import { makesGlobals } from "./modules.ts";
import { ancestor, callOf, dotted, frameOf, isExpected, lastName, parentOf, type Use } from "./tree.ts";
import { isGenerated, isPlaceholder, isTooPlainToMiss, nearName } from "./supply.ts";
import { isForAnotherPython, PYTHON_2_NAMES } from "./versions.ts";

/** Built-ins that gettext, IPython, profilers and type checkers add. */
const INJECTED = words("_ get_ipython __IPYTHON__ reveal_type reveal_locals");
/** Programs put these among the built-ins beside gettext's `_`, often in a file that only their main script imports. */
const TRANSLATOR = /^(?:_[a-zA-Z]{1,2}|[a-zA-Z]{1,2}_|[dnpu]+gettext)$/;
/** A test that shows that the code under it does not count on every name being there. */
const ASKS_FOR_NAMES = /TYPE_CHECKING|\bMYPY\b|builtins?(?:__)?\b|\b(?:globals|locals|dir|vars)\(\)|^(?:False|0)$/;

/** A file such as `menu.plugin.py` cannot be imported by its name. Another program runs it, with globals of its own. */
const RUN_BY_ANOTHER = /[^/]\.(?:gpr|conf|cfg|config|plugin|settings|spec|tmpl|in)\.py$/;

const outsideOf = remembered((file: PythonFile) =>
  makesGlobals(file) || RUN_BY_ANOTHER.test(file.analysis.source.path)
    ? "anything"
    : file.analysis.wildcards.map((each) => file.modules.wildcard(file, each)),
);

/** One test for a name, anywhere in the file, shows that its author knows. */
const testedNames = remembered((file: PythonFile): ReadonlySet<string | undefined> => {
  const statements = file.all("Try").flatMap(({ body }) => body);
  const tests = statements.filter((each) => each.type === "Expr" && each.value.type === "Name");
  return new Set(
    tests
      .filter((each) => isExpected(each, "NameError", "Exception"))
      .map((each) => dotted((each as ast.Assign).value)),
  );
});

/** The names that calls such as SymPy's `var("x y")` make in their caller's module. */
const namesMadeByCalls = remembered((file: PythonFile): ReadonlySet<string> => {
  const texts = file.all("Expr").flatMap(({ value }) => {
    const first = value.type === "Call" && lastName(value.func) === "var" ? value.args[0] : undefined;
    return first?.type === "Constant" ? (first.value?.match(/\w+/g) ?? []) : [];
  });
  return new Set(texts);
});

/** Whether a call of unseen code, here or in a file that `import *` reads, was given the name. */
function isPerhapsMade(file: PythonFile, use: Use): boolean {
  const sources = outsideOf(file);
  const isBrought = sources !== "anything" && sources.some(({ perhaps }) => perhaps?.has(use.name));
  return isBrought || isGivenBefore(givenNames(file).perhaps, use);
}

/** Whether the file counts on gettext's `_`, which shows that its program adds to the built-ins. */
const usesAddedBuiltins = remembered(({ analysis }: PythonFile): boolean =>
  analysis.references.some(({ name, resolution }) => name === "_" && !resolution.variable),
);

const getsTranslators = (file: PythonFile): boolean => usesAddedBuiltins(file) || file.modules.isInPackage(file);

/** Alone in a statement, such a word is there to fail: it marks a method that a subclass must replace. */
const MARKER = /^(?:x{3,}|todo|tbd|fixme|abstract|(?:not_?|un)implemented\w*)$/i;

const isMarker = (file: PythonFile, { name, node }: Use): boolean =>
  MARKER.test(name) && parentOf(node).type === "Expr" && frameOf(node).type !== "Module" && wantsMoreEvidence(file);

/** For a use that finds no value in the file: whether nothing in sight gives it one, and nobody expects that. */
export function isUnknown(file: PythonFile, use: Use): boolean {
  const { access, resolution, name, node } = use;
  if (access === "declare" || resolution.place === "builtin") return false;
  const sources = outsideOf(file);
  if (sources === "anything" || sources.some(({ names, open }) => open || names.has(name))) return false;
  // Importing a package's submodule binds its name in the package.
  const { path } = file.analysis.source;
  if (path.endsWith("__init__.py") && file.modules.locate(file, name, 1)) return false;
  const isSubmodule = ({ module, level }: ast.ImportFrom): boolean =>
    !!file.modules.locate(file, module ? `${module.id}.${name}` : name, level);
  if (file.analysis.wildcards.some(isSubmodule) || (TRANSLATOR.test(name) && getsTranslators(file))) return false;
  if (INJECTED.has(name) || (resolution.variable && MODULE_VARIABLES.has(name))) return false;
  if (isExpected(node, "NameError") || testedNames(file).has(name) || namesMadeByCalls(file).has(name)) return false;
  for (let branch = ancestor(node, "If", "IfExp"); branch; branch = ancestor(branch, "If", "IfExp")) {
    if (ASKS_FOR_NAMES.test(file.text(branch.test))) return false;
  }
  if (isDead(node) || isForAnotherPython(use) || isGivenBefore(givenNames(file).made, use)) return false;
  if (isMarker(file, use) || isPlausiblySupplied(file, use)) return false;
  // These come last, as they search the project.
  return !file.modules.addsBuiltin(file, name) && !file.modules.isGivenTo(file, path, name);
}

/** The tools that run these files give them globals. */
const SETTINGS = /(?:^|[/_])conf\.py$|(?:^|\/)SCons\w+$/;

function isPlausiblySupplied(file: PythonFile, use: Use): boolean {
  const { name, node, resolution } = use;
  if (resolution.variable) return false;
  const isAtTop = frameOf(node).type === "Module";
  return (
    isPlaceholder(use) ||
    (PYTHON_2_NAMES.has(name) && (isLaterTypeTest(node) || (isForBothPythons(file) && wantsMoreEvidence(file)))) ||
    (isAtTop && SETTINGS.test(file.analysis.source.path) && !nearName(file, use)) ||
    (file.modules.isInPackage(file) && isPerhapsMade(file, use)) ||
    // A package's fallback for a missing module is for another Python, which may have the name.
    (file.modules.isInPackage(file) && isInImportFallback(node)) ||
    // Profilers put their decorator among the built-ins.
    (name === "profile" && parentOf(node).type === "FunctionDef")
  );
}

/** `elif isinstance(text, unicode)` comes after the test that Python 3's strings pass. */
function isLaterTypeTest(node: ast.Node): boolean {
  const test = parentOf(node);
  const branch = parentOf(test);
  if (test.type !== "Call" || lastName(test.func) !== "isinstance" || branch.type !== "If") return false;
  const before = parentOf(branch);
  return before.type === "If" && before.orelse[0] === branch;
}

const NOTHING = { start: 0, end: 0 };

const isInImportFallback = (node: ast.Node): boolean =>
  /Import|ModuleNotFound/.test(fileOf(node).text(ancestor(node, "ExceptHandler")?.exception ?? NOTHING));

export const isInAnnotation = ({ scope }: Use): boolean => scope.kind === "annotation" || !scope.evaluated;

/** The same for code that runs, where it means a `NameError`. */
export function isMissing(file: PythonFile, use: Use): boolean {
  return !isInAnnotation(use) && isUnknown(file, use);
}

const isForBothPythons = remembered(({ analysis }: PythonFile): boolean =>
  /version_info|\bsix\b|\bPY[23]\b|__future__ import (?!annotations)/.test(analysis.source.text),
);

const FEWEST_GIVEN_NAMES = 3;

/** A tool that runs a file of settings gives it globals. Such a file has a telling name, or lacks many names at once. */
const looksLikeSettings = remembered(({ analysis }: PythonFile): boolean => {
  if (/(?:^|[/_])conf(?:ig)?\.py$|(?:^|\/)SCons\w+$/.test(analysis.source.path)) return true;
  const lacking = analysis.references.filter(
    ({ scope, resolution }) => !scope.parent && resolution.place === "nowhere",
  );
  return new Set(lacking.map(({ name }) => name)).size >= FEWEST_GIVEN_NAMES;
});

/** A missing name is an error unless there is a sign that something out of sight may supply it. */
export function severityOfMissing(file: PythonFile, use: Use): Severity {
  const { name, node, resolution } = use;
  const isDoubtful =
    // A function that declares a global which the file never sets expects another file to set it.
    (!resolution.variable &&
      resolution.crossed.some(({ why, scope }) => why === "redirected" && scope.parent?.kind === "module")) ||
    /^__\w+__$/.test(name) ||
    (PYTHON_2_NAMES.has(name) && isForBothPythons(file)) ||
    isPerhapsMade(file, use) ||
    isInImportFallback(node) ||
    (frameOf(node).type === "Module" && looksLikeSettings(file)) ||
    (!resolution.variable && !!callOf(node) && usesAddedBuiltins(file)) ||
    isGenerated(file) ||
    isTooPlainToMiss(file, use) ||
    (!resolution.variable && file.modules.isQuotedByRunner(file, name)) ||
    file.modules.mayAddAnyBuiltin(file);
  return isDoubtful ? "warning" : "error";
}
