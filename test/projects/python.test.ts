// Python projects as they are really run: modules, the choice of files, and unittest.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { record, why } from "../../src/library/index.ts";
import { Folder } from "../support/command.ts";
import { expectLesson, readLessons } from "../support/lessons.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { usesEmbeddedPython } from "../support/quick.ts";
import { recordIn } from "../support/record.ts";
import { need } from "../support/tools.ts";
import { casesOf, saidOn, storyOf } from "./support.ts";

test.each(readLessons("projects-python.md"))("$title", (lesson) =>
  expectLesson(lesson, lesson.fences.record?.includes("pytest") ? { python: need("pytest") } : ANY_PYTHON),
);

describe("-m", () => {
  const PACKAGE = {
    "shop/__init__.py": "NAME = ['shop']\n",
    "shop/parts/__init__.py": "",
    "shop/parts/stock.py": "NAME = ['stock']\nITEMS = []\n",
    "shop/__main__.py": `import sys
from .parts import stock
print(sys.argv, sys.path[0], list(globals()), __spec__.name)
def deepest(depth):
    try:
        return deepest(depth + 1)
    except RecursionError:
        return depth
sys.setrecursionlimit(60)
print(deepest(0))
mine = stock.ITEMS
mine.append(1)
1 / 0
`,
  };

  test("a package runs as python -m runs it, and its __main__ is the main file", async () => {
    const python = need("python3");
    const { path: cwd } = new Folder(PACKAGE);
    const { stdout, stderr, status } = spawnSync(python, ["-B", "-m", "shop", "a b"], { cwd, encoding: "utf8" });
    const trace = await record("shop", { module: true, cwd, python, args: ["a b"] });
    expect(trace).toMatchObject({ stdout, stderr, status, ending: "error" });
    expect(why(trace, "mine").holders).toEqual(["mine", "shop.parts.stock.ITEMS"]);
    expect(why(trace, "shop.parts.stock.ITEMS").changes.at(-1)).toMatchObject({ file: "shop/__main__.py", line: 12 });
    expect(why(trace, "ITEMS").value).toBe("[1]");
    expect(() => why(trace, "NAME")).toThrow("Ask for one of `shop.NAME`, `shop.parts.stock.NAME`");
  });

  test("what cannot be done is refused by name", async () => {
    const folder = new Folder({ "main.py": "", "main.c": "" });
    const refusal = async (...args: string[]) => (await folder.run(["explain", ...args])).stderr;
    const python = ["--python", "python3"];
    expect(await refusal("-m", "x", "--language", "c")).toContain("-m is not available for C, only for Python");
    expect(await refusal("-m", "no_such_module")).toContain("cannot find the module no_such_module");
    expect(await refusal("-m", "nowhere", ...python)).toMatch(
      /none of the project's own code[^]*No module named nowhere/,
    );
    expect(await refusal("main.py", "--include", "gone", ...python)).toContain("cannot include gone: there is no such");
    expect(await refusal("main.py", "--exclude", "main.py", ...python)).toContain("it is the program");
    expect(await refusal("main.py", "--include", ".", "--exclude", "./", ...python)).toContain("both include and");
  });

  test("unittest runs on the embedded Python, and each test is named with its outcome", async () => {
    usesEmbeddedPython();
    const { path } = new Folder({
      "helper, one.py": "",
      "test_all.py": `import unittest
SEEN = []
class A(unittest.TestCase):
    def setUp(self):
        SEEN.append(1)
    def test_a(self):
        self.assertEqual(SEEN, [1])
    def test_b(self):
        self.assertEqual(len(SEEN), 1)
    def test_c(self):
        {}["key"]
    @unittest.skip("not today")
    def test_d(self): pass
    def test_e(self):
        for n in range(3):
            with self.subTest(n=n):
                if n == 0:
                    self.skipTest("this one")
                self.assertEqual(n, 1)
    @unittest.expectedFailure
    def test_f(self):
        self.fail("known")
class B(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        raise ValueError("early")
    def test_a(self): pass
`,
    });
    const { trace, status, stderr } = await recordIn(path, "unittest", { module: true, exclude: ["helper, one.py"] });
    expect([status, stderr]).toEqual([1, expect.stringContaining("FAILED (failures=2, errors=2, skipped=2, expected")]);
    expect(casesOf(trace)).toEqual([
      "test_all.A.test_a passed",
      "test_all.A.test_b failed AssertionError: 2 != 1",
      "test_all.A.test_c errored KeyError: 'key'",
      "test_all.A.test_d skipped not today",
      "test_all.A.test_e failed AssertionError: 2 != 1",
      "test_all.A.test_f failed as expected AssertionError: known",
      "setUpClass (test_all.B) errored ValueError: early",
    ]);
    expect(storyOf(trace)).toContain("7 tests: 1 passed, 2 failed, 2 errored, 1 skipped and 1 failed as expected.");
  });
});

describe("which files are recorded", () => {
  const STORE = `CACHE = []
def log(item):
    CACHE.append(item)
def fill(table, then):
    then()
    table["k"] = 1
`;
  const FILES = {
    "far/src/editable.py": "X = 1\n",
    "env/site-packages/store.py": STORE,
    "env/site-packages/late.py": "import store\nstore.CACHE.clear()\n",
    "target/thing.py": "X = 1\n",
    "target/thing-1.0.dist-info/RECORD": "",
    "app/vendor/a.py": "X = 1\n",
    "app/vendor/b.py": "def grow(items):\n    items.append(1)\n",
    "app/main.py": `import editable, store, thing, random
from vendor import a, b
mine = store.CACHE
store.log("x")
table = {}
store.fill(table, lambda: len(mine))
import late
b.grow(mine)
random.seed(1); mine.append(2); random.shuffle(mine)
`,
  };
  const run = (options) =>
    recordIn(
      new Folder(FILES).path,
      "app/main.py",
      { ...ANY_PYTHON, ...options },
      {
        PYTHONPATH: ["far/src", "env/site-packages", "target"].join(process.platform === "win32" ? ";" : ":"),
      },
    );
  const namesIn = (trace) => trace.files.map(({ path }) => path.split("/").at(-1));

  test("the project's own are, and a change by any other is named with the flag that shows it", async () => {
    const { trace } = await run({ exclude: ["app/vendor/b.py"] });
    expect(namesIn(trace)).toEqual(["main.py", "editable.py", "a.py"]);
    const file = "env/site-packages/store.py";
    expect(saidOn(trace, "main.py", 4)).toContain(
      `Just before, \`log\` in \`${file}\` ran unrecorded. To see inside, add \`--include ${file}\`.`,
    );
    expect(saidOn(trace, "main.py", 6)).toContain(
      `\`fill\` is in \`${file}\`, which is not recorded. To see inside, add`,
    );
    expect(saidOn(trace, "main.py", 7)).toContain("the import of `env/site-packages/late.py` ran unrecorded");
    expect(saidOn(trace, "main.py", 8)).toContain("leave out `--exclude app/vendor/b.py`");
    expect(saidOn(trace, "main.py", 9)).not.toContain("--include");
  });

  test("the flags overrule that, the innermost first, and the advised one shows the line", async () => {
    const { trace } = await run({ include: ["env/site-packages/store.py", "app/vendor/b.py"], exclude: ["."] });
    expect(namesIn(trace)).toEqual(["main.py", "store.py", "b.py"]);
    expect(saidOn(trace, trace.file(2).path, 3)).toContain("`append` added `'x'`");
  });
});
