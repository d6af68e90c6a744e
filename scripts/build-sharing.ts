// Builds what carries the page elsewhere: the player and fonts of exports, `<scope-walk>`, and the offline worker.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Plugin } from "esbuild";
import { type Font, openSync } from "fontkit";
import { ENTRIES } from "../src/source/language.ts";
import { BROWSER, type EngineFiles, hash, licenses, OUT, publish } from "./web-files.ts";

const PROSE = "node_modules/@fontsource/inter";
const CODE = "node_modules/@expo-google-fonts/jetbrains-mono";
const DIALECTS = new Set(ENTRIES.flatMap(({ folders }) => folders.dialect ?? []));

/** Empties every dialect but one, since an exported page holds one run. */
const onlyDialect = (kept: string): Plugin => ({
  name: "only-dialect",
  setup(build) {
    build.onLoad({ filter: /explain[/\\]\w+[/\\]index\.ts$/ }, ({ path }) => {
      const folder = basename(dirname(path));
      return DIALECTS.has(folder) && folder !== kept ? { contents: "" } : undefined;
    });
  },
});

/** Writes a whole page but for its run, and returns its styles. */
async function buildPlayer(dialect: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    ...BROWSER,
    entryPoints: ["src/web/player/exported.tsx"],
    outdir: OUT,
    format: "iife",
    loader: { ".woff2": "dataurl" },
    plugins: [onlyDialect(dialect)],
    metafile: true,
    write: false,
  });
  const [script, styles] = [".js", ".css"].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending))!.text);
  const contents = JSON.stringify({ script, styles, licenses: licenses(metafile) });
  const packed = gzipSync(contents, { level: 9 }).toString("base64");
  const page = readFileSync("src/web/player/player.html", "utf8");
  const stored = `<script type="text/plain" id="player">${packed}</script>`;
  writeFileSync(join(OUT, `player-${dialect}.html`), page.replace("<!-- player -->", stored));
  return styles!;
}

/** fonts.css is the page's fonts, for an SVG file to carry. */
async function buildPlayers(): Promise<void> {
  const [styles] = await Promise.all([...DIALECTS].map(buildPlayer));
  writeFileSync(join(OUT, "fonts.css"), styles!.match(/@font-face\{[^}]*\}/g)!.join(""));
}

/**
 * dist/fonts/ is for resvg. It has no system fonts to fall back on, and drops letters when it mixes subsets of one font,
 * so it gets the code font whole. characters.txt lists what that can show.
 */
function copyFonts(): void {
  mkdirSync("dist/fonts", { recursive: true });
  for (const weight of [400, 700])
    cpSync(`${PROSE}/files/inter-latin-${weight}-normal.woff2`, `dist/fonts/prose-${weight}.woff2`);
  for (const face of ["400Regular", "700Bold"])
    cpSync(`${CODE}/${face}/JetBrainsMono_${face}.ttf`, `dist/fonts/code-${face}.ttf`);
  cpSync(`${PROSE}/LICENSE`, "dist/fonts/prose-license.txt");
  cpSync(`${CODE}/LICENSE_FONT`, "dist/fonts/code-license.txt");
  const { characterSet } = openSync("dist/fonts/code-400Regular.ttf") as Font;
  writeFileSync("dist/fonts/characters.txt", String.fromCodePoint(...characterSet));
}

/** It comes last, since it lists every other file. */
async function buildServiceWorker(engines: EngineFiles): Promise<void> {
  const page = publish("index.html", readFileSync(join(OUT, "index.html"))).address;
  const ofEngines = Object.values(engines).flat();
  const names = readdirSync(OUT).filter((name) => name !== "index.html" && !ofEngines.includes(name));
  const isHashed = (name: string): boolean => /-([\da-f]{10}|[\dA-Z]{8})\.\w+$/.test(name);
  const hashed = names.filter(isHashed);
  const plain = names.filter((name) => !isHashed(name));
  const id = hash(...hashed, ...ofEngines, ...plain.map((name) => readFileSync(join(OUT, name))));
  await build({
    ...BROWSER,
    entryPoints: ["src/web/offline/service-worker.ts"],
    outdir: OUT,
    define: { RELEASE: JSON.stringify({ id, page, hashed, plain, engines }) },
  });
}

/** The page must be built first. */
export async function buildSharing(engines: EngineFiles): Promise<void> {
  copyFonts();
  await buildPlayers();
  await build({ ...BROWSER, entryPoints: { "scope-walk": "src/web/player/element.ts" }, outdir: OUT });
  await buildServiceWorker(engines);
}
