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
import { findRecipe, type Recipe } from "./recipes.ts";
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
    if (isSource(name) || isLinked(name)) return realpathSync(resolve(cwd, name));
    throw new RecordError(`cannot build with ${name}: it is no C or C++ source, object or library`);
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
  const passed: string[] = [];
  const own = isOnDisk ? await findRecipe(program, cwd, folder, passed) : undefined;

  let built: Built | undefined;
  let failure: Error | undefined;
  for (const recipe of own ? [amend(own, cwd, options), plain] : [plain]) {
    try {
      built ??= await new Builder(recipe, text, folder).build(join(folder, "program"));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failure ??= failureOf(error, recipe, cwd, passed);
    }
  }
  if (!built) throw failure;
  const fallback = failure
    ? `scopewalk: ${name} does not build as ${own!.origin} says, so it was built without that\n`
    : "";
  if (fallback || built.warnings) forward(options, "stderr", Buffer.from(fallback + built.warnings));

  const compiled = new Set([...neighbours.filter((path) => built.files.includes(path)), ...built.files]);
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
  return project;
}
