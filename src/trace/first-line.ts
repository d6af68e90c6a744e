// The line that names a trace file's format and its version. Telling a trace from a program needs no unpacker.
export const FORMAT_VERSION = 2;
export const SIGNATURE = "scopewalk trace ";
/** No first line is longer, in bytes. */
const LONGEST_LINE = 32;

export const lineFor = (version: number): Uint8Array => new TextEncoder().encode(`${SIGNATURE}${version}\n`);

export const firstLine = (bytes: Uint8Array): string =>
  new TextDecoder().decode(bytes.subarray(0, LONGEST_LINE)).split("\n")[0]!;

/** Whether a file that starts with these bytes is meant to be a trace, of any version. */
export const isTraceFile = (bytes: Uint8Array): boolean => firstLine(bytes).startsWith(SIGNATURE);
