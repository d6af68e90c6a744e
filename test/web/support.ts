import axe from "axe-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { onPath } from "../../scripts/tools.ts";
import { runningTest } from "../support/running.ts";

/** The same engine without a window's parts, which take a quarter of a short test's time. */
const SHELL = process.env.SCOPEWALK_CHROMIUM ? undefined : onPath("chromium-headless-shell")[0];

/** It only catches a hang. */
const PATIENCE = 200_000;

export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: PATIENCE, interval: 150 });

/** The page as a user finds it: by roles and names. */
export class Visit {
  readonly slider;
  readonly editor;

  constructor(readonly page: Page) {
    // A search by role goes through the whole page, and these two are sought at nearly every move.
    this.slider = page.locator('input[type="range"][aria-label="Step"]');
    this.editor = page.locator('[role="textbox"][aria-label^="Source of"]');
  }

  region = (name: string) => this.page.getByRole("region", { name, exact: true });
  button = (name: string | RegExp) => this.page.getByRole("button", { name, exact: true });
  text = (region: string) => this.region(region).innerText();
  output = () => this.region("Output").locator("pre").innerText();
  step = async () => Number(await this.slider.inputValue());
  steps = async () => Number(await this.slider.getAttribute("max"));
  source = async () => (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  variable = (name: string) => this.page.locator(`.sheet [data-variable][data-name="${name}"]`);
  settled = () => this.page.locator("main[aria-busy=false]").waitFor();

  async menu(title: string, item: string | RegExp) {
    await this.button(title).click();
    await this.button(item).click();
  }

  /** Replaces the text of the file in the editor. */
  async type(source: string) {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
    await eventually(this.source).toBe(source);
  }

  async edit(source: string) {
    await this.type(source);
    await this.settled();
  }

  /** Runs a new program, and goes to its last step. */
  async run(source: string) {
    await this.menu("Program", "New Python program");
    await this.edit(source);
  }

  async pick(files: Record<string, string | Uint8Array>) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.menu("Program", "Open files or a trace…");
    const picked = Object.entries(files).map(([name, data]) => ({ name, mimeType: "", buffer: Buffer.from(data) }));
    await (await chooser).setFiles(picked);
  }

  async violations() {
    await this.page.evaluate(axe.source);
    const { violations } = (await this.page.evaluate("axe.run({ iframes: false })")) as axe.AxeResults;
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary]));
  }
}

/** Gives a test file its browser. An exception in any of its pages fails the test during which it is thrown. */
export function useBrowser() {
  let browser: Browser;
  const errors: Error[] = [];
  beforeAll(async () => void (browser = await launchChromium(SHELL)));
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  return async (address: string, options: BrowserContextOptions = {}, before?: (page: Page) => unknown) => {
    // A service worker would fetch the whole page again for each test, and hide requests from `page.route`.
    const context = await browser.newContext({ serviceWorkers: "block", ...options });
    // A page that is left open goes on starting its spare interpreters. One from a `beforeAll` serves the whole file.
    runningTest.getStore()?.onTestFinished(() => context.close());
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => errors.push(error));
    await before?.(page);
    await page.goto(address);
    const visit = new Visit(page);
    await visit.slider.waitFor();
    return visit;
  };
}

/** Python's download never arrives, which shows that none is needed and saves its start. */
export const withoutPython = (page: Page) => page.route(/\.wasm$/, () => {});
