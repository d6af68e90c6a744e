// Turns a drawing into pixels with resvg, which sees only the fonts that it is given.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { type Picture, pngScale } from "../export/picture.ts";
import { installedFile } from "../record/installed.ts";

/** The layout of a font's directory of tables. */
const DIRECTORY = { countAt: 4, headBytes: 12, entryBytes: 16 };

/** resvg cannot be told to leave out ligatures, and a learner must see `==` as two signs. So their table is hidden. */
function withoutLigatures(font: Buffer): Buffer {
  const directory = font.subarray(0, DIRECTORY.headBytes + DIRECTORY.entryBytes * font.readUInt16BE(DIRECTORY.countAt));
  // The directory is sorted by name, and stays so.
  directory.write("GSUA", directory.indexOf("GSUB"));
  return font;
}

/** A sign that the prose font joins with the next into an arrow, as the drawing writes them. */
const JOINING = /(?:[-=–—]|&#60;)(?=[-=–—]|&#62;)/g;
const NON_JOINER = "\u200c";

/**
 * The prose font is compressed, so its ligatures are broken in the text. resvg shapes a line with each of its fonts, and
 * drops the whole line if they give different numbers of glyphs.
 */
const withoutArrows = (svg: string): string =>
  svg.replace(/<text[ >].*?<\/text>/gs, (element) =>
    element.replace(/>[^<]+/g, (text) => text.replace(JOINING, `$&${NON_JOINER}`)),
  );

/** `missing` has the drawing's characters that the fonts lack. */
export async function renderPng(drawing: Picture): Promise<{ png: Uint8Array; missing: string[] }> {
  await initWasm(readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")));
  const read = (name: string): Buffer => readFileSync(installedFile(`fonts/${name}`));
  const fontBuffers = [
    ...["code-400Regular.ttf", "code-700Bold.ttf"].map(read).map(withoutLigatures),
    ...["prose-400.woff2", "prose-700.woff2"].map(read),
  ];
  const renderer = new Resvg(withoutArrows(drawing.svg), {
    fitTo: { mode: "zoom", value: pngScale(drawing) },
    font: { fontBuffers },
  });
  const known = new Set(read("characters.txt").toString());
  const shown = new Set(drawing.svg.replace(/<title>[^<]*<\/title>|<[^>]*>/g, ""));
  return { png: renderer.render().asPng(), missing: [...shown].filter((character) => !known.has(character)) };
}
