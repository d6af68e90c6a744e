// JavaScript files as people bring them, and runs that go wrong. Each hog has an end of its own.
import { expect, test } from "vitest";
import { Folder, isRunning } from "../support/command.ts";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const SCRIPT = 'const é = require("./wide.js");\nconsole.log("😀", é); missing;';
const MODULE = 'import é from "./wide.mjs";\nconsole.log("😀", é); missing;';
const TYPED = MODULE.replace(";\n", "; type A = 1;\n");

test.each<[string, string | Uint8Array, number, string[]?]>([
  ["a.js", utf16(SCRIPT.replace("\n", "\r")), 2],
  ["a.mjs", utf16(MODULE), 2],
  ["a.js", `\`\`\`js\n${SCRIPT}\n\`\`\`\nIt's done.`, 3],
  ["A.JS", SCRIPT, 2],
  ["A.MJS", MODULE, 2],
  ["A.TS", TYPED, 2],
  ["tool", `#!/usr/bin/env node\n${MODULE}`, 3],
  ["tool", `#!/usr/bin/env tsx\n${TYPED}`, 3],
  ["-", SCRIPT, 2, ["--language", "javascript"]],
  ["-", MODULE, 2, ["--language", "javascript"]],
  ["-", TYPED, 2, ["--language", "typescript"]],
])("%s runs, in form %#", async (name, content, line, flags = []) => {
  const files = { "wide.js": utf16("module.exports = 'é';"), "wide.mjs": utf16("export default 'é';") };
  const folder = new Folder(name === "-" ? files : { ...files, [name]: content });
  const { status, stdout, stderr } = await folder.run(["record", name, "-o", "t.trace", ...flags], { input: content });
  expect([status, stdout], stderr).toEqual([1, "😀 é\n"]);
  expect(stderr).toContain(`:${line}\nconsole.log("😀", é); missing;\n`);
  const trace = folder.trace("t.trace");
  expect(trace.site([...trace.all("raise")][0]!.site)).toMatchObject({ line, column: 23 });
});

test("a syntax error gets one message, which names a mishap", async () => {
  const folder = new Folder({ "a.js": "let a = ;", "b.js": "let a = “b”;" });
  expect(await folder.run(["explain", "a.js"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^scopewalk: the program could not start:[^]*SyntaxError/),
  });
  expect((await folder.run(["show", "b.js"])).stderr).toMatch(/^scopewalk: b.js:1:9: “ is a curly quote.*\n$/);
});

const WARM_UP = "let x; for (let i = 0; i < 1500; i++) x = i;\n";
const LONG_CALL = '/(a+)+$/.test("a".repeat(36) + "!");';

test.each([
  ["for (;;);", ["--max-steps", "5000"], 124, "after 5,000 steps"],
  [
    "for (let i = 0; i < 500; i++) console.log('x'.repeat(9999));",
    ["--max-output", "1"],
    124,
    "printed more than 1 MB",
  ],
  [
    "const held = []; for (let i = 0; i < 40; i++) held.push(Buffer.alloc(25e6, 1)); setTimeout(() => held, 60_000);",
    ["--max-memory", "400"],
    124,
    "more than 400 MB of memory",
  ],
  [LONG_CALL, ["--max-seconds", "1"], 124, "after 1 s of processor time"],
  ["process.kill(process.pid, 'SIGSEGV');", [], 139, "the engine crashed"],
  ["process.exit(3);", [], 3, ""],
  ["(function f() { f(); })();", [], 1, "RangeError: Maximum call stack"],
])("%s ends with a message, and keeps its steps", async (ending, flags, status, message) => {
  const folder = new Folder({ "a.js": WARM_UP + ending });
  const run = await folder.run(["record", "a.js", "-o", "t.trace", ...flags]);
  expect([run.status, folder.list()]).toEqual([status, ["a.js", "t.trace"]]);
  expect(run.stderr).toContain(message);
  const trace = folder.trace("t.trace");
  expect([trace.end?.status, trace.site(trace.siteAt(trace.stepCount)).line]).toEqual([status, 2]);
});

const START = `const child = require("child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 60000)"]);
console.log(child.pid, "ready");\n`;

test("a process of the program's ends with it at a limit, and at Ctrl-C in a call that never ends", async () => {
  const folder = new Folder({
    "a.js": `${START}for (;;);`,
    "b.js": `${START}process.on("SIGINT", () => {}); ${LONG_CALL}`,
  });
  const limited = await folder.run(["record", "a.js", "-o", "t.trace", "--max-steps", "20"]);
  const run = folder.start(["record", "b.js", "-o", "t.trace"]);
  await run.printed("ready");
  run.child.kill("SIGINT");
  const stopped = await run.done;
  expect([limited.status, stopped.status]).toEqual([124, 130]);
  for (const { stdout } of [limited, stopped]) await expect.poll(() => isRunning(parseInt(stdout))).toBe(false);
});
