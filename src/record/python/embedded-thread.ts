// The thread on which the embedded interpreter runs under Node. It gives that the files and streams of the process.
import { readdirSync, readFileSync, readSync, statSync, writeSync } from "node:fs";
import { join, parse, relative, resolve, sep } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { loadPyodide, type PyodideAPI, version } from "pyodide";
import type { End } from "../../trace/ops.ts";
import { patiently } from "../patiently.ts";
import { batchOf } from "./adapter.ts";
import { installProbe, runEmbedded } from "./embedded.ts";
import { Cell, type Wiring } from "./embedded-wiring.ts";
import { SnapshotCache } from "./snapshot-cache.ts";

/** Folders of Pyodide's own file system that the host's must not cover. */
const RESERVED = new Set(["dev", "lib", "proc"]);

/** By default it would be this file's path, in whichever copy of scopewalk made the snapshot. */
const EXECUTABLE = "/lib/python";

/** Exit statuses: those that a shell gives for SIGABRT and SIGSEGV, and scopewalk's own for a failure. */
const ABORTED = 134;
const SEGMENTATION_FAULT = 139;
const FAILED = 125;
const LONGEST_DETAIL = 200;

const JANUARY = 0;
const JULY = 6;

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

/**
 * Node 20 optimises WebAssembly so early that a short run spends more on that than it gains. The flag is for its V8
 * alone, since one that V8 did not know would be reported among the program's output.
 */
function tuneEngine(): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--wasm-tiering-budget=13000000");
}

/** What the interpreter asks of its surroundings once, as it starts, and a snapshot so keeps: time zone and language. */
function surroundings(): unknown[] {
  const year = new Date().getFullYear();
  const offsetIn = (month: number): number => new Date(year, month).getTimezoneOffset();
  return [offsetIn(JANUARY), offsetIn(JULY), globalThis.navigator?.language];
}

async function start(): Promise<PyodideAPI> {
  tuneEngine();
  const folder = fileURLToPath(new URL("probe", import.meta.url));
  const names = readdirSync(folder).filter((name) => name.endsWith(".py"));
  const sources = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const cache = new SnapshotCache(JSON.stringify([version, sources, String(installProbe), surroundings()]));
  const snapshot = cache.read();
  if (snapshot) return loadPyodide({ _loadSnapshot: snapshot, _sysExecutable: EXECUTABLE });
  const pyodide = await loadPyodide({ _makeSnapshot: true, _sysExecutable: EXECUTABLE });
  installProbe(pyodide, sources);
  cache.write(() => (pyodide as unknown as { makeMemorySnapshot(): Uint8Array }).makeMemorySnapshot());
  return pyodide;
}

const { cells, port, args: launch } = workerData as Wiring;

/** Returns early if Ctrl-C is waiting to be noticed. */
function wait(milliseconds: number): void {
  const news = Atomics.load(cells, Cell.News);
  if (!Atomics.load(cells, Cell.Signal)) Atomics.wait(cells, Cell.News, news, milliseconds);
}

/** One `input()` reads twice at the end of input, so that end holds until the program has taken another step. */
let isAtEnd = false;

/** Reads through the other thread, since Ctrl-C could not end a read of this one's own. */
function inputReader(pyodide: PyodideAPI): (buffer: Uint8Array) => number {
  let rest: Uint8Array | undefined;
  let hasAsked = false;
  return (buffer) => {
    if (isAtEnd) return 0;
    if (!rest && !hasAsked) port.postMessage((hasAsked = true));
    while (!rest) {
      const news = Atomics.load(cells, Cell.News);
      pyodide.checkInterrupt();
      rest = receiveMessageOnPort(port)?.message as Uint8Array | undefined;
      if (rest) hasAsked = false;
      else Atomics.wait(cells, Cell.News, news);
    }
    isAtEnd = rest.length === 0;
    const count = Math.min(rest.length, buffer.length);
    buffer.set(rest.subarray(0, count));
    rest = count < rest.length ? rest.subarray(count) : undefined;
    return count;
  };
}

/** In the terms in which a native interpreter would have ended. */
function crashEnd(message: string): End {
  const crash = (status: number, detail: string): End => ({ op: "end", reason: "crashed", status, detail });
  if (/abort|unreachable/i.test(message)) return crash(ABORTED, "SIGABRT");
  if (/out of bounds|null function|signature mismatch/.test(message)) return crash(SEGMENTATION_FAULT, "SIGSEGV");
  if (/call stack/.test(message)) return crash(SEGMENTATION_FAULT, "its calls went deeper than its stack allows");
  return crash(FAILED, message.trim().split("\n").at(-1)!.slice(0, LONGEST_DETAIL));
}

const [channel, maxSteps, flags, program, ...args] = launch as [string, string, string, string];
const pyodide = await start();
pyodide.setStdin({ read: inputReader(pyodide), isatty: isatty(0) });
// When the interpreter crashes, Pyodide prints a plea for a bug report and its own stacks, which are not the program's.
let hasCrashed = false;
console.error = (message: unknown) => void (hasCrashed ||= String(message).includes("fatal error"));
const writerFor = (descriptor: number): { write(bytes: Uint8Array): number; isatty: boolean } => ({
  write: (bytes) => (hasCrashed ? bytes.length : writeAll(descriptor, bytes)),
  isatty: isatty(descriptor),
});
pyodide.setStdout(writerFor(1));
pyodide.setStderr(writerFor(2));
pyodide.setInterruptBuffer(cells);

const isFile = program !== "-" && !flags.split(",").includes("module");
const path = mountHost(pyodide, isFile ? program : ".");
try {
  process.exit(
    runEmbedded(pyodide, {
      argv: [isFile ? path : program, ...args],
      maxSteps: Number(maxSteps),
      flags: flags.split(","),
      isTerminal: isatty(1),
      environment: { ...process.env },
      wait,
      onRecords(bytes) {
        isAtEnd = false;
        writeAll(Number(channel), bytes);
      },
      readReply: (buffer) => patiently(() => readSync(Number(channel), buffer)),
    }),
  );
} catch (error) {
  const end = crashEnd(String((error as Error)?.message ?? error));
  writeAll(Number(channel), batchOf(end));
  process.exit(end.status);
}
