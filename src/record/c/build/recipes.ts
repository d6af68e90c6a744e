// Finds out how a project builds a program: from its Makefile, or from its compile_commands.json.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, parse, relative, resolve } from "node:path";
import { RecordError } from "../../recorder.ts";
import { type Command, commandOf, fromTool, type Unit } from "./commands.ts";
import { askMake } from "./make.ts";
import { wordsOf } from "./words.ts";

export interface Recipe {
  /** The file that it comes from, if it is the project's. */
  origin?: string;
  /** The first is the program. */
  units: Unit[];
  /** These are compiled only if they may define what the link lacks, and are linked as a library is. */
  spares: Unit[];
  /** The linker's folder, and its arguments after the objects. */
  cwd: string;
  flags: string[];
  isCpp: boolean;
}

const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];
const DATABASE = "compile_commands.json";
const BUILD_FOLDER = /^(?:_?build|cmake-build|out$)/i;
/** How many folders are searched, from the program's own upwards. */
const MOST_LEVELS = 5;

export const isDescription = (path: string): boolean => [...MAKEFILES, DATABASE].includes(basename(path));

/** Nearest first. The search ends at a repository's root, and never enters what belongs to another user. */
export function* descriptionsFor(program: string): Generator<string> {
  const { uid } = statSync(program);
  const isUsable = (path: string): boolean => existsSync(path) && [uid, process.getuid!()].includes(statSync(path).uid);
  let folder = dirname(program);
  for (let level = 0; level < MOST_LEVELS && isUsable(folder); level++) {
    const builds = readdirSync(folder).filter((name) => BUILD_FOLDER.test(name));
    yield* MAKEFILES.map((name) => join(folder, name))
      .filter(isUsable)
      .slice(0, 1);
    yield* ["", ...builds].map((name) => join(folder, name, DATABASE)).filter(isUsable);
    if (existsSync(join(folder, ".git"))) return;
    folder = dirname(folder);
    if ([homedir(), tmpdir(), "/"].includes(folder)) return;
  }
}

function readDatabase(path: string): Command[] {
  const entries: unknown = JSON.parse(readFileSync(path, "utf8"));
  if (!Array.isArray(entries)) throw new RecordError("it is not a list of commands");
  return entries.flatMap((entry: { directory?: unknown; arguments?: unknown; command?: unknown } | null) => {
    const cwd = resolve(dirname(path), String(entry?.directory ?? "."));
    const words = Array.isArray(entry?.arguments) ? entry.arguments.map(String) : wordsOf(String(entry?.command ?? ""));
    return (words && existsSync(cwd) && commandOf(fromTool(words) ?? words, cwd)) || [];
  });
}

const objectOf = ({ output, cwd }: Command, { path }: Unit): string => output ?? join(cwd, `${parse(path).name}.o`);

/** CMake keeps the objects of each target in a folder of their own. */
const cmakeTarget = ({ output = "" }: Command): string | undefined => /^.*\/CMakeFiles\/[^/]+\.dir\//.exec(output)?.[0];

function recipeOf(commands: Command[], program: string): Recipe {
  const objects = new Map<string, Unit>();
  for (const command of commands.filter(({ kind }) => kind === "compile"))
    for (const unit of command.units) objects.set(objectOf(command, unit), unit);
  const unitsOf = ({ units, inputs }: Command): Unit[] => [...units, ...inputs.flatMap((at) => objects.get(at) ?? [])];
  const isProgram = ({ path }: Unit): boolean => path === program;
  const link = commands.find((command) => command.kind === "link" && unitsOf(command).some(isProgram));
  const home = link ?? commands.find(({ units }) => units.some(isProgram));
  if (!home) throw new RecordError("it has no command for this file");
  const target = cmakeTarget(home);
  const linked = link
    ? unitsOf(link)
    : commands.flatMap((command) =>
        command === home || (target && cmakeTarget(command) === target) ? command.units : [],
      );
  const units = [linked.find(isProgram)!, ...(link || target ? linked.filter((unit) => !isProgram(unit)) : [])];
  const spares = commands.flatMap((command) => command.units).filter(({ path }) => units.every((u) => u.path !== path));

  // The project's own libraries are made anew, from the spares.
  const libraries = commands.flatMap(({ kind, output }) => (kind === "library" && output ? [output] : []));
  const isOwn = (flag: string): boolean =>
    libraries.some((path) => flag === basename(path).replace(/^lib(.*?)\.(?:l?a|so[.\d]*)$/, "-l$1"));
  const prebuilt = home.inputs.filter((path) => !objects.has(path) && !libraries.includes(path) && existsSync(path));
  const flags = [...prebuilt, ...home.flags.filter((flag) => !isOwn(flag))];
  return { units, spares, cwd: home.cwd, flags, isCpp: home.isCpp };
}

/**
 * The macros that a description defines and the program uses, so that it might run otherwise if it were built that
 * way. The description is only read, since Make would run its `$(shell …)` calls.
 */
export function macrosMissed(description: string, texts: string[]): string[] {
  const words = new Set(texts.flatMap((text) => text.match(/\w+/g) ?? []));
  if (words.has("assert")) words.add("NDEBUG");
  const text = readFileSync(description, "latin1").replace(/#.*/g, "");
  const names = [...text.matchAll(/(?<![\w-])-D ?(\w+)/g)].map(([, name]) => name!);
  return [...new Set(names)].filter((name) => words.has(name));
}

/** `passed` gets a sentence for each description that was found and is of no use. */
export async function findRecipe(
  descriptions: Iterable<string>,
  program: string,
  cwd: string,
  scratch: string,
  passed: string[],
): Promise<Recipe | undefined> {
  for (const path of descriptions) {
    const origin = relative(cwd, path);
    try {
      const commands = path.endsWith(DATABASE) ? readDatabase(path) : await askMake(path, program, scratch);
      return { ...recipeOf(commands, program), origin };
    } catch (error) {
      const isExpected = error instanceof RecordError || error instanceof SyntaxError || "errno" in (error as Error);
      if (!isExpected) throw error;
      passed.push(`${origin} was not used: ${(error as Error).message}.`);
    }
  }
  return undefined;
}
