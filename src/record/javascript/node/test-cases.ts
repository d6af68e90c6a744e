// Names each test of `node:test` in the trace, and has its runner report the test's true column.
import { createHook } from "node:async_hooks";
import { pathToFileURL } from "node:url";
import type { Op } from "../../../trace/ops.ts";
import type { Probe } from "../probe/probe.ts";
import { defineHidden, exec, getPrototypeOf, isObject, SafeWeakMap, text } from "../probe/safe.ts";
import type { Sources } from "../report.ts";
import { originalColumn } from "../stacks.ts";

/** What is used of the runner's own object for a test, a suite or a hook. Node does not declare it. */
interface Test {
  name: string;
  parent: Test | null;
  loc?: { file: string; line: number; column: number };
  passed: boolean;
  skipped: boolean;
  isTodo: boolean;
  error: { cause?: unknown; message?: string; failureType?: string } | null;
}

type Ending = Pick<Extract<Op, { op: "caseEnd" }>, "outcome" | "detail">;

/** The ways to fail in which the test's own code is not at fault. */
const ERRORS = /^(?:hookFailed|cancelledByParent|testAborted|parentAlreadyFinished)$/;

const kindOf = (test: Test): string => test.constructor.name;

/** A test's name, after those of its suites. */
const titleOf = ({ name, parent }: Test): string => (parent?.parent ? `${titleOf(parent)} > ${name}` : name);

/** A getter hears that a method is about to be called, and unlike a wrapper it puts no frame in a failure's stack. */
function onCall(prototype: Record<string, unknown>, name: string, listen: (test: Test) => void): void {
  const method = prototype[name];
  if (typeof method !== "function") return;
  Object.defineProperty(prototype, name, {
    get(this: Test) {
      listen(this);
      return method;
    },
    set(this: Test, value: unknown) {
      defineHidden(this, name, value);
    },
  });
}

export class TestCases {
  private isWatching = false;
  private count = 0;
  private readonly numbers = new SafeWeakMap<number>();
  private readonly ended = new SafeWeakMap<true>();

  constructor(
    private readonly probe: Probe,
    private readonly sources: Sources,
  ) {}

  /** The runner's tests are async resources, so the first one leads to their class. */
  watch(): void {
    if (this.isWatching) return;
    this.isWatching = true;
    const hook = createHook({
      init: (_id, type, _trigger, resource) => {
        if (type !== "Test") return;
        hook.disable();
        const prototype = getPrototypeOf(resource) as Record<string, unknown>;
        onCall(prototype, "run", (test) => this.start(test));
        onCall(prototype, "postRun", (test) => this.end(test));
        onCall(prototype, "report", (test) => this.judge(test));
      },
    }).enable();
  }

  private start(test: Test): void {
    if (kindOf(test) === "Test") this.name(test);
  }

  private name(test: Test): void {
    if (!test.parent || this.numbers.has(test)) return;
    this.numbers.set(test, ++this.count);
    this.probe.writer.write({ op: "caseStart", name: titleOf(test), parent: this.numbers.get(test.parent) });
    this.probe.writer.flush();
  }

  private end(test: Test): void {
    if (this.ended.has(test)) return;
    this.ended.set(test, true);
    this.mendPlace(test);
    const number = this.numbers.get(test);
    if (number) this.probe.writer.write({ op: "caseEnd", case: number });
  }

  /** The outcome depends on the subtests too, and is settled by the time that the runner reports it. */
  private judge(test: Test): void {
    // A suite's own code or hook may fail outside any test, and a test may be cancelled before it runs.
    if (test.error && test.error.failureType !== "subtestsFailed" && kindOf(test) !== "TestHook") this.name(test);
    const number = this.numbers.get(test);
    if (!number) return;
    this.probe.writer.write({ op: "caseEnd", case: number, ...this.endingOf(test) });
    this.probe.writer.flush();
  }

  private endingOf({ passed, skipped, isTodo, error }: Test): Ending {
    if (skipped) return { outcome: "skipped" };
    if (passed || !error) return { outcome: "passed" };
    const { kinds } = this.probe.heap;
    const cause = error.cause ?? error.message;
    const message = isObject(cause) ? kinds.data(cause, "message") : text(cause);
    const line = typeof message === "string" ? exec(/.*/, message)![0] : "";
    const detail = isObject(cause) ? `${kinds.typeOf(cause)}${line && ": "}${line}` : line;
    const outcome = isTodo ? "failed as expected" : exec(ERRORS, error.failureType ?? "") ? "errored" : "failed";
    return { outcome, detail };
  }

  /** The runner asks the engine where a test was declared, and hears of the rewritten line. */
  private mendPlace({ loc }: Test): void {
    if (!loc?.file) return;
    const { loaded } = this.sources;
    const script = loaded.get(loc.file) ?? loaded.get(pathToFileURL(loc.file).href);
    if (script) loc.column = originalColumn(script, loc.line, loc.column);
  }
}
