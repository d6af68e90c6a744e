// The named tests of a run, and the steps that each took.
import { damaged } from "./bytes.ts";
import type { CaseEnd, CaseStart, Outcome } from "./suite-ops.ts";

export interface TestCase {
  name: string;
  parent?: TestCase;
  /** The moments of its first two records. It has no `end` if the run stopped during it. */
  start: number;
  end?: number;
  /** Its steps. If it took none, `last` is the one before `first`. Without an `end`, `last` is infinite. */
  first: number;
  last: number;
  outcome?: Outcome;
  detail?: string;
}

export class Suite {
  /** In the order in which they began. */
  readonly cases: TestCase[] = [];

  /** `steps` is the number of steps that have started before the moment `at`. */
  take(op: CaseStart | CaseEnd, at: number, steps: number): void {
    if (op.op === "caseStart") {
      const parent = op.parent === undefined ? undefined : this.numbered(op.parent);
      this.cases.push({ name: op.name, parent, start: at, first: steps + 1, last: Infinity });
      return;
    }
    const ended = this.numbered(op.case);
    if (ended.end === undefined) Object.assign(ended, { end: at, last: steps });
    if (op.outcome) Object.assign(ended, { outcome: op.outcome, detail: op.detail });
  }

  /** The test that is running at a moment: the last to have begun, or else the nearest around that one. */
  caseAt(moment: number): TestCase | undefined {
    let low = 0;
    for (let high = this.cases.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.cases[middle]!.start <= moment) low = middle + 1;
      else high = middle;
    }
    let found = this.cases[low - 1];
    while (found?.end !== undefined && found.end <= moment) found = found.parent;
    return found;
  }

  private numbered(number: number): TestCase {
    return this.cases[number - 1] ?? damaged("a record names a test that has not begun");
  }
}
