// The `open` command, its server, and the page as a folder on any other host.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { servePage } from "../../scripts/served-page.ts";
import { packTrace } from "../../src/trace/file.ts";
import { recordSource, withProgram } from "../support/record.ts";
import { eventually, useBrowser, withoutPython } from "./support.ts";

const open = useBrowser();

async function serve(args: string[] = [], cwd?: string) {
  const server = await servePage(args, cwd);
  onTestFinished(server.stop);
  return new URL(server.address);
}

async function statusOf({ hostname, port }: URL, path: string, options: object = {}) {
  const [response] = await once(request({ hostname, port, path, ...options }).end(), "response");
  return response.resume().statusCode;
}

test("the server is on loopback, checks the Host header and serves only the page", async () => {
  const address = await serve();
  expect(address.hostname).toBe("127.0.0.1");
  expect(await statusOf(address, "/?x=1")).toBe(200);
  expect(await statusOf(address, "/", { headers: { host: `localhost:${address.port}` } })).toBe(200);
  expect(await statusOf(address, "/", { headers: { host: `localhost.test:${address.port}` } })).toBe(403);
  expect(await statusOf(address, "/", { method: "POST" })).toBe(405);
  for (const path of ["/../scopewalk.js", "/%2e%2e/scopewalk.js", "/package.json", "/%", "//"]) {
    expect(await statusOf(address, path)).toBe(404);
  }
});

test("what cannot be served is refused with its cause", async () => {
  const { port } = await serve();
  await expect(servePage(["--port", port])).rejects.toThrow(/status 2: .*it is in use/);
  await expect(servePage(["--port", "http"])).rejects.toThrow(/status 2: .*0 to 65535/);
  await expect(servePage(["absent.py"])).rejects.toThrow(/status 2: .*absent.py: no such file/);
  await expect(servePage(["--python", "python3"])).rejects.toThrow(/status 2: .*needs a program/);
});

test("a program on the user's Python opens with its own modules, and leaves the draft alone", async () => {
  const files = {
    "secret.py": "",
    "tools.py": "import sys\nname = sys.platform",
    "main.py": "import tools\nprint(tools.name)",
  };
  const address = await withProgram({ files }, (folder) => serve(["main.py", "--python", "python3"], folder));
  const visit = await open(address.href, {}, withoutPython);
  const tabs = visit.page.getByRole("group", { name: "Files" }).getByRole("button");
  expect(await tabs.allTextContents()).toEqual(["main.pyruns", "tools.py"]);
  expect(await statusOf(address, "/secret.py")).toBe(404);
  await visit.button("Last step").click();
  expect(await visit.output()).toBe(`${process.platform}\n`);
  await visit.type("edited = 1");
  await visit.page.reload();
  await eventually(visit.source).toBe("edited = 1");
  expect(await visit.page.evaluate("localStorage.getItem('scopewalk.draft')")).toBeNull();
});

test("a trace file opens in the page", async () => {
  const { trace } = await recordSource("print(6 * 7)", { python: "python3" });
  const visit = await open((await serve()).href, {}, withoutPython);
  await visit.pick({ "answer.trace": packTrace(trace) });
  await eventually(visit.output).toBe("42\n");
  await eventually(visit.source).toBe("print(6 * 7)");
});

test("an opened program that wants input asks in the page, also after its engine first failed to load", async () => {
  const address = await withProgram("print(input('Name? ') * 2)", (folder, main) => serve([main], folder));
  const visit = await open(address.href, {}, (page) =>
    page.route(/\.wasm$/, (route) => route.fulfill({ status: 503 })),
  );
  await eventually(() => visit.text("Diagram")).toMatch(/Python could not be started[^]*503/);
  await visit.page.unrouteAll();
  await visit.button("Run again").click();
  await visit.page.getByRole("textbox", { name: /Name\?/ }).fill("Bo");
  await visit.button("Enter").click();
  await eventually(visit.output).toBe("Name? Bo\nBoBo\n");
});

test("the folder works under a sub-path, asks no one else, and is within 300 kB before any engine", async () => {
  const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const sizes = new Map<string, number>();
  const host = createServer(({ url }, response) => {
    const name = url!.replace("/course/week-1/", "") || "index.html";
    const file = readFileSync(join("dist/web", name));
    if (!/^(worker|python|stdlib|probe|lock)-/.test(name)) sizes.set(name, gzipSync(file).length);
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" }).end(file);
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void (host.close(), host.closeAllConnections()));
  const address = `http://127.0.0.1:${(host.address() as AddressInfo).port}/course/week-1/`;

  const requested: string[] = [];
  let showEditor = () => {};
  const held = new Promise<void>((resolve) => (showEditor = resolve));
  const visit = await open(address, {}, async (page) => {
    page.on("request", (each) => requested.push(each.url()));
    await page.route(/\/editor-/, (route) => held.then(() => route.continue()));
  });
  await visit.variable("basket").waitFor();
  await visit.page.evaluate("document.fonts.ready");
  expect(await visit.page.locator(".listing .line-current").innerText()).toContain("items.append");
  expect([...sizes.values()].reduce((a, b) => a + b)).toBeLessThan(300_000);

  showEditor();
  await visit.run("print(2 ** 70)");
  expect(await visit.output()).toBe("1180591620717411303424\n");
  expect(requested.filter((url) => !url.startsWith(address) && !/^(data|blob):/.test(url))).toEqual([]);
});
