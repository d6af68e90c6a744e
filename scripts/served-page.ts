// Starts the built `scopewalk open`, for the browser tests, the screenshot and the benchmark.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../dist/scopewalk.js", import.meta.url));

export interface Served {
  address: string;
  stop(): void;
}

/** Rejects with the command's messages and status if it ends without printing an address. */
export function servePage(args: string[] = [], cwd?: string, command = COMMAND): Promise<Served> {
  const child = spawn(process.execPath, [command, "open", "--no-browser", "--port", "0", ...args], { cwd });
  let messages = "";
  child.stderr.on("data", (data: Buffer) => (messages += data));
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).once("line", (address) => resolve({ address, stop: () => void child.kill() }));
    child.on("close", (status) => reject(new Error(`status ${status}: ${messages}`)));
  });
}
