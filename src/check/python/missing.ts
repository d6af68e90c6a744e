// Whether a name that the file does not bind can come from anywhere else.
import type { Statement } from "../../scopes/python/syntax/ast.ts";
import { MODULE_VARIABLES } from "../../scopes/python/builtins.ts";
import type { PythonFile } from "./file.ts";
import { makesGlobals } from "./modules.ts";
import { isExpected, ancestor, dotted, type Use } from "./tree.ts";

/** Built-ins that gettext and IPython add. */
const INJECTED = new Set(["_", "get_ipython", "__IPYTHON__"]);

/** For a use that finds no value in the file: whether it certainly raises a `NameError` that nobody expects. */
export function isMissing(file: PythonFile, use: Use): boolean {
  const { access, scope, resolution, name, node } = use;
  if (access === "declare" || resolution.place === "builtin" || scope.kind === "annotation" || !scope.evaluated)
    return false;
  const sources = (file.outside ??= makesGlobals(file)
    ? "anything"
    : file.analysis.wildcards.map((each) => file.modules.wildcard(file, each)));
  if (sources === "anything" || sources.some(({ names, open }) => open || names.has(name))) return false;
  // Importing a package's submodule binds its name in the package.
  const { path } = file.analysis.source;
  if (path.endsWith("__init__.py") && file.modules.locate(file, name, 1)) return false;
  if (INJECTED.has(name) || (resolution.variable && MODULE_VARIABLES.has(name)) || isForAnotherPython(file, use))
    return false;
  // One test for the name, anywhere in the file, shows that its author knows.
  const isTest = (statement: Statement): boolean =>
    statement.type === "Expr" && dotted(statement.value) === name && isExpected(statement, "NameError");
  return !isExpected(node, "NameError") && !file.all("Try").some(({ body }) => body.some(isTest));
}

function isForAnotherPython(file: PythonFile, { node }: Use): boolean {
  for (let branch = ancestor(node, "If", "IfExp"); branch; branch = ancestor(branch, "If", "IfExp")) {
    if (
      /version_info|sys\.version|\bPY[23]\b|TYPE_CHECKING|\b(?:globals|locals|dir|vars)\(\)/.test(
        file.text(branch.test),
      )
    )
      return true;
  }
  return false;
}
