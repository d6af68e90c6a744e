// Python's checker: the list of its rules, and how a file is made ready for them.
import { analysePython } from "../../scopes/python/analyse.ts";
import { SourceError } from "../../source/read.ts";
import { type Checker, runRules } from "../language.ts";
import { PythonFile } from "./file.ts";
import { ProjectModules } from "./modules.ts";
import { capturingCase } from "./rules/capturing-case.ts";
import { classScopeSkipped } from "./rules/class-scope-skipped.ts";
import { invalidDeclaration, isDeclarationProblem } from "./rules/invalid-declaration.ts";
import { lateBindingClosure } from "./rules/late-binding-closure.ts";
import { lostAssignment } from "./rules/lost-assignment.ts";
import { lostParameterRebind } from "./rules/lost-parameter-rebind.ts";
import { mutableDefault } from "./rules/mutable-default.ts";
import { mutateWhileIterating } from "./rules/mutate-while-iterating.ts";
import { noneResult } from "./rules/none-result.ts";
import { overwrittenImport } from "./rules/overwritten-import.ts";
import { repeatedReference } from "./rules/repeated-reference.ts";
import { shadowedBuiltin } from "./rules/shadowed-builtin.ts";
import { shadowedModule } from "./rules/shadowed-module.ts";
import { shallowCopy } from "./rules/shallow-copy.ts";
import { sharedClassAttribute } from "./rules/shared-class-attribute.ts";
import { staleDefault } from "./rules/stale-default.ts";
import { unboundLocal } from "./rules/unbound-local.ts";
import { undefinedName } from "./rules/undefined-name.ts";
import { renamer } from "./rename.ts";
import { silencers } from "./silencers.ts";

const RULES = [
  unboundLocal,
  undefinedName,
  invalidDeclaration,
  classScopeSkipped,
  capturingCase,
  lostAssignment,
  lostParameterRebind,
  lateBindingClosure,
  mutableDefault,
  staleDefault,
  sharedClassAttribute,
  repeatedReference,
  shallowCopy,
  mutateWhileIterating,
  noneResult,
  shadowedBuiltin,
  overwrittenImport,
  shadowedModule,
];

export const python: Checker = {
  title: "Python",
  rules: RULES,
  renamer,
  open(project) {
    const modules = new ProjectModules(project);
    return (source, wanted) => {
      // A stub declares and never runs.
      if (source.path.endsWith(".pyi")) return [];
      const file = modules.take(source) ?? new PythonFile(analysePython(source), modules);
      const { syntaxError, problems, lines } = file.analysis;
      if (syntaxError) throw syntaxError;
      const fatal = problems.find((problem) => !isDeclarationProblem(problem));
      if (fatal) throw new SourceError(source.path, `syntax error: ${fatal.message}`, lines.position(fatal.start));
      return runRules(RULES, wanted, file, silencers);
    };
  },
};
