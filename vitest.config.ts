import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Tests start real interpreters and browsers. The limit only catches a hang; speed is the benchmark's business.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
