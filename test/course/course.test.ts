// Every example runs on its real engine, does what its answer says, and can be drawn and explained at each step.
import { expect, test } from "vitest";
import { readCourse } from "../../scripts/course.ts";
import { draw } from "../../src/diagram/index.ts";
import { explainStep } from "../../src/explain/step.ts";
import { questionsOf } from "../../src/predict/index.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { recordSource } from "../support/record.ts";
import outputs from "./outputs.json";

const versions = readCourse()
  .flatMap(({ examples }) => examples)
  .flatMap(({ id, languages }) =>
    Object.entries(languages).map(([name, version]) => [`${id}/${name}`, version] as const),
  );

test("each example has its expected output, or the error that it ends with", () => {
  expect(versions.map(([name]) => name).sort()).toEqual(Object.keys(outputs).sort());
});

test.each(versions)("%s runs as its answer says", async (name, { files }) => {
  const program = { files: Object.fromEntries(files.toReversed().map(({ path, text }) => [path, text])) };
  // test/web/teaching.test.ts holds the page's own Python to the same outputs.
  const { trace, stdout, status } = await recordSource(program, ANY_PYTHON);
  expect(status === 0 ? stdout : [...trace.all("raise")].at(-1)?.type).toBe(outputs[name]);
  for (let step = 1; step <= trace.stepCount; step++) {
    expect(draw(trace, step).boxes).not.toEqual([]);
    expect(explainStep(trace, step).headline).not.toEqual([]);
  }
  for (const { options } of questionsOf(trace)) expect(options.filter((each) => !each.misconception)).toHaveLength(1);
});
