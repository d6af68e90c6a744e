// Test runs and notebooks in the page.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { packTrace } from "../../src/trace/file.ts";
import { notebookOf } from "../projects/support.ts";
import { Folder } from "../support/command.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { recordIn } from "../support/record.ts";
import { eventually, useBrowser } from "./support.ts";

const open = useBrowser();
let server: Served;
beforeAll(async () => void (server = await servePage()));
afterAll(() => server.stop());

const TESTS = `import unittest
SEEN = []
class Cart(unittest.TestCase):
    def test_first(self):
        SEEN.append(1)
    def test_second(self):
        self.assertEqual(len(SEEN), 0)
`;

test("the timeline names each test with its outcome, and a notebook runs by cells", async () => {
  const { trace } = await recordIn(new Folder({ "test_cart.py": TESTS }).path, "unittest", {
    module: true,
    ...ANY_PYTHON,
  });
  const visit = await open(server.address);
  const { page } = visit;
  await visit.pick({ "run.trace": packTrace(trace) });
  const menu = page.getByRole("combobox", { name: "Test" });
  await eventually(() => menu.locator("option").allTextContents()).toEqual([
    "2 tests: 1 passed and 1 failed.",
    "✓ test_cart.Cart.test_first (passed)",
    "✗ test_cart.Cart.test_second (failed)",
  ]);
  expect(await page.locator(".bands .wrong").innerText()).toContain("test_second");
  await menu.selectOption({ index: 2 });
  await eventually(() => visit.text("Explanation")).toContain("In the test test_cart.Cart.test_second.");
  expect(await visit.step()).toBe(trace.suite.cases[1]!.first);
  expect(await visit.violations()).toEqual([]);
  await visit.button("Last step").click();
  expect(await visit.text("Explanation")).toContain("test_second failed: AssertionError: 1 != 0");

  await visit.pick({ "work.ipynb": notebookOf("%matplotlib inline\nraw = [3, 1]\nclean = raw", "clean.sort()\nraw") });
  await eventually(visit.source).toContain("# %% cell\nclean.sort()");
  await visit.settled();
  await visit.button("Last step").click();
  expect(await visit.output()).toBe("[1, 3]\n");
  expect(await visit.text("Explanation")).toContain("Line 2 of cell 2 printed");
  expect(await page.locator(".line-current").innerText()).toBe("raw");
  const margin = await page.locator(".cm-lineNumbers .cm-gutterElement:visible").allTextContents();
  expect(margin).toEqual(["[1]", "1", "2", "3", "[2]", "1", "2", "3"]);
  await visit.edit("# %% cell\n!ls\n1\n# %% cell\n2");
  await visit.slider.press("End");
  expect(await visit.output()).toBe("1\n2\n");
});
