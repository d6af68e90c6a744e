// Checks the user's own interpreter, and finds it where `-m` needs it.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { RecordError, type RecordOptions } from "../recorder.ts";

/** Any Python at all can run this. */
const ASK_VERSION = "import sys; print(sys.version_info[0], sys.version_info[1], hasattr(sys, 'pypy_version_info'))";

/** Minor versions of Python 3. */
const OLDEST = 11;
const NEWEST_TESTED = 14;

const ANSWER_MILLISECONDS = 30_000;

const warnedOf = new Set<string>();

/** It goes to this process's own stream, since it is no part of the program's output or of its trace. */
function warnOfUntested(python: string, version: string): void {
  if (warnedOf.has(python)) return;
  warnedOf.add(python);
  process.stderr.write(
    `scopewalk: Python ${version} is newer than 3.${NEWEST_TESTED}, the last that --python was tested with. Trying it anyway\n`,
  );
}

export function checkInterpreter(python: string): void {
  const { error, stdout } = spawnSync(python, ["-S", "-c", ASK_VERSION], {
    encoding: "utf8",
    timeout: ANSWER_MILLISECONDS,
  });
  const refuse = (cause: string): never => {
    throw new RecordError(`cannot use ${python}: ${cause}. --python takes CPython 3.${OLDEST} or later`);
  };
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === "ENOENT") refuse("there is no such program");
  if (code === "EACCES") refuse("it is not a program that can be run");
  const [, major, minor, isPyPy] =
    /^\(?(\d+),? (\d+),? (True|False)/.exec(stdout ?? "") ?? refuse("it did not answer as Python does");
  if (isPyPy === "True") refuse("it is PyPy");
  if (major !== "3" || Number(minor) < OLDEST) refuse(`it is Python ${major}.${minor}`);
  if (Number(minor) > NEWEST_TESTED) warnOfUntested(python, `${major}.${minor}`);
}

/** Prints where a top-level module would come from. Nothing of it is imported. */
const ASK_ORIGIN = `import sys, importlib.util as u
name = sys.argv[1]
print("standard" if name in getattr(sys, "stdlib_module_names", ()) else "installed" if u.find_spec(name) else "")`;

/** Where a virtual environment keeps its interpreter, and what one is called in a folder of `PATH`. */
const IN_ENVIRONMENT = process.platform === "win32" ? "Scripts/python.exe" : "bin/python";
const COMMAND = process.platform === "win32" ? "python.exe" : "python3";

const ROOT_SIGNS = ["pyproject.toml", "setup.py", "setup.cfg", ".git"];

/** The nearest folder, from `start` upwards, that is plainly a project's. An environment above that may be anyone's. */
function projectRoot(start: string): string {
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (ROOT_SIGNS.some((sign) => existsSync(join(folder, sign)))) return folder;
  }
  return start;
}

/** The active virtual environment or the project's own, which has the project's packages. Without one, all on `PATH`. */
function candidates(cwd: string): string[] {
  const within = (folders: (string | undefined)[], file: string): string[] =>
    folders.flatMap((folder) => (folder && existsSync(join(folder, file)) ? [join(folder, file)] : []));
  const homes = [resolve(cwd), projectRoot(resolve(cwd))];
  const environments = homes.flatMap((home) => [join(home, ".venv"), join(home, "venv")]);
  const [own] = within([process.env.VIRTUAL_ENV, ...environments], IN_ENVIRONMENT);
  return own ? [own] : [...new Set(within(process.env.PATH?.split(delimiter) ?? [], COMMAND))];
}

/**
 * For `-m` without `--python`. The embedded Python runs the project's modules and the standard ones, as it runs a file.
 * It has no packages, so any other module, such as pytest, runs on the first of the user's interpreters that has it.
 */
export function interpreterFor(module: string, { cwd = "" }: RecordOptions): string | undefined {
  const name = module.split(".")[0]!;
  const folders = ["", ...(process.env.PYTHONPATH?.split(delimiter) ?? [])];
  const files = [`${name}.py`, name];
  if (!name || folders.some((folder) => files.some((file) => existsSync(resolve(cwd, folder, file))))) return undefined;
  const tried: string[] = [];
  for (const python of candidates(cwd)) {
    const settings = { cwd: cwd || undefined, encoding: "utf8", timeout: ANSWER_MILLISECONDS } as const;
    const { stdout, status } = spawnSync(python, ["-c", ASK_ORIGIN, name], settings);
    if (status !== 0) continue;
    if (stdout.trim() === "standard") return undefined;
    if (stdout.trim() === "installed") {
      checkInterpreter(python);
      process.stderr.write(`scopewalk: running ${name} on ${python}, which has it. --python chooses another\n`);
      return python;
    }
    tried.push(python);
  }
  // With no interpreter to ask, the module may still be a standard one.
  if (tried.length === 0) return undefined;
  throw new RecordError(
    `cannot find the module ${name} in this folder, or on ${tried.join(" or ")}. Name a Python that has it with --python`,
  );
}
