// Runs tests on another Node. Recorders, plain runs and the command all start `process.execPath`, so it is replaced.
import { existsSync } from "node:fs";
import { afterEach, beforeEach } from "vitest";
import { type Major, nodePath } from "../../scripts/nodes.ts";
import { leaveOut } from "./tools.ts";

const OWN = process.execPath;

/** In a `describe` whose tests run one at a time. */
export function useNode(major: Major) {
  beforeEach(() => {
    if (!existsSync(nodePath(major))) leaveOut(`Node ${major} is not installed`);
    process.execPath = nodePath(major);
  });
  afterEach(() => void (process.execPath = OWN));
}
