// Names the unrecorded functions that a change came from, or may have come from.
import { each, push } from "./safe.ts";
import type { Session } from "./session.ts";
import type { Site } from "./site.ts";

/** How many of the latest calls of unrecorded code are kept. */
const KEPT = 4;

export class Suspects {
  private readonly callees = new Array<unknown>(KEPT).fill(undefined);
  private readonly names = new Array<string | undefined>(KEPT).fill(undefined);
  private readonly steps = new Array<number>(KEPT).fill(0);
  private latest = 0;

  constructor(private readonly session: Session) {}

  /** A call of unrecorded code has ended. */
  called(callee: unknown, name: string | undefined): void {
    if (this.callees[this.latest] !== callee) this.latest = (this.latest + 1) % KEPT;
    this.callees[this.latest] = callee;
    this.names[this.latest] = name;
    this.steps[this.latest] = this.session.steps;
  }

  /** Follows a change that the latest call made. */
  accuse(site: Site): void {
    this.write(site, this.detailsOf(this.callees[this.latest], this.names[this.latest]));
  }

  /** Follows a change that was found late, with the calls that are under way or have ended since that step. */
  suspect(site: Site, since: number): void {
    const details: string[] = [];
    const named: unknown[] = [];
    const add = (callee: unknown, name: string | undefined): void => {
      for (let index = 0; index < named.length; index++) if (named[index] === callee) return;
      push(named, callee);
      each(this.detailsOf(callee, name), (detail) => push(details, detail));
    };
    const waiting = this.session.top?.frame.scope.below?.frame.calls;
    const call = waiting?.length ? waiting[waiting.length - 1] : undefined;
    if (call) add(call.callee, call.site.name ?? call.site.plan.subject);
    each(this.callees, (callee, index) => this.steps[index]! >= since && add(callee, this.names[index]));
    this.write(site, details);
  }

  private detailsOf(callee: unknown, name: string | undefined): string[] {
    const { host, heap } = this.session;
    const origin = typeof callee === "function" && name && !heap.peek(callee)?.code && host.originOf?.(callee);
    return origin ? [name, origin.path, origin.excluded] : [];
  }

  private write(site: Site, details: string[]): void {
    if (details.length > 0) this.session.writer.write({ op: "note", site: site.id, topic: "unrecorded", details });
  }
}
