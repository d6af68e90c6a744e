// The named tests of a run, on the timeline.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { hasGoneWrong, outcomeOf, outcomeSentence, tallyOf } from "../../explain/cases.ts";
import { toText } from "../../explain/sentence.ts";
import type { TestCase } from "../../trace/suite.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Viewer } from "./viewer.ts";
import { Words } from "./words.tsx";

/** With more tests than this, only those that went wrong get a band. */
const MOST_BANDS = 300;

/** The file and class before a name, for which a band has no room. */
const QUALIFIERS = /^(?:[^:[\s]+::)+|^(?:\w+\.)+(?=\w+$)/;

const signOf = (test: TestCase): string => (hasGoneWrong(test) ? "✗" : test.outcome === "passed" ? "✓" : "–");
const toneOf = (test: TestCase): string => (hasGoneWrong(test) ? "wrong" : test.outcome === "passed" ? "right" : "");

/** A test that took no step leads to the one before it. */
const startOf = ({ first, last }: TestCase): number => Math.max(1, Math.min(first, last));

/** A band for each test above its steps. `TestMenu` offers the same to the keyboard and to screen readers. */
export function TestBands({ trace, steps }: { trace: Trace; steps: number }): JSX.Element {
  return useMemo(() => {
    const { cases } = trace.suite;
    const groups = new Set(cases.map(({ parent }) => parent));
    const tests = cases.filter((test) => test.last >= test.first && test.first <= steps && !groups.has(test));
    const shown = tests.length > MOST_BANDS ? tests.filter(hasGoneWrong).slice(0, MOST_BANDS) : tests;
    const share = (count: number): string => `${(100 * count) / steps}%`;
    return (
      <div class="bands" aria-hidden="true">
        {shown.map((test) => (
          <span
            class={toneOf(test)}
            style={{ left: share(test.first - 1), width: share(Math.min(test.last, steps) - test.first + 1) }}
          >
            {signOf(test)} {test.name.replace(QUALIFIERS, "")}
          </span>
        ))}
      </div>
    );
  }, [trace, steps]);
}

/** Names the step's test, and goes to any other. */
export function TestMenu({ viewer, trace }: { viewer: Viewer; trace: Trace }): JSX.Element {
  const { cases } = trace.suite;
  const current = trace.caseOf(viewer.step.value);
  const options = useMemo(
    () => [
      <option value={-1} disabled>
        {toText(tallyOf(trace))}
      </option>,
      ...cases.map((test, index) => (
        <option value={index}>{`${signOf(test)} ${test.name} (${outcomeOf(test)})`}</option>
      )),
    ],
    [trace, viewer.steps.value],
  );
  return (
    <select
      class="tests"
      aria-label="Test"
      value={current ? cases.indexOf(current) : -1}
      onChange={({ currentTarget }) => viewer.goTo(startOf(cases[Number(currentTarget.value)]!))}
    >
      {options}
    </select>
  );
}

/** Beneath a step's headline: its test, and at that test's last step the outcome. */
export function TestLine({ viewer }: { viewer: Viewer }): JSX.Element | null {
  const step = viewer.step.value;
  const test = viewer.trace.value?.caseOf(step);
  if (!test) return null;
  if (step < test.last) {
    return (
      <p class="quiet">
        In the test <code>{test.name}</code>.
      </p>
    );
  }
  return (
    <p class={hasGoneWrong(test) ? "weight-error" : "weight-change"}>
      <Words sentence={outcomeSentence(test)} />
    </p>
  );
}
