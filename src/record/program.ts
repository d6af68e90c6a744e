import { existsSync, readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { ENTRIES, entryOf, titlesOf } from "../source/language.ts";
import { moduleSource } from "../source/module.ts";
import { isNotebook, readNotebook } from "../source/notebook.ts";
import { Parts } from "../source/parts.ts";
import { type Language, readSource, type SourceText } from "../source/read.ts";
import { RECORDING_LIMITS } from "../trace/limits.ts";
import type { End } from "../trace/ops.ts";
import { RecordError, type Recorder, type RecordOptions } from "./recorder.ts";
import { resolveSelection } from "./selection.ts";
import { stepLimit } from "./step-limit.ts";

export const recorders = new Parts<Recorder>("recorder", (folder) => import(`./${folder}/index.ts`));

function requireAbility(
  language: Language,
  ability: "runsModules" | "selectsFiles" | "selectsFunctions" | "isCompiled",
  flag: string,
): void {
  const entry = entryOf(language);
  if (entry[ability]) return;
  const able = ENTRIES.filter((each) => each[ability]);
  const others = able.length > 0 ? `, only for ${titlesOf(able, "and")}` : "";
  throw new RecordError(`${flag} is not available for ${entry.title}${others}`);
}

function sourceOf(program: string, file: string, language: Language, { module }: RecordOptions): SourceText {
  if (module) return moduleSource(program, language);
  const bytes = readFileSync(file);
  return isNotebook(program) ? readNotebook(bytes, program) : readSource(bytes, program, language);
}

/** Runs a program file on its real engine, in a child process, and hands the bytes of its trace to `emit`. */
export async function recordProgram(
  program: string,
  language: Language,
  options: RecordOptions,
  emit: (chunk: Uint8Array) => void,
): Promise<End> {
  const record = await recorders.load(language);
  if (!record) {
    const { page } = entryOf(language);
    const reason = page.engine === undefined ? page.advice : `scopewalk has no recorder for ${language}`;
    throw new RecordError(`cannot record ${program}: ${reason}`);
  }
  if (options.module) requireAbility(language, "runsModules", "-m");
  if (options.include?.length) requireAbility(language, "selectsFiles", "--include");
  if (options.exclude?.length) requireAbility(language, "selectsFiles", "--exclude");
  if (options.only?.length) requireAbility(language, "selectsFunctions", "--only");
  if (options.only?.some((name) => name.trim() === "")) throw new RecordError("--only needs the name of a function");
  if (options.with?.length) requireAbility(language, "isCompiled", "--with");
  if (options.cflags) requireAbility(language, "isCompiled", "--cflags");
  const selection = resolveSelection(options);
  const file = resolve(options.cwd ?? "", program);
  if (!options.module && existsSync(file) && selection.exclude.includes(realpathSync(file))) {
    throw new RecordError(`cannot exclude ${program}: it is the program, which is always recorded`);
  }
  const source = options.source ?? sourceOf(program, file, language, options);
  const maxSteps = Math.min(stepLimit(language, options), RECORDING_LIMITS.steps);
  const full = new AbortController();
  let size = 0;
  return record(program, { ...options, ...selection, source, maxSteps, signal: full.signal }, (chunk) => {
    emit(chunk);
    size += chunk.length;
    if (size > RECORDING_LIMITS.bytes) full.abort("trace size");
  });
}
