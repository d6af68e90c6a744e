// A folder can be a package with no `__init__.py`. Its files then show it by importing each other through its name.
import { parentFolder, type Project } from "../project.ts";

/** How many of a folder's files are read for such an import. */
const MOST_FILES = 20;

const DOTTED_IMPORT = /^(?:from|import) +(\w+)\.(\w+)/gm;

export function isNamespacePackage(project: Project, folder: string): boolean {
  const names = project.list(folder).filter((name) => name.endsWith(".py"));
  const importsSibling = (name: string): boolean =>
    [...(project.text(folder + name) ?? "").matchAll(DOTTED_IMPORT)].some(
      // A relative path may not hold the folder's name, so the importing file is sought under that name from above.
      ([, first, second]) => names.includes(`${second}.py`) && project.has(`${parentFolder(folder)}${first}/${name}`),
    );
  return names.sort().slice(0, MOST_FILES).some(importsSibling);
}
