import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { LeftOutReporter } from "./test/support/left-out.ts";
import { BROWSER_SUITE_FILES, OTHER_NODE_FILES, PYTHON_SUITE_FILES } from "./test/support/repeats.ts";
import { SLOW_FILES, SlowFirst } from "./test/support/slow-files.ts";

/** A worker may hold a browser, which takes up to a gigabyte. */
const MOST_WORKERS = 8;

function filesIn(mode: string): { include: string[]; exclude: string[] } {
  if (mode === "engines")
    return { include: [...OTHER_NODE_FILES, ...BROWSER_SUITE_FILES, ...PYTHON_SUITE_FILES], exclude: [] };
  const slow = mode === "quick" ? SLOW_FILES.map((path) => path.replace(/\/$/, "/**")) : [];
  return { include: ["test/**/*.test.ts"], exclude: [...OTHER_NODE_FILES, ...slow] };
}

export default defineConfig(({ mode }) => ({
  test: {
    ...filesIn(mode),
    globalSetup: ["test/support/global-setup.ts"],
    setupFiles: ["test/support/setup.ts"],
    reporters: ["default", new LeftOutReporter(mode)],
    sequence: { sequencer: SlowFirst },
    // One more than there are cores, since tests often wait. Vitest's own choice is one fewer.
    maxWorkers: Math.min(availableParallelism() + 1, MOST_WORKERS),
    // Files share their worker's process, so that the source is loaded and optimised once in each.
    isolate: false,
    // With a larger nursery, and no threads to wake for it, collecting garbage takes less processor time in all.
    execArgv: ["--max-semi-space-size=64", "--min-semi-space-size=32", "--single-threaded-gc"],
    unstubEnvs: true,
    restoreMocks: true,
    // No test goes on the network, and loading extra certificates doubles the cost of starting Node.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // Tests start real interpreters and browsers. The limits only catch a hang; speed is the benchmark's business.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
  },
}));
