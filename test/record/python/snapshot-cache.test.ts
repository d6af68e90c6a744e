import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { recordIn, withProgram } from "../../support/record.ts";

afterEach(() => vi.unstubAllEnvs());

const PROGRAM = "import os, random\nprint(os.environ['SCOPEWALK_CACHE'], random.random())";

test("a snapshot is made once, carries nothing of its run, and is rebuilt when damaged", () =>
  withProgram(PROGRAM, async (folder, main) => {
    const cache = join(folder, "cache");
    vi.stubEnv("SCOPEWALK_CACHE", cache);
    const outputs = [(await recordIn(folder, main)).stdout];
    const path = join(cache, readdirSync(cache)[0]);
    const made = readFileSync(path);
    outputs.push((await recordIn(folder, main)).stdout, (await recordIn(folder, main)).stdout);
    expect(readFileSync(path).equals(made)).toBe(true);
    expect(made.includes(cache)).toBe(false);

    const damaged = Buffer.from(made).fill(7, 100_000, 5_000_000);
    writeFileSync(path, damaged);
    outputs.push((await recordIn(folder, main)).stdout);
    expect(readFileSync(path).equals(damaged)).toBe(false);
    expect(outputs.map((output) => output.split(" ")[0])).toEqual(Array(4).fill(cache));
    expect(new Set(outputs).size).toBe(4);
  }));

test("a cache folder that cannot be made is done without", () =>
  withProgram("print('ran')", async (folder, main) => {
    vi.stubEnv("SCOPEWALK_CACHE", join(folder, main, "cache"));
    expect(await recordIn(folder, main)).toMatchObject({ stdout: "ran\n", stderr: "", status: 0 });
  }));
