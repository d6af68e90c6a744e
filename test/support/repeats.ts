// `npm test` runs each test on one Node, one Python and one browser. `npm run test:engines` repeats some of them on the others.

/** These do nothing but run tests on other versions of Node. */
export const OTHER_NODE_FILES = [
  "test/record/javascript/oldest-node.test.ts",
  "test/record/javascript/newest-node.test.ts",
  "test/cli/nodes.test.ts",
];

/** These run in each of `browsersIn(mode)`. */
export const BROWSER_SUITE_FILES = [
  "test/smoke.test.ts",
  "test/web/engines/engines.test.ts",
  "test/web/javascript/engines.test.ts",
];

/** These run on each of `PYTHONS`. */
export const PYTHON_SUITE_FILES = [
  "test/cli/bad-runs.test.ts",
  "test/record/python/events.test.ts",
  "test/record/python/outline.test.ts",
  "test/record/python/short-ways.test.ts",
  "test/record/python/state.test.ts",
  "test/record/python/transparency.test.ts",
];

export const browsersIn = (mode: string) =>
  mode === "engines" ? (["firefox", "webkit"] as const) : (["chromium"] as const);
