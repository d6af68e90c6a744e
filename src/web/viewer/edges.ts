// Marks each side of the pane past which the picture goes on.
import type { Drawing, Rect } from "../../diagram/index.ts";

const SIDES = ["left", "right", "top", "bottom"] as const;
export type Side = (typeof SIDES)[number];

const ARROWS: Record<Side, string> = { left: "←", right: "→", top: "↑", bottom: "↓" };
/** A box that loses no more than this, in pixels of the picture, is not cut. */
const GRAZE = 3;
/** So much of the picture's rim is blank. Further in there may be an arrow. */
const RIM = 16;

/** How far a rectangle reaches past a side of what is seen. */
function overhang({ x, y, width, height }: Rect, seen: Rect, side: Side): number {
  if (side === "left") return seen.x - x;
  if (side === "top") return seen.y - y;
  return side === "right" ? x + width - seen.x - seen.width : y + height - seen.y - seen.height;
}

export class Edges {
  private readonly markers: Record<string, HTMLElement> = {};

  /** The markers are for the pointer. The keyboard pans with Shift, and a screen reader has the whole outline. */
  constructor(window: HTMLElement, onPick: (side: Side) => void) {
    for (const side of SIDES) {
      const marker = Object.assign(document.createElement("div"), { className: `beyond at-${side}`, hidden: true });
      marker.appendChild(document.createElement("span")).onclick = () => onPick(side);
      this.markers[side] = window.appendChild(marker);
    }
  }

  /** `seen` is the part of the picture that the pane shows. */
  show({ boxes, focus, width, height }: Drawing, seen: Rect): void {
    for (const side of SIDES) {
      const marker = this.markers[side]!;
      const count = boxes.filter((box) => overhang(box, seen, side) > GRAZE).length;
      const isChangeThere =
        overhang(focus, seen, side) >= (side === "left" || side === "right" ? focus.width : focus.height);
      const text = `${ARROWS[side]} ${isChangeThere ? "this step" : `${count} more`}`;
      marker.toggleAttribute("hidden", count === 0 && overhang({ x: 0, y: 0, width, height }, seen, side) <= RIM);
      marker.firstElementChild!.toggleAttribute("hidden", count === 0);
      marker.classList.toggle("changed", isChangeThere);
      if (count > 0 && marker.textContent !== text) marker.firstElementChild!.textContent = text;
    }
  }
}
