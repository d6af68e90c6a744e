import type { Trace, TraceEvent } from "../trace/trace.ts";
import type { Stop, Telling } from "./dialect.ts";
import { dialectOf } from "./dialects.ts";
import { tellBind, tellUnbind } from "./events/bind.ts";
import { fallbackRemark } from "./conditions/fallback.ts";
import { tellCondition, tellExhausted } from "./conditions/tell.ts";
import { tellCall, tellRaise, tellResume, tellReturn, tellYield } from "./events/flow.ts";
import { withHandover } from "./events/handover.ts";
import { tellMutate } from "./events/mutate.ts";
import { tellAttribute, tellFree, tellImport, tellInput, tellNote, tellOutput, tellRead } from "./events/world.ts";
import { tellOutside } from "./only.ts";
import { Scene, siteOf } from "./scene.ts";
import { prose } from "./sentence.ts";
import { type Position, positionOf } from "./source.ts";
import { threadRemark } from "./threads.ts";
import { tellUnwatched } from "./unwatched.ts";

/** An event in words. */
export interface Told extends Telling, Position {
  event: TraceEvent;
}

const COMMON: Record<TraceEvent["op"], (scene: never) => Telling> = {
  read: tellRead,
  bind: tellBind,
  unbind: tellUnbind,
  attribute: tellAttribute,
  mutate: tellMutate,
  call: tellCall,
  return: tellReturn,
  yield: tellYield,
  resume: tellResume,
  raise: tellRaise,
  import: tellImport,
  output: tellOutput,
  input: tellInput,
  note: tellNote,
  condition: tellCondition,
  exhausted: tellExhausted,
  free: tellFree,
};

/** Explains one event, at a cost that does not grow with the run when events are taken in order. */
export function tell(trace: Trace, event: TraceEvent): Told {
  const dialect = dialectOf(trace);
  const scene = new Scene(trace, dialect, event);
  const outside = tellOutside(scene);
  if (outside) return { event, ...positionOf(trace, siteOf(trace, event)), ...outside };
  const usual = dialect.tell(scene) ?? COMMON[event.op](scene as never);
  const telling = (usual.weight !== "error" && tellUnwatched(scene)) || usual;
  const isRead = event.op === "read" || event.op === "attribute";
  const { sentence, weight, isTrap } = isRead ? withHandover(scene as never, telling) : telling;
  const since = "since" in event ? event.since : undefined;
  const late = since !== undefined && since < event.step && `This happened between steps ${since} and ${event.step}.`;
  const fallback = scene.is("bind") && fallbackRemark(scene);
  const remark = late || threadRemark(trace, event);
  const { file, cell, line } = positionOf(trace, siteOf(trace, event));
  return {
    event,
    file,
    cell,
    line,
    weight,
    sentence: remark || fallback ? prose(sentence, fallback, remark) : sentence,
    ...(isTrap && { isTrap }),
  };
}

/** The places in which an event's name or attribute is sought, in order. Empty for an event that looks nothing up. */
export function lookupOf(trace: Trace, event: TraceEvent): Stop[] {
  const dialect = dialectOf(trace);
  if (event.op === "attribute") return dialect.attributeLookup(new Scene(trace, dialect, event));
  const isNamed = event.op === "read" || ((event.op === "bind" || event.op === "unbind") && event.name === undefined);
  return isNamed ? dialect.nameLookup(new Scene(trace, dialect, event)) : [];
}
