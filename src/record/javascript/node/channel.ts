// How the recorded process sends its trace: in frames, so that a process that is killed leaves no half of a record.
import type { End } from "../../../trace/ops.ts";

/** The environment variable that carries `Settings`. The probe removes it before the program starts. */
export const SETTINGS = "SCOPEWALK_SETTINGS";

export interface Settings {
  maxSteps: number;
  /** In characters. */
  maxOutput: number;
  /** The absolute path that the main file is to have, if Node cannot read it from there. */
  standIn?: string;
  /** Real and absolute paths, whose files are recorded, or are not. */
  include?: string[];
  exclude?: string[];
  only?: string[];
  pace?: "exhaustive" | "unswept";
}

/** What the body of a frame holds. */
export const enum FrameKind {
  /** Whole records of the trace. */
  Records = 0,
  /** The `End`, as JSON. One at a limit waits for an empty reply. */
  Outcome = 1,
  /** The number of steps so far, in digits. */
  Progress = 2,
  /** The bytes of a file whose text is wanted in reply, or nothing for the main file. */
  Question = 3,
}

/** A frame is its kind in one byte, its body's length, and the body. A reply is a length and a text. */
export const LENGTH_AT = 1;
/** A length is written lowest byte first. */
export const LENGTH_BYTES = 4;
export const HEAD_BYTES = LENGTH_AT + LENGTH_BYTES;

export function replyOf(text: string): Uint8Array {
  const bytes = Buffer.from("\0".repeat(LENGTH_BYTES) + text);
  bytes.writeUInt32LE(bytes.length - LENGTH_BYTES);
  return bytes;
}

export class FrameReader {
  private parts: Uint8Array[] = [];
  private length = 0;
  private needed = HEAD_BYTES;

  constructor(
    private readonly onRecords: (chunk: Uint8Array) => void,
    private readonly onOutcome: (end: End) => void,
    private readonly onQuestion: (file: Uint8Array) => void,
    private readonly onProgress?: (steps: number) => void,
  ) {}

  push(bytes: Uint8Array): void {
    this.parts.push(bytes);
    this.length += bytes.length;
    if (this.length < this.needed) return;
    let rest = Buffer.concat(this.parts);
    for (;;) {
      this.needed = HEAD_BYTES + (rest.length < HEAD_BYTES ? 0 : rest.readUInt32LE(LENGTH_AT));
      if (rest.length < this.needed) break;
      const kind: FrameKind = rest[0]!;
      const body = rest.subarray(HEAD_BYTES, this.needed);
      if (kind === FrameKind.Records) this.onRecords(body);
      else if (kind === FrameKind.Question) this.onQuestion(body);
      else if (kind === FrameKind.Progress) this.onProgress?.(Number(body.toString()));
      else this.onOutcome(JSON.parse(body.toString()) as End);
      rest = rest.subarray(this.needed);
    }
    this.parts = [rest];
    this.length = rest.length;
  }
}
