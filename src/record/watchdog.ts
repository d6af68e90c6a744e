// Holds a running program to the limits on time and memory from outside, where no native call can hold that up.
import type { Family } from "./family.ts";
import { DEFAULT_LIMITS, type LimitName, type Limits, STALL_SECONDS } from "./limits.ts";
import { listProcesses } from "./processes.ts";
import { MEGABYTE } from "./units.ts";

const SECOND = 1000;
/** Between looks, in milliseconds. */
const INTERVAL = 100;
const LONGEST_INTERVAL = 3000;
/** Where looks are slow, the pause after one is this many times its cost. */
const PAUSE_PER_COST = 20;
const LOOKS_PER_CENSUS = 5;

export class Watchdog {
  /** Seconds of work since the program was last heard from. */
  silence = 0;
  /** Seconds since the engine last used a processor. */
  idleness = 0;
  /** Seconds of work since the engine was started. */
  get age(): number {
    return this.last.seconds;
  }
  private total = 0;
  private hasBegun = false;
  private timer?: NodeJS.Timeout;
  private isOver = false;
  private last = { seconds: 0, clock: performance.now(), count: 0 };

  /** `onLook` follows each look, with the limit that the program has passed, if any. */
  constructor(
    private readonly pid: number,
    private readonly family: Family,
    private readonly limits: Partial<Limits> & { only?: string[] },
    private readonly onLook: (passed: LimitName | undefined) => void,
  ) {
    this.timer = setTimeout(() => void this.look(), INTERVAL);
  }

  /** The engine's own start, before the first call of this, is not the program's time. */
  heard(): void {
    this.silence = 0;
    this.hasBegun = true;
  }

  close(): void {
    this.isOver = true;
    clearTimeout(this.timer);
  }

  private async look(): Promise<void> {
    const clock = performance.now();
    const [facts] = await listProcesses(this.pid);
    const cost = performance.now() - clock;
    if (this.last.count % LOOKS_PER_CENSUS === 0) await this.family.refresh();
    if (this.isOver) return;
    if (facts) {
      // Work on several processors at once counts once.
      const worked = Math.min(facts.seconds - this.last.seconds, (clock - this.last.clock) / SECOND);
      // A long gap between looks means that this process was suspended too.
      const waited = Math.min(clock - this.last.clock, LONGEST_INTERVAL) / SECOND;
      this.idleness = worked > 0 ? 0 : this.idleness + waited;
      this.last = { seconds: this.last.seconds + worked, clock, count: this.last.count + 1 };
      if (facts.seconds - this.last.seconds > 1) this.last.seconds = facts.seconds;
      if (this.hasBegun) {
        this.total += worked;
        this.silence += worked;
      }
      this.onLook(this.passed(facts.bytes));
    }
    this.timer = setTimeout(
      () => void this.look(),
      Math.min(Math.max(INTERVAL, PAUSE_PER_COST * cost), LONGEST_INTERVAL),
    );
  }

  private passed(bytes: number): LimitName | undefined {
    const { maxSeconds, maxMemory = DEFAULT_LIMITS.maxMemory } = this.limits;
    if (bytes > maxMemory * MEGABYTE) return "memory";
    if (this.total > (maxSeconds ?? DEFAULT_LIMITS.maxSeconds)) return "time";
    // What `--only` leaves out takes no steps, however long it runs.
    if (this.limits.only?.length) return undefined;
    return this.silence > (maxSeconds ?? STALL_SECONDS) ? "time in one step" : undefined;
  }
}
