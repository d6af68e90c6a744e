import { beforeAll, describe, expect, test } from "vitest";
import { storyLines } from "../../src/cli/commands/explain.ts";
import { stateLines } from "../../src/cli/commands/show.ts";
import { Painter } from "../../src/cli/paint.ts";
import { toText } from "../../src/explain/sentence.ts";
import { explainStep } from "../../src/explain/step.ts";
import type { StoryOptions } from "../../src/explain/story.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { traceOf } from "./support.ts";

const painter = new Painter({});
const told = (trace: Trace, options: StoryOptions = {}) => [...storyLines(trace, options, painter)].join("\n");
const stepsOf = (trace: Trace) => Array.from({ length: trace.stepCount }, (_, index) => index + 1);
const lineOf = (trace: Trace, step: number) => trace.site(trace.siteAt(step)).line;

/** For each statement on a line that runs, the line at which its caller waits. */
function callersOf(trace: Trace, line: number) {
  const steps = stepsOf(trace).filter((step) => trace.step(step).kind === "step" && lineOf(trace, step) === line);
  return steps.map((step) => trace.site(trace.stateAt(step).frame(1)!.site).line);
}

describe("a fold", () => {
  test.each([0, 3000])(
    "opens for a first surprise and each new error after %i idle turns, and counts the rest",
    async (turns) => {
      const story = told(
        await traceOf(`
        rows = [[] for _ in range(60)]
        for _ in range(${turns}): pass
        rows[30] = kept = []
        for i in range(60):
            rows[i].append(i)
        for text in ["x"] * 40 + [None] + ["x"] * 40:
            try:
                int(text)
            except Exception:
                pass
      `),
      );
      expect(story).toMatch(/! `append` added `30`[^.]*\.[^.]*`kept`/);
      expect(story).toContain("x This raises `TypeError");
      expect(story.replace(/\s+/g, " ")).toMatch(/They have \d+ more errors like those told above/);
      expect(story.split("\n").length).toBeLessThan(150);
    },
  );

  test("opens for an index past the end in C's last turn, also for one name", async () => {
    const trace = await traceOf({
      "main.c": `
        int main(void) {
          int a[10] = {0}, sum = 0;
          for (int i = 0; i <= 10; i++) {
            sum += a[i];
            sum = 0;
          }
          return 0;
        }
      `,
    });
    for (const name of [undefined, "a"]) expect(told(trace, { name })).toMatch(/x `a\[i\]` is element 10/);
  });
});

describe("a caller", () => {
  let trace: Trace;
  beforeAll(async () => {
    trace = await traceOf(`
      def gen():
          for n in range(4):
              yield n
      g = gen()
      for v in g:
          next(g)
          last = v
      for pair in zip(gen(), "ab"):
          last = pair
      class Two:
          n = 0
          def __iter__(self): return self
          def __next__(self):
              self.n += 1
              if self.n > 2: raise StopIteration
              return self.n
      for v in Two():
          last = v
      h = gen()
      for v in h:
          break
      rest = [*h]
    `);
  });

  test("waits at its loop's header, unless it asks for the item itself", () => {
    expect(callersOf(trace, 3)).toEqual([5, 6, 5, 6, 8, 8, 8, 20, 22, 22, 22]);
    expect(callersOf(trace, 14)).toEqual([17, 17, 17]);
    expect(told(trace)).toContain("back in: for v in g:");
  });

  test("does so in JavaScript", async () => {
    const script = await traceOf({
      "main.js": `
        function* gen() {
          yield 1; yield 2;
          console.log("done");
        }
        for (const v of gen()) {
          let last = v;
        }
      `,
    });
    expect([callersOf(script, 2), callersOf(script, 3)]).toEqual([[5, 5], [5]]);
  });
});

describe("with threads and callbacks", () => {
  let trace: Trace;
  beforeAll(async () => {
    trace = await traceOf(`
      import threading, unittest
      from unittest import mock
      class K:
          z = 1
      def work():
          ready.set()
          go.wait()
      ready, go = threading.Event(), threading.Event()
      t = threading.Thread(target=work)
      t.start(); ready.wait()
      x = 1
      go.set(); t.join()
      class T(unittest.TestCase):
          @mock.patch.object(K, "z", 5)
          def test(self):
              z = K.z
      unittest.main()
    `);
  });

  test("each scope is at a line of its own", () => {
    const linesAt = (name: string, state: string) => [
      ...state.matchAll(new RegExp(`^  ${name} .* at line (\\d+)`, "gm")),
    ];
    const states = stepsOf(trace)
      .map((step) => [...stateLines(trace, step, {}, painter)].join("\n"))
      .join("\n");
    expect(new Set(linesAt("work", states).map(([, line]) => Number(line)))).toEqual(new Set([5, 6, 7]));
    expect(linesAt("Global", states).filter(([, line]) => ["6", "7"].includes(line!))).toEqual([]);
    expect(states).toMatch(/work {2}\(thread 1; running at line 6\)/);
  });

  test("the story and the headlines name the thread", () => {
    expect(told(trace)).toMatch(/in thread 1\n.*def work.*It\s+runs\s+in\s+thread\s+1.*in the main thread/s);
    const step = stepsOf(trace).find((each) => lineOf(trace, each) === 6)!;
    expect(toText(explainStep(trace, step).headline)).toMatch(/, in thread 1$/);
  });

  test("what is found after a call has ended is not put inside it", () => {
    const [, after] = told(trace).split("`test` ends");
    expect(after).toMatch(/back in: unittest\.main\(\)[^]*The end of the patch/);
    expect(after).not.toContain("z = K.z");
  });
});
