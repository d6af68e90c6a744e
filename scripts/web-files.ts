// What the builds of the page's files have in common.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { BuildOptions, Metafile } from "esbuild";

export const OUT = "dist/web";

/** The names in `OUT` of each engine's files. */
export type EngineFiles = Record<string, string[]>;

/** acorn-jsx requires Acorn and all else imports it, which would bundle both of its builds. */
export const ONE_ACORN = { acorn: "./node_modules/acorn/dist/acorn.mjs" };

export const BROWSER: BuildOptions = {
  alias: ONE_ACORN,
  bundle: true,
  minify: true,
  target: ["chrome120", "firefox121", "safari17"],
  logLevel: "warning",
};

export function hash(...contents: (string | Uint8Array)[]): string {
  const digest = contents.reduce((sum, each) => sum.update(each), createHash("sha256"));
  return digest.digest("hex").slice(0, 10);
}

/** Writes a file under a name that changes with its contents, so that no cache can mix two releases. */
export function publish(name: string, contents: string | Uint8Array): { address: string; size: number } {
  const address = `${basename(name, extname(name))}-${hash(contents)}${extname(name)}`;
  writeFileSync(join(OUT, address), contents);
  return { address, size: Buffer.byteLength(contents) };
}

/** The page carries copies of its libraries and fonts, and so must carry their terms. */
export function licenses({ inputs }: Pick<Metafile, "inputs">, ...others: string[]): string {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const terms = [...new Set([...folders, ...others])].sort().map((folder) => {
    const { name, version, license, homepage = "" } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : homepage}`;
  });
  return [`scopewalk\n\n${readFileSync("LICENSE", "utf8")}`, ...terms].join("\n\n----\n\n");
}
