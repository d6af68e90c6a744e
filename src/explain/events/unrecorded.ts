// Names the unrecorded code behind a change, and the flag that would record it.
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, listOf, prose, say, type Sentence } from "../sentence.ts";

/** A function, or without a name a module's own code. `file` is empty if no flag would record it. */
interface Suspect {
  name: string;
  file: string;
  /** The path of the `--exclude` that keeps it out. */
  excluded: string;
}

const DETAILS_OF_SUSPECT = 3;
/** These stand for what a test runner did between two tests. */
const RUNNERS = new Set(["pytest", "unittest"]);

function suspectsIn({ details }: Note): Suspect[] {
  return Array.from({ length: Math.floor(details.length / DETAILS_OF_SUSPECT) }, (_, index) => {
    const [name = "", file = "", excluded = ""] = details.slice(index * DETAILS_OF_SUSPECT);
    return { name, file, excluded };
  });
}

const forShell = (path: string): string => (/^[\w./@+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);

/** A file cannot be both included and excluded. */
const flagFor = ({ file, excluded }: Suspect): Sentence =>
  excluded === file
    ? say`leave out ${code(`--exclude ${forShell(file)}`)}`
    : say`add ${code(`--include ${forShell(file)}`)}`;

function adviceOn(suspects: Suspect[]): Sentence | undefined {
  const byFile = new Map(suspects.flatMap((suspect) => (suspect.file ? [[suspect.file, suspect]] : [])));
  return byFile.size > 0 ? say`To see inside, ${listOf([...byFile.values()].map(flagFor))}.` : undefined;
}

function nameOf({ name, file }: Suspect): Sentence {
  if (!name) return say`the import of ${code(file)}`;
  return file ? say`${code(name)} in ${code(file)}` : RUNNERS.has(name) ? say`${name} itself` : [code(name)];
}

function remarkOn(note: Note, isCertain: boolean): Sentence | undefined {
  const suspects = suspectsIn(note);
  const [first] = suspects;
  if (!first) return undefined;
  const advice = adviceOn(suspects);
  if (isCertain) return prose(say`${code(first.name)} is in ${code(first.file)}, which is not recorded.`, advice);
  return prose(say`Just before, ${listOf(suspects.map(nameOf))} ran unrecorded.`, advice);
}

/** A change's telling, with the unrecorded code that the note just after it names. */
export function withUnrecorded({ trace, event }: Scene, telling: Telling): Telling {
  const how = event.op === "mutate" || event.op === "bind" || event.op === "unbind" ? event.how : undefined;
  if ((how !== "call" && how !== "method" && how !== "unseen") || event.after >= trace.tape.length) return telling;
  let next = trace.tape.opAt(event.after);
  // The note on what changed in an array comes first.
  const isOfArray = next.op === "note" && next.topic !== "unrecorded" && event.op === "mutate";
  if (isOfArray && trace.tape.afterOp < trace.tape.length) next = trace.tape.opAt(trace.tape.afterOp);
  const remark = next.op === "note" && next.topic === "unrecorded" && remarkOn(next, how !== "unseen");
  return remark ? { ...telling, sentence: prose(telling.sentence, remark) } : telling;
}

/** The change before it has said all this already. */
export function tellUnrecorded({ event }: Scene<Note>): Telling | undefined {
  const sentence = remarkOn(event, false);
  return sentence && { sentence, weight: "routine" };
}
