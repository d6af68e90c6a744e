import { Writable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { Painter } from "../../src/cli/paint.ts";
import { coloursFor, jsonLine, visible, writeLines } from "../../src/cli/terminal.ts";
import { code, say } from "../../src/explain/sentence.ts";

test("colour needs a terminal, and NO_COLOR turns it off", () => {
  expect(coloursFor({ isTTY: true }, {}).isColorSupported).toBe(true);
  expect(coloursFor({ isTTY: true }, { NO_COLOR: "" }).isColorSupported).toBe(true);
  expect(coloursFor({ isTTY: true }, { NO_COLOR: "1" }).isColorSupported).toBe(false);
  expect(coloursFor({ isTTY: true }, { TERM: "dumb" }).isColorSupported).toBe(false);
  expect(coloursFor({}, {}).isColorSupported).toBe(false);
});

test("control characters are written as escapes", () => {
  const text = "a\x1b[2J\r\n\x9b\u202e\té";
  expect(visible(text)).toBe("a\\x1b[2J\\r\\n\\x9b\\u202e\té");
  expect(jsonLine(text)).toMatch(/^[ -~é]*$/);
  expect(JSON.parse(jsonLine(text))).toBe(text);
});

test("on a terminal a sentence is coloured and wrapped between words, with code kept whole", () => {
  const sentence = say`The list is now ${code("[1, 2, 3, 4, 5, 6]")}, and that is all there is to it.`;
  const lines = new Painter({ isTTY: true, columns: 35 }, {}).wrapped(sentence, 4);
  expect(lines[1]).toContain("\x1b[");
  expect(lines.map(stripVTControlCharacters)).toEqual([
    "The list is now",
    "[1, 2, 3, 4, 5, 6], and that",
    "is all there is to it.",
  ]);
  expect(new Painter({}, {}).wrapped(sentence, 4)).toEqual([
    "The list is now `[1, 2, 3, 4, 5, 6]`, and that is all there is to it.",
  ]);
});

function counting() {
  const source = {
    taken: 0,
    *[Symbol.iterator]() {
      for (;;) yield `line ${++source.taken}`.padEnd(1023);
    },
  };
  return source;
}

test("lines are taken no faster than they are written, and not at all once the reader has gone", async () => {
  const source = counting();
  const takenAtEachWrite: number[] = [];
  const stream = new Writable({
    write(_chunk, _encoding, done) {
      const isLast = takenAtEachWrite.push(source.taken) === 3;
      setImmediate(() => done(isLast ? Object.assign(new Error("closed"), { code: "EPIPE" }) : null));
    },
  });
  await writeLines(source, stream);
  expect([...takenAtEachWrite, source.taken]).toEqual([64, 128, 192, 192]);
});

test("any other failure to write is reported", async () => {
  const stream = new Writable({ write: (_chunk, _encoding, done) => done(new Error("disk full")) });
  await expect(writeLines(["a"], stream)).rejects.toThrow("disk full");
});
