// Traces from others: old, cut short, damaged, or made to do harm.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { reportOf, why } from "../../src/explain/history.ts";
import { TraceError } from "../../src/trace/bytes.ts";
import { openTrace, packTrace } from "../../src/trace/file.ts";
import type { Op } from "../../src/trace/ops.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { Folder } from "../support/command.ts";
import { slow } from "../support/quick.ts";
import { mutated, randomFrom } from "./mutate.ts";
import { bytesOf, fileOf, opsOf, SAMPLES, useFully } from "./samples.ts";

const SEEDS = Number(process.env.SCOPEWALK_SEEDS ?? 50);
const RAW = /(?!\t)[\p{Cc}\u202e]/u;

/** Undefined for a trace that is refused. Any other error fails the test. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TraceError) return undefined;
    throw error;
  }
}

const isStartOf = (whole: Trace, part: Trace) =>
  Buffer.from(whole.bytes.subarray(0, part.bytes.length)).equals(part.bytes);

describe.each(SAMPLES)("$name", ({ name, file }) => {
  const whole = openTrace(file);

  test("means what it did when it was recorded", async () => {
    const { value, changes } = reportOf(why(whole, "basket", whole.stepCount));
    const output = whole.output(whole.stepCount).map(({ text }) => text);
    const story = changes.map(({ step, line, kind }) => `${step} ${line} ${kind}`);
    const facts = { steps: whole.stepCount, end: whole.end, value, story, output: output.join("") };
    await expect(`${JSON.stringify(facts, null, 2)}\n`).toMatchFileSnapshot(`meanings/${name}.txt`);
    expect(useFully(whole, [1, 20]).filter((line) => RAW.test(line))).toEqual([]);
  });

  test("is written again byte for byte", () => {
    expect(bytesOf(opsOf(whole)).equals(whole.bytes)).toBe(true);
    expect(openTrace(packTrace(whole)).version).toBe(Number(/\d+/.exec(name)![0]));
  });

  test("opens up to any cut", () => {
    let steps = 0;
    for (let length = file.length % 7; length <= file.length; length += length < file.length - 21 ? 7 : 1) {
      const part = steps
        ? openTrace(file.subarray(0, length))
        : unlessRefused(() => openTrace(file.subarray(0, length)));
      if (!part) continue;
      expect(part.stepCount >= steps && isStartOf(whole, part)).toBe(true);
      if (part.stepCount > steps + 10) useFully(part, []);
      steps = part.stepCount;
    }
    expect(steps).toBe(whole.stepCount);
  });

  test("with a flipped bit is refused, or gives only what is true", () => {
    const random = randomFrom(1);
    for (let left = 6 * SEEDS; left > 0; left--) {
      const copy = Buffer.from(file);
      copy[random(copy.length)]! ^= 1 << random(8);
      const part = unlessRefused(() => openTrace(copy));
      expect(!part || isStartOf(whole, part)).toBe(true);
    }
  });

  test("with changed records and a right checksum is refused, or can be used in full", () => {
    slow("long searches");
    const ops = opsOf(whole);
    let used = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = randomFrom(seed);
      let bytes: Buffer;
      try {
        bytes = bytesOf(mutated(ops, seed));
      } catch {
        // The writer cannot express this change, so one is made to the bytes.
        bytes = Buffer.from(whole.bytes);
        bytes[bytes.length - 1 - random(bytes.length / 2)] = random(64);
      }
      const steps = [random(whole.stepCount), random(whole.stepCount)];
      const lines = unlessRefused(() => useFully(openTrace(fileOf(bytes)), steps));
      expect(lines?.filter((line) => RAW.test(line)) ?? [], `seed ${seed}`).toEqual([]);
      if (lines) used++;
    }
    expect(used).toBeGreaterThan(SEEDS / 4);
  });
});

const FIRST_LINE = Buffer.from("scopewalk trace 1\n");
const START: Op[] = [
  { op: "header", language: "python", engine: "test" },
  { op: "file", path: "a.py", source: "a" },
  { op: "block", kind: "module", name: "a", file: 1, line: 1, variables: [], declarations: [], captures: [] },
  { op: "site", block: 1, line: 1, column: 1, endLine: 1, endColumn: 2, role: "statement" },
  { op: "scope", block: 1 },
  { op: "enter", scope: 1 },
];

/** A small file that unpacks to a record repeated for a gigabyte. */
function bomb(op: Op): Buffer {
  slow("huge inputs");
  const once = bytesOf([...START, op]);
  const again = bytesOf([...START, op, op]).subarray(once.length);
  const member = gzipSync(Buffer.alloc(again.length * Math.ceil(1e7 / again.length), again));
  return Buffer.concat([FIRST_LINE, gzipSync(once), ...Array<Buffer>(100).fill(member)]);
}

test.each<[string, () => Uint8Array | string]>([
  ["has format 3, and this scopewalk reads up to 2", () => "scopewalk trace 3\n"],
  ["not a scopewalk trace", () => "{}"],
  ["cut short before its first step", () => FIRST_LINE],
  ["damaged", () => Buffer.concat([FIRST_LINE, gzipSync(Buffer.alloc(1e7))])],
  ["unpacks to nothing", () => Buffer.concat([FIRST_LINE, Buffer.from([31, 139, 8, 8]), Buffer.alloc(1e7, 65)])],
  ["limit of 21,000,000 steps", () => bomb({ op: "step", site: 1 })],
  ["limit of 2,000,000 places in the source", () => bomb(START[3]!)],
  ["limit of 10,000,000 scopes and objects", () => bomb({ op: "object", shape: "set", type: "set" })],
  ["limit of 300,000,000 bytes", () => bomb({ op: "output", stream: "stdout", text: "x".repeat(1e5) })],
])("the command refuses a trace with %j, within a cap on memory", async (message, make) => {
  const run = await new Folder({ "a.trace": make() }).run(["show", "a.trace"], { node: ["--max-old-space-size=600"] });
  expect([run.status, run.stdout]).toEqual([2, ""]);
  expect(run.stderr).toMatch(new RegExp(`^scopewalk: cannot open a.trace: .*${message}.*\n$`));
});
