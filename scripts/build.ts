// Builds dist/, which is all that the installed package runs.
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildSharing } from "./build-sharing.ts";
import { buildTypes } from "./build-types.ts";
import { buildWeb } from "./build-web.ts";
import { languageBuilds } from "./language-builds.ts";
import { staticParts } from "./static-parts.ts";
import { ONE_ACORN } from "./web-files.ts";

const languages = await languageBuilds();
const merged = (kind: "modules" | "standalone" | "aliases"): Record<string, string> =>
  Object.fromEntries([...languages.values()].flatMap((language) => Object.entries(language[kind] ?? {})));

rmSync("dist", { recursive: true, force: true });

// Every file lands directly in dist/, so any of them finds another beside its own `import.meta.url`.
await build({
  entryPoints: {
    scopewalk: "src/cli/main.ts",
    library: "src/library/index.ts",
    lsp: "src/lsp/main.ts",
    ...merged("modules"),
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  plugins: [staticParts],
  logLevel: "warning",
});
await build({
  entryPoints: merged("standalone"),
  alias: { ...ONE_ACORN, ...merged("aliases") },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
for (const language of languages.values()) language.copy?.();
chmodSync("dist/scopewalk.js", 0o755);
buildTypes();
await buildSharing(await buildWeb(languages));
