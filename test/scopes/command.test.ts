import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";

const command = fileURLToPath(new URL("../../dist/scopewalk.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "scopewalk-scopes-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const FILES = {
  "good.py": "@id\ndef f(x):\n    class A:\n        __y = lambda: x\n",
  "broken.py": "x = (\n",
  "invalid.py": "nonlocal __proto__\n",
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

const scopes = (...args: string[]) =>
  spawnSync(process.execPath, [command, "scopes", ...args], { cwd, encoding: "utf8" });

test("JSON is one line a file", () => {
  const { stdout, stderr, status } = scopes("good.py", "good.py", "--format", "json");
  const lambda = { kind: "lambda", name: "lambda", line: 4, names: { x: "enclosing" }, children: [] };
  const a = { kind: "class", name: "A", line: 3, names: { _A__y: "local", x: "enclosing" }, children: [lambda] };
  const f = { kind: "function", name: "f", line: 2, names: { x: "local", A: "local" }, children: [a] };
  const line = {
    file: "good.py",
    scope: { kind: "module", name: "top", line: 1, names: { f: "local", id: "global" }, children: [f] },
  };
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((each) => JSON.parse(each)),
  ).toEqual([line, line]);
  expect([stderr, status]).toEqual(["", 0]);
});

test("text gives each name's place and reason", () => {
  expect(scopes("good.py").stdout).toContain(
    "      lambda, line 4\n        x  enclosing  `x` is a parameter of `f`, around this code.\n",
  );
});

test("a file that cannot be read or parsed gets one message, and the rest go on", () => {
  const { stdout, stderr, status } = scopes("missing.py", "broken.py", "good.py", "--format", "json");
  expect(stderr.trimEnd().split("\n")).toEqual([
    "scopewalk: cannot read missing.py: no such file or folder",
    "scopewalk: broken.py:1:5: syntax error: this `(` is never closed.",
  ]);
  expect([JSON.parse(stdout).file, status]).toEqual(["good.py", 2]);
});

test("an invalid declaration is reported beside the result", () => {
  const { stdout, stderr, status } = scopes("invalid.py", "--format", "json");
  expect(Object.keys(JSON.parse(stdout).scope.names)).toEqual(["__proto__"]);
  expect(stderr).toContain("invalid.py:1:10: `nonlocal __proto__` only works");
  expect(status).toBe(1);
});
