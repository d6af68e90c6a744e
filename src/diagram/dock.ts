// The place of the queues of waiting work: under the rest of the picture, or beside it if that fits a slide better.
import type { Sized } from "./cells.ts";
import { measureObject } from "./measure.ts";
import type { Size } from "./measure-nodes.ts";
import type { Box, Rect } from "./model.ts";
import { GAP, LEFT, TOP } from "./place.ts";
import { SLIDE } from "./shapes.ts";

const NO_ARROWS = new Set<string>();
/** The widths that are tried for a line of queues, in slides. A picture that is too tall shrinks less if it is wider. */
const STRETCHES = [1, 1.1, 1.2, 1.35, 1.5];

export interface Dock {
  boxes: Sized[];
  /** Where the room for all of them ends. */
  extent: Size;
}

/** Raises the room for each queue to what it needs in one picture. */
export function growRooms(rooms: Map<string, Size>, queues: Box[] = []): Map<string, Size> {
  for (const box of queues) {
    const room = rooms.get(box.id);
    const { width, height } = measureObject(box, NO_ARROWS, room?.width);
    rooms.set(box.id, { width, height: Math.max(height, room?.height ?? 0) });
  }
  return rooms;
}

/** Sets them in lines from a corner, each line no wider than `most` unless it has only one. */
function shelve(rooms: Map<string, Size>, left: number, top: number, most: number): Map<string, Rect> {
  const places = new Map<string, Rect>();
  let x = left;
  let y = top;
  let floor = top;
  for (const [id, room] of rooms) {
    if (x > left && x + room.width > most) {
      x = left;
      y = floor + GAP;
    }
    places.set(id, { ...room, x, y });
    x += room.width + GAP;
    floor = Math.max(floor, y + room.height);
  }
  return places;
}

/** `planned` has the room that each queue needs over the run, and `rest` is the size of everything else. */
export function dock(queues: Box[] = [], planned: Map<string, Size> | undefined, rest: Size): Dock {
  const rooms = growRooms(new Map(planned), queues);
  const extentOf = (places: Map<string, Rect>): Size => ({
    width: Math.ceil(Math.max(rest.width, ...[...places.values()].map(({ x, width }) => x + width + GAP))),
    height: Math.ceil(Math.max(rest.height, ...[...places.values()].map(({ y, height }) => y + height + GAP))),
  });
  const excess = ({ width, height }: Size): number => Math.max(1, width / SLIDE.width, height / SLIDE.height);
  const unders = STRETCHES.map((stretch) =>
    shelve(rooms, LEFT, rest.height + GAP / 2, Math.max(rest.width, SLIDE.width * stretch) - GAP),
  );
  const beside = shelve(rooms, rest.width, TOP, 0);
  const places = [...unders, beside].reduce((best, each) =>
    excess(extentOf(each)) < excess(extentOf(best)) ? each : best,
  );
  const boxes = queues.map((box) => {
    const { x, y, width } = places.get(box.id)!;
    return { ...measureObject(box, NO_ARROWS, width), x, y };
  });
  return { boxes, extent: extentOf(places) };
}
