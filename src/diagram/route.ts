// Arrows bend only in the gutters between columns, and cross a column only in a lane between its boxes. So none can
// run through a box.
import { type Bend, bendPath, layTracks, type Point, viaUpright } from "./bends.ts";
import { type Cell, rowY, type Sized } from "./cells.ts";
import { TAG_RISE } from "./measure.ts";
import { append, hasArrow, type Hop, type Target } from "./model.ts";
import type { Column } from "./place.ts";
import type { Colour } from "./theme.ts";

export interface Arrow {
  /** An `old` arrow is one that this step moved away, and a `parent` leads to the scope around. */
  kind: "reference" | "old" | "parent" | "lookup";
  from: Sized;
  to: Sized;
  cell?: Cell;
  colour?: Colour;
  start: Point;
  tip: Point;
  /** The way that its head points, of length 1. */
  direction: Point;
  /** SVG path data, which ends under the head. */
  path: string;
  /** The furthest that it goes to the right and down. */
  reach: Point;
}

/** The length of an arrow's head. */
const HEAD = 8;
/** Between two lanes, and between a lane and a box. */
const LANE = 6;
const HALF_LANE = LANE / 2;
/** How far over a column's boxes its lanes start. */
const HEADROOM = 14;
/** How many heights are tried between two boxes: the nearest, and six lanes to each side of it. */
const MOST_TRIES = 13;
/** What a lane costs: for each unit that an arrow strays from its height, and for each other arrow in it. */
const STRAYING_COST = 1.1;
const CROWDING_COST = 150;
/** How far under its box an arrow passes when it turns back. */
const UNDERPASS = 10;
/** How far inside its cell an arrow's dot is. */
const DOT_INSET = 4;
/** How far over its foot an arrow meets a box, where it belongs to no slot. */
const OVER_FOOT = 9;
const MOST_HEADS = 4;
/** The heads on one side of a box: their greatest distance, and what they leave free of the side or the title's line. */
const HEAD_PITCH = 12;
const SIDE_MARGIN = 22;
const TITLE_MARGIN = 10;
/**
 * The trunks in the left margin: how far out the first one is, the greatest distance between two and over all, how far
 * from a box's corner they join it, and how far down that box they count as reaching.
 */
const TRUNK = { offset: 18, pitch: 8, room: 22, inset: 11, overhang: 20 };

/** Where a slot's arrow starts. */
export function dotOf(box: Sized, cell: Cell): Point {
  return {
    x: box.x + cell.x + cell.width - (cell.form === "row" || cell.form === "packed" ? DOT_INSET : 2 * DOT_INSET),
    y: rowY(box, cell),
  };
}

interface Plan extends Pick<Arrow, "kind" | "from" | "to" | "cell" | "colour" | "start" | "tip"> {
  /** 1 if it arrives heading right, -1 if left. */
  heading: 1 | -1;
  leaves: 1 | -1;
  /** Whether the tip has a slot to be at, rather than a share of the box's side. */
  isFixed: boolean;
  isLevel: boolean;
  /** The columns that it crosses, each at a height. */
  lanes: { column: Column; y: number }[];
}

class Lanes {
  private readonly taken = new Map<Column, { y: number; to: string }[]>();

  /** The free height in a column that is least out of the way. Arrows to one place may share it. */
  take(column: Column, from: number, goal: number, to: string): number {
    const taken = this.taken.get(column) ?? [];
    let best = 0;
    let least = Infinity;
    let top = column.top - HEADROOM;
    for (const box of [...column.boxes, undefined]) {
      const bottom = box ? box.y - (box.box.tags.length > 0 ? TAG_RISE + HALF_LANE : LANE) : Infinity;
      const near = Math.min(Math.max(from, top + HALF_LANE), bottom);
      const isNear = Math.abs(near - from) + Math.abs(near - goal) < least;
      for (let tried = 0; isNear && top <= bottom && tried < MOST_TRIES; tried++) {
        const y = near + Math.ceil(tried / 2) * (tried % 2 ? LANE : -LANE);
        if (y < top || y > bottom) continue;
        const crowd = taken.filter((lane) => lane.to !== to && Math.abs(lane.y - y) < LANE - 1).length;
        const cost = STRAYING_COST * Math.abs(y - from) + Math.abs(y - goal) + CROWDING_COST * crowd;
        if (cost >= least) continue;
        best = y;
        least = cost;
      }
      if (box) top = box.y + box.height + LANE;
    }
    append(this.taken, column, { y: best, to });
    return best;
  }
}

/** Neighbours in a chain are joined by level lines. A pointer is not, since it would seem to point at a field. */
function isNextInChain(from: Sized, cell: Cell, to: Sized): boolean {
  if (
    from.column === 0 ||
    to.column === 0 ||
    Math.abs(from.column - to.column) !== 1 ||
    cell.slot.pointer ||
    cell.slot.mention
  )
    return false;
  const isAlike = to.cells.some(
    ({ y, form, slot }) => form === "row" && y === cell.y && slot.label === cell.slot.label,
  );
  return from.y === to.y && isAlike && from.cells.filter(({ slot }) => slot.target?.box === to.box.id).length === 1;
}

function plan(kind: Arrow["kind"], from: Sized, cell: Cell | undefined, to: Sized, slot: string | undefined): Plan {
  const aimed = slot === undefined ? undefined : to.cells.find((each) => each.slot.id === slot);
  // A list of chains has its chains on its right, so an arrow from its own column comes round by the left.
  const isByLeft = to.column === from.column && to.frameWidth !== undefined;
  const heading = to.column > from.column || isByLeft ? 1 : -1;
  // An arrow to the column before leaves on the left, as the `prev` of a doubly linked list should.
  const leaves = to.column === from.column - 1 || isByLeft ? -1 : 1;
  const source = from.outer ?? from;
  // An arrow meets a table's row at the table's edge, unless the row lies loose under it.
  const edge = to.outer && to.y < to.outer.y + to.outer.frame! ? to.outer : to;
  const right = cell && hasArrow(cell.slot) ? dotOf(from, cell).x : source.x + source.width;
  const start = {
    x: leaves < 0 ? source.x : right,
    y: cell ? rowY(from, cell) : from.y + from.height - OVER_FOOT,
  };
  const isLevel = kind === "reference" && !aimed && isNextInChain(from, cell!, to);
  // In a pile of classes, an arrow from below arrives under the link that goes on up, so that the two do not cross.
  const isClimbing =
    cell?.slot.kind === "link" && from.column === to.column && from.y > to.y && to.cells.at(-1)?.slot.kind === "link";
  const side = isClimbing ? to.y + to.height - HEAD + 2 : to.y + to.head / 2;
  const unaimed = isLevel ? start.y : side;
  // A slot's own arrow leaves from the middle of its row.
  const y = aimed ? rowY(to, aimed) - (aimed.slot.target ? HEAD : 0) : unaimed;
  // The list stands before the nodes of its chains, so an arrow to one passes under it.
  const list = to.outer?.frameWidth ? to.outer : undefined;
  const met = list ?? edge;
  const tip = { x: heading > 0 ? met.x : met.x + met.width, y: list ? list.y + list.height + LANE : y };
  return {
    kind,
    from,
    to,
    cell,
    start,
    tip,
    heading,
    leaves,
    isFixed: aimed !== undefined || isLevel || isClimbing || to.outer !== undefined,
    isLevel,
    lanes: [],
  };
}

/** Spreads the arrows that end on one side of a box, in the order in which they come, so that they do not cross. */
function spread(plans: Plan[]): void {
  const sides = new Map<string, Plan[]>();
  const comesFrom = ({ lanes, start }: Plan): number => lanes.at(-1)?.y ?? start.y;
  const levels = new Map<string, number>();
  for (const { from, to, heading, tip } of plans.filter((each) => each.isLevel)) {
    levels.set(`${heading} ${to.box.id}`, tip.y).set(`${-heading} ${from.box.id}`, tip.y);
  }
  for (const each of plans.filter(({ isFixed }) => !isFixed)) {
    const side = `${each.heading} ${each.to.box.id}`;
    // One that comes from under a chain's level line stays under it.
    if (comesFrom(each) > (levels.get(side) ?? Infinity)) each.tip.y = each.to.y + each.to.height - HEAD;
    else append(sides, side, each);
  }
  const leftLeavers = new Set(plans.filter(({ leaves }) => leaves < 0).map(({ from }) => from));
  for (const side of sides.values()) {
    const { to, heading } = side[0]!;
    const room = heading > 0 && !leftLeavers.has(to) ? to.height - SIDE_MARGIN : to.head - TITLE_MARGIN;
    // More heads than can be told apart merge into one.
    const pitch = side.length > MOST_HEADS ? 0 : Math.min(HEAD_PITCH, room / Math.max(1, side.length - 1));
    const first = Math.min(to.head / 2, room + HEAD - pitch * (side.length - 1));
    side.sort((a, b) => comesFrom(a) - comesFrom(b));
    side.forEach(({ tip }, index) => (tip.y = Math.round(to.y + first + index * pitch)));
  }
}

function bendsOf({ from, to, start, tip, heading, leaves, lanes }: Plan, columns: Column[]): Bend[] {
  const edge = (column: Column, side: number): number => (side > 0 ? column.right : column.left);
  const side = edge(columns[to.column]!, -heading);
  const end = { x: heading > 0 ? side - HEAD - 1 : Math.max(side, tip.x + HEAD + 1), y: tip.y };
  const starts = [
    { x: edge(columns[from.column]!, leaves), y: start.y },
    ...lanes.map(({ column, y }) => ({ x: edge(column, heading), y })),
  ];
  const ends = [...lanes.map(({ column, y }) => ({ x: edge(column, -heading), y })), end];
  const first = from.column - (leaves < 0 ? 1 : 0);
  return starts.map((point, index) => ({
    gutter: first + index * heading,
    from: point,
    to: ends[index]!,
    turnsBack: index === 0 && leaves !== heading,
  }));
}

/** Whether an arrow stays among the chains of one list. Those are routed with the other chains' arrows. */
export const isInBucket = (from: Sized, to: Sized): boolean =>
  to.outer?.frameWidth !== undefined && (from.outer ?? from) === to.outer;

/** The arrows of slots, and of an attribute's lookup. */
export function route(columns: Column[], hops: Hop[]): Arrow[] {
  const boxes = new Map(
    columns
      .flatMap((column) => column.boxes.flatMap((each) => [each, ...(each.nested ?? [])]))
      .map((each) => [each.box.id, each]),
  );
  const plans: Plan[] = [];
  const add = (kind: Arrow["kind"], from: Sized, cell: Cell | undefined, to?: Target, colour?: Colour): unknown =>
    to &&
    boxes.has(to.box) &&
    !isInBucket(from, boxes.get(to.box)!) &&
    plans.push({ ...plan(kind, from, cell, boxes.get(to.box)!, to.slot), colour });
  // A lookup that follows a link lights that link's own arrow, since a second one beside it would only tangle.
  const left = new Set(hops.filter(({ from }) => boxes.has(from)));
  for (const from of boxes.values()) {
    for (const cell of from.cells.filter(({ slot }) => hasArrow(slot) || slot.showsArrow)) {
      const { kind, target } = cell.slot;
      const hop =
        kind === "link" ? hops.find((each) => each.from === from.box.id && each.to.box === target!.box) : undefined;
      if (hop) left.delete(hop);
      add(hop ? "lookup" : "reference", from, cell, hop?.to ?? target, hop?.colour);
    }
  }
  for (const from of boxes.values()) for (const cell of from.cells) add("old", from, cell, cell.slot.oldTarget);
  for (const { from, to, colour } of left) add("lookup", boxes.get(from)!, undefined, to, colour);

  const order = (each: Plan): number => hops.findIndex(({ to }) => each.kind === "lookup" && to.box === each.to.box.id);
  if (hops.length > 1) plans.sort((a, b) => order(a) - order(b));

  const lanes = new Lanes();
  for (const each of plans) {
    const { from, to, heading, leaves, tip } = each;
    if (from.column === to.column) continue;
    // The first gutter is the widest, so an arrow from a scope climbs there. One that turns back passes underneath.
    const goal = leaves === heading ? tip.y : from.y + from.height + UNDERPASS;
    let y = from.column === 0 || leaves !== heading ? goal : each.start.y;
    for (let index = from.column + (leaves === heading ? heading : 0); index !== to.column; index += heading) {
      const isFirst = from.column === 0 && each.lanes.length === 0;
      y = lanes.take(columns[index]!, y, isFirst ? each.start.y : goal, `${heading} ${to.box.id} ${tip.y}`);
      each.lanes.push({ column: columns[index]!, y });
    }
  }
  spread(plans);
  const bends = plans.map((each) => bendsOf(each, columns));
  layTracks(bends.flat(), columns);
  return plans.map((each, index) => {
    const { start, tip, heading } = each;
    const own = bends[index]!;
    const path = `M${start.x} ${start.y}${own.map(bendPath).join("")}H${tip.x - heading * (HEAD - 1)}`;
    return {
      ...each,
      direction: { x: heading, y: 0 },
      path,
      reach: { x: own[0]!.track ?? 0, y: Math.max(...own.map(({ to }) => to.y)) },
    };
  });
}

/**
 * The arrows in the left margin, from each scope to the one around it. Those to one scope join in a trunk, and trunks
 * that pass each other stand apart. A name's lookup runs along them.
 */
export function routeParents(scopes: Sized[], hops: Hop[]): Arrow[] {
  const byId = new Map(scopes.map((each) => [each.box.id, each]));
  const links = scopes.flatMap((from) => {
    const hop = hops.find((each) => each.from === from.box.id);
    const to = byId.get(hop?.to.box ?? from.box.parent ?? "");
    return to ? [{ from, to, hop }] : [];
  });
  const spans = new Map<Sized, { top: number; bottom: number; level: number }>();
  for (const { from, to } of links) {
    const { top, bottom } = spans.get(to) ?? { top: to.y + to.height, bottom: 0 };
    spans.set(to, { top: Math.min(top, from.y), bottom: Math.max(bottom, from.y + TRUNK.overhang), level: 0 });
  }
  const ordered = [...spans.values()].sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  ordered.forEach((span, index) => {
    const passed = ordered
      .slice(0, index)
      .filter(({ top, bottom }) => top - TRUNK.inset < span.bottom && span.top - TRUNK.inset < bottom);
    while (passed.some(({ level }) => level === span.level)) span.level++;
  });
  const pitch = Math.min(TRUNK.pitch, TRUNK.room / Math.max(1, ...ordered.map(({ level }) => level)));
  return links.map(({ from, to, hop }) => {
    const aimed = to.cells.find(({ slot }) => slot.id === hop?.to.slot);
    const start = { x: from.x, y: from.y + TRUNK.inset };
    const tip = {
      x: to.x,
      y: aimed ? rowY(to, aimed) : to.y + to.height - (to.cells.length > 0 ? TRUNK.inset : OVER_FOOT),
    };
    const x = Math.round(from.x - TRUNK.offset - spans.get(to)!.level * pitch);
    const path = `M${start.x} ${start.y}${viaUpright(start, x, { x: tip.x - HEAD + 1, y: tip.y })}`;
    return {
      kind: hop ? "lookup" : "parent",
      from,
      to,
      colour: hop?.colour,
      start,
      tip,
      direction: { x: 1, y: 0 },
      path,
      reach: start,
    };
  });
}
