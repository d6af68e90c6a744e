import { figure } from "../source/figure.ts";

interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** In milliseconds: how long a recording runs before it says anything, and then between updates in place or as lines. */
const [QUIET, IN_PLACE, AS_LINES] = [1500, 100, 3000];
const ERASE_LINE = "\r\x1b[K";

/** Tells a terminal how far a long recording has got. Anything else is told nothing. */
export class Progress {
  private due: number;
  private isShown = false;
  private shownSteps = 0;

  /** Where the program writes to the same terminal, each update is a line of its own and erases nothing. */
  constructor(
    private readonly terminal: Terminal,
    private readonly isShared: boolean,
    private readonly now = (): number => performance.now(),
  ) {
    this.due = now() + QUIET;
  }

  show(steps: number): void {
    // A program that waits for its user takes long and few steps.
    if (!this.terminal.isTTY || this.now() < this.due || (this.isShared && steps < this.shownSteps + 50_000)) return;
    const text = `scopewalk: ${figure(steps)} steps so far`;
    this.terminal.write(this.isShared ? `${text}\n` : ERASE_LINE + text);
    this.due = this.now() + (this.isShared ? AS_LINES : IN_PLACE);
    [this.isShown, this.shownSteps] = [!this.isShared, steps];
  }

  clear(): void {
    if (this.isShown) this.terminal.write(ERASE_LINE);
    this.isShown = false;
  }
}
