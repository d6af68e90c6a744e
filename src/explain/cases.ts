// The named tests of a run, in words.
import type { Outcome } from "../trace/suite-ops.ts";
import type { TestCase } from "../trace/suite.ts";
import type { Trace } from "../trace/trace.ts";
import { code, counted, listOf, say, type Sentence, shorten } from "./sentence.ts";

/** The most of a runner's message that a sentence quotes. */
const MOST_DETAIL = 200;
/** How many of the tests that went wrong the summary names. */
const MOST_NAMED = 5;

const VERBS: Record<Outcome, string> = {
  passed: "passed",
  failed: "failed",
  errored: "ended with an error",
  skipped: "was skipped",
  "failed as expected": "failed, as expected",
  "passed unexpectedly": "passed, though it was expected to fail",
};

export const hasGoneWrong = ({ outcome }: TestCase): boolean => outcome === "failed" || outcome === "errored";

/** A word or two for how a test ended. */
export const outcomeOf = ({ outcome, end }: TestCase): string =>
  outcome ?? (end === undefined ? "unfinished" : "without an outcome");

export function outcomeSentence({ name, outcome, detail }: TestCase): Sentence {
  const verb = outcome ? VERBS[outcome] : "ended, and its outcome is not known";
  return say`${code(name)} ${verb}${detail && say`: ${code(shorten(detail, MOST_DETAIL))}`}.`;
}

/** "3 tests: 2 passed and 1 failed." A group counts only through its parts. */
export function tallyOf({ suite }: Trace): Sentence {
  const groups = new Set(suite.cases.map(({ parent }) => parent));
  const tests = suite.cases.filter((each) => !groups.has(each));
  const counts = new Map<string, number>();
  for (const each of tests) counts.set(outcomeOf(each), (counts.get(outcomeOf(each)) ?? 0) + 1);
  const parts = [...counts].map(([outcome, count]) => `${count} ${outcome}`);
  return say`${counted(tests.length, "test")}: ${listOf(parts, Infinity)}.`;
}

/** The tally, and where to look for the first few tests that went wrong. */
export function* summaryOf(trace: Trace): Generator<Sentence> {
  yield tallyOf(trace);
  const wrong = trace.suite.cases.filter(hasGoneWrong);
  for (const each of wrong.slice(0, MOST_NAMED)) {
    const last = Math.min(each.last, trace.stepCount);
    const steps = last >= each.first && ` in steps ${each.first} to ${last}`;
    yield say`${code(each.name)} ${VERBS[each.outcome!]}${steps}.`;
  }
  if (wrong.length > MOST_NAMED) yield say`${counted(wrong.length - MOST_NAMED, "more test")} went wrong.`;
}

/** Where a test begins or ends. */
export interface CaseMark {
  kind: "case";
  at: number;
  isEnd: boolean;
  test: TestCase;
}

/** The beginnings and ends of the tests that have any of some steps, or lie between them, in order. */
export function caseMarks({ suite }: Trace, first: number, last: number): CaseMark[] {
  const marks = suite.cases.flatMap((test): CaseMark[] => {
    const isEmpty = test.last < test.first;
    if (isEmpty ? test.first < first || test.last > last : test.last < first || test.first > last) return [];
    const start: CaseMark = { kind: "case", at: test.start, isEnd: false, test };
    return test.end === undefined || test.last > last ? [start] : [start, { ...start, at: test.end, isEnd: true }];
  });
  return marks.sort((a, b) => a.at - b.at);
}
