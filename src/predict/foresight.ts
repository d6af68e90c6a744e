// Whether a reader who has the code and the picture can know what a step will do. The trace knows how a die fell, or
// what was typed, but that makes no fair question.
import { objectOf, type Scene } from "../explain/scene.ts";
import { sourceLines } from "../explain/source.ts";
import type { Trace } from "../trace/trace.ts";
import type { Moment } from "./question.ts";

/** A name with any attributes, after a dot if it is taken from some other expression, and before a bracket if called. */
const CHAIN = /(\.|->)?([\p{ID_Start}_$#][\p{ID_Continue}$]*(?:(?:\??\.|->|::)#?[\p{ID_Continue}$]+)*)(\s*\()?/gu;
const JOINT = /\??\.|->|::/;
/** Words that stand before a bracket and call nothing. */
const KEYWORDS = new Set("if elif else while for return not and or in is of sizeof typeof function".split(" "));
/** No question is asked about a statement of more lines. */
const MOST_LINES = 12;

/** The whole lines on which a site stands. */
export function linesAt(trace: Trace, site: number): string {
  const { line, endLine } = trace.site(site);
  return sourceLines(trace.fileOf(site))
    .slice(line - 1, Math.min(endLine, line + MOST_LINES))
    .join("\n");
}

/** The step itself may bring the variable into being. Any other name is the engine's or the system's. */
const isDeclared = (trace: Trace, name: string): boolean =>
  name === "this" || trace.blocks.some(({ variables }) => variables.some((variable) => variable.name === name));

/** Whether a name, or a call of it, gives only what follows from the program's own code and values. */
function isKnown({ trace, dialect, before, scope }: Scene, chain: string, isPart: boolean, isCalled: boolean): boolean {
  const { functions, methods, foreseeable } = dialect.steadiness ?? {};
  const names = chain.split(JOINT);
  const last = names.at(-1)!;
  const variable = isPart || !scope ? undefined : dialect.resolve(before, scope, names[0]!);
  const value = variable && before.field(variable.scope, variable.name);
  const object = objectOf(trace, value);
  const isListed = !isPart && (functions?.has(chain) || foreseeable?.has(chain));
  if (KEYWORDS.has(chain) || (isListed && (!value || names.length > 1))) return true;
  if (object?.library || object?.shape === "opaque" || object?.shape === "generator") return false;
  if (!isPart && !value && names.length > 1 && !isDeclared(trace, names[0]!)) return false;
  if (!isCalled) return true;
  // The program's own functions run in steps of their own, which the reader sees.
  if (names.length === 1 && object) return object.block !== undefined;
  if (trace.blocks.some(({ name }) => name === last)) return true;
  // Which item a set gives up is the engine's choice.
  if (object?.shape === "set" && last === "pop") return false;
  return (isPart || names.length > 1) && Boolean(methods?.has(last) || foreseeable?.has(`.${last}`));
}

/** `sources` has all the code that leads from the state in which the question is asked to its answer. */
export function isForeseeable({ scene, events }: Moment, ...sources: string[]): boolean {
  // A note may tell of behaviour that the language leaves undefined.
  const isUnsure = events.some(
    ({ op }) => op === "input" || op === "resume" || (op === "note" && scene.dialect.storesInPlace),
  );
  if (isUnsure) return false;
  return sources.every((source) =>
    [...source.matchAll(CHAIN)].every(([, dot, chain, bracket]) => isKnown(scene, chain!, !!dot, !!bracket)),
  );
}
