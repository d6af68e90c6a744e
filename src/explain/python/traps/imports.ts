// A `from` import makes a second variable, which follows nothing that later happens to the first.
import type { Bind, Import } from "../../../trace/ops.ts";
import type { State, Variable } from "../../../trace/state.ts";
import type { Trace, TraceEvent } from "../../../trace/trace.ts";
import { keyOf, type Value } from "../../../trace/values.ts";
import { type Scene, scopeName } from "../../scene.ts";
import { code, prose, say, type Sentence } from "../../sentence.ts";
import { sourceLine } from "../../source.ts";
import { type NoteTeller, siteIn, surprise } from "./facts.ts";

/** Imports come early, so only so many of a module's first bindings are searched for them. */
const MOST_BINDINGS = 1000;

/** A module's variable that was imported from another of the program's modules. */
interface Copy {
  binding: TraceEvent<Bind>;
  original: Variable;
}

interface Survey {
  copies: Map<string, Copy>;
  /** How far the search has come, since a trace may still be growing. */
  moment: number;
  bindings: number;
  steps: number;
}

const SURVEYS = new WeakMap<Trace, Map<number, Survey>>();

/** The module's full name, which a relative import does not spell out. */
function absoluteName(trace: Trace, scope: number, written: string): string {
  const dots = /^\.*/.exec(written)![0].length;
  if (dots === 0) return written;
  const isPackage = trace.file(trace.blockOf(scope).file).path.endsWith("__init__.py");
  const parts = scopeName(trace, scope).split(".");
  return [...parts.slice(0, parts.length - dots + Number(isPackage)), written.slice(dots)].filter(Boolean).join(".");
}

function copyOf(trace: Trace, binding: TraceEvent<Bind>): Copy | undefined {
  const site = trace.site(binding.site);
  if (site.role !== "import" || binding.how || !site.subject) return undefined;
  const state = trace.stateOf(binding.at);
  const title = absoluteName(trace, binding.scope, site.subject);
  const scope = state.modules().find((each) => scopeName(trace, each) === title);
  const written = sourceLine(trace.fileOf(binding.site), site.line).slice(0, site.column - 1);
  const name = binding.name ?? /(\p{ID_Continue}+)\s+as\s+$/u.exec(written)?.[1] ?? trace.variableOf(binding);
  const value = scope && state.field(scope, name);
  return value && keyOf(value) === keyOf(binding.value) ? { binding, original: { scope, name } } : undefined;
}

function copiesIn(trace: Trace, module: number): Map<string, Copy> {
  if (!SURVEYS.has(trace)) SURVEYS.set(trace, new Map());
  const surveys = SURVEYS.get(trace)!;
  if (!surveys.has(module)) surveys.set(module, { copies: new Map(), moment: 0, bindings: 0, steps: -1 });
  const survey = surveys.get(module)!;
  if (survey.steps === trace.stepCount) return survey.copies;
  survey.steps = trace.stepCount;
  for (const event of trace.changesFrom(module, survey.moment)) {
    if (survey.bindings++ >= MOST_BINDINGS) break;
    survey.moment = event.after;
    const copy = event.op === "bind" && copyOf(trace, event);
    if (copy) survey.copies.set(trace.variableOf(copy.binding), copy);
  }
  return survey.copies;
}

/** The import that gave a variable the value which it has now. */
function importOf(scene: Scene, { scope, name }: Variable, value: Value): Copy | undefined {
  if (scene.trace.files.length === 1 || scene.trace.blockOf(scope).kind !== "module") return undefined;
  const copy = copiesIn(scene.trace, scope).get(name);
  return copy && copy.binding.at < scene.event.at && keyOf(copy.binding.value) === keyOf(value) ? copy : undefined;
}

const originalName = ({ trace }: Scene, { original }: Copy): string =>
  `${scopeName(trace, original.scope)}.${original.name}`;

/** For a read: that the variable from which this one was imported has been patched or assigned since. */
export function missedChangeRemark(scene: Scene, variable: Variable, value: Value): Sentence | undefined {
  const copy = importOf(scene, variable, value);
  const now = copy && scene.valueOf(copy.original);
  if (!copy || !now || keyOf(now) === keyOf(value)) return undefined;
  const theirs = code(originalName(scene, copy));
  const last = scene.recentWrite(copy.original);
  const isPatch = last?.op === "bind" && last.how === "patch";
  const who = last?.op === "bind" && last.since === undefined ? scene.lineOf(last.site) : "the program";
  const own = code(`${scopeName(scene.trace, variable.scope)}.${variable.name}`);
  const { scope } = copy.original;
  return prose(
    say`${who} ${isPatch ? "has patched" : "has reassigned"} ${theirs}, which is now ${scene.brief(now)}.`,
    say`But the import on ${scene.lineOf(copy.binding.site)} made a separate variable, which has not followed.`,
    isPatch
      ? say`Patch ${own}, where it is used.`
      : say`Write ${code(`import ${scopeName(scene.trace, scope)}`)}, and read ${theirs}.`,
  );
}

/** For an assignment: that it leaves alone the variable from which this one was imported. */
export function leftOriginalRemark(scene: Scene<Bind>, variable: Variable): Sentence | undefined {
  const old = scene.trace.files.length > 1 ? scene.valueOf(variable) : undefined;
  const copy = old && keyOf(old) !== keyOf(scene.event.value) ? importOf(scene, variable, old) : undefined;
  const theirs = copy && scene.valueOf(copy.original);
  if (!copy || !theirs || keyOf(theirs) === keyOf(scene.event.value)) return undefined;
  return say`The import on ${scene.lineOf(copy.binding.site)} made a separate variable, so ${code(originalName(scene, copy))} is still ${scene.brief(theirs)}.`;
}

export const tellImportedBefore: NoteTeller = (scene) => {
  const [module, name = "", detail] = scene.event.details;
  const site = siteIn(scene, detail);
  if (!site) return undefined;
  return surprise(
    say`This replaces ${code(`${module}.${name}`)}, but not the ${code(name)} that ${scene.lineOf(site)} imported before.`,
    "That is a separate variable, so code which uses it still gets the old value.",
  );
};

export const tellImportedAgain: NoteTeller = ({ event }) =>
  surprise(
    say`To suggest a name in the report of the ${code("ImportError")}, Python itself imports ${code(event.details[0] ?? "")} once more.`,
    "The failed import was forgotten, so its code runs again, as it does without scopewalk. Python ignores any error from that run.",
  );

/** That a file runs as a second module, as the main file does when another imports it by name. */
export function secondRunRemark({ trace, event, before }: Scene<Import>): Sentence | undefined {
  if (event.how !== "ran" || !event.own) return undefined;
  const first = before.modules().find((scope) => {
    return trace.file(trace.blockOf(scope).file).path === event.path && moduleName(before, scope) !== event.module;
  });
  const name = first && moduleName(before, first);
  if (!name) return undefined;
  const fix =
    name === "__main__" ? "Move what both need into a file that is only imported." : "Import it by one name only.";
  return say`This file is already the module ${code(name)}, so it runs a second time, and each of its globals and classes exists twice. ${fix}`;
}

function moduleName(state: State, scope: number): string | undefined {
  const name = state.field(scope, "__name__");
  return name?.kind === "plain" && name.type === "str" ? name.text.slice(1, -1) : undefined;
}
