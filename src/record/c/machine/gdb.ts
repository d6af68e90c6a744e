// GDB's machine interface, as far as starting, stopping and reading registers need it.
import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { RecordError } from "../../recorder.ts";

/** No start-up file, script or download is used, and GDB skips the debug information, which makes each stop quicker. */
const ARGUMENTS = [
  ...["--interpreter=mi3", "--nx", "--quiet", "--readnever"],
  ...["-iex", "set auto-load off", "-iex", "set debuginfod enabled off", "-iex", "set mi-async on"],
];

/** The first value of a field in a record, such as `reason` in `*stopped,reason="exited"`. */
export const fieldOf = (record: string, name: string): string | undefined =>
  new RegExp(String.raw`[,{]${name}="((?:[^"\\]|\\.)*)"`).exec(record)?.[1];

export const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

interface Waiter {
  resolve(record: string): void;
  reject(error: Error): void;
}

export class Gdb {
  /** The program's process, once it has started. */
  pid = 0;
  threads = 0;
  private readonly child: ChildProcess;
  private readonly closed: Promise<void>;
  private readonly results: Waiter[] = [];
  private stop?: Waiter;
  private failure?: Error;

  /** `input` is the file descriptor that the program finds as number 3. */
  constructor(executable: string, input: number, cwd?: string) {
    this.child = spawn("gdb", [...ARGUMENTS, executable], {
      cwd,
      env: { ...process.env, SHELL: "/bin/sh", DEBUGINFOD_URLS: "" },
      stdio: ["pipe", "pipe", "ignore", input],
      // In a session of its own, the program may read a terminal although GDB gives it a process group of its own.
      detached: true,
    });
    this.child.stdin!.on("error", () => {});
    createInterface({ input: this.child.stdout! }).on("line", (line) => this.take(line));
    this.closed = new Promise((resolve) => {
      const end = (): void => {
        this.failure = new RecordError("GDB ended before the program did");
        for (const waiter of [...this.results.splice(0), this.stop]) waiter?.reject(this.failure);
        resolve();
      };
      this.child.on("error", end).on("exit", end);
    });
  }

  /** Resolves with the result record. Commands may be sent without waiting for earlier ones. */
  send(command: string): Promise<string> {
    if (this.failure) return Promise.reject(this.failure);
    this.child.stdin!.write(`${command}\n`);
    return new Promise((resolve, reject) => this.results.push({ resolve, reject }));
  }

  /** Sends a command that lets the program run, and resolves with the record of its next stop. */
  run(command: string): Promise<string> {
    return new Promise((resolve, reject) => {
      this.stop = { resolve, reject };
      this.send(command).catch(reject);
    });
  }

  /** Ends the program, if it still runs, and GDB. */
  async close(): Promise<void> {
    this.signal("SIGKILL");
    this.child.stdin!.end("-gdb-exit\n");
    await this.closed;
  }

  signal(name: NodeJS.Signals): void {
    try {
      if (this.pid) process.kill(this.pid, name);
    } catch {
      // It has just ended by itself.
    }
  }

  private take(line: string): void {
    if (line.startsWith("^error")) this.results.shift()?.reject(new RecordError(`GDB failed: ${fieldOf(line, "msg")}`));
    else if (line.startsWith("^")) this.results.shift()?.resolve(line);
    else if (line.startsWith("*stopped")) this.stop?.resolve(line);
    else if (line.startsWith("=thread-created")) this.threads++;
    else if (line.startsWith("=thread-group-started")) this.pid = Number(fieldOf(line, "pid"));
    else if (line.startsWith("=thread-group-exited")) this.pid = 0;
  }
}
