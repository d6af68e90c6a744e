// Compares our scopes and syntax trees with those of an installed Python, on its standard library or on other folders.
// Usage: npx tsx scripts/compare-symtable.ts PYTHON [FOLDER...]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { disagreements, type Verdict } from "../test/scopes/oracle/compare.ts";

const [python, ...folders] = process.argv.slice(2);
if (!python) {
  console.error("Usage: npx tsx scripts/compare-symtable.ts PYTHON [FOLDER...]");
  process.exit(2);
}

const oracle = fileURLToPath(new URL("../test/scopes/oracle/oracle.py", import.meta.url));
const child = spawn(python, [oracle, ...folders], { stdio: ["ignore", "pipe", "inherit"] });
child.on("error", ({ message }) => {
  console.error(`Cannot run ${python}: ${message}`);
  process.exit(2);
});
const closed = once(child, "close");

let minor = 0;
let files = 0;
let lines = 0;
let differing = 0;
for await (const line of createInterface({ input: child.stdout })) {
  const verdict = JSON.parse(line) as { version: [number, number] } | (Verdict & { path: string });
  if ("version" in verdict) {
    minor = verdict.version[1];
    continue;
  }
  files++;
  lines += verdict.text.split("\n").length - 1;
  const found = disagreements(verdict, minor);
  if (found.length === 0) continue;
  differing++;
  console.log([`${verdict.path}: ${found.length} disagreements`, ...found.slice(0, 6)].join("\n  "));
}
const [status] = await closed;
console.log(`Python 3.${minor}: ${files} files, ${lines} lines, ${differing} files with a disagreement`);
process.exitCode = status !== 0 || files === 0 ? 2 : differing > 0 ? 1 : 0;
