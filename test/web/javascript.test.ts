// JavaScript, TypeScript and pages in the sandbox.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();
let server: Served;
let visit: Visit;
beforeAll(async () => {
  server = await servePage();
  visit = await open(server.address, {}, withoutPython);
});
afterAll(() => server.stop());

async function run(source: string, language = "JavaScript") {
  await visit.menu("Program", `New ${language} program`);
  await visit.edit(source);
}

async function addTab(name: string, source: string) {
  await visit.button("Add a file").click();
  await visit.page.getByLabel("File name").fill(name);
  await visit.page.getByLabel("File name").press("Enter");
  await visit.edit(source);
}

async function answer(line: string) {
  const field = visit.page.getByRole("textbox", { name: /^Input for step/ });
  await field.fill(line);
  await field.press("Enter");
  await visit.settled();
}

const onNode = (source: string) =>
  spawnSync(process.execPath, ["--input-type=commonjs"], { input: source, encoding: "utf8" }).stdout;

test("a shared array is drawn and explained", async () => {
  await run("const a = [1];\nconst b = a;");
  expect(await visit.text("Explanation")).toContain("a copy of the reference");
  expect(await visit.variable("b").count()).toBe(1);
  expect(await visit.violations()).toEqual([]);
});

test("console.log prints as in Node, and callbacks come in their order", async () => {
  const source = `class Dog { #id = 1; name = "Rex"; get loud() { return 1; } }
const loop = { list: [1, , 3], at: new Date(0), f() {} }; loop.self = loop;
console.log("%s is %d", "x", 4, loop, new Dog(), Dog, new Map([[{}, new Set("ab")]]), new Uint8Array(2), -0, 1n, Symbol("s"));
console.log(new Proxy({ a: 1 }, { ownKeys() { throw 1; } }).a, Array.from({ length: 30 }, (_, i) => i), { a: { b: { c: { d: 1 } } } });
console.group("in"); console.table([{ a: 1, b: "x" }, { a: 2 }]); console.count(); console.groupEnd();
const later = Promise.resolve(1).then((n) => n + 1);
console.log(Promise.resolve([1]), later, (async () => 5)(), String((x) => x + 1));
setTimeout(() => console.log("timer", later), 5);
const interval = setInterval(() => clearInterval(interval), 20);
queueMicrotask(() => console.log("microtask"));
try { loop.nothing(); } catch (error) { console.log(error.message); }`;
  await run(source);
  expect(await visit.output()).toBe(onNode(source));
});

test("a program that patches the built-ins is recorded all the same", async () => {
  const source = readFileSync("test/record/javascript/programs/patched.js", "utf8");
  await visit.pick({ "main.js": source });
  await visit.settled();
  await visit.button(/^Record more/).click();
  await visit.settled();
  await visit.button("Last step").click();
  expect(await visit.output()).toBe(onNode(source));
});

test("errors are reported in the program's own lines", async () => {
  await run("const o = {};\nfunction f() { return o.a.b; }\nsetTimeout(() => f());");
  expect(await visit.output()).toMatch(
    /^main.js:2\nfunction f.*\n {26}\^\n\nTypeError: Cannot read.*\n {4}at f \(main.js:2:27\)\n {4}at main.js:3:18\n/,
  );
  await run("(async () => { throw new RangeError('late'); })();");
  expect(await visit.output()).toContain("RangeError: late");
  await visit.edit("let a = ;");
  expect(await visit.text("Diagram")).toContain("SyntaxError: Unexpected token");
});

test("an endless loop stops at the limit", async () => {
  await run("let n = 0;\nfor (;;) try { n++; } catch {}");
  expect(await visit.steps()).toBe(2000);
});

test("prompt asks in the page, and the replay draws the same random numbers", async () => {
  await run(`console.log(Math.random());\nalert("Hi " + prompt("Name?"));`);
  const before = await visit.output();
  await answer("Ada");
  expect(await visit.output()).toBe(`${before}Ada\nHi Ada\n`);
});

test("TypeScript modules import each other across tabs, with live bindings", async () => {
  await run(
    `import { bump, count, type Step } from "./counter";\nconst step: Step = 2;\nbump(step);\nconsole.log(count, (await import("./counter.js")).Mode.Up);`,
    "TypeScript",
  );
  expect(await visit.text("Diagram")).toContain("Cannot find module './counter'");
  await addTab(
    "counter.ts",
    "export type Step = number;\nexport enum Mode { Up }\nexport let count = 0;\nexport const bump = (by: Step) => (count += by);",
  );
  expect(await visit.output()).toBe("2 0\n");
});

test("a finding follows an import to another tab", async () => {
  await run(`import { tax } from "./shop.js";\nconsole.log(tax);`);
  await addTab("shop.js", "export const rate = 20;");
  await visit.page.getByRole("group", { name: "Files" }).getByRole("button", { name: /^main/ }).click();
  const card = visit.page.getByRole("group", { name: "error: undefined-name" });
  await eventually(() => card.innerText()).toContain("does not export");
});

test("CommonJS files require each other, and a package points to the command", async () => {
  await run(`console.log(require("./shop").tax);\nrequire("fs");`);
  await addTab("shop.js", "exports.tax = 20;");
  expect(await visit.output()).toMatch(/^20\n[^]*Cannot find module 'fs'/);
  await eventually(() => visit.text("Diagram")).toContain("scopewalk open main.js");
});

test("a page's scripts share their globals, and there is no DOM", async () => {
  await run(
    `<script>let a = 1; var b = 2; const sum = () => a + c;</script>\n<script>const c = 3; a++; alert([sum(), window.b]); document.title;</script>`,
    "HTML",
  );
  expect(await visit.output()).toMatch(/^5,2\n[^]*There is no DOM here/);
});

test("a program reaches neither the network nor the page's storage", async () => {
  const reached: string[] = [];
  const target = createServer((request, response) => (reached.push(request.url!), response.end())).listen(
    0,
    "127.0.0.1",
  );
  await once(target, "listening");
  try {
    const address = `http://127.0.0.1:${(target.address() as AddressInfo).port}`;
    await run(`const open = setInterval(() => {}, 1e6);
for (const attempt of [() => fetch("${address}/fetch"), () => import("${address}/module.js"), () => indexedDB.open("x")]) {
try { await attempt(); console.log("allowed"); } catch { console.log("refused"); }
}
console.log(origin);
clearInterval(open);`);
    expect(await visit.output()).toBe("refused\nrefused\nrefused\nnull\n");
    await fetch(`${address}/outside`);
    expect(reached).toEqual(["/outside"]);
  } finally {
    target.close();
    target.closeAllConnections();
  }
});
