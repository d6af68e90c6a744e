import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";

/** The interpreter's own file, since a launcher in front of it (pyenv's) would slow every test. */
const executableOf = (name: string) =>
  execFileSync(name, ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();

/** The installed interpreters to test on: those in SCOPEWALK_PYTHONS, separated as in PATH, or else `python3`. */
export const INSTALLED_PYTHONS = (process.env.SCOPEWALK_PYTHONS || "python3").split(delimiter).map(executableOf);

/** Every engine that records Python. */
export const PYTHONS = [
  { name: "the embedded Python", python: undefined },
  ...INSTALLED_PYTHONS.map((python) => ({ name: python, python })),
];
