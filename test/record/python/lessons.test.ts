import { readdirSync } from "node:fs";
import { describe, test } from "vitest";
import { expectLesson, readLessons } from "../../support/lessons.ts";
import { EVERY_PYTHON } from "../../support/pythons.ts";

const lessons = readdirSync("test/lessons")
  .filter((name) => name.startsWith("python-"))
  .flatMap(readLessons);

describe.each(EVERY_PYTHON)("on $name", ({ python }) => {
  test.each(lessons)("$title", (lesson) => expectLesson(lesson, { python }));
});
