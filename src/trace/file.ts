// A trace file: a line that names the format and its version, then the records as one gzip stream.
import crc32 from "crc-32";
import { Gunzip, gzipSync } from "fflate";
import { damaged, TraceError } from "./bytes.ts";
import { firstLine, FORMAT_VERSION, isTraceFile, lineFor, SIGNATURE } from "./first-line.ts";
import { Trace } from "./trace.ts";

export const FIRST_LINE = lineFor(FORMAT_VERSION);
/** Low, since a trace is packed while it is recorded. */
export const PACKING_LEVEL = 2;
/** The file is unpacked in slices this small, so that no slice can swell far past the limit on a trace's size. */
const SLICE = 1 << 15;

/** No packer writes this many bytes in a row that unpack to nothing. */
const MOST_IDLE = 1 << 20;

/** The last bytes of a gzip stream, and the offsets of their two fields. */
const TRAILER = { bytes: 8, checksum: 0, size: 4 };
/** By how many bytes, at most, damage is taken to change the unpacked size. */
const MOST_DRIFT = 1 << 16;

const CUT_AT_START = "the trace was cut short before its first step";

/** The bytes of a file that holds this trace. An old one keeps its version, so that old readers still open it. */
export function packTrace(trace: Pick<Trace, "bytes" | "version">): Uint8Array {
  const line = lineFor(trace.version ?? FORMAT_VERSION);
  const packed = gzipSync(trace.bytes, { level: PACKING_LEVEL, mtime: 0 });
  const file = new Uint8Array(line.length + packed.length);
  file.set(line);
  file.set(packed, line.length);
  return file;
}

/** A host's own, quicker way to unpack a gzip stream of a known size. It throws unless the stream is whole and sound. */
export type Unpacker = (packed: Uint8Array, size: number) => Uint8Array;

/** Up to this size, a second copy of the records costs little. */
const MOST_AT_ONCE = 1 << 25;

function unpackAtOnce(packed: Uint8Array, unpack: Unpacker): Uint8Array | undefined {
  if (packed.length < TRAILER.bytes) return undefined;
  const trailer = new DataView(packed.buffer, packed.byteOffset + packed.length - TRAILER.bytes);
  const size = trailer.getUint32(TRAILER.size, true);
  try {
    return size <= MOST_AT_ONCE && packed.length < size ? unpack(packed, size) : undefined;
  } catch {
    // The slow way saves what it can, and names the damage.
    return undefined;
  }
}

/** Reads and validates a trace file. One that was cut short opens up to its last whole step. */
export function openTrace(file: Uint8Array, unpack?: Unpacker): Trace {
  const line = firstLine(file);
  const endsInFirstLine = file.length === line.length;
  if (file.length === 0) throw new TraceError("the file is empty: it is not a scopewalk trace, or was cut short");
  if (endsInFirstLine && SIGNATURE.startsWith(line)) throw new TraceError(CUT_AT_START);
  if (!isTraceFile(file)) throw new TraceError("this is not a scopewalk trace");
  const version = line.slice(SIGNATURE.length);
  if (!/^[1-9]\d*$/.test(version)) damaged("its first line has no version");
  if (Number(version) > FORMAT_VERSION) {
    throw new TraceError(
      `the trace has format ${version}, and this scopewalk reads up to ${FORMAT_VERSION}: upgrade it`,
    );
  }

  const trace = new Trace(Number(version));
  const records = unpack && unpackAtOnce(file.subarray(line.length + 1), unpack);
  if (records) trace.append(records);
  else unpackInSlices(file, line.length + 1, trace);
  if (!trace.started || (trace.stepCount === 0 && !trace.end)) throw new TraceError(CUT_AT_START);
  return trace;
}

function unpackInSlices(file: Uint8Array, start: number, trace: Trace): void {
  let checksum = 0;
  let idle = 0;
  const gunzip = new Gunzip((chunk) => {
    if (chunk.length > 0) idle = 0;
    checksum = crc32.buf(chunk, checksum);
    trace.append(chunk);
  });
  try {
    for (let at = start; at < file.length; at += SLICE) {
      if ((idle += SLICE) > MOST_IDLE) damaged("part of it unpacks to nothing");
      gunzip.push(file.subarray(at, at + SLICE));
    }
  } catch (error) {
    if (error instanceof TraceError) throw error;
    damaged(`it does not unpack (${(error as Error).message})`);
  }
  if (!trace.started) throw new TraceError(CUT_AT_START);

  // A gzip stream ends with the checksum and the size of its contents. Damage can change the size a little, while
  // a file that was cut short ends with bytes that are nothing like it.
  const trailer = new DataView(file.buffer, file.byteOffset + file.length - TRAILER.bytes, TRAILER.bytes);
  const { length } = trace.bytes;
  const isWhole = Math.abs(trailer.getUint32(TRAILER.size, true) - length) <= Math.min(length / 2, MOST_DRIFT);
  if (isWhole && trailer.getInt32(TRAILER.checksum, true) !== checksum) damaged("its checksum does not match");
}
