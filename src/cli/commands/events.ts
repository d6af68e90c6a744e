import { dialectOf } from "../../explain/dialects.ts";
import { QUOTED } from "../../explain/scene.ts";
import { toText } from "../../explain/sentence.ts";
import { seenBy } from "../../explain/seen-by.ts";
import { tell } from "../../explain/tell.ts";
import { isOutside } from "../../trace/only.ts";
import type { Trace, TraceEvent } from "../../trace/trace.ts";
import { openRun, warnIfUnfinished } from "../reading.ts";
import type { RecordingOptions } from "../recording-options.ts";
import { jsonLine, writeLines } from "../terminal.ts";

/** The fields that docs/commands.md promises for each kind. They are public, so add to them with care. */
function fieldsOf(trace: Trace, event: TraceEvent): object {
  switch (event.op) {
    case "read":
      return { name: trace.site(event.site).name, found: trace.placeOf(event) };
    case "bind":
    case "unbind":
      return { name: event.name ?? trace.site(event.site).name, found: trace.placeOf(event), since: event.since };
    case "attribute":
      return { name: trace.site(event.site).name, found: event.found };
    case "mutate":
      return { seenBy: seenBy(trace.stateOf(event.at), event.node), since: event.since };
    case "call":
    case "resume":
      return { name: trace.blockOf(event.scope).name };
    case "return":
    case "yield": {
      const value = event.value && dialectOf(trace).print(trace.stateOf(event.at), event.value, { width: QUOTED });
      return { name: trace.blockOf(event.scope).name, value };
    }
    case "condition":
      return { outcome: event.isTrue === true };
    case "raise":
      return { type: event.type, message: event.message };
    case "import":
      return { name: event.module };
    case "output":
      return { stream: event.stream, output: event.text };
    case "input":
      return { input: event.text };
    default:
      return {};
  }
}

export function* eventLines(trace: Trace): Generator<string> {
  const hasThreads = trace.tape.stacks.threadIds.length > 1;
  for (const event of trace.events()) {
    // The fields are of the moment before the event, and the sentence may look at the moment after.
    const fields = fieldsOf(trace, event);
    const { file, cell, line, sentence, weight } = tell(trace, event);
    const thread = hasThreads ? trace.stateOf(event.at).thread : undefined;
    const test = trace.suite.caseAt(event.at)?.name;
    yield jsonLine({
      step: event.step,
      file,
      cell,
      line,
      kind: event.op,
      ...fields,
      thread,
      outside: isOutside(trace, event) || undefined,
      test,
      weight,
      text: toText(sentence),
    });
  }
}

export async function run(path: string, args: string[], options: RecordingOptions): Promise<void> {
  const trace = await openRun(path, args, options);
  await writeLines(eventLines(trace));
  warnIfUnfinished(trace);
}
