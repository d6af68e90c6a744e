// Opens a trace file with Node's own unpacker. It is loaded only for one, since a run of a program has no use for it.
import { constants, gunzipSync } from "node:zlib";
import { openTrace, type Unpacker } from "../trace/file.ts";
import type { Trace } from "../trace/trace.ts";

const unpack: Unpacker = (packed, size) =>
  gunzipSync(packed, { chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK), maxOutputLength: size });

export const openTraceFile = (bytes: Uint8Array): Trace => openTrace(bytes, unpack);
