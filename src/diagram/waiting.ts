// Waiting work as boxes: one for each queue, and rows in the box of a promise or task.
import { counted, say } from "../explain/sentence.ts";
import { Waiting, type WorkLine } from "../explain/waiting.ts";
import type { Context } from "./context.ts";
import { scopeTitle } from "./headers.ts";
import { type Box, isBlank, newBox, type Slot } from "./model.ts";
import { fit } from "./text.ts";
import type { Filler } from "./values.ts";

const MOST_ROWS = 8;
const MOST_LABEL = 36;
const MOST_REMARK = 60;

export class WaitingBoxes {
  private readonly waiting: Waiting;

  constructor(
    context: Context,
    private readonly filler: Filler,
  ) {
    this.waiting = new Waiting(context.trace, context.step, (scope) => scopeTitle(context, scope).text, MOST_ROWS);
  }

  /** Puts the state and the waiters of a promise or task before its other slots. */
  describe(box: Box): void {
    const lines = this.waiting.linesOf(box.node);
    if (!lines) return;
    const others = box.slots.filter((slot) => !isBlank(slot) && slot.id !== `${box.node} caption`);
    box.slots = [...this.slotsOf(box, lines), ...others];
  }

  /** `isShown` says whether a node has a box. */
  queues(isShown: (node: number) => boolean): Box[] {
    return this.waiting.lists(isShown).map(({ key, title, note, left, lines, omitted }) => {
      const box = newBox(`work ${key}`, "object", say`${title}`, { isQueue: true, notes: note ? [say`${note}`] : [] });
      if (left) box.tags.push({ name: left, text: "got its turn", colour: "local" });
      box.slots = this.slotsOf(box, lines, key !== "tasks");
      const rest = omitted > 0 ? counted(omitted, "more", "more") : lines.length === 0 && key !== "cut" && "empty";
      if (rest) box.slots.push({ id: `${box.id} rest`, kind: "gap", label: rest });
      return box;
    });
  }

  /** With `isJoined`, a line that is new has just joined its list, and has not merely changed. */
  private slotsOf(box: Box, lines: WorkLine[], isJoined = false): Slot[] {
    return lines.map(({ label, remark, value, isNew }, index) => {
      const slot: Slot = {
        id: `${box.id} work ${index}`,
        kind: remark === undefined && !value ? "caption" : "field",
        label: fit(label, MOST_LABEL),
        remark: remark && fit(remark, MOST_REMARK),
        change: isNew ? (isJoined ? "new" : "changed") : undefined,
      };
      return this.filler.fill(box, slot, value);
    });
  }
}
