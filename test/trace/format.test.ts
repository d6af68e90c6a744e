// Holds the encoder and the decoder to the tables in docs/trace-format.md, with random records made from those.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Decoder } from "../../src/trace/decoder.ts";
import { Encoder } from "../../src/trace/encoder.ts";
import type { Bind, Op } from "../../src/trace/ops.ts";
import { randomFrom } from "./mutate.ts";

const manual = readFileSync("docs/trace-format.md", "utf8");
const rowsOf = (heading: string) =>
  [
    ...manual
      .split(`### ${heading}\n`)[1]!
      .split("\n#")[0]!
      .matchAll(/^\| (\d+) +\| `(\w+)` +\|(.*)\|$/gm),
  ].map(([, tag, name, fields]) => ({ tag: Number(tag), name: name!, fields: fields! }));
const TABLES = { record: rowsOf("Records"), value: rowsOf("Values"), change: rowsOf("Changes") };
const CHOICES = new Map(
  [...manual.matchAll(/^\| `(\w+\.\w+)` +\| (.*?) +\|$/gm)].map(([, field, all]) => [field, all!.match(/\w[\w ]*/g)!]),
);
const TEXTS = ["", "a", "é😀", "a text that is too long for the short way", "x".repeat(200)];

/** Makes up records, and writes down the bytes that the manual gives for them. */
class Example {
  readonly bytes: number[] = [];
  private readonly words: string[] = [];

  constructor(private readonly random: (below: number) => number) {}

  tagged(table: keyof typeof TABLES, row = TABLES[table][this.random(TABLES[table].length)]!) {
    this.number(row.tag);
    return { [table === "record" ? "op" : "kind"]: row.name, ...this.fields(row.name, row.fields) };
  }

  private fields(owner: string, listing: string): object {
    const fields = [...listing.matchAll(/`(\w+)(\??)` ?(list of \(.*?\)|[\w ]*)/g)];
    const optional = fields.filter((field) => field[2]);
    const mask = optional.length > 0 ? this.number(this.random(1 << optional.length)) : 0;
    const present = fields.filter((field) => !field[2] || mask & (1 << optional.indexOf(field)));
    return Object.fromEntries(
      present.map(([, name, , type]) => [name, this.of(type!.trim() || name!, `${owner}.${name}`)]),
    );
  }

  private of(type: string, field: string): unknown {
    if (type.startsWith("list of ")) {
      return Array.from({ length: this.number(this.random(3)) }, () => this.of(type.slice("list of ".length), field));
    }
    if (type.startsWith("(")) return this.fields(field.split(".")[1]!, type);
    if (type === "value" || type === "change") return this.tagged(type);
    if (type === "choice") return CHOICES.get(field)![this.number(this.random(CHOICES.get(field)!.length))];
    if (type === "flag") return true;
    if (type === "number") return this.number(this.random(2 ** (1 + this.random(32))));
    if (["file", "block", "site", "node"].includes(type)) return this.number(1 + this.random(20_000));
    const text = TEXTS[this.random(TEXTS.length)]!;
    if (type === "word") {
      if (this.words.includes(text)) return (this.number(2 * this.words.indexOf(text)), text);
      this.number(2 * this.words.push(text) - 1);
    } else expect(type).toBe("text");
    this.number(Buffer.byteLength(text));
    this.bytes.push(...Buffer.from(text));
    return text;
  }

  private number(value: number) {
    for (let rest = value; ; rest = Math.floor(rest / 128)) {
      this.bytes.push(rest < 128 ? rest : 128 + (rest % 128));
      if (rest < 128) return value;
    }
  }
}

test("the manual has every kind of record, value and change", () => {
  expect(Object.values(TABLES).map((rows) => rows.length)).toEqual([39, 5, 9]);
});

test.each(TABLES.record)("$name is written and read as the manual says", (row) => {
  const [example, encoder] = [new Example(randomFrom(row.tag)), new Encoder()];
  const ops = Array.from({ length: 200 }, () => example.tagged("record", row) as unknown as Op);
  for (const op of ops) encoder.record(op);
  expect([...encoder.bytes.subarray(0, encoder.length)]).toEqual(example.bytes);
  const decoder = new Decoder(encoder);
  Object.assign(decoder.counts, { file: 20_000, block: 20_000, site: 20_000, node: 20_000 });
  expect(ops.map(() => decoder.record())).toEqual(ops);
});

test("the short ways write what the whole records do", () => {
  const [short, whole] = [new Encoder(), new Encoder()];
  const bind: Bind = { op: "bind", site: 200, scope: 3, value: { kind: "reference", node: 4 } };
  short.read(200, 3);
  whole.record({ op: "read", site: 200, scope: 3 });
  for (const [how, source, rule] of [[], ["self"], [undefined, "a"], ["self", "a", "new"]]) {
    short.bind(200, 3, bind.value, how, source, rule);
    whole.record({ ...bind, how, source, rule });
  }
  expect(short.take()).toEqual(whole.take());
});
