// Where everything will stand, worked out from pictures of the run ahead, so that an object is placed once for its life.
// A short run has one plan. A long one has a plan for each stretch, from a few of its steps, so a jump stays cheap.
import type { Trace } from "../trace/trace.ts";
import { badgesWidth } from "./badges.ts";
import { type Berth, Berths } from "./berths.ts";
import type { Sized } from "./cells.ts";
import { collect } from "./collect.ts";
import { Context } from "./context.ts";
import { growRooms } from "./dock.ts";
import { dress, type Shapes } from "./dress.ts";
import { type Needs, needsOf, sizeOf, tagsOf } from "./lattice.ts";
import type { Size } from "./measure-nodes.ts";
import type { Widths } from "./measure-table.ts";
import { allSlots, type Box, type Picture } from "./model.ts";
import { FIRST_GUTTER, GUTTER, LEFT, NARROW_GUTTER, stackScopes, TOP } from "./place.ts";
import { findShapes, measurePicture, scopeWidthOf, SLIDE } from "./shapes.ts";
import { type Sample, sampleOf } from "./sightings.ts";
import type { View } from "./view.ts";

/** By the most steps of a run: how many steps one plan covers, and how many slots may be read to make it. */
const EFFORTS = [
  { most: 1500, stretch: 1500, slots: 20_000 },
  { most: 50_000, stretch: 250, slots: 1000 },
  { most: Infinity, stretch: 250, slots: 0 },
];
/** What the emptiest picture costs, in slots. */
const LEAST_WEIGHT = 15;
const MOST_RESTS = 100;
const MOST_PLANS = 16;
/** Around what is planned, for margins, tags and arrows. */
const SURROUND = { width: 24, height: 24 };
/** Columns may reach further than a chain's row, since joining them costs more in clarity than wrapping that does. */
const WIDEST = 960;

export interface Plan {
  shapes: Shapes;
  /** The objects that it has seen. */
  known: Set<string>;
  scopeWidth: number;
  /** The heights of the scopes that keep their place as others come and go. */
  rests: Map<string, number>;
  /** By the id of a chain or tree. */
  lattices: Map<string, Needs & { y: number }>;
  tables: Map<string, Widths>;
  /** Where the other objects start, under the chains and trees. */
  top: number;
  berths: Map<string, Berth>;
  /** Of the columns, from 1. */
  widths: number[];
  /** The room for each queue of waiting work, which lies outside `extent`. */
  queues: Map<string, Size>;
  extent: Size;
}

const noPlan = (): Plan => ({
  shapes: { linked: [], tables: [] },
  known: new Set(),
  scopeWidth: 0,
  rests: new Map(),
  lattices: new Map(),
  tables: new Map(),
  top: TOP,
  berths: new Map(),
  widths: [],
  queues: new Map(),
  extent: { width: 0, height: 0 },
});

const weightOf = ({ scopes, objects }: Picture): number =>
  [...scopes, ...objects].reduce((sum, { slots }) => sum + 1 + allSlots(slots).length, LEAST_WEIGHT);

/** As many of a stretch's pictures as the budget allows, evenly spread, and always the last. */
function samplesOf(trace: Trace, view: View, first: number, last: number, budget: number): Sample[] {
  const taken = new Map<number, Sample>();
  const take = (step: number): Sample => {
    if (!taken.has(step)) taken.set(step, sampleOf(step, collect(new Context(trace, step, view, true))));
    return taken.get(step)!;
  };
  if (budget === 0) return [take(last)];
  const weight = Math.max(...[Math.ceil((first + last) / 2), last].map((step) => weightOf(take(step).picture)));
  let stride = Math.ceil(((last - first + 1) * weight) / budget);
  let spent = 0;
  for (let step = first; step < last; step += stride) {
    spent += weightOf(take(step).picture);
    // The two that were weighed may have been among the lightest.
    if (spent < budget) continue;
    stride *= 2;
    spent = budget / 2;
  }
  return [...taken.values()].sort((a, b) => a.step - b.step);
}

/**
 * A scope that has no variables, such as a task that has paused before its first, is known only by its place. So it stands
 * from the start as low as it will have to. Each is settled after those above it, which are older.
 */
function restsOf(stacks: Sized[][]): Map<string, number> {
  const isLoose = ({ kind, slots }: Box): boolean =>
    kind === "scope" && slots.every((slot) => slot.kind !== "variable");
  const loose = new Map<string, number>();
  for (const scopes of stacks) for (const { box } of scopes) if (isLoose(box)) loose.set(box.id, box.node);
  const rests = new Map<string, number>();
  for (const [id] of [...loose].sort(([, a], [, b]) => a - b).slice(0, MOST_RESTS)) {
    for (const scopes of stacks) {
      const scope = scopes.find(({ box }) => box.id === id);
      if (scope && stackScopes(scopes, rests) <= SLIDE.height) rests.set(id, scope.y);
    }
  }
  return rests;
}

function makePlan(samples: Sample[], first: number, view: View): Plan {
  const plan = noPlan();
  const berths = new Berths();
  const spans = new Map<string, { from: number; until: number }>();
  plan.shapes = findShapes(samples, view);
  for (const { picture } of samples) growRooms(plan.queues, picture.queues);
  let bottom = 0;
  const stacks: Sized[][] = [];
  /** How far the tags of each table's rows reach past it. */
  const overhangs = new Map<string, number>();
  const pictures = samples.map(({ picture, step }) => dress(picture, step, plan.shapes));
  plan.scopeWidth = Math.max(...pictures.map(scopeWidthOf));
  pictures.forEach((picture, index) => {
    // Whatever is in one sample may be there from just after the one before, until just before the next.
    const from = index > 0 ? samples[index - 1]!.step + 1 : first;
    const until = (samples[index + 1]?.step ?? Infinity) - 1;
    for (const id of samples[index]!.objects.keys()) plan.known.add(id);
    for (const structure of picture.structures) {
      const { id } = structure.linked;
      const needs = needsOf(structure, plan.lattices.get(id));
      plan.lattices.set(id, { ...needs, tags: Math.max(needs.tags, tagsOf(structure)), y: TOP });
      spans.set(id, { from: spans.get(id)?.from ?? from, until });
    }
    const measured = measurePicture(picture, plan.scopeWidth, plan.tables);
    berths.note(measured, from, until);
    stacks.push(measured.scopes);
    for (const { box, nested, frameWidth } of measured.objects) {
      if (nested && !frameWidth)
        overhangs.set(box.id, Math.max(overhangs.get(box.id) ?? 0, ...nested.map(badgesWidth)));
    }
  });
  plan.rests = restsOf(stacks);
  for (const scopes of stacks)
    bottom = Math.max(bottom, stackScopes(scopes), Math.min(SLIDE.height, stackScopes(scopes, plan.rests)));

  let width = 0;
  const floors: { floor: number; until: number }[] = [];
  for (const [id, needs] of plan.lattices) {
    const size = sizeOf(
      plan.shapes.linked.find((each) => each.id === id)!,
      needs,
    );
    const { from, until } = spans.get(id)!;
    needs.y = Math.max(TOP, ...floors.filter((each) => each.until >= from).map(({ floor }) => floor));
    floors.push({ floor: needs.y + size.height, until });
    plan.top = Math.max(plan.top, needs.y + size.height);
    width = Math.max(width, size.width);
  }
  const left = LEFT + plan.scopeWidth + (plan.lattices.size > 0 ? NARROW_GUTTER : FIRST_GUTTER);
  plan.berths = berths.allot(plan.top, { width: WIDEST - left, height: SLIDE.height });
  for (const berth of plan.berths.values()) {
    plan.widths[berth.column] = Math.max(plan.widths[berth.column] ?? 0, berth.width);
    bottom = Math.max(bottom, berth.y + berth.height);
  }
  width = Math.max(
    width,
    plan.widths.reduce((sum, each) => sum + each + GUTTER, -GUTTER),
  );
  for (const [id, overhang] of overhangs) {
    const berth = plan.berths.get(id)!;
    const start = plan.widths.slice(0, berth.column).reduce((sum, each) => sum + each + GUTTER, 0);
    width = Math.max(width, start + berth.width + overhang);
  }
  plan.extent = {
    width: Math.ceil((width > 0 ? left + width : LEFT + plan.scopeWidth) + SURROUND.width),
    height: Math.ceil(Math.max(bottom + SURROUND.height, plan.top)),
  };
  return plan;
}

const plans = new WeakMap<Trace, Map<string, Plan>>();

/** A run that is still being recorded has an empty plan, so its pictures settle once, when it ends. */
export function planFor(trace: Trace, step: number, { plain, hideCode, hidden }: View): Plan {
  if (!trace.end && trace.version === undefined) return noPlan();
  const { stretch, slots } = EFFORTS.find(({ most }) => trace.stepCount <= most)!;
  const first = Math.floor(Math.max(0, step - 1) / stretch) * stretch + 1;
  // What is chosen, lit or unfolded is fitted in around the plan, so that choosing moves nothing.
  const view = { plain, hideCode, hidden };
  const key = JSON.stringify([first, trace.stepCount, view]);
  const known = plans.get(trace) ?? new Map<string, Plan>();
  plans.set(trace, known);
  if (!known.has(key)) {
    if (known.size >= MOST_PLANS) known.delete(known.keys().next().value!);
    known.set(
      key,
      makePlan(samplesOf(trace, view, first, Math.min(first + stretch - 1, trace.stepCount), slots), first, view),
    );
  }
  return known.get(key)!;
}
