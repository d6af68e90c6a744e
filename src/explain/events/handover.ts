// An object that is put in a literal for unrecorded code, as in `Thread(args=(seen,))`. No variable leads to that literal,
// so only the source can tell of the new holder.
import type { Attribute, Read, Site } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { objectOf, type Scene } from "../scene.ts";
import { prose, say } from "../sentence.ts";
import { nearHolders } from "../sharers.ts";
import { sourceLines } from "../source.ts";

/** How many lines around the read are searched, and how long they may be together. */
const MOST_LINES = 20;
const MOST_TEXT = 2000;

const STRINGS = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
/** With one of these in the call, brackets may be text, or a part may be evaluated later or not at all. */
const UNSURE = /["'`#/?]|=>|\b(?:lambda|for|if|function)\b/;
const CALLEE = /(?<![\p{ID_Continue}$.])[\p{ID_Continue}$.]+$/u;
const KEYWORDS = /^(?:if|elif|while|for|switch|return|yield|await|assert|in|is|not|and|or|else|of|typeof|throw)$/;

interface Handover {
  literal: string;
  callee: string;
}

/** The offset of the nearest bracket, in one direction, that the text on the way does not match. -1 if there is none. */
function bracketFrom(text: string, start: number, direction: 1 | -1): number {
  let depth = 0;
  for (let at = start; at >= 0 && at < text.length; at += direction) {
    if ("([{".includes(text[at]!)) depth += direction;
    else if (")]}".includes(text[at]!)) depth -= direction;
    if (depth < 0) return at;
  }
  return -1;
}

/** The literal that has a span as an element, at any depth, and is itself a whole argument of a call. */
function handoverAround(source: string, start: number, end: number): Handover | undefined {
  const text = source.replace(STRINGS, (string) => "0".repeat(string.length));
  for (let isInLiteral = false; ; isInLiteral = true) {
    const open = bracketFrom(text, start - 1, -1);
    const close = bracketFrom(text, end, 1);
    const before = text.slice(0, start).trimEnd();
    const after = text.slice(end).trimStart();
    if (open < 0 || close < 0 || !/(?:[([{,:]|\w\s*=)$/.test(before) || !/^[,)\]}]/.test(after)) return undefined;
    const callee = CALLEE.exec(text.slice(0, open))?.[0];
    if (callee) {
      const isCall = text[open] === "(" && !KEYWORDS.test(callee) && !UNSURE.test(text.slice(open, close));
      return isCall && isInLiteral ? { literal: source.slice(start, end), callee } : undefined;
    }
    // Parentheses make a tuple only with a comma, and where commas also sequence, only a trailing one is sure.
    const inside = text.slice(open + 1, close);
    if (text[open] === "(" && !before.endsWith(",") && !after.startsWith(",")) return undefined;
    if (text[open] === "(" && !/,\s*$/.test(inside) && !/\w\s*=\s*$/.test(text.slice(0, open))) return undefined;
    start = open;
    end = close + 1;
  }
}

const HANDOVERS = new WeakMap<Site, Handover | undefined>();

function handoverAt({ trace, event, site, before }: Scene<Read | Attribute>, written: string): Handover | undefined {
  if (HANDOVERS.has(site)) return HANDOVERS.get(site);
  const running = before.frame()?.site;
  const first = Math.max(Math.min(running ? trace.site(running).line : Infinity, site.line), site.line - MOST_LINES);
  const lines = sourceLines(trace.fileOf(event.site)).slice(first - 1, site.endLine + MOST_LINES);
  const end = lines.slice(0, site.endLine - first).reduce((sum, line) => sum + line.length + 1, site.endColumn - 1);
  const source = lines.join("\n").slice(0, MOST_TEXT);
  const isFound = source.slice(0, end).endsWith(written) && end < source.length;
  HANDOVERS.set(site, isFound ? handoverAround(source, end - written.length, end) : undefined);
  return HANDOVERS.get(site);
}

/** Adds to the telling of a read that its object goes into a literal which no other sentence will tell of. */
export function withHandover(scene: Scene<Read | Attribute>, telling: Telling): Telling {
  const { trace, event, site, dialect, before } = scene;
  const written = event.op === "read" ? site.name : site.subject && `${site.subject}.${site.name}`;
  const handover = written && telling.weight !== "error" ? handoverAt(scene, written) : undefined;
  if (!handover) return telling;
  const isVariable = event.op === "read" && event.scope;
  const node = nodeOf(isVariable ? before.field(event.scope!, trace.variableOf(event)) : event.value);
  if (!node || !dialect.isChangeable(before, node)) return telling;
  // A built-in such as `print` keeps nothing, and what the trace does get is told where it arrives.
  const names = dialect.splitNames(handover.callee);
  if (dialect.isBuiltin(names[0]!) && !scene.valueOf(scene.resolve(names[0]))) return telling;
  const placesIn = (state: State): number => nearHolders(state, node).found.filter(({ route }) => route).length;
  if (placesIn(before) < placesIn(trace.stateAt(event.step))) return telling;
  const isOwn =
    objectOf(trace, scene.valueOf(scene.resolve(handover.callee)))?.block !== undefined ||
    trace.blocks.some(({ kind, name }) => kind !== "module" && name === names.at(-1));
  // A generator's parameters are told only once it starts.
  if (isOwn && event.step < trace.stepCount && trace.step(event.step + 1).kind === "call") return telling;
  const callee = scene.source(handover.callee.replace(/^\./, ""));
  const sentence = prose(
    telling.weight !== "routine" && telling.sentence,
    say`The argument ${scene.source(handover.literal)} holds the same ${scene.noun(node)} as ${scene.source(written!)}, not a copy.`,
    !isOwn && say`Whether ${callee} keeps it is not recorded.`,
  );
  return { ...telling, sentence, weight: telling.weight === "routine" ? "change" : telling.weight };
}
