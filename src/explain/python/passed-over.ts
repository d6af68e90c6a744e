// What is said of a notebook's line that did not run.
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";
import { sourceAt } from "../source.ts";

export function tellPassedOver(scene: Scene<Note>): Telling {
  const [subject] = scene.event.details;
  if (subject === "%time") {
    return { sentence: say`${code(subject)} is IPython's, so the statement after it runs untimed.`, weight: "change" };
  }
  const typed = sourceAt(scene.trace, scene.event.site).trim();
  const what = typed.startsWith("%%") ? scene.source(typed.split(/\s/)[0]!) : scene.source(typed);
  const effect = subject && say`, and ${code(subject)} gets no value from it`;
  return {
    sentence: say`${what} is for IPython and is not Python, so it is passed over${effect}.`,
    weight: subject ? "surprise" : "change",
  };
}

/** These magics make variables without naming them, and without an `=`. */
const MAKES_VARIABLES = /^%(?:run|pylab|store|load)\s/;
/** A notebook's own lines run early or seldom, so the search for them is kept to this many steps. */
const MOST_STEPS_SEARCHED = 20_000;

/** Why a notebook lacks a global that it would have in Jupyter. */
export function lostWithIPython(scene: Scene, name: string): Sentence | undefined {
  const { trace, event, block } = scene;
  if (!/\.ipynb$/i.test(trace.file(block.file).path)) return undefined;
  if (/^(?:get_ipython|In|Out|_i?\d+)$/.test(name)) return say`It is IPython's, and the notebook runs without IPython.`;
  let cause: Sentence | undefined;
  for (const each of trace.events(1, Math.min(event.step, MOST_STEPS_SEARCHED))) {
    if (each.op !== "note" || each.topic !== "passed over") continue;
    const typed = sourceAt(trace, each.site).trim();
    const line = say`${scene.source(typed)} on ${scene.lineOf(each.site)}`;
    const isNamed = each.details[0]?.split(/[\s,()]+/).includes(name) || typed === `%%capture ${name}`;
    if (isNamed) return say`In Jupyter, ${line} assigns it, but here that is passed over.`;
    if (MAKES_VARIABLES.test(`${typed} `)) cause = say`In Jupyter it may come from ${line}, which is passed over here.`;
  }
  return cause;
}
