import fc from "fast-check";
import { expect, test } from "vitest";
import { draw, unfold, type View } from "../../src/diagram/index.ts";
import type { Change } from "../../src/trace/ops.ts";
import { Trace } from "../../src/trace/trace.ts";
import type { Value } from "../../src/trace/values.ts";
import { faultsAt, field, flatten, inline, items, plain, ref, Script, unescaped } from "./support.ts";

const MARKUP = `"><script>alert(1)</script>&'`;
const TEXTS = [
  "x",
  "next",
  "left",
  "a_rather_long_name_for_any_variable",
  "日本語",
  "😀",
  "a  b",
  "\0\u202e\ud800",
  MARKUP,
];
const SHAPES = [
  "sequence",
  "sequence",
  "instance",
  "instance",
  "mapping",
  "set",
  "function",
  "class",
  "opaque",
] as const;

/** A run that makes, links, changes and frees objects at random, with every kind of value. */
function randomRun(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat(1 << 20)), { seed, numRuns: 4000 });
  let used = 0;
  const below = (limit: number) => numbers[used++ % numbers.length]! % limit;
  const pick = <T>(list: readonly T[]) => list[below(list.length)]!;
  const script = new Script(seed % 3 !== 0);
  const scopes = [script.global];
  const objects: { node: number; shape: (typeof SHAPES)[number]; length: number }[] = [];
  const value = (): Value => {
    const kind = below(20);
    if (kind < 6 || objects.length === 0)
      return plain(below(2) ? below(1000) : pick(TEXTS), below(2) ? 1 + below(9) : undefined);
    if (kind < 15) return ref(pick(objects).node);
    if (kind === 15) return { kind: "unknown", reason: pick(["hole", "dangling", "uninitialised", MARKUP]) };
    if (kind === 16) return inline(make(pick(["sequence", "instance"] as const)));
    if (kind === 17)
      return { kind: "pointer", node: pick(scopes), name: pick(TEXTS), alias: below(2) ? true : undefined };
    const { node, shape, length } = pick(objects);
    return { kind: "pointer", node, ...(shape === "sequence" ? { index: below(length + 2) } : { name: pick(TEXTS) }) };
  };
  const edit = (shape: (typeof SHAPES)[number]): Change => {
    if (shape === "mapping") return { kind: "put", key: below(5) ? plain(below(40)) : value(), value: value() };
    if (shape === "set") return { kind: "put", key: value() };
    if (below(6) === 0)
      return below(2) ? { kind: "summary", text: pick(TEXTS) } : { kind: "link", name: pick(TEXTS), value: value() };
    return field(pick(TEXTS), below(8) ? value() : undefined);
  };
  const make = (shape: (typeof SHAPES)[number]): number => {
    const size = below(12) ? below(4) : 20;
    const many = <T>(part: () => T) => Array.from({ length: size }, part);
    const changes = shape === "sequence" ? [items(...many(value))] : many(() => edit(shape));
    const node = script.object(shape, pick(TEXTS), changes, { name: below(2) ? pick(TEXTS) : undefined });
    objects.push({ node, shape, length: shape === "sequence" ? size : 0 });
    return node;
  };
  for (let turn = 0; turn < 30; turn++) {
    const action = below(12);
    if (action === 0) scopes.push(script.call(pick(TEXTS)));
    else if (action === 1 && scopes.length > 1) script.return(scopes.pop()!, value());
    else script.step();
    if (action < 6 || objects.length === 0) script.bind(pick(TEXTS), ref(make(pick(SHAPES))), pick(scopes));
    else if (action < 8) script.bind(pick(TEXTS), value(), pick(scopes));
    else if (action === 8) script.writer.write({ op: "free", node: objects.splice(below(objects.length), 1)[0]!.node });
    else {
      const object = pick(objects);
      const start = below(object.length + 1);
      const remove = below(Math.min(2, object.length - start) + 1);
      if (object.shape !== "sequence")
        script.mutate(object.node, [edit(object.shape)], below(4) ? undefined : turn + 1);
      else script.mutate(object.node, [{ kind: "splice", start, remove, values: [value()] }]);
      if (object.shape === "sequence") object.length += 1 - remove;
    }
  }
  return script.end();
}

const SEEDS = Array.from({ length: Number(process.env.DIAGRAM_SEEDS ?? 24) }, (_, index) => index + 1);
const VIEWS: View[] = [{}, { plain: "objects" }, { hideCode: true, selected: { node: 3 } }, { shapes: "boxes" }];

test.each(SEEDS)("nothing overlaps, and no arrow crosses a box or a text, in random heap %i", (seed) => {
  const trace = randomRun(seed);
  for (let step = seed % 4; step <= trace.stepCount; step += 4) {
    const view = VIEWS[(seed + (step >> 2)) % VIEWS.length]!;
    const folds = flatten(draw(trace, step, view).outline).flatMap(({ fold }) => fold ?? []);
    expect(faultsAt(trace, step, view), `step ${step}`).toEqual([]);
    if (folds.length > 0) expect(faultsAt(trace, step, folds.reduce(unfold, view)), `step ${step}, open`).toEqual([]);
  }
});

test.each(SEEDS.slice(0, 6))("a step looks the same however it was reached, in random heap %i", (seed) => {
  const [forward, jumping] = [randomRun(seed), randomRun(seed)];
  const drawings = Array.from({ length: forward.stepCount + 1 }, (_, step) => draw(forward, step));
  for (const step of fc.sample(fc.nat(forward.stepCount), { seed, numRuns: 20 })) {
    draw(jumping, step, { plain: "objects" });
    expect(draw(jumping, step)).toEqual(drawings[step]);
  }
});

test("a step looks the same while its trace is still growing", () => {
  const whole = randomRun(1);
  const growing = new Trace();
  const { bytes } = whole;
  let compared = 0;
  for (let start = 0; start < bytes.length; start += 200) {
    growing.append(bytes.slice(start, start + 200));
    if (!growing.started) continue;
    // A change that is found late puts earlier steps in doubt, and a later site may name a built-in.
    const titles = (trace: Trace) =>
      draw(trace, growing.stepCount)
        .boxes.map(({ node }) => node)
        .sort();
    expect(titles(growing)).toEqual(titles(whole));
    compared++;
  }
  expect(compared).toBeGreaterThan(3);
});

test("a program's markup stays text", () => {
  const svgs = SEEDS.slice(0, 8).map((seed) => draw(randomRun(seed), 28, VIEWS[seed % 2]).svg);
  for (const svg of svgs) {
    const rest = svg.replace(/<\/?(?:svg|g|rect|circle|path|text|tspan|title)(?: [\w:-]+="[^"<>]*")*\/?>|&#\d+;/g, "");
    expect(rest).not.toMatch(/[<>&"\p{Cc}\p{Cs}\u202e]/u);
    expect(svg.replace(/="[^"]*"/g, "=")).not.toMatch(/<[^>]* (?:on\w+|href)=/);
  }
  expect(unescaped(svgs.join(""))).toContain(MARKUP);
});
