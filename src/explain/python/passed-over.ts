// What is said of a notebook's line that did not run.
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, say } from "../sentence.ts";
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
