// The picture as nested text. Objects are numbered in reading order, and an arrow becomes the number that it leads to.
import type { Layout } from "./layout.ts";
import { allSlots, append, type Box, type Slot, type Target } from "./model.ts";
import { shapeItems } from "./outline-shapes.ts";
import { wordsOf } from "./text.ts";

/** One line of the picture as text. `node`, `name`, `variable`, `fold` and `refold` are as the SVG's attributes. */
export interface OutlineItem {
  text: string;
  node?: number;
  name?: string;
  variable?: string;
  fold?: string;
  refold?: string;
  children?: OutlineItem[];
}

const MOST_HOLDERS = 6;

const joined = (parts: (string | false | undefined)[], separator = ", "): string =>
  parts.filter(Boolean).join(separator);

/** Without its missing fields, so that it is the same after a trip through JSON. */
const item = (fields: OutlineItem): OutlineItem =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as unknown as OutlineItem;

export function outline(layout: Layout): OutlineItem[] {
  // Column heads that stand without their table are no box.
  const real = layout.boxes.filter(({ box }) => box.form !== "table" || box.node);
  const boxes = new Map(real.map(({ box }) => [box.id, box]));
  const objects = [...boxes.values()].filter(({ kind, isQueue }) => kind === "object" && !isQueue);
  const queues = [...boxes.values()].filter(({ isQueue }) => isQueue);
  const numbers = new Map(objects.map(({ id }, index) => [id, index + 1]));
  const nameOf = ({ id, title, fullTitle }: Box): string =>
    wordsOf(fullTitle ?? title) + (numbers.has(id) ? ` (object ${numbers.get(id)})` : "");
  const slotName = ({ kind, label }: Slot): string => (kind === "item" ? `item ${label}` : label || "member");
  const placeOf = (target: Target): string => {
    const box = boxes.get(target.box)!;
    const slot = target.slot === undefined ? undefined : allSlots(box.slots).find(({ id }) => id === target.slot);
    return joined([slot && slotName(slot), nameOf(box)], " in ");
  };
  const holders = new Map<string, string[]>();
  for (const box of boxes.values()) {
    for (const slot of allSlots(box.slots)) {
      const isHeld = slot.target && !slot.isGone && box.life !== "gone";
      if (isHeld) append(holders, slot.target!.box, `${slotName(slot)} in ${nameOf(box)}`);
    }
  }

  const slotItem = (slot: Slot): OutlineItem => {
    const { kind, label, target, oldTarget, node, name, variable, fold, refold } = slot;
    const arrow =
      target && joined([slot.pointer !== "alias" && (slot.pointer ? "points at" : "refers to"), placeOf(target)], " ");
    const value = joined(
      [slot.signature && `function ${slot.signature}`, slot.remark, slot.fullText ?? slot.text, arrow],
      " ",
    );
    const was = slot.was ?? (oldTarget && placeOf(oldTarget));
    const change = slot.change === "changed" && kind === "variable" ? "rebound" : slot.change;
    const text = joined([
      kind === "caption" ? (slot.fullText ?? label) : joined([slotName(slot), value], ": "),
      fold && "folded",
      slot.markers && `at ${slot.markers.map((marker) => marker.text).join(" and ")}`,
      slot.isRead && "read",
      change !== "removed" && change,
      was && `was ${was}`,
      slot.isGone && kind === "variable" && "gone",
      slot.isSelected && "selected",
    ]);
    return item({ text, node, name, variable, fold, refold, children: slot.inner?.map(slotItem) });
  };

  const boxItem = (box: Box): OutlineItem => {
    const sharers = box.kind === "object" ? (holders.get(box.id) ?? []) : [];
    const more = sharers.length > MOST_HOLDERS && "and more";
    const text = joined([
      nameOf(box),
      wordsOf(box.status)
        .replaceAll(" ·", ",")
        .replace(/ ref(s?)$/, " reference$1"),
      box.parent && `inside ${nameOf(boxes.get(box.parent)!)}`,
      ...box.tags.map(({ name, text }) => joined([name, text], " ")),
      box.caption,
      ...box.notes.map(wordsOf),
      sharers.length > 1 && `shared by ${joined([...sharers.slice(0, MOST_HOLDERS), more], "; ")}`,
      box.isSelected && "selected",
    ]);
    const children = box.slots.length > 0 ? box.slots.map(slotItem) : undefined;
    const refold = box.kind === "fold" ? box.refold : undefined;
    return item({ text, node: box.node || undefined, fold: box.fold, refold, children });
  };

  const scopes = [...boxes.values()].filter(({ kind }) => kind !== "object");
  const shapes = shapeItems(layout, nameOf);
  return [
    { text: "Scopes", children: scopes.map(boxItem) },
    ...(queues.length > 0 ? [{ text: "Waiting work", children: queues.map(boxItem) }] : []),
    ...(shapes.length > 0 ? [{ text: "Shapes", children: shapes }] : []),
    ...(objects.length > 0 ? [{ text: "Objects", children: objects.map(boxItem) }] : []),
  ];
}
