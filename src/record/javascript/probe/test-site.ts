import type { Term } from "../../../trace/condition-ops.ts";
import type { MemberSite } from "./member-site.ts";
import { map, ownValue } from "./safe.ts";
import { Site } from "./site.ts";

/** The hooks of a test and its terms. To ask whether a value counts as true never runs any code. */
export class TestSite extends Site {
  private isDescribed = false;

  operand<T>(value: T): T {
    const { sites, writer, heap } = this.session;
    const { next } = this.plan;
    // The record of a property has its value already, unless it is missing or a getter gave it.
    if (next === undefined || !(sites[next] as MemberSite).hadValue)
      writer.write({ op: "operand", site: this.id, value: heap.value(value) });
    return value;
  }

  asked<T>(value: T): T {
    const site = this.id;
    this.session.writer.write(value ? { op: "operand", site, isTrue: true } : { op: "operand", site, isFalse: true });
    return value;
  }

  decide(value: unknown): boolean {
    if (!this.isDescribed) this.describe();
    this.session.writer.condition(this.id, !!value);
    return !!value;
  }

  /** The value of a `case`, which the engine is about to compare with the subject of its `switch`. */
  tried<T>(subject: unknown, value: T): T {
    if (subject !== value) return value;
    this.supply(1, subject);
    this.supply(2, value);
    this.decide(true);
    return value;
  }

  /** No `case` has matched. Gives a value that nothing equals. */
  missed(subject: unknown): number {
    this.supply(1, subject);
    this.decide(this.plan.purpose === "default");
    return 0 / 0;
  }

  private supply(place: number, value: unknown): void {
    const { form, site } = this.plan.terms![place]!;
    if (form !== "constant") (this.session.sites[site] as TestSite).operand(value);
  }

  private describe(): void {
    const { sites, writer } = this.session;
    const terms = map(this.plan.terms!, (term): Term => {
      const from = ownValue(term, "from") as Term["from"];
      const { form, site, parts, operators } = term;
      const value = ownValue(term, "value") as Term["value"];
      return {
        form,
        site: sites[site]!.id,
        parts,
        operators,
        from: from === undefined ? from : sites[from]!.id,
        value,
      };
    });
    writer.write({ op: "test", site: this.id, purpose: this.plan.purpose!, terms });
    this.isDescribed = true;
  }
}
