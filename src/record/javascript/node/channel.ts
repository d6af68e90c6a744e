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
  pace?: "exhaustive" | "unswept";
}

/** A frame is its kind in one byte, its length in four, and then records, the steps so far, or the `End` as JSON. */
export const [RECORDS, OUTCOME, PROGRESS, HEAD] = [0, 1, 2, 5];

/**
 * A question for the text of the file whose bytes are the frame's body, or if that is empty, of the main file. A reply
 * is its length in four bytes, and the text. An outcome at a limit waits for an empty one.
 */
export const QUESTION = 3;

export function replyOf(text: string): Uint8Array {
  const bytes = Buffer.from(`\0\0\0\0${text}`);
  bytes.writeUInt32LE(bytes.length - 4);
  return bytes;
}

export class FrameReader {
  private parts: Uint8Array[] = [];
  private length = 0;
  private needed = HEAD;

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
    for (
      ;
      rest.length >= (this.needed = HEAD + (rest.length < HEAD ? 0 : rest.readUInt32LE(1)));
      rest = rest.subarray(this.needed)
    ) {
      const body = rest.subarray(HEAD, this.needed);
      if (rest[0] === RECORDS) this.onRecords(body);
      else if (rest[0] === QUESTION) this.onQuestion(body);
      else if (rest[0] === PROGRESS) this.onProgress?.(Number(body.toString()));
      else this.onOutcome(JSON.parse(body.toString()) as End);
    }
    [this.parts, this.length] = [[rest], rest.length];
  }
}
