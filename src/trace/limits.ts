// The limits on a trace. docs/limits.md gives the reasons for their sizes.
import { figure } from "../source/figure.ts";
import { TraceError } from "./bytes.ts";

/** A recording is stopped at these, which leaves room for the records that are on their way. */
export const RECORDING_LIMITS = { bytes: 200_000_000, steps: 20_000_000 };

/** A few bytes of a trace can ask for far more memory, so each such thing is counted. */
export const READING_LIMITS = {
  bytes: 300_000_000,
  steps: 21_000_000,
  "scopes and objects": 10_000_000,
  "places in the source": 2_000_000,
  "distinct names": 5_000_000,
  "items in one record": 3_000_000,
  "changes and values": 60_000_000,
  frames: 30_000_000,
  threads: 100_000,
  "nested scopes": 5000,
  "holds and late changes": 5_000_000,
  "records of waiting work": 200_000,
};

export function requireWithin(limit: keyof typeof READING_LIMITS, count: number): void {
  if (count <= READING_LIMITS[limit]) return;
  throw new TraceError(`the trace unpacks to more than the limit of ${figure(READING_LIMITS[limit])} ${limit}`);
}
