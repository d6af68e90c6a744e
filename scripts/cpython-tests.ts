// Runs files of CPython's own test suite under `record`, from where they are installed, and checks their traces.
// Usage: npm run cpython-tests -- EXE [NAME...]      The names default to test_scope and test_named_expressions.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { recordProgram } from "../src/record/program.ts";
import { Trace } from "../src/trace/trace.ts";

const [python, ...given] = process.argv.slice(2);
if (!python) throw new Error("Give a CPython 3.11 to 3.14 that has its `test` package installed.");
const ASK = "import sysconfig; print(sysconfig.get_path('stdlib'))";
const folder = join(execFileSync(python, ["-c", ASK], { encoding: "utf8" }).trim(), "test");

for (const name of given.length > 0 ? given : ["test_scope", "test_named_expressions"]) {
  const program = join(folder, `${name}.py`);
  if (!existsSync(program)) throw new Error(`${python} has no ${program}`);
  const cwd = mkdtempSync(join(tmpdir(), "scopewalk-"));
  const trace = new Trace();
  let report = "";
  try {
    const onOutput = (_: string, bytes: Uint8Array): void => void (report += Buffer.from(bytes).toString());
    const options = { python, cwd, input: "", onOutput, maxSteps: 5_000_000 };
    const end = await recordProgram(program, "python", options, (chunk) => trace.append(chunk));
    console.log(`${name}: ${/^Ran \d+ tests?/m.exec(report)?.[0]}, ${trace.stepCount} steps, status ${end.status}`);
    if (end.status !== 0) throw new Error(end.detail ?? "its tests failed");
  } catch (error) {
    console.error(`${name}: ${(error as Error).message}\n${report}`);
    process.exitCode = 1;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
