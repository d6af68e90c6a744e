// pytest under the recorder, held to a plain run.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Folder } from "../support/command.ts";
import { slow } from "../support/quick.ts";
import { recordIn } from "../support/record.ts";
import { need } from "../support/tools.ts";
import { casesOf, eventsOf, saidOn, storyOf } from "./support.ts";

const steady = (report: string) => report.replace(/0x[\da-f]+| in [\d.]+s/g, "").replace(/=+/g, "=");

function plain(python: string, cwd: string, args: string[], variables = {}) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "", ...variables };
  const { stdout, stderr, status } = spawnSync(python, ["-m", "pytest", ...args], { cwd, env, encoding: "utf8" });
  return { stdout: steady(stdout), stderr, status };
}

test("its whole report and status are a plain run's, and its cache is left alone", async () => {
  slow("two runs of pytest");
  const python = need("pytest");
  const { path } = new Folder();
  cpSync("test/projects/programs/suite", path, { recursive: true });
  const args = ["--continue-on-collection-errors", "--showlocals", "-rA", "-p", "no:cacheprovider"];
  const variables = { PYTHONPATH: "src", PYTHONDONTWRITEBYTECODE: "" };
  const { trace, stdout, stderr, status } = await recordIn(path, "pytest", { module: true, python, args }, variables);
  expect(readdirSync(path, { recursive: true }).filter((name) => String(name).endsWith(".pyc"))).toEqual([]);
  expect({ stdout: steady(stdout), stderr, status }).toEqual(plain(python, path, args, variables));

  const features = casesOf(trace).filter((each) => !each.includes("test_asserts"));
  expect(features.map((each) => each.replace(/^tests\/(test_features.py::)?/, ""))).toEqual([
    "test_broken.py errored",
    "test_import.py errored AttributeError: module 'shop' has no attribute 'missing'",
    "TestScopes::test_all passed",
    "test_parameters[tea-1] passed",
    "test_parameters[tea-two <b>] failed AssertionError: assert 1 == 2",
    "test_parameters[jam-1] passed",
    "test_parameters[jam-two <b>] failed AssertionError: assert 1 == 2",
    "test_capture failed Failed: on purpose",
    "test_descriptors passed",
    "test_patch passed",
    "test_patch_is_undone passed",
    "test_setup errored KeyError: 'before'",
    "test_teardown errored AssertionError: assert 'after' == 'before'",
    "test_skipped skipped not today",
    "test_expected failed as expected known",
    "test_unexpected passed unexpectedly",
    "Old::test_style failed AssertionError: Lists differ: [1] != [2]",
  ]);
  expect(saidOn(trace, "tests/conftest.py", 24)).toContain("`append` added `'module'`");
  expect(saidOn(trace, "tests/test_asserts.py", 12)).toContain("is `8 == 3`, which is false");
  const events = eventsOf(trace);
  expect(events.filter(({ text }) => /@py(?:_|test_ar)/.test(text))).toEqual([]);
  const [, patched, undone] = events.filter(({ kind, name }) => kind === "bind" && name === "RATE");
  expect([patched.test, undone.test]).toEqual(Array(2).fill("tests/test_features.py::test_patch"));
  expect(undone.text).toContain("Just before, pytest itself ran unrecorded.");
  const named = storyOf(trace, { name: "RATE" }).match(/(?<=^ +test .*::).*/gm);
  expect(named).toContain("test_patch");
  expect(named).not.toContain("test_capture");
});

test("the manual's walk is what the command prints, without --python and after a plain run has filled the cache", async () => {
  slow("two runs of pytest");
  const python = need("pytest");
  const manual = readFileSync("docs/projects.md", "utf8");
  const files = [...manual.matchAll(/^```python (\S+)\n([^]*?)^```$/gm)].map(([, name, text]) => [name, text]);
  const folder = new Folder(Object.fromEntries(files));
  const expected = plain(python, folder.path, ["-q"]);
  const cached = () => {
    const names = readdirSync(join(folder.path, "__pycache__"));
    return names.map((name) => folder.read(`__pycache__/${name}`));
  };
  const before = cached();

  const [, recording] = /^scopewalk (record .*)/m.exec(manual)!;
  const { stdout, stderr, status } = await folder.run(recording!.split(" "));
  expect({ stdout: steady(stdout), stderr: "", status }).toEqual(expected);
  expect(stderr).toMatch(/^scopewalk: running pytest on .*, which has it/);
  expect(cached()).toEqual(before);

  const examples = [...manual.matchAll(/^\$ scopewalk (.*?)(?: \| tail -(\d))?\n([^]*?)^```$/gm)];
  expect(examples).toHaveLength(3);
  for (const [, line, tail, printed] of examples) {
    const { stdout } = await folder.run(line!.replaceAll('"', "").split(" "));
    expect(tail ? stdout.split(/^/m).slice(-Number(tail)).join("") : stdout).toBe(printed);
  }
});
