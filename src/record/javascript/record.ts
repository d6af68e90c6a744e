import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { languageOfPath } from "../../source/language.ts";
import { type Language, readSource, SourceError, typedText } from "../../source/read.ts";
import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import { type Link, runChild } from "../child.ts";
import { installedFile } from "../installed.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { neverBegan, type Recorder, STANDARD_INPUT } from "../recorder.ts";
import { MEGABYTE } from "../units.ts";
import { FrameReader, replyOf, SETTINGS, type Settings } from "./node/channel.ts";

/**
 * In kilobytes. Recorded calls take about three times the stack of plain ones, so they get that much more of it. The
 * main thread has 8 MB, except on Windows.
 */
const STACK_SIZE = process.platform === "win32" ? [] : ["--stack-size=3900"];

const ENDINGS: Partial<Record<Language, string>> = { typescript: ".ts", jsx: ".jsx", tsx: ".tsx", html: ".html" };

/** The path to give a program that is no file, or whose ending does not tell Node and the probe its language. */
function standInFor(program: string, language: Language, cwd = ""): string | undefined {
  const path = resolve(cwd, program === STANDARD_INPUT ? "<stdin>" : program);
  const hasEnding = languageOfPath(path) === language;
  const isFile = program !== STANDARD_INPUT && statSync(path, { throwIfNoEntry: false })?.isFile();
  const isKnown = hasEnding ? !/[A-Z]/.test(extname(path)) : extname(path) === "" && language === "javascript";
  return isFile && isKnown ? undefined : path + (hasEnding ? "" : (ENDINGS[language] ?? ""));
}

/** Empty if it is not text, which is then for Node to report. */
function textOf(file: Uint8Array): string {
  try {
    return typedText(readSource(file, "module.js"));
  } catch (error) {
    if (error instanceof SourceError) return "";
    throw error;
  }
}

/** Runs `node PROGRAM` with the probe loaded ahead of it. */
export const recordJavaScript: Recorder = async (program, options, emit) => {
  const { args = [], maxSteps = DEFAULT_LIMITS.maxSteps, maxOutput = DEFAULT_LIMITS.maxOutput, pace, source } = options;
  const { include, exclude, only } = options;
  const standIn = standInFor(program, source.language, options.cwd);
  const settings: Settings = { maxSteps, maxOutput: maxOutput * MEGABYTE, pace, standIn, include, exclude, only };
  let link: Link;
  let outcome: End | undefined;
  let hasStarted = false;
  let steps = 0;
  const frames = new FrameReader(
    (chunk) => {
      hasStarted = true;
      emit(chunk);
    },
    (end) => {
      outcome = end;
      if (end.reason === "limit") void link.endOffspring().then(() => link.reply(replyOf("")));
    },
    (file) => link.reply(replyOf(file.length === 0 ? typedText(source) : textOf(file))),
    (count) => {
      steps = count;
      options.onProgress?.(count);
    },
  );
  const command = [
    process.execPath,
    ...STACK_SIZE,
    "--require",
    installedFile("javascript-preload.cjs"),
    "--",
    standIn ?? program,
    ...args,
  ];
  const env = { ...process.env, [SETTINGS]: JSON.stringify(settings) };
  const onRecords = (bytes: Uint8Array, given: Link): void => {
    link = given;
    frames.push(bytes);
  };
  const exit = await runChild({ name: "Node", command, env, onRecords, hasStepped: () => steps > 0 }, options);
  if (!hasStarted) throw neverBegan("Node", exit);
  const end = outcome && !exit.detail ? { ...outcome, status: exit.status } : exit;
  const writer = new TraceWriter(emit);
  writer.write(end);
  writer.flush();
  return end;
};
