import type { Language } from "./language.ts";
import type { Position } from "./positions.ts";

/** What the user probably meant. It is a guess, so a host offers it and never applies it unasked. */
export interface Repair {
  /** For a button: "Straighten the quotes". */
  readonly title: string;
  /** The whole of the user's text after the repair, with `\n` line ends. */
  readonly text: string;
  /** The language to take the text as, if that is the repair. */
  readonly language?: Language;
}

/** Source that cannot be read or parsed. `message` is fit to show as it is: it names the file, the place and the cause. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(
    readonly path: string,
    /** The cause alone, for hosts that show the place in their own way. */
    readonly reason: string,
    readonly position?: Position,
    readonly repair?: Repair,
  ) {
    super(`${path}${position ? `:${position.line}:${position.column}` : ""}: ${reason}`);
  }
}
