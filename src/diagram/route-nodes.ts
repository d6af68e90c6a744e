// The arrows that start or end in a chain or a tree. Neighbours are joined directly. Any other arrow keeps to the channels
// under the rows and to the first gutter, so it runs through no box.
import type { Point } from "./bends.ts";
import { type Cell, rowY, type Sized } from "./cells.ts";
import { type Lattice, SPACING } from "./lattice.ts";
import { alongBucket, upToBucket } from "./measure-buckets.ts";
import { append, hasArrow, type Hop, type Rect } from "./model.ts";
import { type Arrow, dotOf, isInBucket } from "./route.ts";

/** How far before its tip an arrow's line ends, under the head. */
const UNDER_HEAD = 7;
const RADIUS = 9;
/** The lanes of a channel: how far the first is under its row, how far apart they are, and how many there are. */
const CHANNEL = { depth: 17, pitch: 7, lanes: 3 };
/** How far from a node an arrow passes beside it: on its way out, and on its way in. */
const BESIDE = { out: 7, in: 16 };
/** The upright tracks left of a structure: how far out the first is, how far apart they are, and how many there are. */
const TRACKS = { offset: 24, pitch: 6, count: 4 };
/** How far from a node's corner an arrow leaves that has no slot, and how far apart two arrive. */
const LANDING = 12;
const CORNER = 5;
const SAMPLES = 24;

const rounded = (value: number): number => Math.round(value * 10) / 10;
const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);
const written = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
const bottomOf = ({ y, height }: Rect): number => y + height;
const middleOf = ({ x, width }: Rect): number => x + width / 2;

function towards(from: Point, to: Point, length: number): Point {
  const share = length / distance(from, to);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** A line through points, with round corners. */
function lineThrough(all: Point[]): Pick<Arrow, "start" | "tip" | "direction" | "path" | "reach"> {
  const points = all.filter((point, index) => index === 0 || distance(all[index - 1]!, point) > 0);
  const tip = points.at(-1)!;
  const last = points.at(-2)!;
  const direction = { x: (tip.x - last.x) / distance(last, tip), y: (tip.y - last.y) / distance(last, tip) };
  const corners = points.slice(1, -1).map((corner, index) => {
    const before = points[index]!;
    const after = points[index + 2]!;
    const radius = Math.min(RADIUS, distance(before, corner) / 2, distance(corner, after) / 2);
    return `L${written(towards(corner, before, radius))}Q${written(corner)} ${written(towards(corner, after, radius))}`;
  });
  const path = `M${written(points[0]!)}${corners.join("")}L${written(towards(tip, last, UNDER_HEAD))}`;
  const reach = { x: Math.max(...points.map(({ x }) => x)), y: Math.max(...points.map(({ y }) => y)) };
  return { start: points[0]!, tip, direction, path, reach };
}

class Router {
  private readonly homes = new Map<Sized, Lattice>();
  /** For each channel by its row's foot: the stretches that are taken, and in which lane. */
  private readonly channels = new Map<number, { left: number; right: number; lane: number }[]>();
  private readonly arrivals = new Map<Sized, number>();
  private tracks = 0;

  constructor(private readonly lattices: Lattice[]) {
    for (const lattice of lattices) for (const node of lattice.nodes) this.homes.set(node, lattice);
  }

  /** The node that a box is, or lies in. */
  nodeOf(box: Sized): Sized | undefined {
    return this.homes.has(box.outer ?? box) ? (box.outer ?? box) : undefined;
  }

  points(kind: Arrow["kind"], from: Sized, cell: Cell | undefined, to: Sized): Point[] | undefined {
    const source = this.nodeOf(from);
    const target = this.nodeOf(to);
    const lattice =
      source && target && this.homes.get(source) === this.homes.get(target) ? this.homes.get(source) : undefined;
    const direct =
      lattice &&
      cell &&
      (lattice.linked.kind === "chain" ? level(kind, from, cell, target!) : branch(lattice, from, cell, target!));
    if (direct) return direct;
    if (source && lattice?.linked.kind === "chain") return this.alongChain(source, cell, target!);
    if (lattice) return this.throughTree(lattice, from, cell, target!);
    if ((!source && from.column > 1) || (!target && to.column > 1)) return undefined;
    const x = this.lattices[0]!.x - TRACKS.offset - (this.tracks++ % TRACKS.count) * TRACKS.pitch;
    const out = source ? this.exit(from, cell, x) : [sideOf(from, cell ? rowY(from, cell) : from.y + from.head / 2)];
    const into = target ? this.entry(target, x) : [sideOf(to, to.y + to.head / 2)];
    return [...out, { x, y: out.at(-1)!.y }, { x, y: into[0]!.y }, ...into];
  }

  private alongChain(from: Sized, cell: Cell | undefined, to: Sized): Point[] {
    const isInRow = from.y === to.y;
    // An arrow that has turned round lands beyond the dot of the node before, so that it does not cross that one's own.
    const isTurned = isInRow && to.box.form === "link" && to.x < from.x && cell?.slot.way === "forward";
    const landing = (): number => (isTurned ? to.x + to.width - CORNER : this.landing(to));
    const x = isInRow ? landing() : to.x - BESIDE.in;
    const out = this.exit(from, cell, x);
    const turn = { x, y: out.at(-1)!.y };
    const y = to.y + to.head / 2;
    return isInRow ? [...out, turn, { x, y: bottomOf(to) }] : [...out, turn, { x, y }, { x: to.x, y }];
  }

  /** By the nearest gap that runs through all the rows in between. It meets a lower node at its top. */
  private throughTree({ nodes }: Lattice, from: Sized, cell: Cell | undefined, to: Sized): Point[] {
    const isDown = to.y > (from.outer ?? from).y;
    const x = this.landing(to);
    const out = this.exit(from, cell, x);
    const start = out.at(-1)!;
    const y = isDown
      ? Math.max(start.y, to.y - CHANNEL.depth)
      : to.y === (from.outer ?? from).y
        ? start.y
        : this.lane(to, start.x, x);
    const passed = nodes.filter((node) => (node.y - start.y) * (node.y - y) < 0);
    const isClear = (gap: number): boolean =>
      passed.every((node) => gap <= node.x - BESIDE.out || gap >= node.x + node.width + BESIDE.out);
    const detour = (gap: number): number => Math.abs(gap - start.x) + Math.abs(gap - x);
    const gaps = [x, ...passed.flatMap((node) => [node.x - BESIDE.out, node.x + node.width + BESIDE.out])].filter(
      isClear,
    );
    const gap = gaps.reduce((best, each) => (detour(each) < detour(best) ? each : best));
    return [...out, { x: gap, y: start.y }, { x: gap, y }, { x, y }, { x, y: isDown ? to.y : bottomOf(to) }];
  }

  /** From a slot down into the channel, on the way to `goal`. Only from the lowest slot is the way straight down. */
  private exit(from: Sized, cell: Cell | undefined, goal: number): Point[] {
    const node = from.outer ?? from;
    const start = cell ? dotOf(from, cell) : { x: node.x + LANDING, y: bottomOf(node) };
    const isLowest = !cell || (from.cells.every(({ y }) => y <= cell.y) && !from.nested?.length);
    const side =
      cell?.form === "port" && cell.x < node.width / 2 ? node.x - BESIDE.out : node.x + node.width + BESIDE.out;
    const x = isLowest ? start.x : side;
    return [start, { x, y: start.y }, { x, y: this.lane(node, x, goal) }];
  }

  /** From the left into a node: at its side if none is in the way, and else from under it. */
  private entry(to: Sized, from: number): Point[] {
    const isFirst = this.homes.get(to)!.nodes.every(({ x, y }) => y !== to.y || x >= to.x);
    if (isFirst) return [{ x: to.x, y: to.y + to.head / 2 }];
    const x = this.landing(to);
    return [
      { x, y: this.lane(to, from, x) },
      { x, y: bottomOf(to) },
    ];
  }

  private landing(to: Sized): number {
    const count = this.arrivals.get(to) ?? 0;
    this.arrivals.set(to, count + 1);
    return Math.round(middleOf(to)) - (count % CHANNEL.lanes) * LANDING;
  }

  private lane(node: Sized, from: number, to: number): number {
    const left = Math.min(from, to);
    const right = Math.max(from, to);
    // What a node holds may be lower than the nodes in its row.
    const foot = Math.max(
      ...this.homes
        .get(node)!
        .nodes.filter(({ y }) => y === node.y)
        .map(bottomOf),
    );
    const met = (this.channels.get(foot) ?? []).filter((each) => each.left <= right && left <= each.right);
    let lane = 0;
    while (lane < CHANNEL.lanes - 1 && met.some((each) => each.lane === lane)) lane++;
    append(this.channels, foot, { left, right, lane });
    return foot + CHANNEL.depth + lane * CHANNEL.pitch;
  }
}

/** The side of a box that faces the first gutter. */
function sideOf(box: Sized, y: number): Point {
  const { x, width, column } = box.outer ?? box;
  return { x: column === 0 ? x + width : x, y };
}

/** To the next node of a chain, down to what a node holds, or by a field of its own back to the one before. */
function level(kind: Arrow["kind"], from: Sized, cell: Cell, to: Sized): Point[] | undefined {
  const y = rowY(from, cell);
  if (cell.slot.way === "load" && to.y > from.y && to.x === from.x) {
    const start = dotOf(from, cell);
    return [start, { x: start.x, y: bottomOf(from) }, { x: Math.min(start.x, to.x + to.width - LANDING), y: to.y }];
  }
  const gap = cell.slot.way === "back" ? from.x - to.x - to.width : to.x - from.x - from.width;
  if (from.y !== to.y || gap < 0 || gap > SPACING.chain.across + 1) return undefined;
  if (cell.slot.way === "back")
    return [cell.form === "port" && kind !== "old" ? dotOf(from, cell) : { x: from.x, y }, { x: to.x + to.width, y }];
  return [kind === "old" ? { x: from.x + from.width, y } : dotOf(from, cell), { x: to.x, y }];
}

/** Down to a child or up to a parent, unless a node is in the way. */
function branch({ nodes }: Lattice, from: Sized, cell: Cell, to: Sized): Point[] | undefined {
  const node = from.outer ?? from;
  const isBack = cell.slot.way === "back";
  if (cell.form !== "port" || (isBack ? to.y >= node.y : to.y <= node.y)) return undefined;
  const start = dotOf(from, cell);
  // An arrow leaves a tray before it turns, and so does one that would cut across its own node.
  const isInward = (start.x - middleOf(node)) * (middleOf(to) - start.x) < 0;
  const edge = isBack || from.outer || isInward ? { x: start.x, y: isBack ? node.y : bottomOf(node) } : start;
  const reach = isBack ? to.width / 2 - LANDING / 2 : 0;
  const tip = {
    x: middleOf(to) + Math.max(-reach, Math.min(reach, start.x - middleOf(to))),
    y: isBack ? bottomOf(to) : to.y,
  };
  const isIn = ({ x, y }: Point, box: Rect): boolean =>
    x > box.x - 2 && x < box.x + box.width + 2 && y > box.y - 2 && y < bottomOf(box) + 2;
  // A node that has left the tree stands aside, so even one of its own row may be in the way.
  const between = nodes.filter(
    (each) => each !== node && (each.y === node.y || (each.y - node.y) * (each.y - to.y) < 0),
  );
  for (let part = 1; between.length > 0 && part < SAMPLES; part++) {
    const point = towards(edge, tip, (distance(edge, tip) * part) / SAMPLES);
    if (between.some((box) => isIn(point, box))) return undefined;
  }
  return [start, edge, tip];
}

export function routeNodes(lattices: Lattice[], boxes: Sized[], hops: Hop[]): Arrow[] {
  if (lattices.length === 0) return [];
  const router = new Router(lattices);
  const byId = new Map(boxes.map((each) => [each.box.id, each]));
  const arrows: Arrow[] = [];
  const add = (kind: Arrow["kind"], from: Sized, cell: Cell | undefined, id: string | undefined, hop?: Hop): void => {
    const to = byId.get(id ?? "");
    const points = to && (router.nodeOf(from) ?? router.nodeOf(to)) && router.points(kind, from, cell, to);
    if (points) arrows.push({ kind, from, to, cell, colour: hop?.colour, ...lineThrough(points) });
  };
  // A structure's own arrows take the nearest lanes, and those from outside pass under them.
  for (const from of [...boxes.filter((box) => router.nodeOf(box)), ...boxes.filter((box) => !router.nodeOf(box))]) {
    for (const cell of from.cells) {
      if (hasArrow(cell.slot) || cell.slot.showsArrow) add("reference", from, cell, cell.slot.target!.box);
      add("old", from, cell, cell.slot.oldTarget?.box);
    }
  }
  for (const hop of hops) add("lookup", byId.get(hop.from)!, undefined, hop.to.box, hop);
  return arrows;
}

/** Leads an arrow that has come as far as the foot of a list of chains on to its node. Any other is left as it is. */
export function intoBucket(arrow: Arrow): Arrow {
  const { to, tip, direction, cell } = arrow;
  if (!to.outer?.frameWidth) return arrow;
  const end = { x: tip.x - direction.x * UNDER_HEAD, y: tip.y };
  const rest = lineThrough(upToBucket(end, to, cell?.slot.target?.slot));
  const reach = { x: Math.max(arrow.reach.x, rest.reach.x), y: Math.max(arrow.reach.y, rest.reach.y) };
  return { ...arrow, ...rest, start: arrow.start, path: arrow.path + rest.path.replace("M", "L"), reach };
}

/** The arrows along the chains that start in a list. */
export function routeBuckets(boxes: Sized[]): Arrow[] {
  const nodes = new Map(boxes.flatMap((each) => (each.outer?.frameWidth ? [[each.box.id, each]] : [])));
  return (nodes.size > 0 ? boxes : []).flatMap((from) =>
    from.cells.flatMap((cell): Arrow[] => {
      const to = hasArrow(cell.slot) ? nodes.get(cell.slot.target!.box) : undefined;
      if (!to || !isInBucket(from, to)) return [];
      return [{ kind: "reference", from, to, cell, ...lineThrough(alongBucket(dotOf(from, cell), to)) }];
    }),
  );
}
