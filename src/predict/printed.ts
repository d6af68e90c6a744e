// "What is printed?" A wrong option is the real output, with one value exchanged for what a misconception expects.
import { Scene, siteOf } from "../explain/scene.ts";
import { code, prose, say, type Sentence } from "../explain/sentence.ts";
import { tell } from "../explain/tell.ts";
import type { Output } from "../trace/ops.ts";
import { beliefsAbout } from "./beliefs.ts";
import { type Moment, pose, type Question, where, type WrongOption } from "./question.ts";

const LONGEST = 80;

/** A string that is printed by itself loses its quotes. */
const unquoted = (text: string): string => /^(['"])([^\\]*)\1$/.exec(text)?.[2] ?? text;

/** The output with `part` exchanged, if it stands there exactly once, and not inside a longer word or number. */
function exchange(output: string, part: string, other: string): string | undefined {
  const [head, tail, ...more] = part ? output.split(part) : [];
  if (tail === undefined || more.length > 0 || /[\w.-]$/.test(head!) || /^\.?\w/.test(tail)) return undefined;
  return head + other + tail;
}

export function whatIsPrinted({ scene, events }: Moment<Scene<Output>>): Question | undefined {
  const { trace, dialect, event } = scene;
  // The step must print one whole line, and nothing else.
  const last = trace.output(event.step - 1, 1)[0];
  if (last?.op === "output" && !last.text.endsWith("\n")) return undefined;
  if (event.stream !== "stdout" || events.some((other) => other.op === "output" && other !== event)) return undefined;
  const line = /^(.+)\n$/.exec(event.text)?.[1];
  if (!line || line.length > LONGEST) return undefined;

  const wrong: WrongOption[] = [];
  const reasons = new Map<number, Sentence>();
  for (const other of events.filter(({ at }) => at < event.at)) {
    const read = beliefsAbout(new Scene(trace, dialect, other));
    for (const { text, misconception, cause } of read?.beliefs ?? []) {
      const output = exchange(line, read!.text, text) ?? exchange(line, unquoted(read!.text), unquoted(text));
      // Options that differ only in their spaces would look alike.
      if (!output?.trim() || output.replace(/\s/g, "") === line.replace(/\s/g, "")) continue;
      wrong.push({ text: [code(output)], misconception });
      reasons.set(cause.at, say`On ${scene.lineOf(siteOf(trace, cause))}: ${tell(trace, cause).sentence}`);
    }
  }
  const prompt = prose(say`what will ${where(scene)} print?`);
  const explanation = prose(...[...reasons].sort(([a], [b]) => a - b).map(([, reason]) => reason));
  return pose(
    { kind: "printed", step: event.step, site: siteOf(trace, event), prompt, explanation },
    [code(line)],
    wrong,
  );
}
