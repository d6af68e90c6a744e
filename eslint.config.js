import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** What each folder of src/ may import; docs/architecture.md gives the reasons. */
const LAYERS = {
  source: [],
  scopes: ["source"],
  check: ["source", "scopes"],
  trace: ["source"],
  record: ["source", "scopes", "trace"],
  explain: ["source", "trace"],
  diagram: ["source", "trace", "explain"],
  predict: ["trace", "explain"],
  export: ["trace", "explain", "diagram"],
  course: ["source", "trace", "explain"],
};
const HOSTS = ["cli", "web", "lsp", "library"];

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const banned = [...Object.keys(LAYERS), ...HOSTS].filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${banned.join("|")})/`, message: `${layer} may import: ${allowed}` }];
  if (layer !== "record") patterns.push({ regex: "^node:", message: `${layer} does no I/O and runs in the page too` });
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", "examples", "bench/workloads", "test/**/programs"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      // The type checker knows the globals of each file.
      "no-undef": "off",
      // Packed storage is indexed by numbers that were validated when they were stored.
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layerRules,
);
