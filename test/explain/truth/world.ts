// What a snapshot, taken without the recorder, says is true. Nothing here knows the trace.

export interface Thing {
  /** The same in every snapshot of a run. */
  id: number;
  kind: string;
  /** By the text that follows an expression to reach them: `[0]`, `['p']`, `.x`. A member or a key is in braces. */
  slots: Map<string, Held>;
}
export type Held = Thing | string;

/** A variable or slot, with what it holds. `owner` is a thing's id, or names a variable. */
export interface Place {
  owner: number | string;
  label: string;
  value: Held;
}

export const isThing = (value: Held | undefined): value is Thing => typeof value === "object";
export const isSame = (a: Held | undefined, b: Held | undefined) =>
  isThing(a) && isThing(b) ? a.id === b.id : a === b;

/** Shared parts make a text grow fast with depth. */
const DEEPEST = 5;
const CODE = ["function", "type", "code", "generator"];
const KEYED = ["dict", "mapping", "set"];
const SEQUENCES = ["list", "tuple", "array"];

export class World {
  readonly things = new Map<number, Thing>();
  /** Outermost first. */
  readonly frames: Map<string, Held>[];
  private readonly holders = new Map<number, Place[]>();

  /** In `frames`, an object is `[kind, parts]` where it is first met, and after that its number in `ids`. */
  constructor(frames: [string, unknown][][], ids: number[]) {
    const met: Thing[] = [];
    const read = (described): Held => {
      if (typeof described === "string") return described;
      if (typeof described === "number") return met[described];
      const [kind, parts = []] = described;
      const thing = { id: ids[met.length], kind, slots: new Map() };
      met.push(thing);
      this.things.set(thing.id, thing);
      (parts ?? []).forEach((part, index) => {
        if (SEQUENCES.includes(kind)) thing.slots.set(`[${index}]`, read(part));
        else if (KEYED.includes(kind)) {
          const key = read(part[0]);
          const name = isThing(key) ? `#${key.id}` : key;
          if (isThing(key) || kind === "set") thing.slots.set(`{${name}}`, key);
          if (kind !== "set") thing.slots.set(`[${name}]`, read(part[1]));
        } else thing.slots.set(/^\d+$/.test(part[0]) ? `[${part[0]}]` : `.${part[0]}`, read(part[1]));
      });
      return thing;
    };
    this.frames = frames.map((variables) => new Map(variables.map(([name, value]) => [name, read(value)])));
    this.frames.forEach((frame, depth) => frame.forEach((value, name) => this.hold(`${depth} ${name}`, name, value)));
    for (const { id, slots } of met) slots.forEach((value, label) => this.hold(id, label, value));
  }

  /** Where an expression leads. `words` are those that say whose variable it starts from. */
  find(expression: string, words = ""): Place | undefined {
    const [name, ...labels] = expression.replace(/\.get\(([^)]*)\)/g, "[$1]").match(/^\w+|\.\w+|\[[^\]]*\]/g) ?? [];
    const own = this.frames.at(-1)!.has(name) ? this.frames.length - 1 : 0;
    const depth = /global/.test(words) ? 0 : /caller/.test(words) ? Math.max(0, this.frames.length - 2) : own;
    let place = { owner: `${depth} ${name}`, label: name, value: this.frames[depth].get(name) } as Place;
    for (const label of labels) {
      if (!isThing(place.value)) return undefined;
      place = { owner: place.value.id, label, value: place.value.slots.get(label)! };
    }
    return place.value === undefined ? undefined : place;
  }

  holdersOf({ id }: Thing): Place[] {
    return this.holders.get(id) ?? [];
  }

  private hold(owner: Place["owner"], label: string, value: Held) {
    if (isThing(value)) this.holders.set(value.id, [...this.holdersOf(value), { owner, label, value }]);
  }
}

/** A thing, and all that it leads to. */
export function reach(start: Held): Set<Thing> {
  const found = new Set(isThing(start) ? [start] : []);
  for (const thing of found) for (const value of thing.slots.values()) if (isThing(value)) found.add(value);
  return found;
}

export const canChange = (value: Held): boolean =>
  isThing(value) && (value.kind === "tuple" ? [...value.slots.values()].some(canChange) : !CODE.includes(value.kind));

/** A value as its language prints it, without spaces. Undefined if it has a part that is printed in some other way. */
export function printed(value: Held, open: Thing[] = []): string | undefined {
  if (open.length > DEEPEST) return undefined;
  if (!isThing(value)) return value === "hole" ? undefined : value;
  const marks = { list: "[]", array: "[]", tuple: "()", dict: "{}", object: "{}" }[value.kind];
  const isJavaScript = value.kind === "array" || value.kind === "object";
  // The snapshots sort an object's properties and omit its class, and `inspect` marks a cycle at both ends and cuts what is deep.
  if (!marks || (isJavaScript && (open.includes(value) || open.length > 2))) return undefined;
  if (value.kind === "object" && (value.slots.size > 1 || value.slots.has(".x"))) return undefined;
  if ([...value.slots.keys()].some((label) => label.startsWith("{"))) return undefined;
  if (open.includes(value)) return `${marks[0]}...${marks[1]}`;
  const parts = [];
  for (const [label, part] of value.slots) {
    const text = printed(part, [...open, value]);
    if (text === undefined) return undefined;
    parts.push(SEQUENCES.includes(value.kind) ? text : `${label.replace(/^[.[]|\]$/g, "")}:${text}`);
  }
  return marks[0] + parts.join(",") + marks[1];
}
