// Puts one step's boxes in the places that the plan has for them, and fits in whatever it did not foresee.
import { firstGap, wishesOf } from "./berths.ts";
import type { Sized } from "./cells.ts";
import { dress, type Shapes } from "./dress.ts";
import { type Lattice, latticeOf, needsOf } from "./lattice.ts";
import { wrapped } from "./measure.ts";
import type { Picture } from "./model.ts";
import { type Column, FIRST_GUTTER, GAP, GUTTER, LEFT, NARROW_GUTTER, stackScopes, TOP } from "./place.ts";
import type { Plan } from "./plan.ts";
import { findShapes, type Measured, measurePicture, SLIDE } from "./shapes.ts";
import { sampleOf } from "./sightings.ts";
import type { View } from "./view.ts";

export interface Settled {
  columns: Column[];
  lattices: Lattice[];
}

/** Objects that the plan has not seen can still make shapes among themselves. */
function shapesFor(picture: Picture, step: number, plan: Plan, view: View): Shapes {
  const unknown = sampleOf(step, picture, ({ id }) => !plan.known.has(id));
  if (unknown.objects.size === 0) return plan.shapes;
  const { linked, tables } = findShapes([unknown], view);
  return { linked: [...plan.shapes.linked, ...linked], tables: [...plan.shapes.tables, ...tables] };
}

/** Gives each object its column and its height. */
function moor(measured: Measured, step: number, plan: Plan, top: number): void {
  const wishes = wishesOf(measured);
  const placed = new Map<string, Sized>();
  const booked = [...plan.berths.values()].filter(({ from, until }) => from <= step && step <= until);
  const floors: number[] = [];
  const planned = measured.objects.flatMap((object) => {
    const berth = plan.berths.get(object.box.id);
    const isUsable = berth && booked.includes(berth) && (berth.column === 1 || !measured.firsts.has(object.box.id));
    return isUsable ? [{ object, berth }] : [];
  });
  // One that has outgrown its place, as by an opened fold, pushes down those under it.
  for (const { object, berth } of planned.sort((a, b) => a.berth.y - b.berth.y)) {
    if (berth.isWrapped && object.width > berth.width) Object.assign(object, wrapped(object, berth.width));
    object.column = berth.column;
    object.y = Math.max(berth.y, floors[berth.column] ?? top);
    floors[berth.column] = object.y + object.height + GAP;
    placed.set(object.box.id, object);
  }
  const others = [...wishes].filter(([{ box }]) => !placed.has(box.id));
  for (const [object, { column, holder, level }] of others.sort(
    ([a, first], [b, second]) => first.column - second.column || (first.holder ? 0 : a.box.node - b.box.node),
  )) {
    const parent = placed.get(holder ?? "");
    object.column = parent ? parent.column + Math.min(1, column - wishes.get(parent)!.column) : column;
    object.column = Math.max(1, object.column);
    const taken = [...placed.values(), ...booked].filter((each) => each.column === object.column);
    object.y = firstGap(taken, Math.max(top, parent?.y ?? level), object.height);
    placed.set(object.box.id, object);
  }
}

/** Moves the boxes inside one to their places on the canvas. */
function unpack(outer: Sized): void {
  for (const inner of outer.nested ?? [])
    Object.assign(inner, { x: outer.x + inner.x, y: outer.y + inner.y, column: outer.column, outer });
}

export function settle(collected: Picture, step: number, plan: Plan, view: View): Settled {
  const picture = dress(collected, step, shapesFor(collected, step, plan, view));
  const tables = new Map(picture.objects.map(({ id }) => [id, new Map(plan.tables.get(id))]));
  const measured = measurePicture(picture, plan.scopeWidth, tables);
  const { scopes, objects } = measured;
  if (stackScopes(scopes, plan.rests) > SLIDE.height) stackScopes(scopes);
  const right = LEFT + (scopes[0]?.width ?? 0);
  const left = right + (plan.lattices.size + picture.structures.length > 0 ? NARROW_GUTTER : FIRST_GUTTER);

  let floor = TOP;
  const plannedY = (id: string): number => plan.lattices.get(id)?.y ?? plan.top;
  const lattices = picture.structures
    .toSorted((a, b) => plannedY(a.linked.id) - plannedY(b.linked.id))
    .map((structure) => {
      const { id } = structure.linked;
      const lattice = latticeOf(
        structure,
        needsOf(structure, plan.lattices.get(id)),
        left,
        Math.max(floor, plannedY(id)),
      );
      floor = lattice.y + lattice.height;
      return lattice;
    });
  const top = Math.max(floor, plan.top);
  moor(measured, step, plan, top);

  const columns: Column[] = [{ left: LEFT, right, top: TOP, boxes: scopes }];
  for (let index = 1; index <= Math.max(0, ...objects.map(({ column }) => column)); index++) {
    const boxes = objects.filter(({ column }) => column === index).sort((a, b) => a.y - b.y);
    const start = index === 1 ? left : columns[index - 1]!.right + GUTTER;
    columns.push({
      left: start,
      right: start + Math.max(plan.widths[index] ?? 0, ...boxes.map(({ width }) => width)),
      top,
      boxes,
    });
  }
  for (const { left: x, boxes } of columns) for (const box of boxes) box.x = x;
  [...objects, ...lattices.flatMap(({ nodes }) => nodes)].forEach(unpack);
  return { columns, lattices };
}
