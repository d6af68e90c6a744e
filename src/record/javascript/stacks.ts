// An error's stack, as it would be without the probe. Only V8 lets a host write it.
import { type Copied, HOOKS, type Script } from "./plan.ts";
import { defineHidden, each, exec, indexOf, max, ownValue, replaceAll, slice, uncurry } from "./probe/safe.ts";
import type { Session } from "./probe/session.ts";

const errorText = uncurry<unknown, [], string>(Error.prototype.toString);
const EVALUATED = /^(async )?(?:\S+\.)?eval (?:\[as .*\] )?\((.*)\)$/;
const LOADING = /^load\/\*(\d+:\d+)\*\//;
const LONGEST_LOADING = 30;
const POSITION = /:(?<row>\d+):(?<column>\d+)(?<bracket>\)?)$/;

/** The column in the source, for one in the rewritten line. A column inside a hook gives that of what it wraps. */
export function originalColumn({ insertions, nameColumns }: Script, line: number, column: number): number {
  const pairs = insertions[line] ?? [];
  let at = column - 1;
  for (let index = 0; index < pairs.length && pairs[index]! <= at; index += 2)
    at = max(pairs[index]!, at - pairs[index + 1]!);
  return nameColumns[`${line}:${at + 1}`] ?? at + 1;
}

/** The part of a function's copy that a frame is at, if any. */
function copiedAt(script: Script | undefined, frame: NodeJS.CallSite | undefined): Copied | undefined {
  if (!script?.copies || !frame) return undefined;
  const at = frame.getColumnNumber()! - 1;
  let found: Copied | undefined;
  each((ownValue(script.copies, frame.getLineNumber()!) ?? []) as Copied[], (part) => {
    if (part.from <= at && at < part.to) found = part;
  });
  return found;
}

function placeInCopy(script: Script, frame: NodeJS.CallSite): string | undefined {
  const part = copiedAt(script, frame);
  if (!part) return undefined;
  const column = part.column + (part.kind === "text" ? frame.getColumnNumber()! - 1 - part.from : 0);
  return `${part.line}:${script.nameColumns[`${part.line}:${column}`] ?? column}`;
}

/** The line and column of the `import` that a frame is loading, in a module that runs as CommonJS. */
function placeOfImport({ isLinked, code }: Script, frame: NodeJS.CallSite): string | undefined {
  if (!isLinked) return undefined;
  const at = frame.getPosition();
  return exec(LOADING, slice(code, at, at + LONGEST_LOADING))?.[1];
}

/** `loaded` has each script by the name that the engine knows it under. `isHidden` picks the frames of the recorder itself. */
export function mendStacks(
  session: Session,
  loaded: Map<string, Script>,
  isHidden: (file: string) => boolean,
  onSyntaxError?: (error: Error) => void,
): void {
  const previous = Error.prepareStackTrace as ((error: Error, frames: unknown[]) => unknown) | undefined;
  function prepareStackTrace(error: Error, frames: NodeJS.CallSite[]): unknown {
    // Node puts an error's code in its heading.
    let stack = previous ? `${previous(error, []) as string}` : errorText(error);
    if (onSyntaxError && indexOf(stack, "SyntaxError") === 0) onSyntaxError(error);
    // While a recorded call runs under `--only`, the engine keeps more frames than the program asked for.
    let room = session.outside?.mostFrames ?? Infinity;
    let relayed: NodeJS.CallSite | undefined;
    each(frames, (frame, index) => {
      const file = frame.getScriptNameOrSourceURL() ?? "";
      if (isHidden(file)) return;
      const known = loaded.get(file);
      // A copy that is a function of its own gives its place to the function that it is a copy of.
      const caller = index + 1 < frames.length ? frames[index + 1] : undefined;
      if (caller?.getScriptNameOrSourceURL() === file && copiedAt(known, caller)?.kind === "relay") {
        relayed = frame;
        return;
      }
      if (room-- <= 0) return;
      let line = `${frame as unknown as string}`;
      const position = known && exec(POSITION, line);
      if (position) {
        const { row, column, bracket } = position.groups!;
        const place =
          placeInCopy(known, relayed ?? frame) ??
          placeOfImport(known, frame) ??
          `${row}:${originalColumn(known, +row!, +column!)}`;
        line = `${slice(line, 0, position.index)}:${place}${bracket}`;
      }
      relayed = undefined;
      // A host may run the program by `eval`, which is no concern of the program's.
      const evaluated = position && exec(EVALUATED, line);
      if (evaluated) line = `${evaluated[1] ?? ""}${evaluated[2]}`;
      else if (position) line = replaceAll(line, "new eval (", "new <anonymous> (");
      stack += `\n    at ${line}`;
    });
    return indexOf(stack, HOOKS) < 0 ? stack : session.errors.restore(stack);
  }
  defineHidden(Error, "prepareStackTrace", prepareStackTrace);
}
