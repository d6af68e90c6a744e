import { readFileSync } from "node:fs";
import { satisfies, subset } from "semver";
import { expect, test } from "vitest";
import { NODES } from "../../scripts/nodes.ts";

test("`engines` starts at the oldest Node that is tested, and every dependency allows all of it", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const claimed = JSON.parse(readFileSync("package.json", "utf8")).engines.node;
  expect([satisfies(NODES[20], claimed), satisfies("20.18.99", claimed)]).toEqual([true, false]);
  const stricter = Object.entries(packages).filter(
    ([, { dev, engines }]) => !dev && !subset(claimed, engines?.node ?? "*"),
  );
  expect(stricter.map(([path]) => path)).toEqual([]);
});
