// The records of a test suite's run: where each named test begins and ends. None is an event, and none starts a step.
// (The record called `test` is about something else: see condition-ops.ts.)

/** `errored` is a failure outside the test's own assertions, where the runner tells the two apart. */
export const OUTCOMES = [
  "passed",
  "failed",
  "errored",
  "skipped",
  "failed as expected",
  "passed unexpectedly",
] as const;

export type Outcome = (typeof OUTCOMES)[number];

/** A test begins, with its set-up. Tests count from 1 in the order of these records, and may overlap. */
export interface CaseStart {
  op: "caseStart";
  /** As its runner calls it. */
  name: string;
  /** The test or group that it is a part of. */
  parent?: number;
}

/** The first of these for a test ends its steps. A later one only gives an outcome that was not known then. */
export interface CaseEnd {
  op: "caseEnd";
  case: number;
  outcome?: Outcome;
  /** In the runner's words: the error, or the reason for skipping. */
  detail?: string;
}
