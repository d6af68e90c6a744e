// The causes that real projects need told: of tests that fail only together, of imports, and of notebooks.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { reportOf, why } from "../../src/explain/history.ts";
import { interpreterFor } from "../../src/record/python/interpreter.ts";
import { Folder } from "../support/command.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";
import { recordIn } from "../support/record.ts";
import { need } from "../support/tools.ts";
import { eventsOf, notebookOf, saidOn, storyOf } from "./support.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const SUITE = `import os, pytest
@pytest.fixture(scope="session")
def user():
    made = {"roles": []}
    made["name"] = "ann"
    return made
def test_looks(user):
    assert user["name"] == "ann"
def test_changes(user):
    user["roles"].append(user.pop("name"))
    os.environ["REGION"] = "asia"
def test_key(user):
    assert user["roles"][0] == user["name"]
def test_index(user):
    assert user["roles"][len(user)]
def test_format(user):
    assert user["roles"] and "%(age)s" % {}
def test_method(user):
    assert user["roles"] and user.pop("age")
def test_name():
    assert usr == 1
def test_text():
    assert "eu" == "us"
class TestCart:
    def test_sets(self):
        self.cart = []
    def test_reads(self):
        assert self.cart == []
`;

test("tests that fail under pytest get their causes", async () => {
  slow("a run of pytest");
  const { path } = new Folder({ "test_it.py": SUITE });
  const { trace } = await recordIn(path, "pytest", { module: true, python: need("pytest"), args: ["--tb=no"] });
  const said = (line: number) => saidOn(trace, "test_it.py", line);
  expect(said(3)).toContain("`user` names a new fixture");
  expect(said(9)).not.toContain("An earlier test");
  expect(said(12)).toContain(
    "An earlier test had this same dict: line 10 changed it during `test_it.py::test_changes`.",
  );
  expect(said(13)).toMatch(/`user` has no key `'name'`.* Line 10 removed it/);
  expect(said(15)).toMatch(/`user\["roles"\]` has .*1 item/);
  expect(said(17)).not.toContain("has no key");
  expect(said(19)).toContain("`user` has no key `'age'`");
  expect(said(21)).toContain("Did you mean `user`?");
  expect(said(23)).toContain("This raises `AssertionError: assert 'eu' == 'us'`.");
  expect(said(28)).toContain("each test gets an instance of its own. Set it in `setup_method`.");
  expect(storyOf(trace)).toContain("2 more tests went wrong.");
  const { changes, caveats } = reportOf(why(trace, "os.environ"));
  expect(changes.at(-1)).toMatchObject({ line: 11, test: "test_it.py::test_changes" });
  expect(caveats![0]).toContain("`os.environ` is a library's variable");
});

test("submodules are put down to their imports, and a file that runs twice is told", async () => {
  const { path } = new Folder({
    "main.py": "from shop import cart, report\nimport shop.deep.down\nopts = vars(cart.Cart.one)\n",
    "shop/__init__.py": "from .base import x\ny = 1\n",
    "shop/base.py": "x = 1\n",
    "shop/cart.py": "class Cart: pass\nCart.one = Cart()\nCart.one.items = []\n",
    "shop/report.py": "import os\n",
    "shop/deep/__init__.py": "z = 1\n",
    "shop/deep/down.py": "import main\n",
  });
  const { trace } = await recordIn(path, "main.py", ANY_PYTHON);
  expect(storyOf(trace)).not.toContain("Unrecorded");
  expect(saidOn(trace, "main.py", 1)).toContain("`shop.cart` now names the module `shop.cart`. Importing a submodule");
  const twice = eventsOf(trace).filter(({ text }) => text.includes("runs a second time"));
  expect(twice).toMatchObject([{ file: "shop/deep/down.py", weight: "surprise" }]);
  expect(saidOn(trace, "main.py", 3)).toMatch(/the very dict in which `.*Cart.one` keeps its attributes, not a copy/);
});

test("late in a run, what only a library held is still finalized as soon as that lets go", async () => {
  const program = `import queue
class Noisy:
    def __del__(self):
        print("gone")
for turn in range(3000): pass
jobs = queue.SimpleQueue()
for turn in range(3): jobs.put([Noisy()])
for turn in range(3000): pass
for turn in range(3):
    jobs.get()
    print(turn)
`;
  const { stdout } = await recordIn(new Folder({ "main.py": program }).path, "main.py", ANY_PYTHON);
  expect(stdout).toBe("gone\n0\ngone\n1\ngone\n2\n");
});

test("a notebook's warnings and printed tracebacks count lines by cell, and a name that IPython would give is told", async () => {
  const notebook = notebookOf(
    "import traceback, warnings\nfiles = !ls",
    "x = 1\nwarnings.warn('careful')\nx is 1",
    "try:\n    files\nexcept NameError:\n    traceback.print_exc()",
    "%run helpers.py\nhelper()",
  );
  const { path } = new Folder({ "work.ipynb": notebook });
  const { trace, stderr } = await recordIn(path, "work.ipynb", ANY_PYTHON);
  expect(stderr).toContain("work.ipynb, cell 2, line 3: SyntaxWarning");
  expect(stderr).toContain("work.ipynb, cell 2, line 2: UserWarning: careful\n  warnings.warn('careful')\n");
  expect(stderr).toContain('work.ipynb", cell 3, line 2, in <module>');
  const story = storyOf(trace);
  expect(story).toContain("In Jupyter, `files = !ls` on line 2 of cell 1 assigns it, but here that is passed over.");
  expect(story).toContain("In Jupyter it may come from `%run helpers.py`");
});

test("-m takes the active environment, or else the working folder's, or else the project's", () => {
  const python = need("python3");
  const homes = ["active", ".venv", "one/.venv", "one/venv", "one/inner/venv", "two/venv"];
  const launcher = `#!/bin/sh\nPYTHONPATH="\${0%/bin/python}" exec "${python}" "$@"\n`;
  const files = homes.flatMap((home) => [
    [`${home}/bin/python`, launcher],
    [`${home}/tool.py`, ""],
  ]);
  const others = { "one/pyproject.toml": "", "one/tests/a.py": "", "two/a.py": "", "three/setup.py": "" };
  const { path } = new Folder({ ...Object.fromEntries(files), ...others });
  for (const home of homes) chmodSync(join(path, home, "bin/python"), 0o755);
  const told = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const chosen = (folder: string, module = "tool") => interpreterFor(module, { cwd: join(path, folder) });
  const pythonOf = (home: string) => join(path, home, "bin/python");

  vi.stubEnv("VIRTUAL_ENV", "");
  expect(chosen("one/tests")).toBe(pythonOf("one/.venv"));
  expect(told).toHaveBeenCalledWith(expect.stringContaining(`running tool on ${pythonOf("one/.venv")}`));
  expect(chosen("one/inner")).toBe(pythonOf("one/inner/venv"));
  expect(() => chosen("two", "pytest_absent")).toThrow(`or on ${pythonOf("two/venv")}. Name a Python`);
  expect(() => chosen("three")).toThrow("cannot find the module tool");
  vi.stubEnv("VIRTUAL_ENV", join(path, "active"));
  expect(chosen("one")).toBe(pythonOf("active"));
});
