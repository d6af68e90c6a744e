// The built command, as a user runs it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ANY_PYTHON_FLAGS } from "../support/pythons.ts";

const COMMAND = resolve("dist/scopewalk.js");
const folder = mkdtempSync(join(tmpdir(), "scopewalk-cli-"));

function scopewalk(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: folder,
    encoding: "utf8",
    input: "",
  });
  return { status, stdout, stderr };
}

const LOOP = `total = 0
seen = []
for n in range(2000):
    total += n
    seen.append(n)
    if n == 1500:
        print("late\\x1b[2J")
print(missing)
`;

beforeAll(() => {
  copyFileSync("examples/cart.py", join(folder, "cart.py"));
  writeFileSync(join(folder, "loop.py"), LOOP);
  writeFileSync(join(folder, "broken.py"), "def f(:\n");
  expect(scopewalk("record", "cart.py", "-o", "cart.trace").status).toBe(0);
  expect(scopewalk("record", "loop.py", "-o", "loop.trace", ...ANY_PYTHON_FLAGS).status).toBe(1);
});

afterAll(() => rmSync(folder, { recursive: true }));

test("each example in the manual is what the command prints", () => {
  const examples = [...readFileSync("docs/commands.md", "utf8").matchAll(/^\$ scopewalk (.*)\n([^]*?)^```$/gm)];
  expect(examples).toHaveLength(3);
  for (const [, line, stdout] of examples) {
    expect(scopewalk(...line!.replace("cart.py", "cart.trace").split(" "))).toEqual({ status: 0, stdout, stderr: "" });
  }
});

test("a program is recorded first, and its output stays out of the result", () => {
  const { stdout } = scopewalk("events", "cart.py", ...ANY_PYTHON_FLAGS);
  const events = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events.find(({ kind }) => kind === "mutate")).toMatchObject({
    file: "cart.py",
    line: 3,
    seenBy: ["basket", "make_cart.items"],
  });
  expect(events.filter(({ step, file, line, text }) => !(step && file && line && text))).toEqual([]);
});

test("why answers in JSON, whole however long", () => {
  const { value, changes } = JSON.parse(scopewalk("why", "loop.trace", "seen", "--format", "json").stdout);
  expect(JSON.parse(value)).toHaveLength(2000);
  expect(changes).toHaveLength(2001);
  expect(changes[0]).toEqual({ step: 2, file: "loop.py", line: 2, kind: "bind", text: expect.any(String) });
  expect(scopewalk("why", "loop.trace", "seen").stdout).toContain("1,981 more changes");
});

test("a long loop folds, but a late branch and the error are still told", () => {
  const { stdout, status } = scopewalk("explain", "loop.trace");
  expect(status).toBe(0);
  expect(stdout.split("\n").length).toBeLessThan(50);
  expect(stdout).toContain("`total` is `1999000`");
  expect(stdout).toContain("> late\\x1b[2J");
  expect(stdout).toContain("x No scope that this line can see has `missing`");
  expect(stdout).not.toContain("\x1b");
});

test("--all, --name and --steps widen and narrow the story", () => {
  expect(scopewalk("explain", "cart.trace").stdout).not.toContain("built-in");
  expect(scopewalk("explain", "cart.trace", "--all").stdout).toContain("it is the built-in");
  const named = scopewalk("explain", "cart.trace", "--name", "basket").stdout;
  expect(named).toContain("`append` added `'jam'`");
  expect(named).not.toContain("def add");
  const steps = scopewalk("explain", "loop.trace", "--steps", "4001:4030").stdout.match(/^\d+/gm);
  expect(steps).toEqual(Array.from({ length: 30 }, (_, index) => String(4001 + index)));
});

test("show gives sizes on request, and says so if the trace has none", () => {
  expect(scopewalk("show", "cart.py", "--sizes").stdout).toMatch(/\['tea', 'jam'\] {2}\(\d+ bytes\)/);
  expect(scopewalk("show", "cart.trace", "--sizes").stderr).toContain("record it with --sizes");
});

test.for([
  [["explain", "absent.py"], "absent.py"],
  [["explain", "broken.py"], "SyntaxError"],
  [["show", "cart.trace", "--step", "99"], "there is no step 99"],
  [["show", "cart.trace", "--step", "0"], "from 1 up"],
  [["explain", "cart.trace", "--steps", "9:3"], "first and last step"],
  [["why", "cart.trace", "nothing"], "no variable `nothing`"],
  [["why", "cart.trace", "a + b"], "constant indexes"],
] as const)("%j fails with one clear message", ([args, message]) => {
  const { status, stdout, stderr } = scopewalk(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at |internal error/m);
});

test("a closed pipe is no error", async () => {
  const child = spawn(process.execPath, [COMMAND, "events", "loop.trace"], { cwd: folder });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
});

test.for(["explain", "why", "show", "events"])("%s --help has examples", (name) => {
  expect(scopewalk(name, "--help").stdout).toContain(`Examples:\n  scopewalk ${name} `);
});
