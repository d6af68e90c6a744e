// Files and pastes through the built command.
import { describe, expect, test } from "vitest";
import { Folder } from "../support/command.ts";
import { INSTALLED_PYTHONS, EVERY_PYTHON } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";

const CODE = `café = ["😀", """a
  b"""]
def add(item, to=[]):
    to.append(item)
    return to
print("😀", add(café))
"😀" + missing`;
const each = (change: (line: string, index: number) => string) => CODE.split("\n").map(change).join("\n");
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

/** Each with the lines and the columns that it puts before the code. */
const FORMS: [string, string | Uint8Array, number, number][] = [
  ["a byte-order mark and Windows line ends", `\ufeff${CODE.replaceAll("\n", "\r\n")}`, 0, 0],
  ["UTF-16 and old Mac line ends", utf16(CODE.replaceAll("\n", "\r")), 0, 0],
  ["an indent", each((line) => `    ${line}`), 0, 4],
  ["a fence and an indent", `\n\`\`\`python\n${each((line) => `\t${line}`)}\n\`\`\`\nThat is all.\n`, 2, 1],
  ["prompts", each((line) => (line[0] === " " ? "... " : ">>> ") + line), 0, 4],
];

test.each(FORMS)("check and scopes see through %s", async (_, content, lines, columns) => {
  const folder = new Folder({ "é 日.PY": content });
  const { stdout } = await folder.run(["check", "é 日.PY", "--format", "json"]);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: "é 日.PY", rule: "mutable-default", line: 3 + lines, column: 18 + columns },
    { rule: "undefined-name", line: 7 + lines, column: 8 + columns },
  ]);
  const piped = await folder.run(["scopes", "-", "--language", "python", "--format", "json"], { input: content });
  expect(JSON.parse(piped.stdout)).toMatchObject({ file: "<stdin>", scope: { children: [{ line: 3 + lines }] } });
});

describe.each(EVERY_PYTHON)("on $name", ({ python }) => {
  const record = (path: string) => ["record", path, "-o", "t.trace", ...(python ? ["--python", python] : [])];

  test.each(FORMS)("a program runs with %s", async (_, content, lines, columns) => {
    const folder = new Folder({ "é 日.PY": content });
    const { stdout, stderr } = await folder.run(record("é 日.PY"));
    expect(stdout).toBe("😀 [['😀', 'a\\n  b']]\n");
    expect(stderr).toContain(`日.PY", line ${7 + lines}, in <module>\n    "😀" + missing\n`);
    const trace = folder.trace("t.trace");
    const [raise] = trace.all("raise");
    expect(trace.site(raise!.site)).toMatchObject({ line: 7 + lines, column: 8 + columns, endColumn: 15 + columns });
    const sourceLines = trace.file(1).source.split("\n");
    expect(sourceLines[6 + lines]!.slice(7 + columns)).toBe("missing");
  });

  test("standard input is a program, whose imports are read the same way", async () => {
    const folder = new Folder({
      "wide.py": utf16("```\ndef fail():\n    1 / 0\n```\n"),
      "old.py": Buffer.from("# coding: cp850\nword = 'caf\x82'\n", "latin1"),
    });
    const input = "import sys, old, wide\nprint(sys.argv, old.word)\nwide.fail()\n";
    const { status, stdout, stderr } = await folder.run([...record("-"), "--language", "python", "--", "a"], { input });
    expect([status, stdout]).toEqual([1, "['-', 'a'] café\n"]);
    expect(stderr).toMatch(
      /"<stdin>", line 3, in <module>\n {4}wide.fail\(\)\n[^]*wide.py", line 3, in fail\n {4}1 \/ 0\n/,
    );
    expect(folder.trace("t.trace").files.map(({ path }) => path)).toEqual(["<stdin>", "old.py", "wide.py"]);
  });

  test("a transcript prints as at the prompt, and goes on after an error", async () => {
    const input = `Python 3.12.1 (main) on linux
Type "help" for more information.
>>> 'first'
'first'
>>> a = b = []
>>> def add():
...     a.append(1)
...     "silent"
...
>>> add()
>>> c
Traceback (most recent call last):
  ...
NameError: name 'c' is not defined
>>> for n in b: n + 1
...
2
>>> _, b
(2, [1])
>>>`;
    const folder = new Folder({ "s.py": input });
    const { status, stdout, stderr } = await folder.run(record("s.py"));
    expect([status, stdout]).toEqual([0, "'first'\n2\n(2, [1])\n"]);
    expect(stderr).toMatch(/^Traceback.*\n.*line 11, in <module>\n {4}c\n(?:.*\^\n)?NameError.*\n$/);
  });
});

test("every command names what copying did", async () => {
  const folder = new Folder({ "a.py": "x = 1\nprint(“hi”)\n" });
  const python = ["--python", INSTALLED_PYTHONS[0]!];
  for (const args of [["check"], ["scopes"], ["explain", ...python], ["record", "-o", "t.trace", ...python]]) {
    const { status, stderr } = await folder.run([...args, "a.py"]);
    expect(stderr).toContain("scopewalk: a.py:2:7: “ is a curly quote");
    expect(status).toBe(args[0] === "record" ? 1 : 2);
  }
});

test("--fix keeps what surrounds the code", async () => {
  const folder = new Folder({ "a.py": "```py\r\nn = 0\r\ndef f():\r\n    n += 1\r\nf()\r\n```\r\nDone.\r\n" });
  await folder.run(["check", "a.py", "--fix"]);
  expect(String(folder.read("a.py"))).toMatch(
    /^```py\r\nn = 0\r\ndef f\(\):\r\n {4}global n\r\n[^]*f\(\)\r\n```\r\nDone.\r\n$/,
  );
});

test("input that is too large or too deep, or in no known language, is refused", async () => {
  slow("huge inputs");
  const deep = `x = ${"[".repeat(100_000)}${"]".repeat(100_000)}`;
  const folder = new Folder({
    "big.py": "x = 1\n".repeat(2_000_000),
    "deep.py": deep,
    "long.py": `x = 1${"+1".repeat(300_000)}`,
  });
  for (const command of [["check"], ["scopes"], ["explain", "--python", INSTALLED_PYTHONS[0]!]]) {
    const refusal = async (path: string) => {
      const { status, stderr } = await folder.run([...command, path], { node: ["--max-old-space-size=500"] });
      expect([status, stderr.length < 1000]).toEqual([2, true]);
      return stderr;
    };
    expect(await refusal("big.py")).toContain("larger than the limit of 10 MB");
    expect(await refusal("deep.py")).toMatch(/nested/);
    if (command[0] === "explain") expect(await refusal("long.py")).toMatch(/recursion|too complex|Stack overflow/);
    expect(await refusal("-")).toContain("<stdin>: cannot tell the language. Give --language");
  }
});
