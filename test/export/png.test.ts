import { expect, test } from "vitest";
import { Resvg } from "@resvg/resvg-wasm";
import { renderPng } from "../../src/cli/png.ts";
import { FONTS } from "../../src/diagram/theme.ts";

test("a line that has an arrow in code and then prose is not left out of a PNG", async () => {
  const frame = (content: string) => `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="30">${content}</svg>`;
  const spans = `<tspan>() =&#62; p-&#62;a &#60;- b</tspan><tspan font-family="${FONTS.prose}"> got its turn</tspan>`;
  const svg = frame(`<text y="20" font-size="14" font-family="${FONTS.code}">${spans}</text>`);
  const { png, missing } = await renderPng({ svg, width: 300, height: 30 });
  const blank = new Resvg(frame(""), { fitTo: { mode: "zoom", value: 2 } }).render().asPng();
  expect(missing).toEqual([]);
  expect(png.length).toBeGreaterThan(3 * blank.length);
});
