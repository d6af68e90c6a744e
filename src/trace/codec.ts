// Building blocks from which schema.ts describes each record once, for both writing and reading.
import { ByteReader, ByteWriter, damaged } from "./bytes.ts";
import { requireWithin } from "./limits.ts";
import { hasOwn, SafeMap } from "./primordials.ts";

export class Sink extends ByteWriter {
  readonly words = new SafeMap<string, number>();
}

/** The kinds of thing that a record can refer to by number. */
export type Table = "file" | "block" | "site" | "node";

export class Source extends ByteReader {
  readonly words: string[] = [];
  /** How many items the lists of the current record have had so far. */
  items = 0;
  /** How many of each have been defined so far. */
  readonly counts: Record<Table, number> = { file: 0, block: 0, site: 0, node: 0 };
}

export interface Codec<T> {
  write(sink: Sink, value: T): void;
  read(source: Source): T;
}

export const number: Codec<number> = {
  write: (sink, value) => sink.number(value),
  read: (source) => source.number(),
};

export const text: Codec<string> = {
  write: (sink, value) => sink.text(value),
  read: (source) => source.text(),
};

/** A field that is `true` or absent: its bit in the record's mask says it all. */
export const flag: Codec<true> = { write: () => {}, read: () => true };

/** A text that is likely to recur. The first use is `2n + 1` and the text, and each later use is `2n`. */
export const word: Codec<string> = {
  write(sink, value) {
    const known = sink.words.get(value);
    if (known !== undefined) return sink.number(known * 2);
    sink.number(sink.words.size * 2 + 1);
    sink.words.set(value, sink.words.size);
    sink.text(value);
  },
  read(source) {
    const code = source.number();
    const index = code >>> 1;
    if (code & 1) {
      const value = source.text();
      // Records are read again on demand, so a word may be known already.
      if (index === source.words.length) requireWithin("distinct names", source.words.push(value));
    }
    return source.words[index] ?? damaged("it uses a word that it has not defined");
  },
};

export function id(table: Table): Codec<number> {
  return {
    write: number.write,
    read(source) {
      const value = source.number();
      return value >= 1 && value <= source.counts[table]
        ? value
        : damaged(`it uses a ${table} that it has not defined`);
    },
  };
}

function positionsOf<T>(items: readonly T[]): Map<T, number> {
  return items.reduce((positions, item, position) => positions.set(item, position), new SafeMap<T, number>());
}

export function oneOf<T extends string>(choices: readonly T[]): Codec<T> {
  const positions = positionsOf(choices);
  return {
    write: (sink, value) => sink.number(positions.get(value) ?? -1),
    read: (source) => choices[source.number()] ?? damaged(`a field is none of ${choices.join(", ")}`),
  };
}

export function list<T>(item: Codec<T>): Codec<T[]> {
  return {
    write(sink, values) {
      sink.number(values.length);
      for (let index = 0; index < values.length; index++) item.write(sink, values[index]!);
    },
    read(source) {
      const values: T[] = [];
      const length = source.number();
      requireWithin("items in one record", (source.items += length));
      for (let count = length; count > 0; count--) values.push(item.read(source));
      return values;
    },
  };
}

interface Optional<T> {
  optional: Codec<T>;
}

export const optional = <T>(codec: Codec<T>): Optional<T> => ({ optional: codec });

type Fields<T> = { [K in keyof T]-?: undefined extends T[K] ? Optional<NonNullable<T[K]>> : Codec<T[K]> };
type Loose = Record<string, unknown>;

/** The fields in order. If any is optional, a mask comes first, with a bit for each of those that is present. */
export function record<T>(fields: Fields<T>, start: () => Loose = () => ({})): Codec<T> {
  let bits = 0;
  const parts = Object.entries<Codec<unknown> | Optional<unknown>>(fields).map(([name, field]) =>
    "optional" in field ? { name, codec: field.optional, bit: 1 << bits++ } : { name, codec: field, bit: 0 },
  );
  const optionals = parts.filter(({ bit }) => bit);
  return {
    write(sink, value) {
      let mask = 0;
      for (let index = 0; index < bits; index++) {
        const { name, bit } = optionals[index]!;
        if (hasOwn(value as Loose, name) && (value as Loose)[name] !== undefined) mask |= bit;
      }
      if (bits) sink.number(mask);
      for (let index = 0; index < parts.length; index++) {
        const { name, codec, bit } = parts[index]!;
        if (!bit || mask & bit) codec.write(sink, (value as Loose)[name]);
      }
    },
    read(source) {
      const mask = bits ? source.number() : 0;
      if (mask >>> bits) damaged("a record has fields that this version does not");
      const value = start();
      for (const { name, codec, bit } of parts) if (!bit || mask & bit) value[name] = codec.read(source);
      return value as T;
    },
  };
}

type Variants<T extends Record<Tag, string>, Tag extends string> = {
  [Name in T[Tag]]: Fields<Omit<Extract<T, Record<Tag, Name>>, Tag>>;
};

/** The position of the variant in `variants`, then its record. New variants therefore go at the end. */
export function union<T extends Record<Tag, string>, Tag extends string>(
  tag: Tag,
  variants: Variants<T, Tag>,
): Codec<T> {
  const names = Object.keys(variants) as T[Tag][];
  const codecs = names.map((name) =>
    record<T>(variants[name] as unknown as Fields<T>, () => {
      const value: Loose = {};
      value[tag] = name;
      return value;
    }),
  );
  const positions = positionsOf(names);
  return {
    write(sink, value) {
      const position = positions.get(value[tag])!;
      sink.number(position);
      codecs[position]!.write(sink, value);
    },
    read: (source) => (codecs[source.number()] ?? damaged(`a record has an unknown ${tag}`)).read(source),
  };
}
