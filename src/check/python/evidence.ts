// What is a mistake in a learner's script is often meant, or harmless, in a library. Rules ask for more evidence there.
import { remembered } from "../lookup.ts";
import type { PythonFile } from "./file.ts";

/** In lines. */
const LONGEST_SCRIPT = 500;

/** Whether the file is in a package, or is as long as only a library or an application is. */
export const wantsMoreEvidence = remembered((file: PythonFile): boolean => {
  const end = file.analysis.source.text.length;
  return (
    file.line({ start: end, end }) > LONGEST_SCRIPT ||
    file.modules.isInPackage(file) ||
    file.modules.isInNamespacePackage(file)
  );
});
