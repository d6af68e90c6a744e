// The limits on a trace. docs/limits.md gives the reasons for their sizes.

/** A recording is stopped here, which leaves room for what is on its way. */
export const RECORDING_LIMITS = { bytes: 200_000_000 };

export const READING_LIMITS = { bytes: 300_000_000 };
