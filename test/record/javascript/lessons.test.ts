import { test } from "vitest";
import { expectLesson, readLessons } from "../../support/lessons.ts";

test.each(readLessons("javascript.md"))("$title", (lesson) => expectLesson(lesson));
