// Follows a recipe in a folder of its own, so that the project's build products stay as they are.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { NOT_INLINED } from "../checks/functions.ts";
import { COMPILERS, type Outcome, run } from "../toolchain.ts";
import type { Unit } from "./commands.ts";
import type { Recipe } from "./recipes.ts";

const FLAGS = [
  // Every statement gets code of its own, and every variable a place of its own at a known address.
  ...["-O0", "-gdwarf-4", "-gz=none", "-gcolumn-info", "-fno-omit-frame-pointer", "-fstack-reuse=none"],
  // These would add code to the start and end of a function.
  ...["-fno-stack-protector", "-fno-stack-clash-protection", "-fcf-protection=none"],
  // A variable without a value gets a known filling, so that no write can hide behind what the stack held.
  "-ftrivial-auto-var-init=pattern",
  ...NOT_INLINED.map((name) => `-fno-builtin-${name}`),
];

const CPP_20 = "-std=gnu++20";
/** Only what no older program has, since one of those must not change its meaning. */
const LIKE_CPP_20 =
  /<(?:span|concepts|ranges|compare|numbers|bit|coroutine|format)>|<=>|\b(?:consteval|constinit|std::ranges::|std::erase_if)/;
export const HAS_MAIN = /\b(?:int|void|auto)\s+main\s*\(/;

/** The compiler or the linker has refused. The message is its own. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly unit: Unit,
    readonly isOfLinker = false,
  ) {
    super(message);
  }
}

export interface Built {
  warnings: string;
  /** The sources that were compiled, and their headers other than the system's. */
  files: string[];
  isCpp: boolean;
}

/** The files after the colon, in the rule that `-MMD` writes. */
function dependenciesIn(rule: string): string[] {
  const words = rule.replaceAll("\\\n", " ").match(/(?:\\.|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])|\$(\$)/g, "$1$2"));
}

/** The last word of each name that the linker misses: `grow`, of `Tree::grow(int)`. */
function missingNames(errors: string): string[] {
  return [...errors.matchAll(/undefined (?:reference to|symbol:) [`']?([^\n]*)/g)].flatMap(
    ([, name]) => /\boperator\b|\w+(?=(?:\[abi:\w+\]|<.*>)*(?:\(|'?$))/.exec(name!)?.[0] ?? [],
  );
}

export class Builder {
  private readonly folder: string;
  private readonly compiled = new Map<Unit, Built & { object: string }>();
  private count = 0;
  /** Whether C++20 is tried first. */
  private prefersNewer: boolean;

  /** `text` is the program's. */
  constructor(
    private readonly recipe: Recipe,
    private readonly text: string,
    scratch: string,
  ) {
    this.folder = mkdtempSync(join(scratch, "build-"));
    this.prefersNewer = LIKE_CPP_20.test(text);
  }

  /** Throws a `Refusal`. */
  async build(executable: string): Promise<Built> {
    const { units, spares } = this.recipe;
    await this.compileAll(units);
    const taken: Unit[] = [];
    for (;;) {
      const all = [...units, ...taken].map((unit) => this.compiled.get(unit)!);
      const isCpp = this.recipe.isCpp || all.some((each) => each.isCpp);
      const { failed, stderr } = await this.link(executable, taken, isCpp);
      if (!failed) {
        const warnings = all.map((each) => each.warnings).join("") + stderr;
        return { warnings, files: all.flatMap(({ files }) => files), isCpp };
      }
      const wanted = this.mentioning(missingNames(stderr), spares);
      if (wanted.length === 0) throw new Refusal(stderr.replaceAll(`${this.folder}/`, ""), units[0]!, true);
      await this.compileAll(wanted);
      taken.push(...wanted);
    }
  }

  /** Of the files that have not been compiled and are no programs, those in which one of the names stands. */
  private mentioning(names: string[], spares: Unit[]): Unit[] {
    const seen = new Set([...this.compiled.keys()].map(({ path }) => path));
    const left = spares.filter(({ path }) => !seen.has(path) && seen.add(path));
    const texts = left.map(({ path }) => {
      try {
        return readFileSync(path, "latin1");
      } catch {
        return undefined;
      }
    });
    const usable = left.filter((_, index) => texts[index] !== undefined && !HAS_MAIN.test(texts[index]));
    const pattern = new RegExp(String.raw`\b(?:${names.join("|")})\b`);
    const likely = usable.filter((unit) => pattern.test(texts[left.indexOf(unit)]!));
    // A macro or a header may define a name that the file's own text lacks.
    return names.length === 0 ? [] : likely.length > 0 ? likely : usable;
  }

  private async compileAll(units: Unit[]): Promise<void> {
    const queue = [...units];
    const work = async (): Promise<void> => {
      try {
        for (let unit; (unit = queue.shift());) await this.compile(unit);
      } finally {
        queue.length = 0;
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: availableParallelism() }, work));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  private async compile(unit: Unit): Promise<void> {
    const { path, variant, cwd, flags } = unit;
    const stem = join(this.folder, String(++this.count));
    const name = relative(cwd, path).replace(/^(?=[-@])/, "./");
    let input = [name];
    if (unit === this.recipe.units[0]) {
      // The text may have come through a pipe, or in another encoding, so a copy is compiled under the program's name.
      writeFileSync(stem, `#line 1 ${JSON.stringify(name)}\n${this.text}`);
      input = [stem];
    }
    const object = `${stem}.o`;
    const outputs = ["-c", "-o", object, "-MMD", "-MF", `${stem}.d`, "-MT", "object"];
    const args = [
      "-iquote",
      dirname(name),
      ...flags,
      ...FLAGS,
      ...outputs,
      "-x",
      variant === "c" ? "c" : "c++",
      ...input,
    ];
    const attempt = (isNewer: boolean): Promise<Outcome> =>
      run(COMPILERS[variant], isNewer ? [CPP_20, ...args] : args, { cwd });

    // C++20 takes names that older programs use for their own, so either standard may be the one that fits.
    const isFree = variant === "cpp" && !flags.some((flag) => /^--?(?:std|ansi)/.test(flag));
    const isNewer = isFree && this.prefersNewer;
    let outcome = await attempt(isNewer);
    const isDoubtful = outcome.failed || /-std=(?:c|gnu)\+\+2/.test(outcome.stderr);
    if (isFree && isDoubtful && !outcome.stderr.includes("fatal error")) {
      const other = await attempt(!isNewer);
      if (!other.failed) this.prefersNewer = !isNewer;
      if (!other.failed || !isNewer) outcome = other;
    }
    if (outcome.failed) throw new Refusal(outcome.stderr, unit);
    const headers = dependenciesIn(readFileSync(`${stem}.d`, "utf8")).filter((each) => each !== stem);
    const files = [path, ...headers.map((header) => resolve(cwd, header))];
    this.compiled.set(unit, { object, files, warnings: outcome.stderr, isCpp: variant === "cpp" });
  }

  private async link(executable: string, spares: Unit[], isCpp: boolean): Promise<Outcome> {
    const { units, cwd, flags } = this.recipe;
    const objectsOf = (some: Unit[]): string[] => some.map((unit) => this.compiled.get(unit)!.object);
    const inputs = objectsOf(units);
    if (spares.length > 0) {
      inputs.push(join(this.folder, "spares.a"));
      await run("ar", ["rcs", inputs.at(-1)!, ...objectsOf(spares)]);
    }
    // The project's own run may find its shared libraries through a variable that is not set here.
    const folders = flags.flatMap((flag, index) =>
      flag.startsWith("-L") ? [resolve(cwd, flag.slice("-L".length) || (flags[index + 1] ?? ""))] : [],
    );
    const paths = folders.flatMap((folder) => ["-Xlinker", `-rpath=${folder}`]);
    const args = ["-no-pie", "-o", executable, ...inputs, ...flags, ...paths, "-lm"];
    return run(COMPILERS[isCpp ? "cpp" : "c"], args, { cwd, env: { LC_ALL: "C" } });
  }
}
