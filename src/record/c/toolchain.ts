// Finds the program's files, and compiles them with the user's own GCC.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, relative, resolve } from "node:path";
import { RecordError, type RecordOptions } from "../recorder.ts";
import { forward } from "./machine/streams.ts";

export type Variant = "c" | "cpp";
export const COMPILERS = { c: "gcc", cpp: "g++" };
const OLDEST = { gcc: 12, "g++": 12, gdb: 13 } as Record<string, number>;

const FLAGS = [
  // Every statement gets code of its own, and every variable a place of its own at a known address.
  ...["-O0", "-gdwarf-4", "-gz=none", "-gcolumn-info", "-fno-omit-frame-pointer", "-fstack-reuse=none", "-no-pie"],
  // These would add code to the start and end of a function.
  ...["-fno-stack-protector", "-fno-stack-clash-protection", "-fcf-protection=none"],
  // A variable without a value gets a known filling, so that no write can hide behind what the stack held.
  "-ftrivial-auto-var-init=pattern",
];

function run(tool: string, args: string[], cwd?: string): Promise<{ failed: boolean; stdout: string; stderr: string }> {
  return new Promise((done, fail) => {
    execFile(tool, args, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (typeof error?.code !== "string") return done({ failed: error !== null, stdout, stderr });
      const advice = "On Debian or Ubuntu, install them with: sudo apt install gcc g++ gdb";
      fail(new RecordError(`cannot start ${tool}. Recording C and C++ needs GCC 12 and GDB 13, or later. ${advice}`));
    });
  });
}

/** The tool's version. Throws a `RecordError` that says what to install if it is missing or too old. */
export async function versionOf(tool: string): Promise<string> {
  const [first = ""] = (await run(tool, ["--version"])).stdout.split("\n");
  const version = /\d+\.\d+(?:\.\d+)?/.exec(first.replace(/\(.*?\)/g, ""))?.[0] ?? "";
  if (parseInt(version) >= OLDEST[tool]! && !first.includes("clang")) return version;
  throw new RecordError(`recording C and C++ needs GNU's ${tool} ${OLDEST[tool]} or later, and this is "${first}"`);
}

export interface Project {
  /** The files to compile. The first is the program. */
  sources: string[];
  /** Those, and all that they include between quotes. */
  files: Set<string>;
}

/** A header such as `list.h` brings in the `list.c` beside it, unless that is a program of its own. */
export function findProject(program: string): Project {
  const [files, included] = [new Set([program]), new Set<string>()];
  for (const file of files) {
    for (const [, name] of readFileSync(file, "utf8").matchAll(/^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"/gm)) {
      const header = resolve(dirname(file), name!);
      if (!existsSync(header) || !extname(header)) continue;
      files.add(header);
      included.add(header);
      const sibling = header.slice(0, -extname(header).length) + extname(program);
      if (existsSync(sibling) && !/\b(?:int|void)\s+main\s*\(/.test(readFileSync(sibling, "utf8"))) files.add(sibling);
    }
  }
  return { sources: [...files].filter((file) => file === program || !included.has(file)), files };
}

/** Passes on what the compiler says, and throws a `RecordError` with it if there is no program. */
export async function compile(
  variant: Variant,
  { sources }: Project,
  output: string,
  options: RecordOptions,
): Promise<void> {
  const cwd = resolve(options.cwd ?? ".");
  const paths = sources.map((source) => relative(cwd, source).replace(/^(?=[-@])/, "./"));
  const language = ["-x", variant === "c" ? "c" : "c++"];
  const { failed, stderr } = await run(COMPILERS[variant], [...FLAGS, "-o", output, ...language, ...paths, "-lm"], cwd);
  if (failed) throw new RecordError(`${COMPILERS[variant]} could not compile ${paths[0]}:\n${stderr.trimEnd()}`);
  if (stderr) forward(options, "stderr", Buffer.from(stderr));
}
