import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { recordProgram } from "../../src/record/program.ts";
import type { RecordOptions } from "../../src/record/recorder.ts";
import { languageOfPath } from "../../src/source/language.ts";
import { Trace } from "../../src/trace/trace.ts";
import { resolvePython } from "./pythons.ts";
import { usesEmbeddedPython } from "./quick.ts";
import { GCC, need } from "./tools.ts";

/** A Python program's text, or files by name of which the last is the program. */
export type Program = string | { files: Record<string, string> };

/** Writes a program into a new folder for as long as `use` runs. */
export async function withProgram<T>(program: Program, use: (folder: string, main: string) => T | Promise<T>) {
  const files = typeof program === "string" ? { "main.py": program } : program.files;
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "scopewalk-")));
  try {
    for (const [name, source] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), source);
    }
    return await use(folder, Object.keys(files).at(-1)!);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `variables` are in the environment while it runs. */
export async function recordIn(cwd: string, main: string, options: RecordOptions = {}, variables = {}) {
  const language = languageOfPath(main) ?? "python";
  for (const [name, value] of Object.entries<string>(variables)) vi.stubEnv(name, value);
  if (language === "c" || language === "cpp") GCC.forEach(need);
  const python = options.python && resolvePython(options.python);
  if (language === "python" && !python) usesEmbeddedPython();
  const trace = new Trace();
  const output = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
  const { status } = await recordProgram(
    main,
    language,
    { input: "", cwd, onOutput: (stream, bytes) => output[stream].push(bytes), ...options, python },
    (chunk) => trace.append(chunk),
  ).finally(() => Object.keys(variables).length > 0 && vi.unstubAllEnvs());
  const [stdout, stderr] = [output.stdout, output.stderr].map((parts) => Buffer.concat(parts).toString());
  return { trace, stdout: stdout!, stderr: stderr!, status };
}

/** Records on the embedded Python, which takes a second or two to start. The options `ANY_PYTHON` are much quicker. */
export function recordSource(program: Program, options: RecordOptions = {}) {
  return withProgram(program, (folder, main) => recordIn(folder, main, options));
}
