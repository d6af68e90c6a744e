// A place in a column for each object that is no part of a chain or tree. It is kept free for as long as the object is
// shown, at the largest size that it will have, and objects that never meet can have the same one.
import type { Sized } from "./cells.ts";
import { wrapped } from "./measure.ts";
import type { Size } from "./measure-nodes.ts";
import { hasArrow } from "./model.ts";
import { GAP, growForest, GUTTER, TOP } from "./place.ts";
import type { Measured } from "./shapes.ts";

/** How closely objects keep to the height of their variables. */
const LOYALTIES = [1, 0.75, 0.5, 0];

/** Arrows cross unless objects stand in the order of their variables, so any other must save this much length. */
const CROSSING = 2;

/** With more objects than this, no arrangement is likely to fit, and looking for one would be slow. */
const MOST_REARRANGED = 120;
const MOST_JOINS = 2;

/** The widths at which a list's cells may be wrapped, so that the columns after it fit. */
const LEAST_WRAP = 240;
const WRAPS = [420, 360, 300, LEAST_WRAP];

type Order = (a: Berth, b: Berth) => number;

/** Who chooses first: the one whose variable is highest, or the one that comes first in time. */
const ORDERS: Order[] = [
  (a, b) => a.level - b.level || a.from - b.from,
  (a, b) => a.from - b.from || a.level - b.level,
];

/** Where a box would stand, going by one picture. */
export interface Wish {
  column: number;
  /** The object that it hangs from, in an earlier column or above it. */
  holder?: string;
  /** The height of the slot that holds it: on the canvas for a variable, and else in its holder. */
  level: number;
}

export interface Berth extends Wish {
  y: number;
  width: number;
  height: number;
  /** In steps. */
  from: number;
  until: number;
  /** In how many pictures. */
  seen: number;
  /** Its cells keep to `width`. */
  isWrapped?: boolean;
}

const after = ({ column, holder, level }: Wish): Wish => ({ column, holder, level: level + 1 });

export function wishesOf({ scopes, objects, firsts }: Measured): Map<Sized, Wish> {
  const { parents } = growForest(scopes, objects, true);
  const levelIn = (holder: Sized, { box, nested = [] }: Sized): number | undefined => {
    const isIt = (id: string): boolean => id === box.id || nested.some((each) => each.box.id === id);
    const cell = holder.cells.find(({ slot }) => {
      const target = hasArrow(slot) ? slot.target : slot.oldTarget;
      return target && isIt(target.box);
    });
    return cell?.y ?? holder.nested?.find(({ cells }) => cells.some(({ slot }) => slot.target?.box === box.id))?.y;
  };
  const wishOf = (object: Sized): Wish => {
    const parent = firsts.has(object.box.id) ? undefined : parents.get(object);
    if (parent) return { column: object.column, holder: parent.box.id, level: levelIn(parent, object) ?? 0 };
    for (const scope of scopes) {
      const level = levelIn(scope, object);
      if (level !== undefined) return { column: 1, level: scope.y + level - scope.head };
    }
    return { column: 1, level: TOP };
  };
  const wishes = new Map<Sized, Wish>();
  for (const object of objects) wishes.set(object, wishOf(object));
  // Rows that stand apart from their container come right after it.
  for (const rows of objects.filter(({ box }) => box.table?.owner && !firsts.has(box.id))) {
    const owner = objects.find(({ box }) => box.id === rows.box.table!.owner);
    if (owner) wishes.set(rows, after(wishes.get(owner)!));
  }
  return wishes;
}

/** The first height from `least` down at which a box clears all of these. */
export function firstGap(taken: { y: number; height: number }[], least: number, height: number): number {
  let y = least;
  for (const other of taken.toSorted((a, b) => a.y - b.y)) {
    if (y + height + GAP <= other.y) break;
    y = Math.max(y, other.y + other.height + GAP);
  }
  return y;
}

const areaOf = (size: Size | undefined): number => (size ? size.width * size.height : 0);

export class Berths {
  private readonly berths = new Map<string, Berth>();
  private readonly firsts = new Set<string>();
  /** Each wide object, as it is at its largest. */
  private readonly wide = new Map<string, Sized>();

  /** Takes in one picture, which stands for the steps `from` to `until`. */
  note(measured: Measured, from: number, until: number): void {
    for (const id of measured.firsts) this.firsts.add(id);
    for (const [object, wish] of wishesOf(measured)) {
      const { box, width, height } = object;
      const berth = this.berths.get(box.id) ?? { ...wish, y: 0, width, height, from, until, seen: 0 };
      this.berths.set(box.id, berth);
      // It stands from the start in the deepest structure that it will be part of.
      if (wish.column > berth.column) Object.assign(berth, wish);
      berth.seen++;
      // A result is handed up from call to call, so its level is the mean over its life.
      if (!berth.holder && !wish.holder) berth.level += (wish.level - berth.level) / berth.seen;
      if (this.firsts.has(box.id) && berth.column > 1) Object.assign(berth, { column: 1, holder: undefined });
      if (width > LEAST_WRAP && width * height > areaOf(this.wide.get(box.id))) this.wide.set(box.id, object);
      berth.until = until;
      berth.width = Math.max(berth.width, width);
      berth.height = Math.max(berth.height, height);
    }
  }

  /**
   * `room` is the width for all columns, and the height above which they should end. Columns that are too wide for it
   * are joined, or else their long lists are wrapped. One that is too tall spills into the next.
   */
  allot(top: number, room: Size): Map<string, Berth> {
    const isFew = this.berths.size <= MOST_REARRANGED;
    const arranged = (berths: Map<string, Berth>): Arrangement => {
      const plain = bestOf(berths, top, room);
      if (!isFew || plain.excess === 0) return plain;
      const holders = [...berths.values()].flatMap(({ holder }) => holder ?? []);
      const fixed = new Set([...holders, ...this.firsts]);
      let best = plain;
      // Letting those that cannot move choose first makes arrows cross, so it is the last resort.
      for (const areFixedFirst of [false, true]) {
        const spilled = best.excess > 0 ? bestOf(berths, top, room, { fixed, areFixedFirst }) : best;
        if (spilled.excess < best.excess) best = spilled;
      }
      return best;
    };
    let narrow = this.berths;
    for (let joins = 0; isFew && joins < MOST_JOINS && widthOf(narrow) > room.width; joins++) narrow = joined(narrow);
    const best = narrow !== this.berths && widthOf(narrow) <= room.width ? arranged(narrow) : undefined;
    if (best?.excess === 0) return best.berths;
    const slim = isFew && widthOf(this.berths) > room.width ? this.wrappedTo(room.width) : undefined;
    const wrapping = slim && arranged(slim);
    return (wrapping?.excess === 0 ? wrapping : arranged(this.berths)).berths;
  }

  /** With the long lists wrapped as little as makes all columns fit, if any wrapping does. */
  private wrappedTo(room: number): Map<string, Berth> | undefined {
    for (const most of this.wide.size > 0 ? WRAPS : []) {
      const berths = copyOf(this.berths);
      for (const [id, object] of this.wide) {
        const berth = berths.get(id)!;
        const size = berth.width > most ? wrapped(object, most) : undefined;
        if (size)
          Object.assign(berth, { width: size.width, height: Math.max(berth.height, size.height), isWrapped: true });
      }
      if (widthOf(berths) <= room) return berths;
    }
    return undefined;
  }
}

interface Arrangement {
  berths: Map<string, Berth>;
  /** How far under the room the lowest ends. */
  excess: number;
}

const copyOf = (berths: Map<string, Berth>): Map<string, Berth> =>
  new Map([...berths].map(([id, berth]) => [id, { ...berth }]));

function widthOf(berths: Map<string, Berth>): number {
  const widths: number[] = [];
  for (const { column, width } of berths.values()) widths[column] = Math.max(widths[column] ?? 0, width);
  return widths.reduce((sum, width) => sum + width + GUTTER, -GUTTER);
}

/** With one column fewer: the objects of the emptiest stand under their holders. */
function joined(wide: Map<string, Berth>): Map<string, Berth> {
  const berths = copyOf(wide);
  const counts = new Map<number, number>();
  for (const { column } of berths.values()) if (column > 1) counts.set(column, (counts.get(column) ?? 0) + 1);
  const emptiest = [...counts].sort((a, b) => a[1] - b[1] || b[0] - a[0])[0]?.[0] ?? Infinity;
  for (const berth of berths.values()) {
    const holder = wide.get(berth.holder ?? "");
    if (berth.column === emptiest && holder?.column === emptiest - 1) Object.assign(berth, after(holder));
    else if (berth.column >= emptiest) berth.column--;
  }
  return berths;
}

/** Tries several ways, and keeps the one with the shortest arrows among those that fit. */
function bestOf(wished: Map<string, Berth>, top: number, room: Size, spill?: Spill): Arrangement {
  const tries = ORDERS.flatMap((order, rank) =>
    LOYALTIES.map((loyalty) => {
      const berths = copyOf(wished);
      const excess = Math.max(0, arrange(berths, top, { order, loyalty, room, spill }) - room.height);
      let slack = 0;
      for (const [id, { column, seen, y, level }] of berths) {
        const from = wished.get(id)!.column;
        slack += seen * ((from === 1 ? Math.abs(y - level) : 0) + (column - from) * room.height);
      }
      const cost = rank === 0 ? slack : CROSSING * slack;
      return { berths, excess, cost: excess + cost / (1 + cost) };
    }),
  );
  return tries.reduce((best, each) => (each.cost < best.cost ? each : best));
}

interface Way {
  order: Order;
  loyalty: number;
  room: Size;
  spill?: Spill;
}

/** Any object but the `fixed` that would end under the room may move on to the next column. */
interface Spill {
  fixed: Set<string>;
  areFixedFirst: boolean;
}

/** Gives each its height, and returns where the lowest ends. */
function arrange(all: Map<string, Berth>, top: number, { order, loyalty, room, spill }: Way): number {
  const fixed = spill?.fixed;
  const holderOf = ({ holder, column }: Berth): Berth | undefined => {
    const berth = all.get(holder ?? "");
    return berth && berth.column < column ? berth : undefined;
  };
  const wanted = (berth: Berth): number => holderOf(berth)?.y ?? (berth.holder ? top : berth.level);
  const movable = new Set(fixed && [...all].flatMap(([id, berth]) => (fixed.has(id) ? [] : [berth])));
  const turnOf = (berth: Berth): number => Number(spill?.areFixedFirst === true && movable.has(berth));
  const spills = (berth: Berth): boolean => {
    berth.column++;
    if (widthOf(all) <= room.width) return true;
    berth.column--;
    return false;
  };
  let bottom = top;
  for (let column = 1; [...all.values()].some((berth) => berth.column >= column); column++) {
    const berths = [...all.values()].filter((berth) => berth.column === column);
    // Beyond the first column, the order of their holders keeps arrows from crossing.
    if (column === 1) berths.sort((a, b) => turnOf(a) - turnOf(b) || order(a, b));
    else
      berths.sort((a, b) => Number(!holderOf(a)) - Number(!holderOf(b)) || wanted(a) - wanted(b) || a.level - b.level);
    const placed: Berth[] = [];
    for (const berth of berths) {
      const met = placed.filter(({ from, until }) => from <= berth.until && berth.from <= until);
      const least = column === 1 ? Math.round(TOP + (wanted(berth) - TOP) * loyalty) : Math.round(wanted(berth));
      const isTooLow = (): boolean => berth.y + berth.height > room.height;
      berth.y = firstGap(met, Math.max(top, least), berth.height);
      if (fixed && isTooLow()) berth.y = firstGap(met, top, berth.height);
      if (movable.has(berth) && isTooLow() && berth.y > top && spills(berth)) continue;
      placed.push(berth);
      bottom = Math.max(bottom, berth.y + berth.height);
    }
  }
  return bottom;
}
