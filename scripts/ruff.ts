// Lints and formats the Python files with Ruff's WebAssembly build, which npm can install. `--write` reformats.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { type Diagnostic, PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const SETTINGS = {
  "line-length": 120,
  "target-version": "py311",
  lint: { select: ["E", "F", "W", "B", "I", "UP"] },
};

const ruff = new Workspace(SETTINGS, PositionEncoding.Utf16);
const paths = ["src", "scripts", "test"]
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  // A `programs` folder holds input for the tests, with its faults made on purpose.
  .filter((path) => path.endsWith(".py") && !path.split(sep).includes("programs"));

for (const path of paths) {
  const source = readFileSync(path, "utf8");
  const formatted = ruff.format(source);
  const problems = (ruff.check(formatted) as Diagnostic[]).map(
    ({ start_location: { row, column }, code, message }) => `${path}:${row}:${column} ${code} ${message}`,
  );
  if (formatted !== source) {
    if (process.argv.includes("--write")) writeFileSync(path, formatted);
    else problems.push(`${path} is not formatted: run \`npm run format\``);
  }
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
}
