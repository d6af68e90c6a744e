// The parts of the probe that are compiled when a program first needs them.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { record, why } from "../../../src/library/index.ts";
import { Folder } from "../../support/command.ts";
import { need } from "../../support/tools.ts";

test("a start loads none of them", () => {
  const code = `import runpy
probe = runpy.run_path("dist/probe/launch.py")["load"]("dist/probe")
later = probe["scopewalk_probe.later"]
print(len(later.texts) > 0, [name for name in later.texts if name in vars(later.package)])`;
  expect(spawnSync(need("python3"), ["-c", code], { encoding: "utf8" }).stdout).toBe("True []\n");
});

test("one loads unseen, at the recursion limit and with the built-ins gone", async () => {
  const { path: cwd } = new Folder({
    "main.py": `import builtins, sys
before = set(sys.modules)
data = bytearray(b"abcd")
def down():
    try:
        return down()
    except RecursionError:
        view = memoryview(data)[1:]
        view[0] = 120
sys.setrecursionlimit(40)
builtins.compile = builtins.exec = builtins.open = builtins.__import__ = None
down()
print(set(sys.modules) - before)
`,
  });
  const trace = await record("main.py", { cwd, python: need("python3") });
  expect(trace).toMatchObject({ stdout: "set()\n", stderr: "", status: 0 });
  expect(why(trace, "data").changes.at(-1)).toMatchObject({ line: 9 });
});
