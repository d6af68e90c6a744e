// The test files that are slow throughout. A quick run does not load them, and a full run starts with them.
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Folders end in a slash. */
export const SLOW_FILES = [
  "test/web/",
  "test/record/c/",
  "test/record/javascript/runs.test.ts",
  "test/record/javascript/state.test.ts",
  "test/record/javascript/transparency.test.ts",
  "test/record/python/newer.test.ts",
  "test/record/python/outline.test.ts",
  "test/record/python/state.test.ts",
  "test/record/python/transparency.test.ts",
  "test/cli/bad-runs.test.ts",
  "test/cli/javascript.test.ts",
  "test/cli/pastes.test.ts",
  "test/course/course.test.ts",
  "test/diagram/random.test.ts",
  "test/export/command.test.ts",
  "test/trace/reading.test.ts",
  "test/scopes/symtable.test.ts",
  "test/tools/tools.test.ts",
];

/** A quick run loads these, but in a full run they take long. */
const LONG_FILES = [
  "test/check/cases.test.ts",
  "test/record/python/lessons.test.ts",
  "test/record/python/snapshot-cache.test.ts",
];

/** Otherwise a core could stand idle at the end. Vitest goes by earlier times, of which a fresh clone has none. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const sorted = await super.sort(files);
    const isSlow = ({ moduleId }: TestSpecification) =>
      [...SLOW_FILES, ...LONG_FILES].some((path) => moduleId.includes(`/${path}`));
    return [...sorted.filter(isSlow), ...sorted.filter((file) => !isSlow(file))];
  }
}
