// Records the sample traces that the current format version lacks. With --again, it replaces those that it has.
// A sample of a released version is never replaced: it is the proof that such traces still open.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { languageOfPath } from "../src/source/language.ts";
import { FORMAT_VERSION } from "../src/trace/first-line.ts";

const PROGRAMS = "test/trace/programs";

for (const name of readdirSync(PROGRAMS).filter((each) => each.startsWith("sample."))) {
  const sample = resolve("test/trace/samples", `${languageOfPath(name)}-${FORMAT_VERSION}.trace`);
  if (existsSync(sample) && !process.argv.includes("--again")) continue;
  const command = ["dist/scopewalk.js", "record", join(PROGRAMS, name), "-o", sample, "--sizes"];
  const { status, stderr } = spawnSync(process.execPath, command, { input: "Don\n", encoding: "utf8" });
  if (status !== 0) throw new Error(`${name} ended with status ${status}:\n${stderr}`);
  console.log(sample);
}
