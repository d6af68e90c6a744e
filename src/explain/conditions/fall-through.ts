// That a `switch` runs on from the case it took into the next. No record says so, but the steps that follow show it.
import type { Condition } from "../../trace/condition-ops.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Telling } from "../dialect.ts";
import { remark } from "../events/gains.ts";
import type { Scene } from "../scene.ts";
import { code, say } from "../sentence.ts";
import { sourceFrom, sourceLines } from "../source.ts";

/** How many steps are looked through, and how much of the source between two statements. */
const MOST_STEPS = 64;
const MOST_LINES = 30;
const MOST_TEXT = 2000;

const TEXTS_AND_COMMENTS = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|\/\/.*|\/\*[^]*?\*\//g;
const LABEL = String.raw`(?:case\b(?:::|[^:;{}?])+|default\s*):`;
/** The labels that stand just before a statement. The first is the one that the run comes to. */
const LABELS = new RegExp(String.raw`(?<=[;{}\n])[ \t]*(${LABEL})(?:\s*${LABEL})*[\s{]*$`, "d");
const JUMP = /^(?:break|continue|return|throw|goto|switch)\b/;
const MEANT = /falls?[ -]?thr/i;

/** The source from the start of one statement to that of a later one. Undefined if that is long. */
function sourceBetween(trace: Trace, first: number, second: number): string | undefined {
  const from = trace.site(first);
  const to = trace.site(second);
  if (to.line - from.line > MOST_LINES) return undefined;
  const lines = sourceLines(trace.fileOf(second)).slice(from.line - 1, to.line);
  const source = [...lines.slice(0, -1), lines.at(-1)!.slice(0, to.column - 1)].join("\n").slice(from.column - 1);
  return source.length <= MOST_TEXT ? source : undefined;
}

/** The same text with its comments and the insides of its strings blanked out. */
const bare = (source: string): string =>
  source.replace(TEXTS_AND_COMMENTS, (text) => text.replace(/./g, text.startsWith("/") ? " " : "0"));

/** The label at the end of some source, which ends on `lastLine`. */
function labelIn(source: string, lastLine: number): { text: string; line: number } | undefined {
  const [start, end] = LABELS.exec(bare(source))?.indices?.[1] ?? [];
  if (start === undefined) return undefined;
  return { text: source.slice(start, end! - 1), line: lastLine + 1 - source.slice(start).split("\n").length };
}

/** It is a surprise only where no test or call comes between, so that the case always ends this way. */
export function fallThroughRemark(scene: Scene<Condition>): Telling | undefined {
  const { trace, event, dialect } = scene;
  if (!dialect.casesFallThrough || trace.tape.stacks.threadIds.length > 1) return undefined;
  const { depth } = scene.before;
  let previous = 0;
  let isStraight = true;
  for (let step = event.step + 1; step <= Math.min(trace.stepCount, event.step + MOST_STEPS); step++) {
    const { kind, site, depth: own } = trace.step(step);
    if (own < depth || (own === depth && kind !== "step")) return undefined;
    if (own === depth) {
      const here = trace.site(site);
      const last = previous ? trace.site(previous) : undefined;
      const isOnward = last && (here.line - last.line || here.column - last.column) > 0;
      const between = isOnward ? sourceBetween(trace, previous, site) : "";
      // The choice of another `switch` may have left no record.
      if (between === undefined || /\bswitch\b/.test(bare(between))) return undefined;
      const label = labelIn(between, here.line);
      if (label) {
        const sentence = say`The run meets no ${code("break")} there, so it goes on into ${scene.source(label.text)} on ${scene.line(label.line)}.`;
        return remark(sentence, isStraight && !MEANT.test(between));
      }
      if (JUMP.test(sourceFrom(trace, site))) return undefined;
      previous = site;
    } else isStraight = false;
    for (const later of trace.events(step, step)) {
      if (later.op === "raise") return undefined;
      if (later.op !== "condition") continue;
      const purpose = trace.testAt(later.site)?.purpose;
      if (purpose === "case" || purpose === "default") return undefined;
      isStraight = false;
    }
  }
  return undefined;
}
