// The first example, with no engine.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();
let server: Served;
let visit: Visit;
beforeAll(async () => void (server = await servePage()));
afterAll(() => server.stop());
beforeEach(async () => {
  visit = await open(server.address, {}, withoutPython);
  await visit.editor.locator(".name").first().waitFor();
});
afterEach(() => visit.page.context().close());

const press = async (...keys: string[]) => {
  for (const key of keys) await visit.page.keyboard.press(key);
  return visit.step();
};

test("a first visit shows the example explained while Python loads", async () => {
  await visit.page.getByRole("progressbar", { name: "Loading Python" }).waitFor();
  expect(await visit.text("Explanation")).toContain("append added 'jam'");
  expect(await visit.variable("basket").count()).toBe(1);
  expect(await visit.page.locator(".line-current").innerText()).toContain("items.append(item)");
});

test("keys step forward, back, over, out and to either end", async () => {
  expect(await press("Home", "ArrowLeft")).toBe(1);
  expect(await press("ArrowRight", "ArrowRight")).toBe(3);
  expect(await press("o")).toBe(8);
  expect(await press("ArrowRight", "u")).toBe(12);
  expect(await visit.text("Explanation")).toContain("add returned");
  expect(await press("End", "ArrowRight")).toBe(13);
});

test("buttons and the slider move too, and output appears at its step", async () => {
  await visit.button("Last step").click();
  expect(await visit.output()).toBe("['tea', 'jam']\n");
  await visit.button("Back").click();
  expect(await visit.output()).toBe("Nothing printed yet.");
  const { width } = (await visit.slider.boundingBox())!;
  await visit.slider.click({ position: { x: (width * 2.5) / 13, y: 10 } });
  expect(await visit.step()).toBe(3);
  await visit.button("Over").click();
  expect(await visit.slider.getAttribute("aria-valuetext")).toBe("Step 8 of 13");
});

test("play runs to the end and stops", async () => {
  await visit.button("Play").click();
  await eventually(visit.step).toBe(13);
  await visit.button("Play").waitFor();
});

test("a line's number, or Ctrl-Enter in it, jumps to its next run", async () => {
  const number = (line: string) => visit.page.locator(".cm-lineNumbers").getByText(line, { exact: true });
  await number("7").click();
  expect(await visit.step()).toBe(2);
  await visit.editor.getByText("len").click();
  expect(await press("ControlOrMeta+Enter")).toBe(11);
  await number("6").click();
  await visit.page.getByText("No step starts on line 6.").waitFor();
});

test("names are coloured by scope, and pointing at one marks its uses and says why", async () => {
  const named = (place: string) => visit.editor.locator(`.name.place-${place}`);
  expect(await named("enclosing").allInnerTexts()).toEqual(["items", "items"]);
  expect(await named("builtin").allInnerTexts()).toEqual(["len", "print"]);
  await named("enclosing").last().hover();
  await eventually(() => visit.editor.locator(".same").allInnerTexts()).toEqual(["items", "items", "items"]);
  await eventually(() => visit.page.locator(".hint").innerText()).toMatch(/^Enclosing .*make_cart/);
});

test("each name of the step has its chain", async () => {
  const found = () => visit.region("Explanation").locator(".stop.found b").innerText();
  expect(await found()).toBe("Enclosing");
  await visit.region("Explanation").getByRole("button", { name: "item", exact: true }).click();
  expect(await found()).toBe("Local");
  await visit.slider.fill("2");
  await visit.region("Explanation").getByRole("button", { name: "basket", exact: true }).click();
  expect(await found()).toBe("Global");
});

test("choosing a variable gives who shares it, its history and its changes", async () => {
  await visit.variable("basket").click();
  expect(await visit.text("History")).toContain("Shared by basket and make_cart.items.");
  await visit.button(/^Step 4, line 1 .*comes to hold it/).click();
  expect(await visit.text("History")).toContain("Why is basket ['tea']?");
  await visit.button(/^Step 2, line 7 .*first appears/).click();
  expect(await visit.text("History")).toContain("Held only by basket.");
  expect(await visit.text("History")).toContain("Why is basket ['tea']?");
  expect(await press("]")).toBe(10);
  expect(await press("[")).toBe(2);
  await press("Escape");
  expect(await visit.region("History").count()).toBe(0);
});

test("the view hides a variable, or functions, and shows them again", async () => {
  await visit.variable("basket").click();
  await visit.button("Hide variable").click();
  expect(await visit.variable("basket").count()).toBe(0);
  await visit.menu("View", "Show basket again");
  expect(await visit.variable("basket").count()).toBe(1);
  await visit.button("View").click();
  await visit.page.getByLabel("Hide functions and classes").check();
  expect(await visit.variable("make_cart").count()).toBe(0);
  const parts = () => visit.page.locator(".sheet text").count();
  const inline = await parts();
  await visit.page.getByLabel("Numbers and strings as objects").check();
  expect(await parts()).toBeGreaterThan(inline);
});

test("the picture zooms, pans without choosing anything, and fits again", async () => {
  const box = async () => (await visit.variable("basket").boundingBox())!;
  await visit.button("Fit").click();
  const fitted = await box();
  await visit.button("Zoom in").click();
  const zoomed = await box();
  expect(zoomed.width / fitted.width).toBeCloseTo(1.25, 1);
  const { mouse } = visit.page;
  await mouse.move(zoomed.x + 20, zoomed.y + 10);
  await mouse.down();
  await mouse.move(zoomed.x + 70, zoomed.y + 10, { steps: 2 });
  await mouse.up();
  expect((await box()).x - zoomed.x).toBeCloseTo(50, 0);
  expect(await visit.region("History").count()).toBe(0);
  await visit.button("Fit").click();
  expect(await box()).toEqual(fitted);
});

test("the picture is structured text too, from which a keyboard can choose", async () => {
  expect(await visit.region("Diagram").ariaSnapshot()).toMatch(/listitem:[^]*Global[^]*list:[^]*basket/);
  await visit
    .region("Diagram")
    .getByRole("button", { name: /^basket/ })
    .press("Enter");
  expect(await visit.text("History")).toContain("Why is basket");
});

test.each([
  ["light", 1280],
  ["dark", 1280],
  ["light", 390],
  ["dark", 390],
] as const)("the %s theme at %i px has no axe violation and no sideways scroll", async (colorScheme, width) => {
  await visit.page.emulateMedia({ colorScheme });
  await visit.page.setViewportSize({ width, height: 800 });
  await visit.button("Fit").click();
  await visit.variable("basket").click();
  expect(await visit.violations()).toEqual([]);
  await visit.button("View").click();
  expect(await visit.page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  expect(await visit.page.evaluate("document.documentElement.style.colorScheme")).toBe(colorScheme);
});

test("the draft and the theme survive a reload, and a damaged draft is passed over", async () => {
  await visit.type("kept = 1");
  await visit.button("View").click();
  await visit.page.getByLabel("Dark").check();
  await visit.page.reload();
  await eventually(visit.source).toBe("kept = 1");
  expect(await visit.page.evaluate("document.documentElement.style.colorScheme")).toBe("dark");
  await visit.page.evaluate(`localStorage.setItem("scopewalk.draft", '{"files":[null]}')`);
  await visit.page.reload();
  await eventually(visit.source).toContain("make_cart");
});

test("replacing the program can be undone, and what cannot be opened changes nothing", async () => {
  await visit.menu("Program", "New Python program");
  await visit.button("Undo").click();
  await eventually(visit.source).toContain("make_cart");
  await visit.pick({ "photo.png": new Uint8Array([137, 0, 1]) });
  await visit.page.getByText("no file is a program or a trace").waitFor();
  await visit.pick({ "old.py": new Uint8Array([35, 233, 10]) });
  await visit.page.getByText("this is not valid UTF-8").waitFor();
  await visit.pick({ "new.trace": "scopewalk trace 99\n" });
  await visit.page.getByText("the trace has format 99").waitFor();
  expect(await visit.source()).toContain("make_cart");
});
