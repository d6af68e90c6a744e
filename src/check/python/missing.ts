// Whether a name that the file does not bind can come from anywhere else.
import type { PythonFile } from "./file.ts";
import { type Exports, makesGlobals } from "./modules.ts";
import { isExpected, outwards, type Use } from "./tree.ts";

const outside = new WeakMap<PythonFile, readonly Exports[] | "anything">();

/** For a use that finds no value in the file: whether it certainly raises a `NameError` that nobody expects. */
export function isMissing(file: PythonFile, use: Use): boolean {
  const { access, scope, resolution, name, node } = use;
  if (access === "declare" || resolution.place === "builtin" || scope.kind === "annotation" || !scope.evaluated)
    return false;
  if (!outside.has(file)) {
    outside.set(
      file,
      makesGlobals(file) ? "anything" : file.analysis.wildcards.map((each) => file.modules.wildcard(file, each)),
    );
  }
  const sources = outside.get(file)!;
  if (sources === "anything" || sources.some(({ names, open }) => open || names.has(name))) return false;
  // Importing a package's submodule binds its name in the package.
  const { path } = file.analysis.source;
  if (path.endsWith("__init__.py") && file.modules.locate(file, name, 1)) return false;
  return !isExpected(node, "NameError") && !isForAnotherPython(file, use);
}

function isForAnotherPython(file: PythonFile, { node }: Use): boolean {
  for (const [parent] of outwards(node)) {
    const test = parent.type === "If" || parent.type === "IfExp" ? file.text(parent.test) : "";
    if (/version_info|sys\.version|\bPY[23]\b|TYPE_CHECKING|\b(?:globals|locals|dir|vars)\(\)/.test(test)) return true;
  }
  return false;
}
