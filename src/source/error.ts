import type { Position } from "./positions.ts";

/** Source that cannot be read or parsed. `message` is fit to show as it is: it names the file, the place and the cause. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(
    readonly path: string,
    /** The cause alone, for hosts that show the place in their own way. */
    readonly reason: string,
    readonly position?: Position,
  ) {
    super(`${path}${position ? `:${position.line}:${position.column}` : ""}: ${reason}`);
  }
}
