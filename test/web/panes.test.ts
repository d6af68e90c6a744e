// The zoom, the motion between steps, and the room that the output and the tools take.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { decodeLink, encodeLink } from "../../src/web/share/link.ts";
import { host } from "./host.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();
const { address, stop } = await host();
afterAll(stop);

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const link = (text: string, rest = {}) =>
  encodeLink({ program: { files: [{ path: "main.js", text }], entry: "main.js" }, ...rest });

const scaleOf = ({ page }: Visit) => page.locator(".sheet").evaluate((sheet) => new DOMMatrix(sheet.style.transform).a);

test("a picture that is too large keeps its zoom and its text readable, and says what lies outside", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `const v${index} = { a${index}: 1, b: [${index}, {}] };`);
  const fragment = await link([...names, "v0.b = 7;"].join("\n"), { view: { shapes: "boxes" } });
  const visit = await open(
    `${address}embed.html${fragment}`,
    { viewport: { width: 900, height: 560 }, reducedMotion: "reduce" },
    withoutPython,
  );
  const { page } = visit;
  await eventually(visit.steps).toBe(13);
  await visit.button("Run again").waitFor();
  const scales = new Set<number>();
  for (const step of [4, 12, 7, 13, 12]) {
    await visit.slider.fill(String(step));
    scales.add(await scaleOf(visit));
  }
  expect(scales.size).toBe(1);
  const sizes = await page
    .locator(".sheet text")
    .evaluateAll((all) => all.map((text) => parseFloat(getComputedStyle(text).fontSize)));
  expect(Math.min(...sizes) * [...scales][0]!).toBeGreaterThanOrEqual(10);
  expect(await page.evaluate("document.getAnimations().length")).toBe(0);

  const pane = (await page.locator(".window").boundingBox())!;
  expect((await page.locator(".tools").boundingBox())!.y).toBeGreaterThanOrEqual(pane.y + pane.height - 1);
  await visit.slider.fill("13");
  const changed = (await page.locator('.sheet [data-name="a0"]').boundingBox())!;
  expect(changed.y > pane.y && changed.y + changed.height < pane.y + pane.height).toBe(true);
  await page
    .locator(".at-bottom")
    .getByText(/↓ \d+ more/)
    .click();
  await page.locator(".at-top").getByText("↑ this step").waitFor();
  await visit.button("Fit").click();
  expect(await page.locator(".beyond:visible").count()).toBe(0);
});

test("the page around a small picture: its size, the output, the view, the export and the bar", async () => {
  const visit = await open(
    address + (await link("for (let n = 1; n <= 9; n++) console.log(n);")),
    LAPTOP,
    withoutPython,
  );
  const { page } = visit;
  await visit.settled();
  const output = visit.region("Output").locator("pre");
  const height = async () => (await output.boundingBox())!.height;
  const before = await height();
  await visit.button("Last step").click();
  expect(await height()).toBe(before);
  expect(await output.evaluate((pre) => pre.scrollHeight - pre.clientHeight)).toBe(0);
  expect(await scaleOf(visit)).toBeGreaterThan(1.1);

  const border = page.getByRole("separator", { name: "Height of the output" });
  await border.press("ArrowUp");
  await eventually(height).toBeGreaterThan(before + 20);
  await border.hover();
  await page.mouse.down();
  await page.mouse.move(900, 630);
  await page.mouse.up();
  await eventually(height).toBeLessThan(60);
  await border.press("Enter");
  await eventually(height).toBe(before);

  await visit.button("Export").click();
  await page.getByLabel("The code, with its line marked").check();
  await page.getByLabel("The sentence").check();
  const download = page.waitForEvent("download");
  await visit.button(/^This step as SVG/).click();
  expect(readFileSync(await (await download).path(), "utf8")).toMatch(/data-line="1" data-marked.*Line 1 /);

  await visit.button("View").click();
  await page.getByLabel(/^Plain boxes/).check();
  await visit.button("Share").click();
  const shared = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  expect((await decodeLink(new URL(shared).hash)).view).toEqual({ shapes: "boxes" });

  await page.keyboard.press("Escape");
  await visit.button("Make it my draft").click();
  await visit.menu("Program", "New JavaScript program");
  await page.getByText("Started a new program.").waitFor();
  await visit.type("let a;");
  expect(await page.locator(".notice").count()).toBe(0);
  await visit.menu("Program", "Bring back the last program");
  await eventually(visit.source).toContain("n <= 9");
});

const ROTATION = `
class Node {
  constructor(key, left = null, right = null) { Object.assign(this, { key, left, right }); }
}
let root = new Node(4, new Node(2, new Node(1), new Node(3)), new Node(5));
const pivot = root.left;
root.left = pivot.right;
pivot.right = root;
root = pivot;
console.log(root.key);`;

test("in a rotation the nodes glide with their arrows, unless reduced motion is asked for", async () => {
  const visit = await open(address + (await link(ROTATION)), LAPTOP, withoutPython);
  await visit.settled();
  const last = await visit.steps();
  /** Jumps over the rotation, and reports on the first frame after that. */
  const rotate = async () => {
    await visit.slider.fill(String(last - 4));
    await eventually(() => visit.page.evaluate("document.getAnimations().length")).toBe(0);
    return visit.slider.evaluate(async (slider: HTMLInputElement) => {
      const nodes = [...document.querySelectorAll(".sheet [data-node]:not([data-name])")];
      const places = () => nodes.map((node) => node.getBoundingClientRect());
      const before = places();
      slider.value = slider.max;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await Promise.resolve();
      const jumps = places().map(({ x, y }, at) =>
        nodes[at]!.isConnected ? Math.hypot(x - before[at]!.x, y - before[at]!.y) : 0,
      );
      return { hasJumped: Math.max(...jumps) > 4, hasStandIns: document.querySelector(".passing path") !== null };
    });
  };
  expect(await rotate()).toEqual({ hasJumped: false, hasStandIns: true });
  await eventually(() => visit.page.locator(".passing").count()).toBe(0);
  await visit.page.emulateMedia({ reducedMotion: "reduce" });
  expect(await rotate()).toEqual({ hasJumped: true, hasStandIns: false });
});
