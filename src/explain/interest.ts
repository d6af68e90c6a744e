// Which searches for a name or an attribute are worth lighting up in a picture.
import type { Attribute, Read } from "../trace/ops.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf } from "../trace/values.ts";

/** How much a read has to teach. One that is found where anyone would look first has nothing. */
const INTEREST = { none: 0, ownMethod: 1, global: 2, inherited: 3, enclosing: 4, failed: 5 };
/** A line that ran within so many steps has shown its method's lookup already. */
const REMEMBERED = 2000;

function hasJustRun(trace: Trace, step: number): boolean {
  const site = trace.siteAt(step);
  for (let each = step - 1; each > Math.max(0, step - REMEMBERED); each--) if (trace.siteAt(each) === site) return true;
  return false;
}

function interestOfAttribute(trace: Trace, event: TraceEvent<Attribute>): number {
  if (event.found === "nowhere") return INTEREST.failed;
  const isInherited = event.holder && event.holder !== nodeOf(event.subject) && event.missed.length > 0;
  if (!isInherited) return INTEREST.none;
  const holder = trace.node(event.holder!);
  if (holder.op === "object" && holder.library) return INTEREST.none;
  const isOwnMethod = event.missed.length === 1 && (event.via === "method" || isCode(trace, nodeOf(event.value)));
  if (!isOwnMethod) return INTEREST.inherited;
  return hasJustRun(trace, event.step) ? INTEREST.none : INTEREST.ownMethod;
}

/** A function, a class or a module, which everyone expects to find among the globals. */
function isCode(trace: Trace, node: number): boolean {
  const object = node ? trace.node(node) : undefined;
  return (
    object !== undefined &&
    (object.op === "scope" ||
      object.shape === "function" ||
      object.shape === "class" ||
      Boolean(object.library && object.name))
  );
}

/** 0 for a read that teaches nothing. */
export function interestOf(trace: Trace, event: TraceEvent<Read | Attribute>): number {
  if (event.op === "attribute") return interestOfAttribute(trace, event);
  if (event.miss) return INTEREST.failed;
  const place = trace.placeOf(event);
  if (place === "enclosing") return INTEREST.enclosing;
  let block = trace.block(trace.site(event.site).block);
  while (block.kind === "block" && block.parent) block = trace.block(block.parent);
  if (place !== "global" || block.kind === "module") return INTEREST.none;
  return isCode(trace, nodeOf(trace.stateOf(event.at).field(event.scope!, trace.variableOf(event))))
    ? INTEREST.none
    : INTEREST.global;
}
