// Starts the user's own GCC, GDB and Make.
import { execFile } from "node:child_process";
import { RecordError } from "../recorder.ts";

export type Variant = "c" | "cpp";
export const COMPILERS = { c: "gcc", cpp: "g++" };
const OLDEST = { gcc: 12, "g++": 12, gdb: 13 } as Record<string, number>;

export interface Outcome {
  failed: boolean;
  stdout: string;
  stderr: string;
}

interface Setting {
  cwd?: string;
  /** Variables to set besides this process's own. */
  env?: Record<string, string>;
  /** In milliseconds. */
  timeout?: number;
}

/** Throws a `RecordError` if the tool is missing. */
export function run(tool: string, args: string[], { cwd, env, timeout }: Setting = {}): Promise<Outcome> {
  // GCC takes the folder that it writes into the debug information from `PWD`.
  const settings = { cwd, timeout, maxBuffer: Infinity, env: { ...process.env, ...(cwd && { PWD: cwd }), ...env } };
  return new Promise((done, fail) => {
    const child = execFile(tool, args, settings, (error, stdout, stderr) => {
      if (typeof error?.code !== "string") return done({ failed: error !== null, stdout, stderr });
      const advice = "On Debian or Ubuntu, install them with: sudo apt install gcc g++ gdb";
      fail(new RecordError(`cannot start ${tool}. Recording C and C++ needs GCC 12 and GDB 13, or later. ${advice}`));
    });
    child.stdin?.on("error", () => {}).end();
  });
}

/** The tool's version. Throws a `RecordError` that says what to install if it is missing or too old. */
export async function versionOf(tool: string): Promise<string> {
  const [first = ""] = (await run(tool, ["--version"])).stdout.split("\n");
  const version = /\d+\.\d+(?:\.\d+)?/.exec(first.replace(/\(.*?\)/g, ""))?.[0] ?? "";
  if (parseInt(version) >= OLDEST[tool]! && !first.includes("clang")) return version;
  throw new RecordError(`recording C and C++ needs GNU's ${tool} ${OLDEST[tool]} or later, and this is "${first}"`);
}
