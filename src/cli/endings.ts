// What to tell the user about a run that did not end as the program meant it to.
import { DEFAULT_LIMITS, type LimitName, type Limits, STALL_SECONDS } from "../record/limits.ts";
import { stepLimit } from "../record/step-limit.ts";
import { figure, MEGABYTE } from "../source/figure.ts";
import { entryOf, type Language } from "../source/language.ts";
import { RECORDING_LIMITS } from "../trace/limits.ts";
import type { End } from "../trace/ops.ts";

const ADVICE = /\. --[\w-]+ raises the limit$/;

/** Says which limit stopped the program, and how to raise it, unless no limit would be enough. */
export function limitMessage(
  { detail }: End,
  given: Partial<Limits> & { only?: string[] },
  language: Language,
  isEndless = false,
): string {
  const maxSteps = stepLimit(language, given);
  const { maxSeconds, maxMemory, maxOutput } = { ...DEFAULT_LIMITS, ...given };
  const messages: Record<LimitName, string> = {
    steps:
      maxSteps < RECORDING_LIMITS.steps
        ? `after ${figure(maxSteps)} steps. --max-steps raises the limit`
        : `after ${figure(RECORDING_LIMITS.steps)} steps, which is the most that a trace can hold`,
    time: `after ${figure(maxSeconds)} s of processor time. --max-seconds raises the limit`,
    "time in one step": `after ${given.maxSeconds ?? STALL_SECONDS} s of processor time in one step. --max-seconds raises the limit`,
    memory: `when it took more than ${figure(maxMemory)} MB of memory. --max-memory raises the limit`,
    output: `when it had printed more than ${figure(maxOutput)} MB. --max-output raises the limit`,
    "trace size": `when its trace reached ${RECORDING_LIMITS.bytes / MEGABYTE} MB, which is the most that one can hold`,
  };
  const message = `stopped the program ${messages[detail as LimitName]}`;
  if (isEndless) return `${message.replace(ADVICE, "")}, in a loop that never ends`;
  const canNarrow = (detail === "steps" || detail === "trace size") && entryOf(language).selectsFunctions;
  return canNarrow && !given.only?.length ? `${message}, and --only FUNCTION records just that one's calls` : message;
}

const SIGNALS: Record<string, string> = {
  SIGSEGV: "the engine crashed on a bad memory access",
  SIGBUS: "the engine crashed on a bad memory access",
  SIGABRT: "the engine aborted",
  SIGKILL: "the program was killed, which the system does when memory runs out",
  SIGXCPU: "the program reached the system's limit on processor time",
  SIGXFSZ: "the program reached the system's limit on a file's size",
};

export function crashMessage({ detail = "" }: End, language: Language): string {
  if (entryOf(language).ownsCrashes) return `the program crashed (${detail})`;
  return `${Object.hasOwn(SIGNALS, detail) ? SIGNALS[detail] : "the engine crashed"} (${detail})`;
}
