// What tells an event from the others of its site, without a look at the state.
import type { EventOp } from "../../trace/ops.ts";
import type { Trace } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { Memory } from "./memory.ts";

/** How many outlines are kept for one site. */
const MOST_OUTLINES = 64;

type Mark = string | number | boolean | undefined;

const markOf = (value: Value | undefined): Mark => (value?.kind === "plain" ? value.type : value?.kind);

/** The outlines that the events of one kind have had at one site. */
export class Outlines {
  private readonly known: { first: Mark; second: Mark; third: Mark; fourth: Mark }[] = [];

  get isFull(): boolean {
    return this.known.length >= MOST_OUTLINES;
  }

  /** Takes in an event, and says whether its outline is new. */
  add(trace: Trace, memory: Memory, op: EventOp, at: number): boolean {
    const { heap } = trace.tape;
    switch (op.op) {
      case "read":
        return this.isNew(op.miss, op.scope && heap.block.get(op.scope), op.scope && heap.finished.get(op.scope) < at);
      case "bind":
        return this.isNew(op.how, markOf(op.value), op.rule, heap.block.get(op.scope));
      case "mutate": {
        const change = op.changes[0];
        const isOdd = change?.kind === "field" && change.name === memory.screening.oddField;
        return this.isNew(op.how, op.by, isOdd || change?.kind, memory.object(op.node).type);
      }
      case "attribute": {
        if (op.found === "instance") return this.isNew(op.found, op.via, markOf(op.subject));
        const origin = `${op.holder} ${op.missed.length} ${op.via ? 0 : nodeOf(op.value)}`;
        return this.isNew(op.found, op.via, markOf(op.subject), origin);
      }
      case "call":
        return this.isNew(op.by, op.queued);
      case "resume":
        return this.isNew(markOf(op.value));
      case "return":
      case "yield":
        return this.isNew(op.how, markOf(op.value));
      case "condition":
        return this.isNew(op.isTrue);
      case "raise":
        return this.isNew(op.type);
      default:
        return this.isNew();
    }
  }

  private isNew(first?: Mark, second?: Mark, third?: Mark, fourth?: Mark): boolean {
    for (const each of this.known) {
      if (each.first === first && each.second === second && each.third === third && each.fourth === fourth)
        return false;
    }
    if (!this.isFull) this.known.push({ first, second, third, fourth });
    return true;
  }
}
