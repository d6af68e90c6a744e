// Runs a recording in a process of its own, so that no way in which the program ends can take the trace with it.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { constants } from "node:os";
import type { Duplex } from "node:stream";
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import type { End } from "../trace/ops.ts";
import { CHANNEL } from "./channel.ts";
import { type LimitName, START_SECONDS } from "./limits.ts";
import { Family } from "./family.ts";
import { LIMIT_STATUS, RecordError, type RecordOptions } from "./recorder.ts";
import { Watchdog } from "./watchdog.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** In seconds: how long a program that was told to stop may go on working in the step that it is in. */
const GRACE = 1.5;
/** In milliseconds: how long it has after any signal but Ctrl-C's, whatever it does. */
const DEADLINE = 5000;
/** In milliseconds: how long a signal that was sent to the whole process group takes to show its effect. */
const ECHO = 250;
/** A shell reports a death by a signal as this plus the signal's number. */
const SIGNAL_STATUS = 128;
/** Windows has no signals, and reports a crash as a status from this one up. */
const WINDOWS_CRASH = 0xc0000000;

export interface Link {
  reply(bytes: Uint8Array): void;
  /** Ends the processes that the program has started. */
  endOffspring(): Promise<void>;
}

export interface Engine {
  /** As a message calls it. */
  name: string;
  command: string[];
  env?: NodeJS.ProcessEnv;
  onRecords(bytes: Uint8Array, link: Link): void;
  /** Until the program has taken a step, any waiting is the recorder's and not its own. */
  hasStepped(): boolean;
}

/**
 * Resolves when the child has ended and all its records have been handed on, with what its exit alone tells. That has
 * a `detail` if the child did not end by itself.
 */
export async function runChild(engine: Engine, options: RecordOptions): Promise<End> {
  const [command, ...args] = engine.command;
  const { cwd, input, onOutput } = options;
  const output = onOutput ? "pipe" : "inherit";
  const child = spawn(command!, args, {
    cwd,
    env: engine.env,
    stdio: [input === undefined ? "inherit" : "pipe", output, output, "pipe"],
  });
  if (child.pid === undefined) {
    const [error] = (await once(child, "error")) as [Error];
    throw new RecordError(`cannot start ${command}: ${error.message}`);
  }
  child.stdin?.on("error", () => {}).end(input);
  child.stdout?.on("data", (bytes: Buffer) => onOutput?.("stdout", bytes));
  child.stderr?.on("data", (bytes: Buffer) => onOutput?.("stderr", bytes));
  return new Supervisor(child, engine, options).follow();
}

class Supervisor {
  private readonly family: Family;
  private readonly watchdog: Watchdog;
  /** Why this process killed the child. */
  private verdict?: End;
  private failure?: unknown;
  /** The signal that asked for a stop, and when, until the program has shown that it goes on. */
  private unanswered?: { signal: NodeJS.Signals; at: number };
  private received = 0;
  private receivedAtSignal?: number;

  constructor(
    private readonly child: ChildProcess,
    private readonly engine: Engine,
    private readonly options: RecordOptions,
  ) {
    this.family = new Family(child.pid!);
    this.watchdog = new Watchdog(child.pid!, this.family, options, (limit) => {
      if (limit) this.kill(atLimit(limit));
      else if (this.unanswered && this.watchdog.silence > GRACE) this.kill(bySignal(this.unanswered.signal));
      else if (!this.hasBegun()) this.checkStart();
    });
  }

  /** With `--only`, a program may run for as long as it likes before its first step. */
  private hasBegun(): boolean {
    return this.options.only?.length ? this.received > 0 : this.engine.hasStepped();
  }

  private checkStart(): void {
    const patience = Math.max(START_SECONDS.idle, this.options.maxSeconds ?? 0);
    const stuck = `${this.engine.name} got stuck before the program's first step`;
    if (this.watchdog.idleness > patience) {
      const advice = "If a package that the program imports has to wait that long, raise --max-seconds.";
      this.fail(new RecordError(`${stuck}: it did nothing for ${patience} seconds. ${advice}`));
    } else if (this.received === 0 && this.watchdog.age > START_SECONDS.busy)
      this.fail(new RecordError(`${stuck}: it was still starting after ${START_SECONDS.busy} seconds.`));
  }

  private fail(failure: unknown): void {
    this.failure ??= failure;
    this.kill(bySignal("SIGKILL"));
  }

  async follow(): Promise<End> {
    const { child, family, options } = this;
    const channel = (child.stdio[CHANNEL] as Duplex).on("error", () => {});
    const link: Link = { reply: (bytes) => void channel.write(bytes), endOffspring: () => family.end() };
    channel.on("data", (bytes: Buffer) => {
      this.received++;
      // What comes at once may have been sent before the signal arrived.
      if (this.unanswered && performance.now() > this.unanswered.at + ECHO) this.unanswered = undefined;
      this.watchdog.heard();
      try {
        if (!this.failure) this.engine.onRecords(bytes, link);
      } catch (error) {
        this.fail(error);
      }
    });
    const onAbort = (): void => this.kill(atLimit(options.signal!.reason as LimitName));
    const onSignal = (signal: NodeJS.Signals): void => void this.pass(signal);
    options.signal?.addEventListener("abort", onAbort);
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
    try {
      const closed = new Promise((resolve) => child.once("close", resolve));
      const [status, signal] = (await once(child, "exit")) as [number, NodeJS.Signals | null];
      this.watchdog.close();
      family.forgetRoot();
      if (signal || this.verdict || this.receivedAtSignal !== undefined) await family.end();
      await this.drain(closed);
      if (this.failure) throw this.failure;
      return this.verdict ?? (signal ? bySignal(signal) : byStatus(status));
    } finally {
      for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
      options.signal?.removeEventListener("abort", onAbort);
      for (const stream of child.stdio) stream?.destroy();
    }
  }

  /** A process that the program left running may hold the pipes open. What the child itself wrote is in them by now. */
  private async drain(closed: Promise<unknown>): Promise<void> {
    let isClosed = false;
    const done = closed.then(() => (isClosed = true));
    for (let seen = -1; !isClosed && seen !== this.received;) {
      seen = this.received;
      await Promise.race([done, pause(ECHO, undefined, { ref: false })]);
      await nextTurn();
    }
  }

  /** The program may handle the signal, as it could without scopewalk. This process stays to finish the trace. */
  private async pass(signal: NodeJS.Signals): Promise<void> {
    if (this.received === this.receivedAtSignal) return this.kill(bySignal(signal));
    this.unanswered = { signal, at: performance.now() };
    this.receivedAtSignal = this.received;
    this.watchdog.silence = 0;
    await this.family.refresh();
    if (signal !== "SIGINT") {
      this.child.kill(signal === "SIGHUP" && process.platform === "win32" ? "SIGTERM" : signal);
      setTimeout(() => this.kill(bySignal(signal)), DEADLINE).unref();
    } else if (!isTerminalForeground()) setTimeout(() => this.child.kill(signal), ECHO).unref();
  }

  private kill(verdict: End): void {
    if (this.verdict || this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.verdict = verdict;
    void this.family.refresh().then(() => this.child.kill("SIGKILL"));
  }
}

/** A terminal sends Ctrl-C to the child as well, which must not get it twice. */
function isTerminalForeground(): boolean {
  if (process.platform === "win32") return true;
  try {
    closeSync(openSync("/dev/tty", "r"));
    return process.stdin.isTTY || process.stdout.isTTY || process.stderr.isTTY;
  } catch {
    return false;
  }
}

export const atLimit = (detail: LimitName): End => ({ op: "end", reason: "limit", status: LIMIT_STATUS, detail });

export function bySignal(signal: NodeJS.Signals): End {
  const reason = STOP_SIGNALS.some((each) => each === signal) ? "stopped" : "crashed";
  return { op: "end", reason, status: SIGNAL_STATUS + constants.signals[signal], detail: signal };
}

function byStatus(status: number): End {
  if (status < WINDOWS_CRASH) return { op: "end", reason: "finished", status };
  return { op: "end", reason: "crashed", status, detail: `status 0x${status.toString(16).toUpperCase()}` };
}
