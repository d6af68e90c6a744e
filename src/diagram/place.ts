// Boxes stand in columns: the scopes, then objects by how deep they lie in their structure. Each object hangs from one
// holder in the column before it, which makes a forest, and each tree is packed under those before it.
import type { Cell, Sized } from "./cells.ts";
import { append, gather, hasArrow, type Slot } from "./model.ts";

export const LEFT = 44;
export const TOP = 40;
/** Between boxes: room for a tag, and for arrows to pass. */
export const GAP = 22;
const SCOPE_GAP = 15;
export const FIRST_GUTTER = 76;
/** The same where there are chains or trees, since tags stand for most of the arrows. */
export const NARROW_GUTTER = 58;
export const GUTTER = 60;
/** A column's width grows in strides, so that it seldom changes. */
const STRIDE = 20;

export interface Column {
  left: number;
  right: number;
  /** Where its boxes may start. */
  top: number;
  /** From top to bottom. */
  boxes: Sized[];
}

/** Whether a reference is part of a structure's shape. The others place only what nothing else holds. */
const isStructural = (slot: Slot): boolean => slot.kind !== "link" && hasArrow(slot);

const cellsOf = ({ cells, nested }: Sized): Cell[] => (nested ? cells.concat(gather(nested, cellsOf)) : cells);

/** In order. The roots are those of `undefined`. */
type Children = Map<Sized | undefined, Sized[]>;

interface Forest {
  parents: Map<Sized, Sized>;
  findChildren(): Children;
}

/** Gives each object its column. With `pilesLinks`, a line of classes or prototypes stands in one. */
export function growForest(scopes: Sized[], objects: Sized[], pilesLinks = false): Forest {
  const byId = new Map<string, Sized>();
  for (const object of objects) {
    byId.set(object.box.id, object);
    for (const { box } of object.nested ?? []) byId.set(box.id, object);
  }
  const held = (holder: Sized, all: boolean): Sized[] => {
    const found: Sized[] = [];
    for (const { slot } of cellsOf(holder)) {
      const old = all && slot.oldTarget && byId.get(slot.oldTarget.box);
      const now = (all ? hasArrow(slot) : isStructural(slot)) && byId.get(slot.target!.box);
      if (old) found.push(old);
      if (now) found.push(now);
    }
    return found;
  };
  const parents = new Map<Sized, Sized>();
  const seen = new Set<Sized>();

  /** Places all that is new behind some starts, each past its deepest holder. A reference that closes a cycle is left out. */
  const grow = (starts: Sized[], parent?: Sized): void => {
    const order: Sized[] = [];
    const visit = (box: Sized): void => {
      if (seen.has(box)) return;
      seen.add(box);
      const isPiled = pilesLinks && parent !== undefined && parent.box.sort === undefined && box.box.sort === undefined;
      box.column = (parent?.column ?? 0) + (isPiled ? 0 : 1);
      if (parent) parents.set(box, parent);
      held(box, false).forEach(visit);
      order.push(box);
    };
    starts.forEach(visit);
    // A single box has no holder among the others.
    if (order.length < 2) return;
    const finished = new Map(order.map((box, index) => [box, index]));
    for (const box of order.reverse()) {
      for (const child of held(box, false)) {
        // Of holders that are equally deep, the last in this order is the first that was visited.
        if (!(finished.get(child)! < finished.get(box)!) || child.column > box.column + 1) continue;
        child.column = box.column + 1;
        parents.set(child, box);
      }
    }
  };

  const byAge = (boxes: Sized[]): Sized[] =>
    boxes.sort((a, b) => (a.box.node || Infinity) - (b.box.node || Infinity) || 0);
  const isAlive = ({ box }: Sized): boolean => box.life === "alive";
  // A cycle is entered by the first variable that leads to it, so it keeps its shape while a later one walks round it.
  grow(gather(scopes, (scope) => held(scope, false)).filter(isAlive));
  const spread = (): void => {
    for (const box of seen) grow(held(box, true), box);
  };
  if (seen.size < objects.length) {
    spread();
    grow(byAge(gather(scopes, (scope) => held(scope, true))));
    spread();
    grow(byAge([...objects]));
  }

  const findChildren = (): Children => {
    const children: Children = new Map();
    for (const box of objects) {
      for (const child of new Set(held(box, true))) if (parents.get(child) === box) append(children, box, child);
    }
    return children.set(undefined, byAge(objects.filter((box) => !parents.has(box))));
  };
  return { parents, findChildren };
}

/** A tree with its boxes' `y` counted from its root's. */
function pack(root: Sized, children: Children): Sized[] {
  const floors: number[] = [];
  root.y = 0;
  return [root, ...(children.get(root) ?? []).flatMap((child) => lower(pack(child, children), floors, 0))];
}

/** Moves a tree down to `least`, or further until it clears the floor of each column, which it then becomes. */
function lower(tree: Sized[], floors: number[], least: number): Sized[] {
  const shift = tree.reduce((most, { column, y }) => Math.max(most, (floors[column] ?? 0) - y), least);
  for (const box of tree) {
    box.y += shift;
    floors[box.column] = Math.max(floors[box.column] ?? 0, box.y + box.height + GAP);
  }
  return tree;
}

/** Sets the scopes one under another, none above its `least` height, and returns where they end. */
export function stackScopes(scopes: Sized[], least?: Map<string, number>): number {
  let y = TOP;
  for (const scope of scopes) {
    scope.y = Math.max(y, least?.get(scope.box.id) ?? 0);
    y = scope.y + scope.height + SCOPE_GAP;
  }
  return y - SCOPE_GAP;
}

/** The places of plain boxes, from one step alone. */
export function place(scopes: Sized[], objects: Sized[]): Column[] {
  stackScopes(scopes);
  const children = growForest(scopes, objects).findChildren();
  const trees = children.get(undefined)!.map((root) => pack(root, children));
  const treeOf = new Map(trees.flatMap((tree) => tree.map(({ box }) => [box.id, tree])));
  // A tree stands beside the first scope that holds it. Trees of one scope go by age, so a swap moves just the arrows.
  const waiting = new Set(trees);
  const floors: number[] = [];
  for (const scope of scopes) {
    const rows = scope.cells.filter(({ slot }) => slot.target ?? slot.oldTarget);
    const held = new Set(rows.flatMap(({ slot }) => [slot.target?.box, slot.oldTarget?.box]));
    const first = rows.find(({ slot }) => waiting.has(treeOf.get((slot.target ?? slot.oldTarget)!.box)!));
    for (const tree of waiting) {
      if (!held.has(tree[0]!.box.id)) continue;
      lower(tree, floors, scope.y + (first ? first.y - scope.head : 0));
      waiting.delete(tree);
    }
  }
  for (const tree of waiting) lower(tree, floors, TOP);

  const columns: Column[] = [{ left: LEFT, right: LEFT, top: TOP, boxes: scopes }];
  for (const box of objects) (columns[box.column] ??= { left: 0, right: 0, top: TOP, boxes: [] }).boxes.push(box);
  columns.forEach((column, index) => {
    if (index > 0) column.left = columns[index - 1]!.right + (index === 1 ? FIRST_GUTTER : GUTTER);
    const width = Math.max(0, ...column.boxes.map((box) => box.width));
    column.right = column.left + (index > 0 ? Math.ceil(width / STRIDE) * STRIDE : width);
    column.boxes.sort((a, b) => a.y - b.y);
    for (const box of column.boxes) box.x = column.left;
  });
  return columns;
}
