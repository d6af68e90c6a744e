// An error's stack, as it would be without the probe. Only V8 lets a host write it.
import type { Script } from "./plan.ts";
import { defineHidden, each, exec, indexOf, lastIndexOf, max, type SafeMap, slice, uncurry } from "./probe/safe.ts";
import type { Session } from "./probe/session.ts";

/** A script that the engine knows under some name, and what to call it instead. */
export interface Loaded {
  script: Script;
  shownAs: string;
}

const errorText = uncurry<unknown, [], string>(Error.prototype.toString);
const POSITION = /:(\d+):(\d+)(\)?)$/;

/** The column in the source, for one in the rewritten line. A column inside a hook gives that of what it wraps. */
export function originalColumn({ insertions, callees }: Script, line: number, column: number): number {
  const pairs = insertions[line] ?? [];
  let at = column - 1;
  for (let index = 0; index < pairs.length && pairs[index]! <= at; index += 2)
    at = max(pairs[index]!, at - pairs[index + 1]!);
  return callees[`${line}:${at + 1}`] ?? at + 1;
}

/** `isHidden` picks the frames of the recorder itself. */
export function mendStacks(
  session: Session,
  loaded: SafeMap<string, Loaded>,
  isHidden: (file: string) => boolean,
): void {
  const previous = Error.prepareStackTrace as ((error: Error, frames: unknown[]) => unknown) | undefined;
  function prepareStackTrace(error: Error, frames: NodeJS.CallSite[]): unknown {
    // Node puts an error's code in its heading.
    let stack = previous ? `${previous(error, []) as string}` : errorText(error);
    each(frames, (frame) => {
      const file = frame.getScriptNameOrSourceURL() ?? "";
      if (isHidden(file)) return;
      let line = `${frame as unknown as string}`;
      const known = loaded.get(file);
      const position = known && exec(POSITION, line);
      if (position) {
        const column = originalColumn(known.script, +position[1]!, +position[2]!);
        const start = lastIndexOf(slice(line, 0, position.index), file);
        line = `${slice(line, 0, start)}${known.shownAs}:${position[1]}:${column}${position[3]}`;
      }
      stack += `\n    at ${line}`;
    });
    return indexOf(stack, "[") < 0 ? stack : session.errors.restore(stack);
  }
  defineHidden(Error, "prepareStackTrace", prepareStackTrace);
}
