// The main job on each supported Node, from the command down.
import { describe, expect, test } from "vitest";
import { MAJORS } from "../../scripts/nodes.ts";
import { Folder } from "../support/command.ts";
import { expectLesson, readLessons } from "../support/lessons.ts";
import { useNode } from "../support/nodes.ts";

const PROGRAMS = {
  "main.py": "a = [1]\nb = a\nb.append(2)\nprint(a)\n",
  "main.js": "const a = [1];\nconst b = a;\nb.push(2);\nconsole.log(a);\n",
  "main.mjs": `import { a } from "./lib.mjs";\nconst b = a;\nb.push(2);\nconsole.log(a);\n`,
  "main.ts": `import { a } from "./typed.js";\nconst b: number[] = a;\nb.push(2);\nconsole.log(a);\n`,
};
const IMPORTED = { "lib.mjs": "export const a = [1];", "typed.ts": "export const a: number[] = [1];" };

describe.each(MAJORS)("on Node %i", (major) => {
  useNode(major);

  test.each(Object.keys(PROGRAMS))("explain %s", async (name) => {
    const { status, stdout, stderr } = await new Folder({ ...PROGRAMS, ...IMPORTED }).run(["explain", name]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/(append|push).*\n?.*`?a`? /);
    expect(stdout).toMatch(/\[ ?1, 2 ?\]/);
  });

  test("check", async () => {
    const { status, stdout, stderr } = await new Folder({ "main.py": "print(missing)\n" }).run(["check", "."]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^Found 1 error .*\n$/);
    expect(stdout).toContain("undefined-name");
  });

  test.each(readLessons("engines.md"))("$title", (lesson) => expectLesson(lesson));
});
