// Seeded damage to a trace's records that leaves them well formed, so that it reaches past the decoder.
import { BLOCK_KINDS, type Op, SHAPES } from "../../src/trace/ops.ts";

type Loose = Record<string, unknown>;
const TEXTS = ["", "__proto__", "constructor", "toString", "\x1b[2J\x9b\r\n\u202e", "'", "</svg>", "-1", "(", "\\"];
const CHOICES: Record<string, readonly string[]> = { shape: SHAPES, kind: BLOCK_KINDS };

export function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below: number) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % below;
  };
}

/** Each field at any depth, with its holder. */
function fieldsOf(holder: Loose): [Loose, string][] {
  return Object.entries(holder).flatMap(([name, value]): [Loose, string][] => [
    [holder, name],
    ...(typeof value === "object" ? fieldsOf(value as Loose) : []),
  ]);
}

export function mutated(original: Op[], seed: number): Op[] {
  const random = randomFrom(seed);
  const pick = <T>(items: readonly T[]) => items[random(items.length)]!;
  const ops = [...original];
  for (let left = 1 + random(4); left > 0; left--) {
    // Rare kinds of record get their turn as often as common ones.
    const kind = pick([...new Set(ops.map(({ op }) => op))]);
    const peers = ops.filter(({ op }) => op === kind);
    const at = ops.indexOf(pick(peers));
    const how = random(12);
    if (how === 0) ops.splice(at, 1);
    else if (how === 1) ops.splice(at + random(20), 0, ops[at]!);
    else if (how === 2) ops.splice(Math.max(1, at + random(60) - 30), 0, ...ops.splice(at, 1));
    else {
      const [holder, name] = pick(fieldsOf((ops[at] = structuredClone(ops[at]!)) as unknown as Loose));
      const value = holder[name];
      if (name === "op" || (name === "kind" && !holder.op)) continue;
      if (how === 3) Reflect.deleteProperty(holder, name);
      else if (how < 7) {
        const [from, key] = pick(fieldsOf(pick(peers) as unknown as Loose));
        if (!Array.isArray(from) && key !== "op") holder[key] = structuredClone(from[key]);
      } else if (typeof value === "number") {
        holder[name] = pick([0, 1, value + 1, random(value + 1), random(value + 1), random(value + 1), 2 ** 32 - 1]);
      } else if (typeof value === "string") holder[name] = pick(CHOICES[name] ?? TEXTS);
      else if (Array.isArray(value)) holder[name] = [];
      else if (typeof value === "object")
        holder[name] = { kind: pick(["reference", "inline", "pointer"]), node: 1 + random(30) };
    }
  }
  return ops;
}
