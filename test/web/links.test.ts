import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { host } from "./host.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();
const { address, stop } = await host();
afterAll(stop);

const [LINK, DRAFT] = ["link-1.txt", "draft-1.json"].map((name) =>
  readFileSync(`test/web/stored/${name}`, "utf8").trim(),
);
const withDraft = (draft: string) => (page: Page) =>
  page.addInitScript((text) => top === window && (localStorage["scopewalk.draft"] ??= text), draft);
const stored = ({ page }: Visit, key = "draft") => page.evaluate((name) => localStorage[`scopewalk.${name}`], key);
const TUTOR = `#code=${encodeURIComponent("const a = [1];\nconst b = a;\nb.push(2);")}&cumulative=false&curInstr=2&py=js`;

test("a stored link opens with its files, input, seed, step and view", async () => {
  const visit = await open(address + LINK);
  await visit.settled();
  expect(await visit.step()).toBe(8);
  // This is what `random.seed(7)` draws first.
  expect(await visit.output()).toBe("Name? Bo\n['Bo', 'żółć 🙂'] 0.32383276483316237\n");
  expect(await visit.variable("pack").count()).toBe(0);
  await visit.page.context().close();
});

test("Share gives a link that shows another visitor the same picture, past the first step limit too", async () => {
  const visit = await open(address + TUTOR, { permissions: ["clipboard-read", "clipboard-write"] });
  await visit.edit("const seen = [prompt('?'), Math.random()];\nfor (let n = 0; n < 1500; n++) seen[2] = n;");
  await visit.page.getByRole("textbox", { name: /^Input for/ }).fill("yes");
  await visit.button("Enter").click();
  await visit.button("Record more").click();
  await eventually(visit.steps).toBeGreaterThan(2500);
  await visit.settled();
  await visit.slider.fill("2500");
  await visit.variable("seen").click();
  await visit.menu("Share", "Copy: Link");
  await visit.page.getByText("Copied.").waitFor();
  expect(await visit.violations()).toEqual([]);

  const other = await open(await visit.page.evaluate(() => navigator.clipboard.readText()));
  await other.region("History").waitFor();
  expect(await other.step()).toBe(2500);
  // The order of an element's attributes depends on the pictures before it, so the markup is not compared as text.
  const isShown = (markup: string) => {
    const holder = document.createElement("div");
    holder.innerHTML = markup;
    return holder.firstElementChild!.isEqualNode(document.querySelector(".sheet svg"));
  };
  expect(await other.page.evaluate(isShown, await visit.page.locator(".sheet").innerHTML())).toBe(true);
});

test("a link made after a reload still has the run's input and random numbers", async () => {
  const visit = await open(address + TUTOR, {}, withoutPython);
  await visit.button("Make it my draft").click();
  await visit.edit("console.log(prompt('?'), Math.random());");
  await visit.page.getByRole("textbox", { name: /^Input for/ }).fill("yes");
  await visit.button("Enter").click();
  await eventually(visit.output).toMatch(/yes 0\.\d+/);
  await visit.settled();
  await visit.page.reload();
  await visit.button("Share").click();
  const other = await open(await visit.page.getByRole("textbox", { name: "Link" }).inputValue(), {}, withoutPython);
  await eventually(other.output).toBe(await visit.output());
});

test("a link in Python Tutor's form opens, and neither it nor edits to it touch the draft", async () => {
  const visit = await open(address + TUTOR, {}, async (page) => (await withoutPython(page), withDraft(DRAFT!)(page)));
  await eventually(visit.step).toBe(2);
  await visit.edit("let edited;");
  await visit.page.reload();
  await eventually(visit.source).toBe("let edited;");
  await visit.button("Back to my draft").click();
  await eventually(visit.source).toBe("mine = 1");
  expect(visit.page.url()).toBe(address);
  expect(await stored(visit)).toBe(DRAFT);

  await visit.page.goBack();
  await visit.button("Drop my edits").click();
  await eventually(visit.source).toContain("b.push(2)");
  await visit.button("Make it my draft").click();
  expect(await stored(visit)).toContain("b.push(2)");
  await visit.button("Undo").click();
  expect(JSON.parse(await stored(visit))).toEqual(JSON.parse(DRAFT!));
});

test("a damaged link says so and shows the draft, and a draft that cannot be read is kept aside", async () => {
  const visit = await open(
    address + LINK!.slice(0, -9),
    {},
    async (page) => (await withoutPython(page), withDraft(DRAFT!)(page)),
  );
  await eventually(() => visit.text("Program")).toContain("Cannot open the link: it is damaged, or was cut short");
  await eventually(visit.source).toBe("mine = 1");
  await visit.page.goto(`${address}#example=<b>absent`);
  await eventually(() => visit.text("Program")).toContain("no example called <b>absent");

  const later = await open(address, {}, async (page) => (await withoutPython(page), withDraft('{"version":2}')(page)));
  await later.type("a = 1");
  expect(await stored(later, "unread-draft")).toBe('{"version":2}');
});
