import { delimiter } from "node:path";
import { chosenTool, findTool } from "../../scripts/tools.ts";
import { need } from "./tools.ts";

const [, ...furtherChoices] = process.env.SCOPEWALK_PYTHONS?.split(delimiter) ?? [];

/** For tests whose subject is not the engine: the installed Python, which starts far sooner, or else the embedded one. */
export const ANY_PYTHON = { python: findTool("python3").path };
/** The same as arguments for the command. */
export const ANY_PYTHON_FLAGS = ANY_PYTHON.python ? ["--python", ANY_PYTHON.python] : [];

/** The installed interpreter. Where there is none, this is only a name. */
export const PYTHON = findTool("python3").path ?? "python3";

/** The installed interpreters to test on: those in SCOPEWALK_PYTHONS, separated as in PATH, or else `python3`. */
export const INSTALLED_PYTHONS = [PYTHON, ...furtherChoices.map((choice) => chosenTool("python3", choice))];

const EMBEDDED = [{ name: "the embedded Python", python: undefined }];
const INSTALLED = INSTALLED_PYTHONS.map((python) => ({ name: python, python }));

/** Every engine that records Python. */
export const EVERY_PYTHON = [...EMBEDDED, ...INSTALLED];

/** The engines of this run, for the files in `PYTHON_SUITE_FILES`. `npm run test:engines` repeats those on the embedded one. */
export const PYTHONS = import.meta.env.MODE === "engines" || !ANY_PYTHON.python ? EMBEDDED : INSTALLED;

/** The file behind `python3` or `PYTHON`, without which the running test is left out. Any other word is kept. */
export const resolvePython = (word: string) => (word === "python3" || word === PYTHON ? need("python3") : word);
