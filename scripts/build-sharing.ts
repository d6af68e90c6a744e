// Builds what carries the page elsewhere: the player and fonts of exports, `<scope-walk>`, and the offline worker.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { BROWSER, hash, licenses, OUT, publish } from "./web-files.ts";

const FAMILIES = ["inter", "jetbrains-mono"];
/** The scripts that a PNG from the command can show. The first is the page's own. */
const SUBSETS = ["latin", "latin-ext", "greek", "cyrillic", "vietnamese"];

/** player.html is a whole page but for its run, and fonts.css is the page's fonts for an SVG file to carry. */
async function buildPlayer(): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...BROWSER,
    entryPoints: ["src/web/player/exported.tsx"],
    outdir: OUT,
    format: "iife",
    loader: { ".woff2": "dataurl" },
    metafile: true,
    write: false,
  });
  const [script, styles] = [".js", ".css"].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending))!.text);
  const packed = gzipSync(script!, { level: 9 }).toString("base64");
  const stored = (id: string, text: string): string => `<script type="text/plain" id="${id}">${text}</script>`;
  const page = readFileSync("src/web/player/player.html", "utf8")
    .replace("<!-- styles -->", () => `<style>${styles}</style>`)
    .replace("<!-- player -->", () => `${stored("player", packed)}\n${stored("licenses", licenses(metafile))}`);
  writeFileSync(join(OUT, "player.html"), page);
  writeFileSync(join(OUT, "fonts.css"), styles!.match(/@font-face\{[^}]*\}/g)!.join(""));
}

/** dist/fonts/ is for resvg. uncovered.txt is a pattern for the characters that are outside its subsets. */
function copyFonts(): void {
  mkdirSync("dist/fonts", { recursive: true });
  for (const family of FAMILIES) {
    const folder = `node_modules/@fontsource/${family}`;
    cpSync(`${folder}/LICENSE`, `dist/fonts/${family}.txt`);
    for (const [index, subset] of SUBSETS.entries()) {
      for (const name of [400, 700].map((weight) => `${family}-${subset}-${weight}-normal.woff2`)) {
        cpSync(`${folder}/files/${name}`, `dist/fonts/${index}-${name}`);
      }
    }
  }
  const ranges = JSON.parse(readFileSync("node_modules/@fontsource/jetbrains-mono/unicode.json", "utf8"));
  const covered = SUBSETS.map((subset) => ranges[subset]).join("");
  writeFileSync("dist/fonts/uncovered.txt", `[^${covered.replace(/(?:,?U\+)?([\dA-F]+)/g, "\\u{$1}")}]`);
}

/** It comes last, since it lists every other file. */
async function buildServiceWorker(): Promise<void> {
  const page = publish("index.html", readFileSync(join(OUT, "index.html"))).address;
  const names = readdirSync(OUT).filter((name) => name !== "index.html");
  const isHashed = (name: string): boolean => /-([\da-f]{10}|[\dA-Z]{8})\.\w+$/.test(name);
  const [hashed, plain] = [names.filter(isHashed), names.filter((name) => !isHashed(name))];
  const id = hash(...hashed, ...plain.map((name) => readFileSync(join(OUT, name))));
  await build({
    ...BROWSER,
    entryPoints: ["src/web/offline/service-worker.ts"],
    outdir: OUT,
    define: { RELEASE: JSON.stringify({ id, page, hashed, plain }) },
  });
}

/** The page must be built first. */
export async function buildSharing(): Promise<void> {
  copyFonts();
  await buildPlayer();
  await build({ ...BROWSER, entryPoints: { "scope-walk": "src/web/player/element.ts" }, outdir: OUT });
  await buildServiceWorker();
}
