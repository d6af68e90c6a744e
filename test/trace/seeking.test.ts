// Checkpoints, undo logs and cursors must never show: any order of questions gives what plain arrays and maps give.
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Change } from "../../src/trace/ops.ts";
import { Trace } from "../../src/trace/trace.ts";
import { nodeOf, type Value } from "../../src/trace/values.ts";
import { TraceWriter } from "../../src/trace/writer.ts";

test.each([1, 2, 3, 4])("random edits, asked about in random order (seed %i)", (seed) => {
  const numbers = fc.sample(fc.nat(), { seed, numRuns: 40_000, unbiased: true });
  const below = (limit: number) => numbers.pop()! % limit;
  const trace = new Trace();
  // The bytes arrive in pieces that end anywhere.
  const writer = new TraceWriter((chunk) => {
    for (let at = 0; at < chunk.length; at += 997) trace.append(chunk.subarray(at, at + 997));
  });
  writer.write({ op: "header", language: "python", engine: "" });
  const file = writer.define({ op: "file", path: "main.py", source: "" });
  const parts = { variables: [], declarations: [], captures: [] };
  const block = writer.define({ op: "block", kind: "module", name: "main.py", file, line: 1, ...parts });
  const site = writer.define({ op: "site", block, line: 1, column: 1, endLine: 1, endColumn: 1, role: "statement" });
  const [list, mapping, shared] = (["sequence", "mapping", "instance"] as const).map((shape) =>
    writer.define({ op: "object", shape, type: shape }),
  );
  const plain = (number: number): Value => ({ kind: "plain", type: "int", text: String(number) });
  const value = (): Value => (below(5) ? plain(below(1000)) : { kind: "reference", node: shared });

  const [items, entries] = [[] as Value[], new Map<number, Value>()];
  const expected = [{ items: [...items], entries: [...entries] }];
  for (let step = 1; step <= 2000; step++) {
    const [start, key] = [below(items.length + 1), below(900)];
    const splice = {
      start,
      remove: Math.min(below(2), items.length - start),
      values: [value(), value()].slice(below(3)),
    };
    items.splice(splice.start, splice.remove, ...splice.values);
    const edit: Change = below(6)
      ? { kind: "put", key: plain(key), value: value() }
      : { kind: "drop", key: plain(key) };
    if (edit.kind === "put") entries.set(key, edit.value!);
    else entries.delete(key);
    writer.write({ op: "step", site });
    writer.write({ op: "mutate", site, node: list, how: "item", changes: [{ kind: "splice", ...splice }] });
    writer.write({ op: "mutate", site, node: mapping, how: "item", changes: [edit] });
    expected.push({ items: [...items], entries: [...entries] });
  }
  writer.write({ op: "end", reason: "finished", status: 0 });
  writer.flush();
  expect(trace.stepCount).toBe(2000);

  for (let asked = 0, step = 2000; asked < 300; asked++) {
    step = below(4) ? Math.max(0, Math.min(2000, step + below(9) - 5)) : below(2001);
    const [state, { items, entries }] = [trace.stateAt(step), expected[step]];
    const found = [state.items(list), state.entries(mapping).map((entry) => [entry.key, entry.value])];
    expect(JSON.stringify(found)).toBe(JSON.stringify([items, entries.map(([key, held]) => [plain(key), held])]));
    const references = [...items, ...entries.map(([, held]) => held)].filter((held) => nodeOf(held) === shared);
    expect(state.objectsHolding(shared)).toHaveLength(references.length);
  }
});
