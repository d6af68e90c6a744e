// Lets the eye follow what a step moves. The picture itself is always that of the new step: boxes are only displaced by
// animations, and an arrow on its way is a stand-in on a layer of its own.
import type { Part } from "../../diagram/index.ts";

/** In milliseconds. */
const DURATION = 320;
const EASING = "ease-in-out";
/** When more than this moves, the eye follows nothing, and the browser would stutter. */
const MOST_MOVES = 80;
/** How many straight pieces a stand-in's line has. */
const PIECES = 24;

interface Point {
  x: number;
  y: number;
}

const STILL: Point = { x: 0, y: 0 };

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** Shows an element going from one CSS transform to another, which it has already. */
export function glide(element: Element, from: string, to: string): Animation | undefined {
  if (from === to || !from || reducedMotion.matches) return undefined;
  return element.animate({ transform: [from, to] }, { duration: DURATION, easing: EASING });
}

/** What a box or a variable's tag keeps from step to step. */
export function identityOf(element: Element): string | undefined {
  const tag = element.getAttribute("data-tag");
  return tag === null ? (element.getAttribute("data-node") ?? undefined) : `tag ${tag}`;
}

function placeOf(transform: string): Point {
  const [x = 0, y = 0] = transform.slice("translate(".length, -1).split(" ").map(Number);
  return { x, y };
}

const translation = ({ x, y }: Point): string => `translate(${x}px, ${y}px)`;

/** A copy of an arrow, whose ends are displaced as the boxes that they touch are. */
class StandIn {
  readonly element: Element;
  private readonly points: Point[];

  constructor(
    arrow: Element,
    private readonly start: Point,
    private readonly end: Point,
  ) {
    const line = arrow.querySelector("path")!;
    const length = line.getTotalLength();
    this.points = Array.from({ length: PIECES + 1 }, (_, index) => line.getPointAtLength((length * index) / PIECES));
    this.element = arrow.cloneNode(true) as Element;
    this.element.removeAttribute("data-arrow");
  }

  /** `left` goes from 1, where the boxes were, to 0. */
  place(left: number): void {
    const { start, end } = this;
    const shift = (along: number): Point => ({
      x: left * (start.x + along * (end.x - start.x)),
      y: left * (start.y + along * (end.y - start.y)),
    });
    const corners = this.points.map(({ x, y }, index) => {
      const by = shift(index / PIECES);
      return `${x + by.x} ${y + by.y}`;
    });
    const [line, ...marks] = this.element.children;
    line!.setAttribute("d", `M${corners.join("L")}`);
    for (const mark of marks) {
      // The dot stands at the start, and the head at the end.
      const { x, y } = shift(mark.tagName === "circle" ? 0 : 1);
      mark.setAttribute("transform", `translate(${x} ${y})`);
    }
  }
}

export class Motion {
  private places = new Map<string, string>();
  private running: Animation[] = [];
  private layer?: Element;

  constructor(private readonly svg: Element) {}

  /** `elements` show the parts, one for one. */
  show(parts: Part[], elements: Element[], isStep: boolean): void {
    const before = this.places;
    this.places = new Map();
    const moved = new Map<string, { element: Element; from: Point; to: Point }>();
    parts.forEach(({ transform }, index) => {
      const element = elements[index]!;
      const identity = transform && identityOf(element);
      if (!identity) return;
      this.places.set(identity, transform);
      const was = before.get(identity);
      if (was && was !== transform) moved.set(identity, { element, from: placeOf(was), to: placeOf(transform) });
    });
    this.stop();
    if (!isStep || moved.size === 0 || moved.size > MOST_MOVES || reducedMotion.matches) return;

    const offsets = new Map<string | null, Point>();
    for (const [identity, { element, from, to }] of moved) {
      offsets.set(identity, { x: from.x - to.x, y: from.y - to.y });
      const animation = glide(element, translation(from), translation(to));
      if (animation) this.running.push(animation);
    }
    const standIns = elements.flatMap((arrow) => {
      const start = offsets.get(arrow.getAttribute("data-from"));
      const end = offsets.get(arrow.getAttribute("data-to"));
      if (!start && !end) return [];
      this.running.push(arrow.animate({ opacity: [0, 0] }, DURATION));
      return [new StandIn(arrow, start ?? STILL, end ?? STILL)];
    });
    if (standIns.length > 0) this.carry(standIns, this.running[0]!);
  }

  /** Keeps the stand-ins in time with a box's animation, until that ends. */
  private carry(standIns: StandIn[], clock: Animation): void {
    const layer = (this.layer = this.svg.cloneNode() as Element);
    layer.setAttribute("class", "passing");
    layer.append(...standIns.map(({ element }) => element));
    this.svg.after(layer);
    const frame = (): void => {
      if (layer !== this.layer) return;
      const progress = clock.effect!.getComputedTiming().progress;
      if (typeof progress !== "number") return this.stop();
      for (const standIn of standIns) standIn.place(1 - progress);
      requestAnimationFrame(frame);
    };
    frame();
  }

  private stop(): void {
    for (const animation of this.running.splice(0)) animation.cancel();
    this.layer?.remove();
    this.layer = undefined;
  }
}
