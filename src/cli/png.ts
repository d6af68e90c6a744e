// Turns a drawing into pixels with resvg, which sees only the fonts that it is given.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Drawing } from "../diagram/index.ts";
import { pngScale } from "../export/picture.ts";
import { installedFile } from "../record/installed.ts";

/** `missing` has the drawing's characters that are of a script which the fonts lack. */
export async function renderPng(drawing: Drawing): Promise<{ png: Uint8Array; missing: string[] }> {
  await initWasm(readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")));
  const folder = installedFile("fonts");
  // Of several files of one family the first is the family's own, and the others fill in what it lacks.
  const files = readdirSync(folder).filter((name) => name.endsWith(".woff2"));
  const renderer = new Resvg(drawing.svg, {
    fitTo: { mode: "zoom", value: pngScale(drawing) },
    font: { fontBuffers: files.sort().map((name) => readFileSync(join(folder, name))) },
  });
  const uncovered = new RegExp(readFileSync(join(folder, "uncovered.txt"), "utf8"), "gu");
  const shown = drawing.svg.replace(/<title>[^<]*<\/title>|<[^>]*>/g, "");
  return { png: renderer.render().asPng(), missing: [...new Set(shown.match(uncovered))] };
}
