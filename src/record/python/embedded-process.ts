// A Node program that stands in for `python launch.py`, with the same arguments, on the embedded interpreter.
import { readdirSync, readFileSync, readSync, statSync, writeSync } from "node:fs";
import { join, parse, relative, resolve, sep } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { loadPyodide, type PyodideAPI, version } from "pyodide";
import { installProbe, runEmbedded } from "./embedded.ts";
import { SnapshotCache } from "./snapshot-cache.ts";

/** Folders of Pyodide's own file system that the host's must not cover. */
const RESERVED = new Set(["dev", "lib", "proc"]);

/** Repeats an operation for as long as its descriptor is not ready, as a blocking one would. */
function patiently(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): number {
  for (let done = 0; done < bytes.length;) done += patiently(() => writeSync(descriptor, bytes, done));
  return bytes.length;
}

/** Shows the host's files at their own paths (on Windows, without the drive), and returns the path of one of them. */
function mountHost(pyodide: PyodideAPI, program: string): string {
  const { root } = parse(resolve(program));
  const inside = (path: string): string => `/${relative(root, path).split(sep).join("/")}`;
  for (const name of readdirSync(root)) {
    try {
      if (RESERVED.has(name) || !statSync(join(root, name)).isDirectory()) continue;
    } catch {
      continue;
    }
    pyodide.FS.mkdirTree(`/${name}`);
    pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: join(root, name) }, `/${name}`);
  }
  const isVisible = (path: string): boolean => pyodide.FS.analyzePath(inside(path)).exists;
  if (!isVisible(resolve(program)) || process.cwd() === root) {
    // The root folder itself, and the reserved ones, can only be reached by another way.
    pyodide.FS.mkdirTree("/host");
    pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root }, "/host");
    pyodide.FS.chdir(`/host${inside(process.cwd())}`);
  } else if (isVisible(process.cwd())) pyodide.FS.chdir(inside(process.cwd()));
  const isReachable = sep === "/" && pyodide.FS.analyzePath(program).exists;
  return isReachable ? program : `${isVisible(resolve(program)) ? "" : "/host"}${inside(resolve(program))}`;
}

async function start(): Promise<PyodideAPI> {
  const folder = fileURLToPath(new URL("probe", import.meta.url));
  const names = readdirSync(folder).filter((name) => name.endsWith(".py"));
  const sources = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const cache = new SnapshotCache(JSON.stringify([version, sources, String(installProbe)]));
  const snapshot = cache.read();
  if (snapshot) return loadPyodide({ _loadSnapshot: snapshot });
  const pyodide = await loadPyodide({ _makeSnapshot: true });
  installProbe(pyodide, sources);
  cache.write(() => (pyodide as unknown as { makeMemorySnapshot(): Uint8Array }).makeMemorySnapshot());
  return pyodide;
}

const [channel, maxSteps, flags, program, ...args] = process.argv.slice(2) as [string, string, string, string];
const pyodide = await start();
pyodide.setStdin({ read: (buffer) => patiently(() => readSync(0, buffer)), isatty: isatty(0) });
pyodide.setStdout({ write: (bytes: Uint8Array) => writeAll(1, bytes), isatty: isatty(1) });
pyodide.setStderr({ write: (bytes: Uint8Array) => writeAll(2, bytes), isatty: isatty(2) });

process.exit(
  runEmbedded(pyodide, {
    argv: [mountHost(pyodide, program), ...args],
    maxSteps: Number(maxSteps),
    flags: flags.split(","),
    isTerminal: isatty(1),
    environment: process.env,
    onRecords: (bytes) => writeAll(Number(channel), bytes),
  }),
);
