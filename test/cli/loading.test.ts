// The commands that run nothing must not pay for an interpreter.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder } from "../support/command.ts";

/** Ends the process if it starts another or a thread, or loads any WebAssembly. */
const GUARD = `
const refuse = () => process.exit(99);
const processes = require("node:child_process");
for (const name of ["spawn", "spawnSync", "execFile", "fork"]) processes[name] = refuse;
require("node:worker_threads").Worker = function () { refuse(); };
require("node:module").syncBuiltinESMExports();
const { compile } = WebAssembly;
// Node's own loader has a small module.
WebAssembly.compile = (bytes) => (bytes.byteLength > 1e5 ? refuse() : compile(bytes));
WebAssembly.instantiateStreaming = refuse;
`;

const FILES = {
  "guard.cjs": GUARD,
  "a.py": "import random\nprint(random.choice([1]))\n",
  "a.trace": readFileSync("test/trace/samples/python-1.trace"),
};

test.each([
  ["--help", 0],
  ["check a.py", 0],
  ["scopes a.py", 0],
  ["why a.trace basket", 0],
  ["why a.py random", 99],
])("%s ends with status %i where no interpreter can start", async (command, status) => {
  const run = await new Folder(FILES).run(command.split(" "), { node: ["--require", "./guard.cjs"] });
  expect(run.status, run.stderr).toBe(status);
});
