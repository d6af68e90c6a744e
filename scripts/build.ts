// Builds dist/, which is all that the installed package runs.
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });

// Every file lands directly in dist/, so any of them finds another beside its own `import.meta.url`.
await build({
  entryPoints: {
    scopewalk: "src/cli/main.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/scopewalk.js", 0o755);
