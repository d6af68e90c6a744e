// One short run on each engine and in the page. In `npm run test:quick` these stand for all the slow tests.
import { expect, onTestFinished, test } from "vitest";
import { openTab, TOOLS_OF } from "../scripts/browsers/open.ts";
import { PATIENCE } from "../scripts/browsers/tab.ts";
import { servePage } from "../scripts/served-page.ts";
import { Folder } from "./support/command.ts";
import { browsersIn } from "./support/repeats.ts";
import { GCC, need } from "./support/tools.ts";

const IN_C = "int main(void) {\n  int a = 1;\n  int *b = &a;\n  *b = 42;\n  return 0;\n}\n";

test.each([
  ["main.py", "a = [1]\nb = a\nb[0] = 42\n", []],
  ["main.ts", "const a: number[] = [1];\nconst b = a;\nb[0] = 42;\n", []],
  ["main.c", IN_C, GCC],
  ["main.cpp", IN_C, GCC],
])("explain tells of a change through a second name in %s", async (name, source, tools) => {
  tools.forEach(need);
  const { status, stdout, stderr } = await new Folder({ [name]: source }).run(["explain", name]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/`a(?:\[0\])?`.*42|42.*`a`/);
});

test.each(browsersIn(import.meta.env.MODE))("the page draws its first example in %s", async (engine) => {
  TOOLS_OF[engine].forEach(need);
  const served = await servePage();
  onTestFinished(() => served.stop());
  const tab = await openTab(engine);
  onTestFinished(() => tab.close());
  await tab.goto(served.address);
  const names = `[...document.querySelectorAll(".sheet [data-variable]")].map((each) => each.dataset.name)`;
  await expect.poll(() => tab.evaluate(names), { timeout: PATIENCE }).toContain("basket");
});
