// Drives Chromium and Firefox, which both speak to Puppeteer without a driver between.
import { type ElementHandle, type Frame, launch, type LaunchOptions } from "puppeteer-core";
import { PATIENCE, QUIET_CHROMIUM, type Tab, WINDOW } from "./tab.ts";

/** Besides Puppeteer's own, which turn off updates and most reports. */
const QUIET_FIREFOX = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.disabledForTesting": true,
  "app.normandy.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "toolkit.telemetry.enabled": false,
  "dom.push.connection.enabled": false,
  "media.gmp-manager.updateEnabled": false,
};

/** Firefox would optimise the whole of Python in the background, which costs more than a test's short runs. */
const THRIFTY_FIREFOX = { "javascript.options.wasm_optimizingjit": false };

// Chromium's own process sandbox refuses to start as root and in most containers. The page's iframe is not affected.
export const openChromium = (executablePath: string): Promise<Tab> =>
  open({ browser: "chrome", executablePath, args: [...QUIET_CHROMIUM, "--no-sandbox"] });

export const openFirefox = (executablePath: string): Promise<Tab> =>
  open({ browser: "firefox", executablePath, extraPrefsFirefox: { ...QUIET_FIREFOX, ...THRIFTY_FIREFOX } });

async function open(options: LaunchOptions): Promise<Tab> {
  const browser = await launch({ ...options, defaultViewport: WINDOW, timeout: PATIENCE, protocolTimeout: PATIENCE });
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  let frame: Frame = page.mainFrame();
  const element = async (expression: string): Promise<ElementHandle> =>
    (await frame.evaluateHandle(expression)) as ElementHandle;

  return {
    async goto(address) {
      await page.goto("about:blank");
      await page.goto(address);
      frame = page.mainFrame();
    },
    evaluate: <Value>(expression: string) => frame.evaluate(expression) as Promise<Value>,
    click: async (expression) => (await element(expression)).click(),
    type: (text) => page.keyboard.type(text),
    async press(key) {
      if (key !== "SelectAll") return page.keyboard.press(key);
      const modifier = process.platform === "darwin" ? "Meta" : "Control";
      await page.keyboard.down(modifier);
      await page.keyboard.press("a");
      await page.keyboard.up(modifier);
    },
    async enter(expression) {
      frame = (await (await element(expression)).contentFrame())!;
    },
    close: () => browser.close(),
  };
}
