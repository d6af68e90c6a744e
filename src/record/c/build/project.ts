// Builds a program as its project would, and says which files are to be recorded.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";
import { readSource } from "../../../source/read.ts";
import type { StrayBytes } from "../../../source/stray-bytes.ts";
import { RecordError, type RecordOptions } from "../../recorder.ts";
import { forward } from "../machine/streams.ts";
import { COMPILERS, type Variant } from "../toolchain.ts";
import { forCompiling, isLinked, isSource, type Unit, variantOf, withoutSpoilers } from "./commands.ts";
import { Builder, type Built, HAS_MAIN, Refusal } from "./compile.ts";
import { descriptionsFor, findRecipe, isDescription, macrosMissed, type Recipe } from "./recipes.ts";
import { wordsOf } from "./words.ts";

export interface Project {
  /** The texts of the files to record. The first is the program. */
  files: Map<string, string>;
  /** Of the files that the compiler reads from the disk, the bytes that are no UTF-8. */
  strays: Map<string, StrayBytes | undefined>;
  /** All that was compiled, recorded or not, except the system's headers. */
  compiled: Set<string>;
  /** C++ if any of it is. */
  variant: Variant;
}

/** Where installed libraries keep their headers. */
const INSTALLED = ["/usr", "/opt", "/nix"];
/** What a compiler says when it lacks a file or a flag, and not when the program is only wrong. */
const NEEDS_MORE = /No such file|undeclared|not declared|#error|-std=/;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
const isUnder = (path: string, folder: string): boolean => path === folder || path.startsWith(join(folder, sep));

/** The program and the headers that it includes between quotes. `list.h` brings in a `list.c` that has no `main`. */
function neighboursOf(program: string, text: string): { files: string[]; siblings: string[] } {
  const texts = new Map([[program, text]]);
  const included = new Set<string>();
  const read = (path: string): string => texts.get(path) ?? readFileSync(path, "utf8");
  for (const [file, source] of texts) {
    for (const [, name] of source.matchAll(/^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"/gm)) {
      const header = resolve(dirname(file), name!);
      if (!isFile(header)) continue;
      texts.set(header, read(header));
      included.add(header);
      const sibling = header.replace(/\.\w+$/, "") + extname(program);
      if (isFile(sibling) && !HAS_MAIN.test(read(sibling))) texts.set(sibling, read(sibling));
    }
  }
  const files = [...texts.keys()];
  return { files, siblings: files.filter((file) => file !== program && !included.has(file)) };
}

/** Adds `--with` and `--cflags`. Files that the user names take the place of the others, which become spares. */
function amend(recipe: Recipe, cwd: string, options: RecordOptions): Recipe {
  if (!Array.isArray(options.with ?? []) || typeof (options.cflags ?? "") !== "string")
    throw new RecordError("`with` takes a list of paths, and `cflags` one string");
  const words = wordsOf(options.cflags ?? "");
  if (!words) throw new RecordError(`--cflags has a quote that is never closed: ${options.cflags}`);
  const named = (options.with ?? []).map((name) => {
    if (!isFile(resolve(cwd, name))) throw new RecordError(`cannot build with ${name}: there is no such file`);
    if (isSource(name) || isLinked(name) || isDescription(name)) return realpathSync(resolve(cwd, name));
    throw new RecordError(`cannot build with ${name}: it is no C or C++ source, object, library or Makefile`);
  });
  const [program, ...others] = recipe.units as [Unit, ...Unit[]];
  // The user's paths start from the user's folder, and the recipe's may not.
  const flags = withoutSpoilers(words).map((word, index, all) => {
    const [, flag = "", path] = /^(-[IL])?([^-].*)$/s.exec(word) ?? [];
    const isPath = flag || isLinked(word) || /^-(?:[IL]|isystem|iquote|idirafter)$/.test(all[index - 1] ?? "");
    return path && isPath ? flag + resolve(cwd, path) : word;
  });
  const flagged = (unit: Unit): Unit => ({ ...unit, flags: [...unit.flags, ...forCompiling(flags)] });
  const known = [...others, ...recipe.spares];
  const added = [...new Set(named)]
    .filter((path) => isSource(path) && path !== program.path)
    .map((path): Unit => {
      const variant = variantOf(path);
      const inherited = program.flags.filter((flag) => variant === program.variant || !flag.startsWith("-std"));
      return known.find((unit) => unit.path === path) ?? { ...program, path, variant, flags: inherited };
    });
  return {
    ...recipe,
    units: [program, ...(added.length > 0 ? added : others)].map(flagged),
    spares: (added.length > 0 ? known : recipe.spares).map(flagged),
    flags: [...named.filter(isLinked), ...recipe.flags, ...flags],
  };
}

function failureOf({ message, unit, isOfLinker }: Refusal, { origin }: Recipe, cwd: string, passed: string[]): Error {
  const what = `${COMPILERS[unit.variant]} could not ${isOfLinker ? "link" : "compile"} ${relative(cwd, unit.path)}`;
  const flags = "name more sources with --with FILE, and flags or libraries with --cflags '-Iinclude -lz'";
  const advice = origin
    ? `If the project generates files, build it once yourself. You can also ${flags}.`
    : `If it is part of a project, ${flags}. A Makefile or compile_commands.json that builds it needs neither.`;
  const more = isOfLinker || NEEDS_MORE.test(message) ? [...passed, advice] : passed;
  return new RecordError([`${what}${origin ? ` as ${origin} says` : ""}:`, message.trimEnd(), ...more].join("\n"));
}

/** Of the paths around a file that `--include` and `--exclude` name, the innermost decides. */
function isRecorded(path: string, program: string, { include = [], exclude = [] }: RecordOptions): boolean {
  const real = realpathSync(path);
  const depthIn = (folders: string[]): number =>
    Math.max(0, ...folders.filter((folder) => isUnder(real, folder)).map(({ length }) => length));
  if (depthIn(include) !== depthIn(exclude)) return depthIn(include) > depthIn(exclude);
  return !INSTALLED.some((folder) => isUnder(real, folder) && !isUnder(program, folder));
}

/** That the nearest description, which was not used, might have made another program. */
function adviceOn(descriptions: Iterable<string>, texts: string[], cwd: string, cflags = ""): string | undefined {
  try {
    const [nearest] = descriptions;
    const macros = nearest ? macrosMissed(nearest, texts).filter((name) => !cflags.includes(name)) : [];
    if (!nearest || macros.length === 0) return undefined;
    const origin = relative(cwd, nearest);
    return `${origin} was not used, though it defines ${macros.join(", ")}. To build as it says, add --with ${origin}`;
  } catch (error) {
    // What cannot be read must not stop a program that does not need it.
    if ("errno" in (error as Error)) return undefined;
    throw error;
  }
}

/** Makes `program` in a folder. Passes on the compiler's warnings, and throws a `RecordError` with its errors. */
export async function buildProject(
  name: string,
  text: string,
  variant: Variant,
  folder: string,
  options: RecordOptions,
): Promise<Project> {
  const cwd = realpathSync(options.cwd ?? ".");
  const given = resolve(cwd, name);
  const isOnDisk = isFile(given) && !isUnder(given, "/dev");
  const program = isOnDisk ? join(realpathSync(dirname(given)), basename(given)) : given;
  const { files: neighbours, siblings } = neighboursOf(program, text);
  const units = [program, ...siblings].map((path): Unit => ({ path, variant, cwd, flags: [] }));
  const plain = amend({ units, spares: [], cwd, flags: [], isCpp: variant === "cpp" }, cwd, options);
  const named = (options.with ?? []).filter(isDescription).map((path) => resolve(cwd, path));
  const nearby = isOnDisk ? descriptionsFor(program) : [];
  const attempt = (recipe: Recipe): Promise<Built | Refusal> =>
    new Builder(recipe, text, folder).build(join(folder, "program")).catch((error: unknown) => {
      if (error instanceof Refusal) return error;
      throw error;
    });

  // A program that builds by itself means the same wherever it lies, and no stranger's Makefile is run for it.
  let built = named.length > 0 ? undefined : await attempt(plain);
  const isAlone = built !== undefined && !(built instanceof Refusal);
  if (!built || built instanceof Refusal) {
    const passed: string[] = [];
    const own = await findRecipe(named.length > 0 ? named : nearby, program, cwd, folder, passed);
    if (!own) throw built ? failureOf(built, plain, cwd, passed) : new RecordError(passed.join("\n"));
    built = await attempt(amend(own, cwd, options));
    if (built instanceof Refusal) throw failureOf(built, own, cwd, passed);
    options.onNotice?.(`${name} was built as ${own.origin} says`);
  }
  if (built.warnings) forward(options, "stderr", Buffer.from(built.warnings));

  const { files } = built;
  const compiled = new Set([...neighbours.filter((path) => files.includes(path)), ...files]);
  const project: Project = {
    files: new Map([[program, text]]),
    strays: new Map(),
    compiled,
    variant: built.isCpp ? "cpp" : "c",
  };
  for (const path of compiled) {
    if (path === program || !isRecorded(path, program, options)) continue;
    const source = readSource(readFileSync(path), path, variant);
    project.files.set(path, source.text);
    project.strays.set(path, source.strays);
  }
  const advice = isAlone && adviceOn(nearby, [...project.files.values()], cwd, options.cflags);
  if (advice) options.onNotice?.(`${name} builds by itself, so ${advice}`);
  return project;
}
