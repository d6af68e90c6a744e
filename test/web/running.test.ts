// Programs in the sandbox. The tests share a page, since Python takes seconds to start.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePage } from "../../scripts/served-page.ts";
import { withProgram } from "../support/record.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();
let server: Served;
let visit: Visit;
beforeAll(async () => {
  server = await servePage();
  visit = await open(server.address);
});
afterAll(() => server.stop());

async function answer(line: string) {
  const field = visit.page.getByRole("textbox", { name: /^Input for step/ });
  await field.fill(line);
  await field.press("Enter");
  await visit.settled();
}

test("an edit runs again and keeps the place", async () => {
  const loop = "for n in range(3):\n    m = n * 2\nprint(m)";
  await visit.run(loop);
  expect(await visit.output()).toBe("4\n");
  await visit.slider.fill("5");
  await visit.edit(`a = 1\nb = 2\n${loop}`);
  expect(await visit.step()).toBe(7);
  expect(await visit.page.locator(".line-current").innerText()).toContain("m = n * 2");
});

test("broken code shows its error in place, and the last picture stays as stale", async () => {
  await visit.run("kept = [1]");
  await visit.edit("kept = [1]\nif kept\n    pass");
  await eventually(() => visit.editor.locator(".cm-line:nth-child(2) + .problem").count()).toBe(1);
  expect(await visit.text("Diagram")).toMatch(/This picture is stale[^]*SyntaxError: expected ':'/);
  expect(await visit.variable("kept").count()).toBe(1);
  expect(await visit.violations()).toEqual([]);
  await visit.edit("mended = 1");
  expect(await visit.text("Diagram")).not.toContain("stale");
});

test("an uncaught error leads back to the step that raised it", async () => {
  await visit.run("stock = 5\ndef sell():\n    stock -= 1\nsell()");
  expect(await visit.output()).toContain("UnboundLocalError");
  await visit.button(/^See the last error/).click();
  expect(await visit.text("Explanation")).toContain("global stock");
});

test.each([
  ["an exit handler", "import atexit\natexit.register(print, 'bye')"],
  ["a finalizer", "class A:\n    def __del__(self):\n        print('bye')\nkept = A()"],
  [
    "a paused generator",
    "def g():\n    try:\n        yield\n    finally:\n        print('bye')\nkept = g()\nnext(kept)",
  ],
  [
    "a stream of its own",
    "import sys\nclass S:\n    def flush(self, out=sys.stdout):\n        out.write('bye\\n')\nsys.stdout = S()",
  ],
])("what %s prints as the interpreter shuts down is shown", async (_, source) => {
  await visit.run(source);
  expect(await visit.output()).toMatch(/^bye\n/);
});

test("each run has a fresh interpreter, and Run again draws new random numbers", async () => {
  await visit.run("import builtins\nbuiltins.mark = 1\nopen('left', 'w').close()");
  await visit.run("import builtins, os, random\nprint(hasattr(builtins, 'mark'), os.listdir(), random.random())");
  const first = await visit.output();
  expect(first).toMatch(/^False \['main.py'\] 0\./);
  await visit.button("Run again").click();
  await visit.settled();
  await visit.button("Last step").click();
  expect(await visit.output()).toMatch(/^False/);
  expect(await visit.output()).not.toBe(first);
});

test("an endless loop stops at the budget, and more can be recorded", async () => {
  await visit.run("n = 0\nwhile True:\n    n += 1");
  expect(await visit.steps()).toBe(2000);
  await visit.button("Record more").click();
  await visit.settled();
  expect([await visit.step(), await visit.steps()]).toEqual([2000, 50_000]);
  expect(await visit.text("Diagram")).not.toContain("went differently");
});

test("a loop whose condition nothing changes is named, and no more is offered", async () => {
  await visit.run("i = n = 0\nwhile i < 3:\n    n += 1");
  await visit.page.getByRole("status").getByText("The loop on line 2 never ends").waitFor();
  expect(await visit.button("Record more").count()).toBe(0);
});

test("the first steps show during a long native call, and Stop ends it and keeps them", async () => {
  await visit.menu("Program", "New Python program");
  await visit.type("before = 1\nprint('so far')\nsum(range(10 ** 15))");
  await eventually(visit.output).toBe("so far\n");
  await visit.button("Stop").click();
  expect(await visit.text("Diagram")).toContain("Stopped after 3 steps");
  await visit.edit("print('next')");
  expect(await visit.output()).toBe("next\n");
});

test("a crash of the interpreter keeps the steps so far, and the next run works", async () => {
  await visit.run("import os\nbefore = 1\nos.abort()");
  expect(await visit.text("Diagram")).toMatch(/The program crashed .* after 3 steps/);
  await visit.edit("print('next')");
  expect(await visit.output()).toBe("next\n");
});

test("input() asks in the page, and the replay draws the same random numbers", async () => {
  await visit.run("import random\nprint(random.random(), {*'abcdef'})\na = input('A? ')\nprint(a, input())\ninput()");
  const before = await visit.output();
  expect(before).toMatch(/\nA\? $/);
  expect(await visit.violations()).toEqual([]);
  await answer("é😀");
  await answer("two");
  expect(await visit.output()).toBe(`${before}é😀\ntwo\né😀 two\n`);
  expect(await visit.text("Diagram")).not.toContain("went differently");
  await visit.button("End of input").click();
  await eventually(visit.output).toContain("EOFError");
});

test("a replay that goes another way says so", async () => {
  await visit.run("import os\nsecret = os.urandom(16)\ninput()");
  await answer("");
  expect(await visit.text("Diagram")).toContain("from step 2 it went differently");
});

test("a missing package points to the command", async () => {
  await visit.run("import numpy");
  await eventually(() => visit.text("Diagram")).toMatch(/no numpy.*scopewalk open main.py --python/);
});

test("files in folders are packages, and the editor follows the step into them", async () => {
  await visit.run("import shop.prices\nprint(shop.prices.tax)");
  await visit.button("Add a file").click();
  const name = visit.page.getByLabel("File name");
  await name.fill("../prices.py");
  await name.press("Enter");
  expect(await visit.page.getByRole("alert").innerText()).toContain("Give a name such as");
  await name.fill("shop/prices.py");
  await name.press("Enter");
  await visit.edit("tax = 20");
  expect(await visit.output()).toBe("20\n");
  await visit.button("First step").click();
  await eventually(visit.source).toContain("import shop");
  await visit.button("Next").click();
  await eventually(visit.source).toBe("tax = 20");
  await visit.menu("File", "Remove");
  await visit.button("Undo").click();
  await eventually(visit.source).toBe("tax = 20");
});

test("dropped files open, with their data", async () => {
  const dataTransfer = await visit.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["def read(): return open('data.txt').read()"], "helper.py"));
    transfer.items.add(new File(["\ufeffimport helper\r\nprint(helper.read())\r\n"], "report.py"));
    transfer.items.add(new File(["seven"], "data.txt"));
    return transfer;
  });
  await visit.editor.dispatchEvent("drop", { dataTransfer });
  await visit.page.getByText("Opened report.py.").waitFor();
  await visit.settled();
  await visit.button("Last step").click();
  expect(await visit.output()).toBe("seven\n");
});

test("a folder opens as a program, without what is hidden in it", async () => {
  const files = {
    ".git/config": "",
    "shop/prices.py": "tax = 7",
    "till.py": "from shop import prices\nprint(prices.tax)",
  };
  await withProgram({ files }, async (folder) => {
    const chooser = visit.page.waitForEvent("filechooser");
    await visit.menu("Program", "Open a folder…");
    await (await chooser).setFiles(folder);
    await visit.page.getByText("Opened till.py.").waitFor();
  });
  await visit.settled();
  expect(await visit.page.getByRole("group", { name: "Files" }).getByRole("button").count()).toBe(2);
  await visit.button("Last step").click();
  expect(await visit.output()).toBe("7\n");
});

test("a long list is folded, and opens on a click", async () => {
  await visit.run("many = list(range(1000, 1200))");
  const cells = () => visit.page.locator(".sheet text").count();
  const folded = await cells();
  await visit.button("Fit").click();
  await visit.page.locator(".sheet [data-fold]").first().click();
  expect(await cells()).toBeGreaterThan(folded);
});

test("markup in names, strings, errors and output stays text", async () => {
  const markup = "<img src=x id=planted>";
  await visit.pick({
    [`${markup}.py`]: `text = '"></text></svg>${markup}'\nglobals()[text] = {text: type(text, (), {})()}\nprint(text)\nraise ValueError(text)`,
  });
  await visit.page.getByText(`Opened ${markup}.py.`).waitFor();
  await visit.settled();
  await visit.variable("text").click();
  for (let step = 1; step <= 4; step++) {
    await visit.slider.fill(String(step));
    expect(await visit.page.locator("#planted, img").count()).toBe(0);
  }
  for (const region of ["Output", "Explanation", "History", "Diagram"])
    expect(await visit.text(region)).toContain("</svg>");
});

test("a reload shows the draft's run at the same step, without waiting for Python", async () => {
  await visit.run("a = 1\nb = 2\nc = 3");
  await visit.button("Back").click();
  await visit.page.evaluate("dispatchEvent(new Event('pagehide'))");
  const later = await open(server.address, { storageState: await visit.page.context().storageState() }, withoutPython);
  expect([await later.step(), await later.steps()]).toEqual([2, 3]);
  await later.page.close();
});

test("a program reaches neither the page's storage nor a server on this computer", async () => {
  const reached: string[] = [];
  const target = createServer(({ url }, response) => {
    reached.push(url!);
    response.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end();
  }).on("upgrade", ({ url }, socket) => (reached.push(url!), socket.destroy()));
  await once(target.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(target.address() as AddressInfo).port}`;
  try {
    await visit.run(
      [
        "import js",
        "def attempt(code):",
        "    try: print(js.eval(code))",
        "    except Exception as error: print('refused', str(error).split(':')[0])",
        `js.eval("fetch('http://${host}/fetch').catch(() => {}); import('http://${host}/import').catch(() => {}); 0")`,
        `js.eval("try { new WebSocket('ws://${host}/socket'); new EventSource('http://${host}/events') } catch {}; 0")`,
        "attempt('origin')",
        "attempt('localStorage.length')",
        "attempt('parent.document.cookie')",
        "attempt('indexedDB.open(`scopewalk`)')",
        `attempt("r = new XMLHttpRequest(); r.open('GET', 'http://${host}/request', false); r.send()")`,
      ].join("\n"),
    );
    expect((await visit.output()).trimEnd().split("\n")).toEqual([
      "null",
      "refused ReferenceError",
      "refused ReferenceError",
      "refused SecurityError",
      "refused NetworkError",
    ]);
    // The same browser does reach the server from outside the sandbox.
    const outside = await visit.page.context().newPage();
    await outside.goto(`http://${host}/outside`);
    await outside.close();
    expect(reached.filter((url) => url !== "/favicon.ico")).toEqual(["/outside"]);
  } finally {
    target.close();
    target.closeAllConnections();
  }
});

test("a tag's arrow is drawn while the pointer is on it", async () => {
  await visit.run("class N:\n    def __init__(s, on): s.on = on\nhead = N(N(N(None)))\nx = 1");
  const arrows = () => visit.page.locator('.sheet [data-arrow="reference"]').count();
  await eventually(arrows).toBe(2);
  await visit.page.locator(".sheet [data-tag]").hover();
  await eventually(arrows).toBe(3);
  await visit.slider.hover();
  await eventually(arrows).toBe(2);
});
