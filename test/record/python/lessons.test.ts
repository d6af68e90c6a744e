import { readdirSync } from "node:fs";
import { describe, test } from "vitest";
import { expectLesson, readLessons } from "../../support/lessons.ts";
import { PYTHONS } from "../../support/pythons.ts";

const lessons = readdirSync("test/lessons")
  .filter((name) => name.startsWith("python-"))
  .flatMap(readLessons);

describe.each(PYTHONS)("on $name", ({ python }) => {
  test.each(lessons)("$title", (lesson) => expectLesson(lesson, { python }));
});
