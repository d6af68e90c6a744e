// `<scope-walk>` and the iframe snippet, in a page on another host than scopewalk's.
import { readFileSync } from "node:fs";
import type { FrameLocator, Page } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { packTrace } from "../../src/trace/file.ts";
import { recordSource } from "../support/record.ts";
import { host } from "./host.ts";
import { eventually, useBrowser, withoutPython } from "./support.ts";

const open = useBrowser();
const [scopewalk, site] = [await host(), await host(new Map())];
afterAll(() => Promise.all([scopewalk.stop(), site.stop()]));
site.files.set("cart.trace", packTrace((await recordSource(readFileSync("examples/cart.py", "utf8"))).trace));

/** The host has a slider of its own, which the element's keys must leave alone. */
async function openSite(body: string) {
  const head = `<!doctype html><meta charset="utf-8"><script src="${scopewalk.address}scope-walk.js"></script>`;
  site.files.set("index.html", `${head}<input type="range" aria-label="Step" value="50">${body}`);
  scopewalk.requested.length = 0;
  return (await open(site.address)).page;
}

const frameOf = (page: Page, id: string) => page.frameLocator(`#${id} iframe`);
const stepOf = (frame: FrameLocator) => frame.getByRole("slider", { name: "Step" }).inputValue();
const outputOf = (frame: FrameLocator) => frame.getByRole("region", { name: "Output" }).locator("pre").innerText();

test("traces step side by side with no engine, load when seen, and styles pass neither way", async () => {
  const page = await openSite(`
    <style>html { font-size: 40px } button, h2 { display: none } #b { height: 300px }</style>
    <p>Prose</p>
    <scope-walk id="a" trace="cart.trace" step="10"></scope-walk>
    <scope-walk id="b" trace="cart.trace" theme="dark" predict></scope-walk>
    <div style="height: 5000px"></div>
    <scope-walk id="c" trace="absent.trace"></scope-walk>`);
  const [a, b] = [frameOf(page, "a"), frameOf(page, "b")];
  await a.getByRole("button", { name: "Next", exact: true }).click();
  await page.keyboard.press("ArrowRight");
  await page.locator("#b").scrollIntoViewIfNeeded();
  await b.getByRole("button", { name: "First question" }).waitFor();
  expect([await stepOf(a), await stepOf(b), await page.getByRole("slider").inputValue()]).toEqual(["12", "1", "50"]);
  expect(await b.locator("html").evaluate((root) => root.style.colorScheme)).toBe("dark");
  expect((await page.locator("#b").boundingBox())!.height).toBe(300);
  expect(
    await page.evaluate("[document.styleSheets.length, document.adoptedStyleSheets.length, document.fonts.size]"),
  ).toEqual([1, 0, 0]);
  expect(scopewalk.requested.filter((name) => /^worker|\.wasm$/.test(name))).toEqual([]);

  expect(site.requested).not.toContain("absent.trace");
  await page.locator("#c").scrollIntoViewIfNeeded();
  expect(await frameOf(page, "c").getByRole("alert").innerText()).toMatch(/absent.trace could not be fetched.*404/);
});

test("the code inside runs in the sandbox, with its files and input", async () => {
  const page = await openSite(`
    <style>scope-walk { height: 200px }</style>
    <scope-walk id="a" step="99" input="Bo">
      <script type="text/plain" data-file="main.py">
        import tools
        if 1 < 2:
            print(tools.word, input())
      </script>
      <pre data-file="tools.py">word = "&lt;hi&gt;"</pre>
    </scope-walk>
    <scope-walk id="b" language="javascript" step="99">
      console.log(globalThis.origin, typeof document, typeof localStorage);
    </scope-walk>
    <scope-walk id="c" language="cobol">STOP RUN.</scope-walk>`);
  await eventually(() => outputOf(frameOf(page, "a"))).toBe("Bo\n<hi> Bo\n");
  await eventually(() => outputOf(frameOf(page, "b"))).toMatch(/^(null|undefined) undefined undefined\n$/);
  expect(await frameOf(page, "c").getByRole("alert").innerText()).toContain("language must be one of python");
  await page.context().close();
});

test("the snippet under Share embeds what is on the screen, and Edit leads back to the page", async () => {
  const visit = await open(`${scopewalk.address}#example=names/javascript`, {}, withoutPython);
  await visit.settled();
  await visit.slider.fill("4");
  await visit.button("Share").click();
  const snippet = await visit.page.getByRole("textbox", { name: "Embed in a page" }).inputValue();
  const page = await openSite(`<div id="a">${snippet}</div>`);
  await eventually(() => outputOf(frameOf(page, "a"))).toBe("[ 1, 2, 3 ]\n");

  const opened = page.context().waitForEvent("page");
  await frameOf(page, "a").getByRole("button", { name: "Edit" }).click();
  const tab = await opened;
  await eventually(() => tab.getByRole("slider", { name: "Step" }).inputValue()).toBe("4");
});
