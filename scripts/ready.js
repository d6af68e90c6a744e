// Makes a checkout ready to run: installs and builds when either is missing or out of date.
// It is JavaScript because it runs before anything that could run TypeScript is installed.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** @type {(path: string) => number} */
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(folder: string) => number} */
const newest = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => changed(join(folder, name))));

/** @type {(...args: string[]) => void} */
function npm(...args) {
  const program = process.env.npm_execpath;
  if (!program) throw new Error("Run this through npm, as `npm start` or `npm test`.");
  const { status } = spawnSync(process.execPath, [program, ...args], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) npm("ci", "--include=dev");
if (changed("dist/scopewalk.js") < Math.max(...["src", "scripts", "examples"].map(newest))) npm("run", "-s", "build");
