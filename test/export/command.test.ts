// `scopewalk export`. test/web/exports.test.ts opens its files in a browser.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "scopewalk-export-"));
afterAll(() => rmSync(folder, { recursive: true }));
const read = (name: string) => readFileSync(join(folder, name));

function run(source: string, ...args: string[]) {
  writeFileSync(join(folder, "main.js"), source);
  const command = [resolve("dist/scopewalk.js"), "export", "main.js", ...args];
  return spawnSync(process.execPath, command, { cwd: folder, encoding: "utf8", input: "" });
}

test("an SVG is of the step asked for, or the last, and carries its fonts", () => {
  const source = `const first = "<b>";\nconst second = 2;`;
  expect(run(source, "-o", "a.svg", "--step", "1")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(read("a.svg").toString()).toMatch(/^<svg [^>]*><style>@font-face.*>first</);
  expect(read("a.svg").toString()).not.toMatch(/<b>|>second</);
  run(source, "-o", "b.SVG", "--theme", "dark", "--code", "--sentence");
  expect(read("b.SVG").toString()).toMatch(/#12151c.*>second<.*data-line="2" data-marked.*Line 2 set a variable/);
});

test("a PNG is twice the drawing's size, shows its letters, and names those that it lacks", () => {
  const pixels = (text: string) => {
    expect(run(`const a = "${text}";`, "-o", "a.png")).toMatchObject({ status: 0, stderr: "" });
    return read("a.png");
  };
  const png = pixels("żół");
  expect(png.equals(pixels("źół"))).toBe(false);
  run(`const a = "żół";`, "-o", "a.svg");
  const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(read("a.svg").toString())!.map(Number);
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    "PNG",
    2 * width!,
    2 * height!,
  ]);
  expect(run(`const a = "日本";`, "-o", "a.png")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("lack 日 本"),
  });
});

test("what cannot be exported is refused with its cause, and an older file stays", () => {
  writeFileSync(join(folder, "kept.svg"), "older");
  const refusals: [string, string[], RegExp][] = [
    ["let a;", ["-o", "a.pdf"], /\.svg, \.png or \.html/],
    ["let a;", ["-o", "kept.svg", "--step", "9"], /no step 9: the run has 1 step/],
    ["let a;", ["-o", "a.html", "--code"], /are for \.svg and \.png/],
    ["let a;", ["-o", "kept.svg", "--theme", "dark", "--background", "white"], /light theme only/],
    ["let let;", ["-o", "kept.svg"], /could not start/],
    ["", ["-o", "kept.svg"], /no steps/],
    ["let a;", ["-o", "absent/a.svg"], /cannot write absent.a\.svg/],
  ];
  for (const [source, args, message] of refusals) {
    expect(run(source, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  }
  expect(read("kept.svg").toString()).toBe("older");
  expect(readdirSync(folder).filter((name) => /\.(part|pdf)$/.test(name))).toEqual([]);
});
