// The package's entry point. Whatever it exports is promised forever; docs/library.md describes it.
import { resolve } from "node:path";
import { checkerFor } from "../check/check.ts";
import { toJson } from "../check/json.ts";
import { projectOf } from "../check/project.ts";
import { codeOf, readCodeBytes, readSourceFile } from "../disk/input.ts";
import { diskProject, slashed } from "../disk/project.ts";
import { ProjectSettings } from "../disk/settings.ts";
import { dialectOf } from "../explain/dialects.ts";
import { reportOf, why as answer } from "../explain/history.ts";
import { overview } from "../explain/overview.ts";
import { scopeName } from "../explain/scene.ts";
import { toText } from "../explain/sentence.ts";
import { caption } from "../explain/spotlight.ts";
import { slideOf } from "../export/slide.ts";
import { recordProgram } from "../record/program.ts";
import { analyse } from "../scopes/analyse.ts";
import { outline } from "../scopes/outline.ts";
import { enginesIn } from "../source/engine-flags.ts";
import { figure } from "../source/figure.ts";
import { moduleSource } from "../source/module.ts";
import { errorInCell, isNotebook } from "../source/notebook.ts";
import { Lines } from "../source/positions.ts";
import { sourceFromText, type SourceText } from "../source/read.ts";
import { openTrace as openFile } from "../trace/file.ts";
import { RECORDING_LIMITS } from "../trace/limits.ts";
import { Trace as Reader } from "../trace/trace.ts";
import "./every-language.ts";
import { handleFor, readerAt } from "./handle.ts";
import type { Answer, DrawOptions, Finding, Outline, RecordOptions, Scope, State, Trace } from "./types.ts";

export type * from "./types.ts";

const VALUE_WIDTH = 1000;

/**
 * Runs a program on its real engine, in a child process with your rights. It rejects only if the program cannot be
 * run at all: one that fails gives a trace whose `ending` says so.
 */
export async function record(path: string, options: RecordOptions = {}): Promise<Trace> {
  const { args, input = "", cwd, maxSteps, module, include, exclude } = options;
  if (maxSteps !== undefined && !(Number.isInteger(maxSteps) && maxSteps >= 1 && maxSteps <= RECORDING_LIMITS.steps)) {
    throw new RangeError(`maxSteps must be a whole number from 1 to ${figure(RECORDING_LIMITS.steps)}`);
  }
  const reader = new Reader();
  const source = module ? moduleSource(path) : readSourceFile(resolve(cwd ?? "", path));
  const settings = {
    source,
    args,
    input,
    cwd,
    maxSteps,
    module,
    include,
    exclude,
    only: options.only,
    with: options.with,
    cflags: options.cflags,
    onNotice: options.onNotice,
    ...enginesIn(options),
    onOutput: () => {},
  };
  await recordProgram(path, source.language, settings, (chunk) => reader.append(chunk));
  return handleFor(reader);
}

/** Reads the contents of a trace file. Throws if they are not one, or are damaged. */
export function openTrace(bytes: Uint8Array): Trace {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("openTrace takes a file's bytes, as readFile gives them");
  return handleFor(openFile(bytes));
}

/** The scopes and their variables just after a step: by default the last. */
export function stateAt(trace: Trace, step?: number): State {
  const [reader, number] = readerAt(trace, step);
  const state = reader.stateAt(number);
  const { print } = dialectOf(reader);
  const scopes = overview(state, { scopes: Infinity, objects: 0, width: 1 }).scopes.map(
    ({ scope, status, variables }): Scope => ({
      id: scope,
      name: scopeName(reader, scope),
      ...(reader.parentOf(scope) && { parent: reader.parentOf(scope) }),
      status: status as Scope["status"],
      variables: variables.map(({ name }) => {
        const value = state.field(scope, name)!;
        const object = value.kind === "reference" && { object: value.node };
        return { name, value: print(state, value, { width: VALUE_WIDTH }), ...object };
      }),
    }),
  );
  const { file, cell, line, sentences } = caption(reader, number);
  return {
    step: number,
    file,
    ...(cell && { cell }),
    line,
    sentences: sentences.map(({ sentence }) => toText(sentence)),
    scopes,
  };
}

/** Why an expression such as `order.items[0]` has its value after a step: by default the last. Throws if it has none. */
export function why(trace: Trace, expression: string, step?: number): Answer {
  const [reader, number] = readerAt(trace, step);
  return reportOf(answer(reader, expression, number));
}

/** The page's picture of a step, by default the last, as one `<svg>` element. */
export function draw(trace: Trace, step?: number, options: DrawOptions = {}): string {
  const { theme = "light", shapes, code, sentence, background } = options;
  if (theme !== "light" && theme !== "dark") throw new RangeError(`there is no theme ${theme}: take light or dark`);
  if (shapes !== undefined && shapes !== "boxes")
    throw new RangeError(`shapes cannot be ${shapes}: take boxes or leave it out`);
  if (background !== undefined && background !== "white" && background !== "none")
    throw new RangeError(`there is no background ${background}: take white or none`);
  if (background === "white" && theme === "dark")
    throw new RangeError("a white background goes with the light theme only");
  return slideOf(...readerAt(trace, step), { theme, view: { shapes }, code, sentence, background }).svg;
}

function sourceOf(path: string, text: string | undefined): SourceText {
  const name = slashed(path);
  if (text === undefined) return readSourceFile(name);
  return isNotebook(name) ? codeOf(new TextEncoder().encode(text), name) : sourceFromText(text, name);
}

/**
 * Finds pitfalls in a file or a notebook without running it, by its project's settings: an excluded file has none.
 * With `text`, no file is read and the path only tells the language. Throws if the code does not parse.
 */
export function check(path: string, text?: string): Finding[] {
  const name = slashed(path);
  const settings = text === undefined ? new ProjectSettings() : undefined;
  const bytes = text === undefined ? readCodeBytes(name) : new TextEncoder().encode(text);
  if (settings?.excludes(path)) return [];
  const source = text === undefined || isNotebook(name) ? codeOf(bytes, name) : sourceFromText(text, name);
  const lines = new Lines(source.text);
  const checker = checkerFor(settings ? diskProject() : projectOf([source]));
  const findings = checker(source, settings && { uses: settings.rulesFor(path) });
  return findings.map((finding) => toJson({ path, source, lines, finding }) as Finding);
}

/** A file's scopes, and where each name in them lives. It takes `text`, and throws, as `check` does. */
export function scopes(path: string, text?: string): Outline {
  const analysis = analyse(sourceOf(path, text));
  if (analysis.syntaxError) throw errorInCell(analysis.source, analysis.syntaxError);
  return outline(analysis);
}
