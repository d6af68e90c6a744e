import { test } from "vitest";
import { expectLesson, readLessons } from "../../support/lessons.ts";

test.each(["javascript.md", "sharing-javascript.md", "typescript.md"].flatMap(readLessons))("$title", (lesson) =>
  expectLesson(lesson),
);
