import { expect, onTestFinished, test } from "vitest";
import { type Files, host } from "./host.ts";
import { eventually, useBrowser } from "./support.ts";

const open = useBrowser();

/** Turns the folder into that of another release, whose page has another title and whose old script is gone. */
function release(files: Files, title: string) {
  const names = [...files.keys()];
  const renamed = [/^main-.*\.js$/, /^index-.*\.html$/].map((pattern) => names.find((name) => pattern.test(name))!);
  const id = /id:"(\w+)"/.exec(String(files.get("service-worker.js")))![1]!;
  const rename = (text: string) => renamed.reduce((all, name) => all.replaceAll(name, `${title}-${name}`), text);
  for (const name of ["index.html", "service-worker.js", ...renamed]) {
    const text = rename(String(files.get(name)))
      .replace("<title>scopewalk", `<title>${title}`)
      .replaceAll(id, title);
    files.delete(name);
    files.set(rename(name), text);
  }
}

test("after one visit everything works with the host gone, and a new release is picked up", async () => {
  const server = await host();
  onTestFinished(server.stop);
  const visit = await open(server.address, { serviceWorkers: "allow" });
  const { page } = visit;
  await page.waitForFunction("navigator.serviceWorker.controller");

  await server.stop();
  await page.goto("about:blank");
  await page.goto(server.address);
  await visit.run("print(2 ** 70)");
  expect(await visit.output()).toBe("1180591620717411303424\n");
  await page.goto(`${server.address}#example=names/javascript&predict`);
  await visit.button("First question").waitFor();
  const download = page.waitForEvent("download");
  await visit.menu("Export", /^The run as HTML/);
  expect((await download).suggestedFilename()).toBe("main.html");

  release(server.files, "second");
  server.requested.length = 0;
  await server.restart();
  await page.addInitScript(
    "if (top === window) navigator.serviceWorker.oncontrollerchange = () => (window.isUpdated = true)",
  );
  await page.reload();
  expect(await page.title()).toBe("second");
  await page.waitForFunction("window.isUpdated");
  expect(server.requested.filter((name) => name.endsWith(".wasm"))).toEqual([]);

  await server.stop();
  await page.reload();
  expect(await page.title()).toBe("second");
  await eventually(visit.steps).toBe(5);
});
