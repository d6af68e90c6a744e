// Runs before the tests: fetches from npm each version of Node that they run on.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { type Major, MAJORS, nodeFolder, nodePath, NODES, PACKAGE } from "./nodes.ts";
import { isSet } from "./tools.ts";

function install(major: Major): void {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Run this through npm, as `npm run test:engines`.");
  const folder = nodeFolder(major);
  console.error(`The tests need Node ${major}. Installing ${PACKAGE} from npm into ${folder}.`);
  mkdirSync(folder, { recursive: true });
  const flags = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  spawnSync(process.execPath, [npm, "install", ...flags, `${PACKAGE}@${NODES[major]}`], { stdio: ["ignore", 2, 2] });
}

const missing = (): Major[] => MAJORS.filter((major) => !existsSync(nodePath(major)));

if (!isSet("SCOPEWALK_NO_INSTALL")) missing().forEach(install);
if (missing().length > 0) {
  const consequence = isSet("CI") ? "CI is set, so no test may be left out" : "Its tests will be left out";
  console.error(`Node ${missing().join(", ")} is not installed. ${consequence}.`);
  process.exitCode = isSet("CI") ? 1 : 0;
}
