import { expect, test } from "vitest";
import { stateLines } from "../../src/cli/commands/show.ts";
import { Painter } from "../../src/cli/paint.ts";
import { draw } from "../../src/diagram/index.ts";
import { explainStep } from "../../src/explain/step.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";
import { recordSource } from "../support/record.ts";
import { faultsAt, linesAt } from "./support.ts";

const stepOf = (trace: Trace, kind: string, line: number) =>
  Array.from({ length: trace.stepCount }, (_, index) => trace.step(index + 1)).findLast(
    (step) => step.kind === kind && trace.site(step.site).line === line,
  )!.number;

function queuesAt(trace: Trace, step: number) {
  const queues = draw(trace, step).outline.find(({ text }) => text === "Waiting work")!.children!;
  return Object.fromEntries(
    queues.map(({ text, children }) => [text, children!.map((row) => row.text.replace(/, (new|changed)$/, ""))]),
  );
}

test("queues are drawn in the order in which they will run, and a promise with who waits for it", async () => {
  slow("a recorded program's pictures");
  const { trace } = await recordSource({
    files: {
      "main.js": `const p = new Promise((resolve) => setTimeout(resolve, 200, { n: 1 }));
setTimeout(function soon() { clearTimeout(t); }, 0);
const t = setTimeout(function never() {}, 100);
Promise.resolve().then(function first() {}).then(function second() {});
process.nextTick(function tick() {});
async function main() { await p; }
main();
let end = 0;
`,
    },
  });
  const step = stepOf(trace, "step", 8);
  expect(queuesAt(trace, step)).toEqual({
    Microtasks: ["1. tick: nextTick, line 5", "2. first: then, line 4"],
    Timers: [
      "1. soon: setTimeout 0 ms, line 2",
      "2. resolve: setTimeout 200 ms, line 1",
      "- never: setTimeout 100 ms, line 3, will be cancelled",
    ],
    Waiting: ["second: then, line 4 · after then(first)"],
  });
  expect(linesAt(trace, step)).toEqual(
    expect.arrayContaining(["state: pending", "main: waits for it · await, line 6"]),
  );
  expect(linesAt(trace).join("\n")).toMatch(/^fulfilled: refers to .*object/m);
  const shown = [...stateLines(trace, step, {}, new Painter())].join("\n");
  expect(shown).toContain("Promise { <pending> }");
  expect(shown).toMatch(/Microtasks.*\n +1\. tick: nextTick, line 5\n +2\. first/);
  for (let each = 1; each <= trace.stepCount; each++) expect(faultsAt(trace, each)).toEqual([]);
});

test("asyncio's tasks are ready, asleep, waiting or done, and an error that nobody fetched is still reported", async () => {
  slow("a recorded program's pictures");
  const { trace, stderr } = await recordSource(
    `import asyncio
async def nap(delay):
    await asyncio.sleep(delay)
    return delay
async def eat(lock):
    await lock.acquire(), await lock.__aenter__()
async def fail():
    raise ValueError("lost")
async def main():
    asyncio.create_task(fail())
    slow = asyncio.create_task(nap(0.4), name="slow")
    fast = asyncio.create_task(nap(0.2), name="fast")
    eater = asyncio.create_task(eat(asyncio.Lock()), name="eater")
    await asyncio.gather(slow, fast)
asyncio.run(main())
`,
    ANY_PYTHON,
  );
  expect(queuesAt(trace, stepOf(trace, "yield", 14)).Ready).toEqual([
    "1. Task-2 fail()",
    "2. slow nap()",
    "3. fast nap()",
    "4. eater eat()",
  ]);
  expect(queuesAt(trace, stepOf(trace, "yield", 6))).toEqual({
    Ready: ["empty"],
    Sleeping: ["1. fast nap(): sleep(0.2)", "2. slow nap(): sleep(0.4)"],
    Tasks: [
      "Task-1 main(): waits for gather(slow, fast)",
      "Task-2 fail(): failed with ValueError",
      "slow nap(): sleeping",
      "fast nap(): sleeping",
      "eater eat(): waits in Lock.acquire",
    ],
  });
  expect(queuesAt(trace, trace.stepCount).Tasks!.slice(2)).toEqual([
    "slow nap(): done: 0.4",
    "fast nap(): done: 0.2",
    "eater eat(): cancelled",
  ]);
  expect(stderr).toContain("Task exception was never retrieved");
});

test("what is waited for goes by its variable or its line", async () => {
  const { trace } = await recordSource({
    files: {
      "main.js": `const named = new Promise(() => {});
const both = Promise.all([named, new Promise(() => {})]);
both
  .then(() => 1)
  .catch(() => 2);
let end = 0;
`,
    },
  });
  expect(linesAt(trace)).toEqual(
    expect.arrayContaining(["state unknown: waits for named, line 2's new Promise", "then, line 4: waits for it"]),
  );
  expect(queuesAt(trace, trace.stepCount).Waiting).toEqual(["() => 2: catch, line 5 · after line 4's then (unknown)"]);
});

test("an await that is over at once is not called a pause, but sleep(0) is, even with no other task", async () => {
  const { trace } = await recordSource(
    `import asyncio
async def main():
    queue = asyncio.Queue()
    await queue.put(1)
    await asyncio.sleep(0)
    await queue.get()
    await asyncio.sleep(0.001)
asyncio.run(main())
`,
    ANY_PYTHON,
  );
  const steps = [4, 5, 6, 7].map((line) => stepOf(trace, "yield", line));
  const tellings = [
    (step: number) => explainStep(trace, step),
    (step: number) => draw(trace, step).outline,
    (step: number) => [...stateLines(trace, step, {}, new Painter())],
  ];
  for (const tell of tellings) {
    const texts = steps.map((step) => JSON.stringify(tell(step)));
    expect(texts.map((text) => text.includes("need not wait"))).toEqual([true, false, true, false]);
    expect(texts.map((text) => /pause[sd]/.test(text))).toEqual([false, true, false, true]);
  }
});
