// Finds what unrecorded code did to objects: by comparing what a call could reach, and behind that by a paced sweep.
import type { JavaScriptKeyword } from "../../../trace/keywords/javascript.ts";
import type { Change } from "../../../trace/ops.ts";
import type { Tracked } from "./model.ts";
import { each, isExport, max, min, push, SafeMap } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";
import { Suspects } from "./suspects.ts";

/** How many slots a call may always compare. */
const CALL_BUDGET = 100;
/** How many more it may save up from the steps before it. */
const MOST_SAVED = 50_000;
/** The slots that each step earns for calls. */
const CALL_PACE = 2;
/** The slots that each step earns for the sweep. */
const SWEEP_PACE = 0.5;
/** While the run and its heap are small, everything is compared at every step. */
const HEAD_START = 200_000;

function areOfExports({ object }: Tracked, changes: Change[]): boolean {
  for (let index = 0; index < changes.length; index++) {
    const change = changes[index]!;
    if (change.kind !== "field" || !isExport(object, change.name)) return false;
  }
  return true;
}

export class Changes {
  private spentOnCalls = -MOST_SAVED;
  private spentOnSweep = -HEAD_START;
  private cursor = 0;
  /** The last step in which code that could change anything at all ran. */
  private lastForeign = -1;

  private readonly suspects: Suspects;

  constructor(private readonly session: Session) {
    this.suspects = new Suspects(session);
  }

  report(
    site: Site,
    tracked: Tracked,
    how: JavaScriptKeyword<"mutateHow">,
    by: string | undefined,
    changes: Change[],
    since?: number,
  ): void {
    if (changes.length === 0) return;
    if (how !== "attribute" && how !== "item" && areOfExports(tracked, changes))
      return this.session.writer.write({ op: "mutate", site: site.id, node: tracked.node, how: "live", changes });
    this.session.writer.write({ op: "mutate", site: site.id, node: tracked.node, how, by, changes, since });
    if (tracked.buffer && tracked.kind === "typed" && how !== "unseen")
      this.session.views.edited(site, tracked, changes);
  }

  /** Reports changes of which the time is not known. */
  late(site: Site, tracked: Tracked, changes: Change[], since: number): void {
    this.report(site, tracked, "unseen", undefined, changes, max(1, since));
    if (changes.length > 0) this.suspects.suspect(site, since);
  }

  /** Compares one object after a call that is likely to have changed it, and tells whether the call has. */
  compare(site: Site, tracked: Tracked, how: JavaScriptKeyword<"mutateHow">, by: string | undefined): boolean {
    const { isDoubtful, checked } = tracked;
    const changes = this.session.heap.diffs.whole(tracked);
    if (isDoubtful) this.late(site, tracked, changes, checked);
    else this.report(site, tracked, how, by, changes);
    return !isDoubtful && changes.length > 0;
  }

  foreign(): void {
    this.lastForeign = this.session.steps;
  }

  /** Compares a call's receiver, arguments and callee and what they hold, nearest first, as far as the budget goes. */
  afterCall(site: Site, by: string | undefined, receiver: unknown, args: unknown[], callee?: unknown): void {
    const { heap, steps, host } = this.session;
    this.foreign();
    this.suspects.called(callee, by);
    const queue: Tracked[] = [];
    const seen = new SafeMap<Tracked, true>();
    const add = (value: unknown): void => {
      const tracked = heap.peek(value);
      if (!tracked || seen.has(tracked) || (tracked.code && tracked.size === 1)) return;
      seen.set(tracked, true);
      push(queue, tracked);
    };
    add(receiver);
    each(args, add);
    add(callee);
    this.spentOnCalls = max(this.spentOnCalls, steps * CALL_PACE - MOST_SAVED);
    const saved = steps * CALL_PACE - this.spentOnCalls;
    let budget = host.pace === "exhaustive" ? Infinity : CALL_BUDGET + saved;
    for (let index = 0; index < queue.length; index++) {
      const tracked = queue[index]!;
      if (tracked.size > budget) {
        tracked.isDoubtful = true;
        continue;
      }
      budget -= tracked.size;
      if (this.compare(site, tracked, tracked.object === receiver ? "method" : "call", by)) this.suspects.accuse(site);
      add(tracked.target);
      if (tracked.bound) each(tracked.bound, add);
      tracked.fields?.forEach(add);
      tracked.entries?.forEach((value, key) => {
        add(key);
        add(value);
      });
      if (tracked.items && tracked.kind !== "typed") each(tracked.items, add);
    }
    this.spentOnCalls += max(0, min(saved, saved - budget));
  }

  /** Runs at the end of each step. */
  sweep(site: Site): void {
    const { heap, steps, host } = this.session;
    if (host.pace) return host.pace === "exhaustive" ? this.sweepAll(site) : undefined;
    const { all } = heap;
    // Straight after foreign code is when a sweep is likely to find something.
    const reserve = this.lastForeign === steps ? 0 : HEAD_START / 2;
    for (let count = all.length; count > 0; count--) {
      const tracked = all[this.cursor]!;
      if (this.spentOnSweep + tracked.size + reserve > steps * SWEEP_PACE + (steps > HEAD_START ? reserve : 0)) return;
      this.spentOnSweep += tracked.size;
      this.cursor = (this.cursor + 1) % all.length;
      this.check(site, tracked);
    }
  }

  sweepAll(site: Site): void {
    each(this.session.heap.all, (tracked) => this.check(site, tracked));
  }

  private check(site: Site, tracked: Tracked): void {
    const { checked } = tracked;
    this.late(site, tracked, this.session.heap.diffs.whole(tracked), checked);
  }
}
