// A Node program that stands in for `python launch.py`, with the same arguments, on the embedded interpreter.
// The interpreter has a thread of its own, so that it can have a deep stack, and this one is free to hear Ctrl-C.
import { MessageChannel, Worker } from "node:worker_threads";
import { Cell, type Wiring } from "./embedded-wiring.ts";

/** In megabytes, used only as needed. With this much, the interpreter's own check on recursion in C comes first. */
const STACK = 240;
const SIGINT = 2;

const cells = new Int32Array(new SharedArrayBuffer(8));
const { port1: port, port2 } = new MessageChannel();
const wiring: Wiring = { cells, port: port2, args: process.argv.slice(2) };
const worker = new Worker(new URL("embedded-thread.js", import.meta.url), {
  workerData: wiring,
  transferList: [port2],
  resourceLimits: { stackSizeMb: STACK },
});

function wake(): void {
  Atomics.add(cells, Cell.News, 1);
  Atomics.notify(cells, Cell.News);
}

process.on("SIGINT", () => {
  Atomics.store(cells, Cell.Signal, SIGINT);
  wake();
});

// Standard input is left alone until the program asks for it.
let chunks: AsyncIterator<Uint8Array> | undefined;
port.on("message", async () => {
  const next = await (chunks ??= process.stdin[Symbol.asyncIterator]()).next().catch(() => undefined);
  process.stdin.pause();
  port.postMessage(next?.value ?? new Uint8Array());
  wake();
});

// If scopewalk itself is killed, nobody is left to stop a call that never returns.
const parent = process.ppid;
setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 1000);

worker.on("exit", (status) => process.exit(status));
