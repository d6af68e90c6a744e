import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLink, encodeLink } from "../../src/web/share/link.ts";
import { readTutorLink } from "../../src/web/share/python-tutor.ts";

/** Made by the recipe in docs/sharing.md. It must open forever. */
const SAMPLE = readFileSync("test/web/stored/link-1.txt", "utf8").trim();
const linkOf = (data: unknown) => `#v1=${deflateSync(JSON.stringify(data)).toString("base64url")}`;
const program = { files: [{ path: "a.py", text: "" }], entry: "a.py" };

test("a link of version 1 opens, also with the end of a sentence after it", async () => {
  const link = await decodeLink(SAMPLE);
  expect(link).toMatchObject({ input: ["Bo"], seed: 7, step: 8, view: { hideCode: true }, predict: false });
  expect(link.program.files[1]).toEqual({ path: "tools.py", text: "def pack(item):\n    return [item, 'żółć 🙂']\n" });
  expect(await decodeLink(`${SAMPLE}).`)).toEqual(link);
});

test("any text comes back as it went in", async () => {
  const property = fc.asyncProperty(
    fc.string({ unit: "binary" }),
    fc.array(fc.option(fc.string())),
    async (text, input) => {
      const files = [{ path: "a/b.py", text: text.replaceAll("\r", "") }];
      const view = {
        plain: "objects" as const,
        hidden: [text],
        unfolded: { x: 2 },
        selected: { node: 3, name: text },
        lookup: 0,
      };
      const link = { program: { files, entry: "a/b.py" }, input, seed: 0, step: 5, view, predict: true };
      const fragment = await encodeLink(link);
      expect(fragment).toMatch(/^#v1=[\w-]+$/);
      expect(await decodeLink(fragment)).toEqual(link);
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 50 });
});

test("a link that is cut or altered anywhere is refused, or still means the same", async () => {
  const whole = await decodeLink(SAMPLE);
  for (let at = 4; at < SAMPLE.length; at++) {
    await expect(decodeLink(SAMPLE.slice(0, at))).rejects.toThrow(/damaged, or was cut short/);
    const altered = SAMPLE.slice(0, at) + (SAMPLE[at] === "A" ? "B" : "A") + SAMPLE.slice(at + 1);
    expect(await decodeLink(altered).catch(() => whole)).toEqual(whole);
  }
});

test("what a link may not hold is refused with its cause, or passed over", async () => {
  await expect(decodeLink("#v2=abc")).rejects.toThrow(/format 2.*newer/);
  await expect(decodeLink(linkOf(null))).rejects.toThrow(/no program/);
  await expect(decodeLink(linkOf({ ...program, entry: "b.py" }))).rejects.toThrow(/no program/);
  for (const path of ["../b.py", "/b.py", "a.py", "a.py/b.py"]) {
    const files = [...program.files, { path, text: "" }];
    await expect(decodeLink(linkOf({ ...program, files }))).rejects.toThrow(/cannot be called/);
  }
  await expect(decodeLink(linkOf({ ...program, padding: " ".repeat(2e7) }))).rejects.toThrow(/more than 10 MB/);
  const odd = {
    input: [1],
    seed: -1,
    step: "2",
    view: { hidden: 3, selected: { node: "x" }, unfolded: "ab" },
    later: 1,
  };
  expect(await decodeLink(linkOf({ ...program, ...odd }))).toEqual({ program, view: {}, predict: false });
});

test("Python Tutor's fields give the file, input and step", () => {
  const read = (fields: string) => readTutorLink(new URLSearchParams(fields));
  expect(
    read("code=a+%3D+1%2B2%0D%0Ab&py=311&curInstr=2&rawInputLstJSON=%5B%22x%22%5D&heapPrimitives=true"),
  ).toMatchObject({
    program: { files: [{ path: "main.py", text: "a = 1+2\nb" }] },
    input: ["x"],
    step: 2,
    view: { plain: "objects" },
  });
  const entries = ["js", "ts", "c_gcc9.3.0", "cpp_g%2B%2B9.3.0", ""].map((py) => read(`code=&py=${py}`).program.entry);
  expect(entries).toEqual(["main.js", "main.ts", "main.c", "main.cpp", "main.py"]);
  expect(read("code=&py=2&rawInputLstJSON=%5B").remark).toMatch(/Python 2/);
  expect(() => read("code=&py=java")).toThrow(/java, which scopewalk does not run/);
});
