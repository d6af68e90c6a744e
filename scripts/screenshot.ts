// Makes docs/screen.png: the page on a first visit, with the history of the shared list open.
import { launchChromium } from "./chromium.ts";
import { servePage } from "./served-page.ts";

const browser = await launchChromium();
const server = await servePage();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 });
  await page.goto(server.address);
  await page.getByRole("progressbar").waitFor();
  await page.getByRole("progressbar").waitFor({ state: "detached", timeout: 0 });
  await page.locator("[data-name=basket]").click();
  await page.getByRole("region", { name: "History" }).waitFor();
  await page.screenshot({ path: "docs/screen.png" });
} finally {
  server.stop();
  await browser.close();
}
