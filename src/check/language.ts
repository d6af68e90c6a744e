// What each language gives the checker.
import type { SourceText } from "../source/read.ts";
import type { Project } from "./project.ts";
import type { Report, Rule, RuleText } from "./rule.ts";

export type NamedReport = Report & { readonly rule: string };
export type Wanted = (rule: string) => boolean;

export interface Checker {
  readonly title: string;
  readonly rules: readonly RuleText[];
  /** The function throws SourceError for a file that does not parse. It may remember the project's files. */
  open(project: Project): (source: SourceText, wanted: Wanted) => NamedReport[];
}

export function runRules<File>(rules: readonly Rule<File>[], wanted: Wanted, file: File): NamedReport[] {
  return rules
    .filter(({ name }) => wanted(name))
    .flatMap((rule) => Array.from(rule.check(file), (report) => ({ ...report, rule: rule.name })));
}
