// How the recorded process sends its trace: in frames, so that a process that is killed leaves no half of a record.
import type { Language } from "../../../source/language.ts";
import type { End } from "../../../trace/ops.ts";

/** The environment variable that carries `Settings`. The probe removes it before the program starts. */
export const SETTINGS = "SCOPEWALK_SETTINGS";

export interface Settings {
  maxSteps: number;
  /** In characters. */
  maxOutput: number;
  /** Of the main file, whose ending may not say. */
  language: Language;
  pace?: "exhaustive" | "unswept";
}

/** A frame is its kind in one byte, its length in four, and then records, the steps so far, or the `End` as JSON. */
export const [RECORDS, OUTCOME, PROGRESS, HEAD] = [0, 1, 2, 5];

export class FrameReader {
  private parts: Uint8Array[] = [];
  private length = 0;
  private needed = HEAD;

  constructor(
    private readonly onRecords: (chunk: Uint8Array) => void,
    private readonly onOutcome: (end: End) => void,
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
      else if (rest[0] === PROGRESS) this.onProgress?.(Number(body.toString()));
      else this.onOutcome(JSON.parse(body.toString()) as End);
    }
    [this.parts, this.length] = [[rest], rest.length];
  }
}
