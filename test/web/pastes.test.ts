// Pastes and bad runs in the page. Each hog has an end of its own, in case the limit that it tests fails.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { eventually, useBrowser, type Visit } from "./support.ts";

const open = useBrowser();
let server: Served;
let visit: Visit;
beforeAll(async () => {
  server = await servePage();
  visit = await open(server.address);
});
afterAll(() => server.stop());

async function finalOutput() {
  await visit.settled();
  await visit.slider.press("End");
  return visit.output();
}

test("a fenced transcript runs as it is pasted, and its names are marked where they stand", async () => {
  const paste = "```pycon\n>>> a = b = []\n>>> a.append(1)\n>>> b\n[1]\n```";
  await visit.run(paste);
  expect([await visit.output(), await visit.source()]).toEqual(["[1]\n", paste]);
  expect(await visit.page.locator(".line-current").innerText()).toContain(">>> b");
  expect(await visit.editor.locator(".problem").count()).toBe(0);
});

test("each mishap is named and repaired in turn, and a repair can be undone", async () => {
  await visit.run("1 if True:\n2 print “hi”");
  await visit.button("Remove the line numbers").click();
  await visit.button("Guess the indentation").waitFor();
  expect(await visit.violations()).toEqual([]);
  if (process.env.SHOT) await visit.page.screenshot({ path: process.env.SHOT });
  await visit.button("Guess the indentation").click();
  await visit.button("Straighten the quotes").click();
  await visit.button("Add brackets to print").click();
  await eventually(finalOutput).toBe("hi\n");
  await visit.button("Undo").click();
  await eventually(visit.source).toBe('if True:\n    print "hi"');
});

test("code in the other language is run as that, either way", async () => {
  await visit.run("const a = [1];\nconsole.log(a);");
  await visit.button("Run it as JavaScript").click();
  await eventually(finalOutput).toBe("[ 1 ]\n");
  await visit.edit("def f():\n    print(2)\nf()");
  await visit.button("Run it as Python").click();
  await eventually(finalOutput).toBe("2\n");
});

test("a file in an undeclared encoding opens once the guess is accepted", async () => {
  await visit.pick({ "old.py": Buffer.from("print('caf\xe9')\r\n", "latin1") });
  await visit.button("Read it as Windows-1252").click();
  await eventually(visit.source).toContain("café");
  await eventually(finalOutput).toBe("café\n");
});

test.each([
  ["held = []\nfor _ in range(15): held.append(bytes(10**8))", "Output", /MemoryError/],
  ["for _ in range(300): print('x' * 10**6)", "Diagram", /at the limit on output/],
  ["def f(): f()\nf()", "Diagram", /The program has more/],
  ["import os\nos._exit(3)", "Explanation", /status 3/],
  [
    "eval('repr(__import__(\"functools\").reduce(lambda a, _: [a], range(10**5), []))')",
    "Diagram",
    /calls went deeper/,
  ],
])("after %j the next run works", async (source, region, message) => {
  await visit.run(source);
  await eventually(() => visit.text(region)).toMatch(message);
  await visit.edit("print('next')");
  expect(await visit.output()).toBe("next\n");
});
