// What a project's own command asks of its compiler, less all that would spoil the recording or write into the project.
import { basename, resolve } from "node:path";
import type { Variant } from "../toolchain.ts";

/** One file to compile. Relative paths in its flags start from `cwd`. */
export interface Unit {
  path: string;
  variant: Variant;
  cwd: string;
  flags: string[];
}

/** A run of a compiler or of `ar`. All its paths are absolute, except those among its flags. */
export interface Command {
  kind: "compile" | "link" | "library";
  cwd: string;
  units: Unit[];
  /** The objects and libraries that it is given by their paths. */
  inputs: string[];
  output?: string;
  flags: string[];
  isCpp: boolean;
}

const COMPILER = /(?:^|-)(?:gcc|cc|c[89]9|clang|g\+\+|c\+\+|clang\+\+)(?:-[\d.]+)?$/;
const ARCHIVER = /(?:^|-)ar$/;
/** Words that may stand before the tool's name. */
const PREFIX = /^(?:\w+=.*|(?:.*\/)?(?:ccache|sccache|distcc|env|time|libtool|sh|bash)|--.*|then|else|do|if|\{)$/s;
const SOURCE = /\.(?:c|cc|cpp|cxx|c\+\+|C)$/;
const LINKED = /\.(?:l?o|obj|l?a|so[.\d]*)$/;

/** The flags whose value is the next word. */
const WITH_VALUE =
  /^-(?:[oxIDULlu]|M[FTQ]|include|imacros|isystem|iquote|idirafter|isysroot|Xlinker|Xpreprocessor|Xclang|-param|-sysroot)$/;
const SPOILING = new RegExp(
  `^-(?:${[
    // The recorder needs its own optimisation, debug information and addresses.
    String.raw`O.*|g.*|s|pie|static(?:-pie)?|static-lib.*|fPIE|fpie|flto.*|fno-plt|fdebug-.*|f\w+-prefix-map=.*`,
    String.raw`Wl,(?:-s|-S|--strip.*|--gc-sections|-Map.*)|f(?:function|data)-sections|(?:Wp,-)?D_FORTIFY_SOURCE.*`,
    // These add code of their own.
    String.raw`f(?:no-)?sanitize.*|-coverage|f(?:profile|test-coverage|instrument).*|pg?`,
    // These decide which files are written.
    String.raw`[cox]|o.+|M.*|Wp,-M.*|save-temps.*|fdump-.*|shared`,
    // Other flags bring other warnings, which must not end the build.
    String.raw`Werror.*|pedantic-errors|Xclang|fcolor-diagnostics|fdiagnostics-color.*`,
  ].join("|")})$`,
  "s",
);

/** Each flag with its value, and each other word alone. */
function grouped(words: string[]): [string, ...string[]][] {
  const groups: [string, ...string[]][] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    groups.push(WITH_VALUE.test(word) && index + 1 < words.length ? [word, words[++index]!] : [word]);
  }
  return groups;
}

export const withoutSpoilers = (flags: string[]): string[] =>
  grouped(flags)
    .filter(([flag]) => !SPOILING.test(flag))
    .flat();

/** Without what only a linker takes, of which a compiler would warn. */
export const forCompiling = (flags: string[]): string[] =>
  grouped(flags)
    .filter(([flag]) => flag.startsWith("@") || (flag.startsWith("-") && !/^-(?:[lL]|Wl,|Xlinker)/.test(flag)))
    .flat();

export const isSource = (path: string): boolean => SOURCE.test(path);
export const isLinked = (path: string): boolean => LINKED.test(path);
export const variantOf = (path: string): Variant => (path.endsWith(".c") ? "c" : "cpp");

/** A command's words from the name of a compiler or of `ar` on, if that is what it runs. */
export function fromTool(words: string[]): string[] | undefined {
  const start = words.findIndex((word) => !PREFIX.test(word));
  const tool = basename(words[start] ?? "");
  return COMPILER.test(tool) || ARCHIVER.test(tool) ? words.slice(start) : undefined;
}

export function commandOf([tool = "", ...args]: string[], cwd: string): Command | undefined {
  if (args.some((word) => /^-(?:E|S|MM?|fsyntax-only)$/.test(word))) return undefined;
  const groups = grouped(args);
  const files = groups.flatMap(([word]) => (word.startsWith("-") ? [] : [resolve(cwd, word)]));
  const inputs = files.filter(isLinked);
  if (ARCHIVER.test(basename(tool))) {
    return { kind: "library", cwd, units: [], output: inputs[0], inputs: inputs.slice(1), flags: [], isCpp: false };
  }
  const isCpp = basename(tool).includes("++");
  const valueOf = (flag: string): string | undefined =>
    groups
      .findLast(([word]) => word.startsWith(flag))
      ?.join("")
      .slice(flag.length);
  // The project's warnings are for its own build to give.
  const isFlag = ([word]: string[]): boolean => /^[-@]/.test(word!) && !/^-(?:W(?![lp],)|pedantic)/.test(word!);
  const flags = withoutSpoilers(groups.filter(isFlag).flat());
  const units = files.filter(isSource).map((path): Unit => {
    const variant = isCpp || valueOf("-x") === "c++" ? "cpp" : variantOf(path);
    return { path, variant, cwd, flags: forCompiling(flags) };
  });
  const output = valueOf("-o");
  const kind = args.includes("-c") ? "compile" : args.includes("-shared") ? "library" : "link";
  return { kind, cwd, units, inputs, output: output && resolve(cwd, output), flags, isCpp };
}
