// C and C++ in the page, which shows their runs and cannot make one.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { requireGcc } from "../support/debian.ts";
import { eventually, useBrowser, withoutPython } from "./support.ts";

const open = useBrowser();
let served: Served;
beforeAll(async () => {
  requireGcc();
  served = await servePage(["examples/passing/main.cpp"]);
});
afterAll(() => served?.stop());

test("open shows a C++ run, and a C file gets the commands that record it", async () => {
  const visit = await open(served.address, {}, withoutPython);
  await visit.slider.fill("5");
  await eventually(() => visit.text("Explanation")).toContain("Through the reference, p.x is a.x in main");
  expect(await visit.text("Diagram")).toContain("another name for");
  expect(await visit.text("Diagram")).not.toContain("Global");
  await visit.pick({ "list.c": "int main(void) {}" });
  await eventually(() => visit.text("Diagram")).toContain("npx scopewalk open list.c");
});

test("the course compares four languages, and steps through C without a compiler", async () => {
  const visit = await open(`${served.address}#example=passing/cpp`, {}, withoutPython);
  await visit.button("Side by side").click();
  const table = visit.page.getByRole("dialog");
  await eventually(() => table.getByRole("columnheader").allInnerTexts()).toEqual(["Python", "JavaScript", "C", "C++"]);
  expect((await table.locator(".outcome b").allInnerTexts()).slice(4, 8)).toEqual(
    [10, 10, 10, 20].map((x) => `a.x is ${x}`),
  );
  expect(await visit.violations()).toEqual([]);
  await table.getByRole("link", { name: "C", exact: true }).click();
  await eventually(visit.source).toContain("Point *p");
  await visit.slider.fill("5");
  await eventually(() => visit.text("Explanation")).toContain("Through the pointer");
});
