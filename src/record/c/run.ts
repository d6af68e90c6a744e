// What the parts of one recording share.
import type { TraceWriter } from "../../trace/writer.ts";
import type { Definitions } from "./definitions.ts";
import type { Lessons } from "./lessons.ts";
import type { Cell } from "./model/cells.ts";
import type { Store } from "./model/store.ts";
import type { Plan, Variable } from "./plan.ts";

export interface Run {
  readonly plan: Plan;
  readonly writer: TraceWriter;
  readonly definitions: Definitions;
  readonly store: Store;
  readonly lessons: Lessons;
  /** The scope of the globals and statics, and their cells. */
  readonly module: number;
  readonly globals: Map<Variable, Cell>;
  /** To be called before each record that starts a step. Throws at the step limit. */
  countStep(): void;
}
