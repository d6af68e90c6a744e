// Loads the parts of the recorder that are built as files of their own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import type * as Compiler from "../compile/compile.ts";
import type * as Projects from "./project.ts";

/** Each gets a realm of its own, since it may be needed after the program has patched the built-ins. */
function load(name: string): unknown {
  const context = { module: { exports: {} }, TextDecoder, TextEncoder, URL, process, require, loadBundle: load };
  const code = readFileSync(join(__dirname, name), "utf8");
  // Looking a global up in a new context is slow, so the common ones are made parameters.
  const names = "Array, Map, Set, Object, Math, JSON, String, Number, RegExp";
  runInNewContext(`((${names}) => {${code}\n})(${names})`, context);
  return context.module.exports;
}

let projects: typeof Projects | undefined;

export const loadCompiler = (): typeof Compiler => load("javascript-compiler.cjs") as typeof Compiler;
export const loadProjects = (): typeof Projects => (projects ??= load("javascript-project.cjs") as typeof Projects);
