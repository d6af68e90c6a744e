import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Lines } from "../../src/source/positions.ts";
import { readSource, SourceError, sourceFromText } from "../../src/source/read.ts";
import { writeSource } from "../../src/source/write.ts";

const raw = (text: string) => Buffer.from(text, "latin1");
const TEXT = "é = '😀'\nprint(é)\n";

describe("a file reads as plain text and is written back byte for byte", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT), TEXT],
    ["empty", raw(""), ""],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`), TEXT],
    ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le"), TEXT],
    ["UTF-16BE", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(), TEXT],
    ["UTF-16 with no mark", Buffer.from(TEXT, "utf16le"), TEXT],
    ["mixed line ends", raw("a\r\nb\rc\nd"), "a\nb\nc\nd"],
    ["Latin-1", raw("# coding: latin-1\n'\xe9\x80'"), "# coding: latin-1\n'é\x80'"],
    ["Windows-1252 on line 2", raw("#!x\r\n# coding=cp1252\r\n'\x80'"), "#!x\n# coding=cp1252\n'€'"],
    ["KOI8-R", raw("# -*- coding: koi8_r -*-\n\xd1"), "# -*- coding: koi8_r -*-\nя"],
    ["Shift JIS", raw("# coding: sjis\n\x93\xfa"), "# coding: sjis\n日"],
  ])("%s", (_, bytes, text) => {
    const source = readSource(bytes, "a.py");
    expect(source.text).toBe(text);
    expect(Buffer.from(writeSource(source))).toEqual(bytes);
  });
});

test.each([
  ["A.PY", "", "python"],
  ["a.mjs", "", "javascript"],
  ["a.ts", "#!/usr/bin/env node", "typescript"],
  ["a.cc", "", "cpp"],
  ["dir.js/run", "#!/usr/bin/env -S python3.12 -u\r\n", "python"],
  ["run", "#!/usr/bin/node", "javascript"],
])("the language of %s starting %j is %s", (path, text, language) => {
  expect(readSource(raw(text), path).language).toBe(language);
});

test("a given language wins over the ending", () => {
  expect(readSource(raw(""), "a.js", "python").language).toBe("python");
});

test.each([
  ["a.py", "x = 1\r\ny = '\xe9'", "a.py:2:6: this is not valid UTF-8"],
  ["a.py", "x = 1\n# coding: latin-1\n'\xe9'", "not valid UTF-8"],
  ["a.js", "# coding: latin-1\n'\xe9'", "not valid UTF-8"],
  ["a.py", "# coding: ascii\n'\xe9'", "a.py:2:2: this is not valid ascii"],
  ["a.py", "# coding: klingon\n", "klingon, is not supported"],
  ["a.py", "\x89PNG\0\0", "not a text file"],
  ["a.py", "\xff\xfe\0\0a\0\0\0", "UTF-32"],
  ["notes.txt", "x = 1", "cannot tell the language"],
])("%s holding %j is refused", (path, text, message) => {
  expect(() => readSource(raw(text), path)).toThrow(SourceError);
  expect(() => readSource(raw(text), path)).toThrow(message);
});

test("edits keep each line's end", () => {
  const edits = [
    { start: 4, end: 4, text: "new\n" },
    { start: 0, end: 2, text: "" },
  ];
  expect(Buffer.from(writeSource(sourceFromText("a\nb\rc\r\n", "a.py"), edits)).toString()).toBe("b\rnew\r\nc\r\n");
});

test("an edit that the encoding cannot hold is refused", () => {
  const source = readSource(raw("# coding: latin-1\n"), "a.py");
  expect(() => writeSource(source, [{ start: 18, end: 18, text: "日" }])).toThrow("cannot be written as latin1");
});

test("positions agree with splitting the text", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "\n", "😀", "\t") });
  const agrees = fc.property(texts, fc.nat(), (text, pick) => {
    const offset = pick % (text.length + 1);
    const before = text.slice(0, offset).split("\n");
    const position = { line: before.length, column: before.at(-1)!.length + 1 };
    const lines = new Lines(text);
    expect(lines.position(offset)).toEqual(position);
    expect(lines.offset(position)).toBe(offset);
    expect(lines.text(position.line)).toBe(text.split("\n")[position.line - 1]);
  });
  fc.assert(agrees, { seed: 1 });
});
