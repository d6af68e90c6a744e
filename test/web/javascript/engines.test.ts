// The JavaScript recorder on each browser's engine: errors, sentences and modules.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Trace } from "../../../src/trace/trace.ts";
import { NO_REACT } from "../../../src/web/javascript/project.ts";
import { randomPromises } from "../../record/javascript/random-promises.ts";
import { eventsOf, recordJs } from "../../record/javascript/support.ts";
import { readLessons } from "../../support/lessons.ts";
import { recordSource } from "../../support/record.ts";
import { browsersIn } from "../../support/repeats.ts";
import { MISTAKES, REWORDED, SETTING } from "./mistakes.ts";
import { MODULES } from "./programs.ts";
import { type Files, onNode, useRecorder } from "./support.ts";

const OURS = /\$sw|data:|blob:|%20|placeholder|eval/;

const EXAMPLES = readdirSync("examples").flatMap((folder): Files[] => {
  const names = folder.includes(".") ? [] : readdirSync(`examples/${folder}`).filter((name) => /\.m?js$/.test(name));
  names.sort((a, b) => Number(a.startsWith("main.")) - Number(b.startsWith("main.")));
  const files = names.map((name) => [name, readFileSync(`examples/${folder}/${name}`, "utf8")]);
  return files.length > 0 ? [Object.fromEntries(files)] : [];
});

/** Those that need no package. */
const COMPILED = ["typescript.md", "compiled.md"]
  .flatMap(readLessons)
  .flatMap(({ title, files }) => (/^Imports|Preact/.test(title) ? [] : [files]));
const printedByCommand = new Map<Files, string>();

const printedByNode = new Map<Files, ReturnType<typeof onNode>>();
const expected = (files: Files) => printedByNode.get(files) ?? printedByNode.set(files, onNode(files)).get(files)!;

describe.each(browsersIn(import.meta.env.MODE))("%s", (engine) => {
  const record = useRecorder(engine);

  test("promises and queues are recorded as on Node", async () => {
    // A browser ends the run at a rejection that nothing handles.
    const program = randomPromises(1, 6, "(id) => ps.at(-1)?.catch(Boolean)");
    const statesOf = ({ trace }: { trace: Trace }) =>
      trace.agenda.pieces.map(({ by, stages }) => [by, ...stages.map(({ state, step }) => `${state} ${step}`)].join());
    expect(statesOf(await record(program))).toEqual(statesOf(await recordJs(program)));
  });

  test("a message is the one that the engine gives for the code unrecorded", async () => {
    const wrapped = MISTAKES.map((code) => `function () { ${SETTING}\n(function () { ${code}; })(); }`);
    const program = (functions: string[]) => `for (const run of [${functions.join(",\n")}])
try { run(); } catch (error) { console.log(JSON.stringify([error.name + ": " + error.message, error.stack])); }`;
    const errorsOf = async (functions: string[]) =>
      (await record(program(functions))).stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line) as [string, string]);
    const recorded = await errorsOf(wrapped);
    const plain = await errorsOf(wrapped.map((code) => `(0, eval)(${JSON.stringify(`(${code})`)})`));
    expect(recorded).toHaveLength(MISTAKES.length);
    expect(recorded.flat().filter((text) => OURS.test(text.replaceAll("evaluating", "")))).toEqual([]);
    for (const [index, code] of MISTAKES.entries()) {
      const compared = (message: string) => (REWORDED[engine].includes(code) ? message.split(":")[0] : message);
      expect.soft(compared(recorded[index]![0]), code).toBe(compared(plain[index]![0]));
    }
  });

  test("a stack has the program's own frames, wherever it is shown", async () => {
    const { stdout, stderr } =
      await record(`class Refusal extends Error { line = 7; constructor(m, o) { super(m, o); } }
function inner() { return new Refusal("outer", { cause: new RangeError("why") }); }
const outer = () => inner();
console.log(outer());
function Old() { Error.captureStackTrace(this, Old); }
function traced() { console.trace("here"); return new Old().stack; }
console.log(traced());
Promise.any([]).catch((error) => console.log(error.stack.split("\\n").length, Object.getOwnPropertyNames(error).filter((key) => key !== "message").sort()));
try { structuredClone(outer); } catch (error) { console.log(error.name, /main.js:9:7/.test(error.stack), /\\$sw/.test(error.stack + error.message)); }
const o = {};
setTimeout(function late() { o.a.b; });`);
    expect(stdout).toBe(`Refusal [Error]: outer
    at inner (main.js:2:27)
    at outer (main.js:3:21)
    at main.js:4:13 {
  line: 7,
  [cause]: RangeError: why
      at inner (main.js:2:57)
      at outer (main.js:3:21)
      at main.js:4:13
}
Error
    at traced (main.js:6:51)
    at main.js:7:13
DataCloneError true false
1 [ 'errors', 'stack' ]
`);
    expect(stderr).toMatch(/^Trace: here\n {4}at traced \(main.js:6:29\)\n {4}at main.js:7:13\nmain.js:11\n/);
    expect(stderr).toMatch(/\n {33}\^\n\nTypeError: .*\n {4}at late \(main.js:11:34\)\n$/);
  });

  test.each<[string, Files | string, RegExp]>([
    [
      "a rejection",
      "async function f() {\n  throw new RangeError('late');\n}\nf();",
      /^main.js:2\n[^]*\nRangeError: late\n {4}at f \(main.js:2:9\)/,
    ],
    ["a microtask", "queueMicrotask(() => nowhere);", /\nReferenceError: .*nowhere.*\n {4}at main.js:1:22\n$/],
    ["a built-in as a callback", "setTimeout(JSON.parse, 0, '{');", /^\n\[SyntaxError: .*JSON/],
    ["a thrown string", "setTimeout(() => { throw 'text'; });", /\^\ntext\n$/],
    ["a syntax error", "let a;\nlet b = ;", /^main.js:2\nlet b = ;\n {8}\^\n\n\[?SyntaxError: /],
    ["a DOMException", { "main.mjs": "atob('*');" }, /^main.mjs:1\n[^]*InvalidCharacterError/],
    ["the DOM", "document.title;", /ReferenceError: [^]*There is no DOM here/],
    [
      "a module",
      { "a.ts": "export const f = (o: any) => o.x.y;", "main.ts": 'import { f } from "./a"; f({});' },
      /^a.ts:1\n[^]*at f \(a.ts:1:34\)\n {4}at main.ts:1:26\n$/,
    ],
    [
      "a cycle",
      { "a.mjs": 'import b from "./main.mjs"; b;', "main.mjs": 'import "./a.mjs"; export default 1;' },
      /^a.mjs:1\n[^]*ReferenceError: .*\n {4}at a.mjs:1:29\n$/,
    ],
    [
      "a missing export",
      { "a.mjs": 'console.log("ran");', "main.mjs": '\nimport { b } from "./a.mjs";' },
      /^main.mjs:2\n.*\n {9}\^\n\nSyntaxError: .*'b'/,
    ],
  ])("the report of an uncaught error: %s", async (_, program, report) => {
    const { stdout, stderr, trace } = await record(program);
    expect(stderr).toMatch(report);
    expect(stderr.replaceAll("evaluating", "")).not.toMatch(OURS);
    expect([stdout, trace.end?.reason]).toEqual(["", "error"]);
  });

  test("a program is explained as it is on Node, but for the engine's own words", async () => {
    const source = `const c = 1, frozen = Object.freeze({ a: 1 });
const failures = [() => (c = 2), () => c++, () => ([c] = [1]), () => { for (c of [1]); }, () => (c += null.x),
  () => { "use strict"; frozen.a = 2; }, () => frozen.b(), () => { early; let early; }, () => nowhere,
  () => { throw new TypeError("Assignment to constant variable."); }, () => new Array(-1)];
for (const fail of failures) try { fail(); } catch (error) { error.name; }`;
    const neutral = (sentences: string[]) => sentences.join("\n").replace(/(\w+Error): [^`]*/g, "$1");
    const { trace } = await recordJs(source);
    const sentences = neutral((await record(source)).sentences());
    expect(sentences).toBe(neutral(eventsOf(trace).map(({ line, text }) => `${line}: ${text}`)));
    expect(sentences.match(/cannot be given another value/g)).toHaveLength(4);
  });

  test("built-ins that only some engines have are recorded, and their errors show nothing of ours", async () => {
    const { stdout, trace } = await record(`for (const name of Object.getOwnPropertyNames(globalThis)) {
  const value = Object.getOwnPropertyDescriptor(globalThis, name).value;
}
for (const make of [() => new InternalError("a"), () => Temporal.Now.instant(), () => new Float16Array(2),
  () => new SuppressedError(1, 2), () => new DisposableStack(), () => new WebAssembly.CompileError("b")])
  try { const made = make(); console.log(made.stack); } catch (error) { console.log(error.stack); }`);
    expect(stdout).toContain("CompileError: b\n    at main.js:5:");
    expect(stdout).not.toMatch(OURS);
    expect(trace.end?.reason).toBe("finished");
  });

  test("a DOMException is told by its name and message", async () => {
    const { trace } = await record("atob('*');");
    expect([...trace.all("raise")]).toMatchObject([{ type: "InvalidCharacterError", message: expect.any(String) }]);
  });

  test("a promise that was printed before an error shows its state", async () => {
    const { stdout } = await record("console.log(Promise.resolve(2)); Promise.resolve(1).then(console.log); null.x;");
    expect(stdout).toBe("Promise { 2 }\n");
  });

  test("endless recursion is called that", async () => {
    const { trace, stderr } = await record("function f() { f(); }\nf();");
    expect([...trace.all("raise")].map(({ site }) => trace.site(site).role)).toEqual(["overflow"]);
    expect(stderr).toMatch(/\n(?:Range|Internal)Error: .*(?:\n {4}at f \(main.js:1:\d+\))+\n$/);
  });

  test.each(Object.entries(MODULES))("modules print as on Node: %s", async (_, files) => {
    const { stdout, stderr } = await record(files);
    const node = await expected(files);
    expect(node.status, node.stderr).toBe(0);
    expect(stdout, stderr).toBe(node.stdout);
  });

  test("TypeScript, JSX and `using` print as on the command line", async () => {
    for (const files of COMPILED) {
      const { stdout, stderr } = await record(files);
      if (!printedByCommand.has(files)) printedByCommand.set(files, (await recordSource({ files })).stdout);
      expect.soft(stdout, stderr).toBe(printedByCommand.get(files));
      expect(stdout).not.toBe("");
    }
    const plain = await record(`{ using a = { [Symbol.dispose]: () => console.log("closed") }; console.log(1); }`);
    expect(plain.stdout).toBe("1\nclosed\n");
    expect((await record({ "main.jsx": "<p />;" })).stderr).toContain(NO_REACT);
    const strictness = "export {}; console.log((function (this: unknown) { return !this; })());";
    expect((await record({ "main.ts": strictness })).stdout).toBe("true\n");
    expect((await record({ "tsconfig.json": "{}", "main.ts": strictness })).stdout).toBe("false\n");
  });

  test("every example of the course prints as on Node", async () => {
    expect(EXAMPLES.length).toBeGreaterThan(20);
    for (const files of EXAMPLES) {
      const { stdout, stderr, trace } = await record(files);
      const node = await expected(files);
      expect.soft([stdout, trace.end?.status], stderr).toEqual([node.stdout, node.status]);
    }
  });
});
