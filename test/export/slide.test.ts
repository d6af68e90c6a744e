import { expect, test } from "vitest";
import { pictureOf } from "../../src/export/picture.ts";
import { slideOf } from "../../src/export/slide.ts";
import { recordSource } from "../support/record.ts";

const source = [
  ...Array.from({ length: 40 }, (_, index) => `// remark ${index + 1}`),
  `const tags = ["<b>"]; // ${"long ".repeat(20)}end`,
  "const same = tags;",
].join("\n");
const recording = recordSource({ files: { "main.js": source } });
const wordsOf = (svg: string) => svg.replace(/<[^>]*>/g, "");

test("a slide has the lines around the step's, that one marked and whole, and the sentence", async () => {
  const { trace } = await recording;
  const { svg, width, height } = slideOf(trace, 1, { code: true, sentence: true });
  const marked = [...svg.matchAll(/<g data-line="(\d+)" data-marked="">(.*?)<\/g>/g)];
  expect(marked.map(([, line]) => line)).toEqual(["41", "41"]);
  expect(wordsOf(marked[1]![2]!)).toMatch(/end$/);
  expect(wordsOf(svg)).toContain("main.js, lines 13 to 42 of 42");
  expect(wordsOf(svg)).toMatch(/Line 41 set a variable.*tags now names a new array/);
  expect(svg).not.toContain("<b>");
  const bare = pictureOf(trace, 1, "light");
  expect([width > bare.width, height > bare.height]).toEqual([true, true]);
  expect(slideOf(trace, 1, {}).svg).toBe(bare.svg);
});

test("the background is the theme's, white or none", async () => {
  const { trace } = await recording;
  const backgrounds = (background?: "white" | "none") => {
    const { svg, width, height } = slideOf(trace, 2, { background });
    return [
      ...svg.matchAll(new RegExp(`<rect x="0" y="0" width="${width}" height="${height}"[^>]*fill="(.*?)"`, "g")),
    ].map(([, fill]) => fill);
  };
  expect([backgrounds(), backgrounds("white"), backgrounds("none")]).toEqual([["#f4f5f8"], ["#ffffff"], []]);
});
