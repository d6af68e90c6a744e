import { expect, test } from "vitest";
import { Progress } from "../../src/cli/recording-progress.ts";
import { recordSource } from "../support/record.ts";

/** What a terminal gets from a recording that takes 100,000 steps a second. */
function written(isTTY: boolean, isShared: boolean, seconds: number) {
  const texts: string[] = [];
  let time = 0;
  const progress = new Progress({ isTTY, write: (text) => texts.push(text) }, isShared, () => time);
  for (; time <= seconds * 1000; time += 1000) progress.show(time * 100);
  progress.clear();
  return texts;
}

test("a short recording, or one without a terminal, shows nothing", () => {
  expect([written(true, false, 1), written(false, false, 9)]).toEqual([[], []]);
});

test("a long one updates one line, and erases it at the end", () => {
  const erase = "\r\x1b[K";
  expect(written(true, false, 3)).toEqual([
    `${erase}scopewalk: 200,000 steps so far`,
    `${erase}scopewalk: 300,000 steps so far`,
    erase,
  ]);
});

test("it never erases a line that the program may have written", () => {
  expect(written(true, true, 5)).toEqual(["scopewalk: 200,000 steps so far\n", "scopewalk: 500,000 steps so far\n"]);
});

test.each([
  ["main.py", "for n in range(30000): pass"],
  ["main.js", "let total = 0; for (let n = 0; n < 30000; n++) total += n;"],
])("the recorder of %s reports its steps as it goes", async (name, source) => {
  const counts: number[] = [];
  const { trace } = await recordSource({ files: { [name]: source } }, { onProgress: (steps) => counts.push(steps) });
  expect(counts.some((steps) => steps > 0 && steps < trace.stepCount)).toBe(true);
  expect(counts.at(-1)).toBe(trace.stepCount);
});
