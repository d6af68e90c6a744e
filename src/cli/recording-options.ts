import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_LIMITS, type Limits, STALL_SECONDS } from "../record/limits.ts";
import type { RecordOptions } from "../record/recorder.ts";
import { ENGINE_FLAGS } from "../source/engine-flags.ts";
import { figure } from "../source/figure.ts";
import { ENTRIES, type Language, titlesOf } from "../source/language.ts";
import { languageOption } from "./declare.ts";

/** The recorder's options that the command line sets, besides the limits. */
type Flagged = "module" | "include" | "exclude" | "only" | "with" | "cflags" | "sizes" | "args";

/** With these come the values of the `ENGINE_FLAGS`, each under its name. */
export interface RecordingOptions extends Partial<Limits>, Pick<RecordOptions, Flagged> {
  language?: Language;
}

const HIGHEST_LIMIT = 1e9;

function limit(text: string): number {
  const count = Number(text.replace(/[_,]/g, ""));
  if (Number.isInteger(count) && count >= 1 && count <= HIGHEST_LIMIT) return count;
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${figure(HIGHEST_LIMIT)}.`);
}

/** The usual step limit, and then those of the languages that have their own. */
function defaultSteps(): string {
  const own = [...new Set(ENTRIES.flatMap(({ maxSteps }) => maxSteps ?? []))].map((steps) => {
    const languages = ENTRIES.filter(({ maxSteps }) => maxSteps === steps);
    return `${figure(steps)} for ${titlesOf(languages, "and")}`;
  });
  return [figure(DEFAULT_LIMITS.maxSteps), ...own].join("; ");
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const joined = (value: string, earlier = ""): string => `${earlier} ${value}`.trim();

/** `-m MODULE` stands in place of the program, so it becomes the first argument, and the option only says so. */
function addModuleOption(command: Command): void {
  command.option("-m, --module <module>", "run a module in place of a program, as in -m pytest");
  const parse = command.parseOptions.bind(command);
  command.parseOptions = (argv) => {
    const parsed = parse(argv);
    const module = command.getOptionValue("module") as string | undefined;
    if (module === undefined) return parsed;
    command.setOptionValue("module", true);
    return { ...parsed, operands: [module, ...parsed.operands] };
  };
}

/** The flags of every command that can run a program. */
export function addRecordingOptions(command: Command): Command {
  const { maxSeconds, maxMemory, maxOutput } = DEFAULT_LIMITS;
  const time = `default: ${maxSeconds}, and ${STALL_SECONDS} in one step`;
  command.addOption(languageOption());
  addModuleOption(command);
  for (const { name, help } of ENGINE_FLAGS) command.option(`--${name} <exe>`, help);
  return command
    .option("--include <path>", "record the files under this path too; may be repeated", repeated)
    .option("--exclude <path>", "leave the files under this path unrecorded; may be repeated", repeated)
    .option("--only <function>", "record only its calls, and what they call; may be repeated", repeated)
    .option("--with <file>", "build C or C++ with this source, library or Makefile; may be repeated", repeated)
    .option("--cflags <flags>", "more flags for compiling and linking C or C++", joined)
    .option("--max-steps <n>", `stop the program after this many steps (default: ${defaultSteps()})`, limit)
    .option("--max-seconds <n>", `or after this much processor time (${time})`, limit)
    .option("--max-memory <mb>", `or when it takes this much memory (default: ${figure(maxMemory)})`, limit)
    .option("--max-output <mb>", `or when it has printed this much (default: ${maxOutput})`, limit)
    .option("--sizes", "record how many bytes each object takes");
}
