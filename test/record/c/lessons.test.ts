import { dirname, relative } from "node:path";
import { test } from "vitest";
import { expectLesson, readLessons } from "../../support/lessons.ts";
import { need } from "../../support/tools.ts";

test.each(readLessons("c.md"))("$title", async (lesson) => {
  if ("Makefile" in lesson.files) need("make");
  // A trace's paths start from the program's folder.
  const folder = dirname(Object.keys(lesson.files).at(-1)!);
  const claims = lesson.claims.map((claim) => ({ ...claim, file: relative(folder, claim.file) }));
  await expectLesson({ ...lesson, claims }, { cflags: "-w" });
});
