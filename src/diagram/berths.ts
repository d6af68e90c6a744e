// A place in a column for each object that is no part of a chain or tree. It is kept free for as long as the object is
// shown, at the largest size that it will have, and objects that never meet can have the same one.
import type { Sized } from "./cells.ts";
import { hasArrow } from "./model.ts";
import { GAP, growForest, TOP } from "./place.ts";
import type { Measured } from "./shapes.ts";

/** How closely objects keep to the height of their variables. */
const LOYALTIES = [1, 0.75, 0.5, 0];

/** Arrows cross unless objects stand in the order of their variables, so any other must save this much length. */
const CROSSING = 2;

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
}

export function wishesOf({ scopes, objects, firsts }: Measured): Map<Sized, Wish> {
  const { parents } = growForest(scopes, objects, true);
  const levelIn = (holder: Sized, { box, nested = [] }: Sized): number | undefined => {
    const ids = [box.id, ...nested.map((each) => each.box.id)];
    const cell = holder.cells.find(({ slot }) =>
      ids.includes((hasArrow(slot) ? slot.target : slot.oldTarget)?.box ?? ""),
    );
    return cell?.y ?? holder.nested?.find(({ cells }) => cells.some(({ slot }) => slot.target?.box === box.id))?.y;
  };
  return new Map(
    objects.map((object): [Sized, Wish] => {
      const parent = firsts.has(object.box.id) ? undefined : parents.get(object);
      if (parent)
        return [object, { column: object.column, holder: parent.box.id, level: levelIn(parent, object) ?? 0 }];
      const scope = scopes.find((each) => levelIn(each, object) !== undefined);
      return [object, { column: 1, level: scope ? scope.y + levelIn(scope, object)! - scope.head : TOP }];
    }),
  );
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

export class Berths {
  private readonly berths = new Map<string, Berth>();
  private readonly firsts = new Set<string>();

  /** Takes in one picture, which stands for the steps `from` to `until`. */
  note(measured: Measured, from: number, until: number): void {
    for (const id of measured.firsts) this.firsts.add(id);
    for (const [{ box, width, height }, wish] of wishesOf(measured)) {
      const berth = this.berths.get(box.id) ?? { ...wish, y: 0, width, height, from, until, seen: 0 };
      this.berths.set(box.id, berth);
      // It stands from the start in the deepest structure that it will be part of.
      if (wish.column > berth.column) Object.assign(berth, wish);
      berth.seen++;
      // A result is handed up from call to call, so its level is the mean over its life.
      if (!berth.holder && !wish.holder) berth.level += (wish.level - berth.level) / berth.seen;
      if (this.firsts.has(box.id) && berth.column > 1) Object.assign(berth, { column: 1, holder: undefined });
      Object.assign(berth, { until, width: Math.max(berth.width, width), height: Math.max(berth.height, height) });
    }
  }

  /** Tries several ways, and keeps the one with the shortest arrows among those that end above `limit`. */
  allot(top: number, limit: number): Map<string, Berth> {
    const all = [...this.berths.values()];
    const tries = ORDERS.flatMap((order) =>
      LOYALTIES.map((loyalty) => (): number => this.tryWith(top, order, loyalty)),
    );
    const costs = tries.map((attempt, index) => {
      const excess = Math.max(0, attempt() - limit);
      const slack = all.reduce(
        (sum, berth) => sum + (berth.column === 1 ? berth.seen * Math.abs(berth.y - berth.level) : 0),
        0,
      );
      const cost = index < LOYALTIES.length ? slack : CROSSING * slack;
      return excess + cost / (1 + cost);
    });
    tries[costs.indexOf(Math.min(...costs))]!();
    return this.berths;
  }

  /** Returns where the lowest ends. */
  private tryWith(top: number, order: Order, loyalty: number): number {
    const all = [...this.berths.values()];
    const holderOf = ({ holder, column }: Berth): Berth | undefined => {
      const berth = this.berths.get(holder ?? "");
      return berth && berth.column < column ? berth : undefined;
    };
    let bottom = top;
    for (const column of [...new Set(all.map((berth) => berth.column))].sort((a, b) => a - b)) {
      const wanted = (berth: Berth): number => holderOf(berth)?.y ?? (berth.holder ? top : berth.level);
      const berths = all.filter((berth) => berth.column === column);
      // Beyond the first column, the order of their holders keeps arrows from crossing.
      if (column === 1) berths.sort(order);
      else
        berths.sort(
          (a, b) => Number(!holderOf(a)) - Number(!holderOf(b)) || wanted(a) - wanted(b) || a.level - b.level,
        );
      berths.forEach((berth, index) => {
        const met = berths.filter(
          ({ from, until }, other) => other < index && from <= berth.until && berth.from <= until,
        );
        const least = column === 1 ? Math.round(TOP + (wanted(berth) - TOP) * loyalty) : wanted(berth);
        berth.y = firstGap(met, Math.max(top, least), berth.height);
        bottom = Math.max(bottom, berth.y + berth.height);
      });
    }
    return bottom;
  }
}
