// Working code of real projects that looks like a bug, each beside the nearest program that is one.
import { expect, test } from "vitest";
import { findingsIn } from "./support.ts";

const script = (text) => ({ "main.py": text });
const inPackage = (text) => ({ "kit/__init__.py": "", "kit/part.py": text });
const js = (text) => ({ "main.js": text });

const besideItem = (text) => ({
  "kit/item.py": "class Item:\n    def __init__(self, ids=[]):\n        self.ids = ids\n",
  "kit/scan.py": text,
});
const inner = (end) => inPackage(`def outer():\n    def inner():\n        return gadget\n    return ${end}\n`);
const lone = (word) => inPackage(`class Base:\n    def run(self):\n        ${word}\n`);
const header = (line) => script(`out = []\nfor name in "ab":\n    ${line}\nprint(out)\n`);
const keyed = (lines) => script(`table = {"a": None}\nfor item in table.items():\n    ${lines}\n`);
const tries = (name) =>
  script(`class Form:
    def __init__(self):
        self.tx = None
    def ${name}(self):
        try:
            tx = self.make(0)
        except ValueError:
            return False
        return True
`);
const stack = (body) =>
  inPackage(`def block(parser, saved=[]):\n    saved.append(parser.depth)\n    parser.on_end(lambda: ${body})\n`);
const pythonHelper = (step) =>
  script(`def clean():
    items = [0, 0, 1]
    i = 0
    def drop():
        nonlocal i
        del items[i]
        ${step}
    while i < len(items):
        if not items[i]:
            drop()
        i += 1
`);
const helper = (step) =>
  js(`const xs = [0, 0, 1]; let i; const drop = function () { xs.splice(i, 1); ${step} };
for (i = 0; i < xs.length; i++) { if (!xs[i]) { drop(); continue; } }`);
const TURNS = "for (let i = 0; i < this.all.length; i++) { const item = this.all.shift(); this.add(item); }";
const oldStyle = (add) =>
  js(`function Path() { this.add = function (x) { ${add} }; this.turn = function () { ${TURNS} }; }`);
const newStyle = (add) => js(`class Path { add(x) { ${add} } turn() { ${TURNS} } }`);
const standIn = (tried) => js(`try { ${tried}; } catch (error) { Tracker = {}; }`);
const LOOKS_UP = "function isKnown(host) { return resolve(host) !== null; }\n";
const embedded = (text) => ({ "kit/__init__.py": "", "kit/js/rules.js": text });
const marked = (mark) =>
  script(`import pytest\n@pytest.mark.${mark}\nclass TestAll:\n    def test_one(self):\n        print(gadget)\n`);
const fixture = (mark) =>
  script(
    `import pytest\n@pytest.fixture\ndef data():\n    return gadget\n@pytest.fixture\ndef rows(data):\n    pass\n@pytest.mark.${mark}\ndef test_one(rows):\n    pass\n`,
  );
const query = (key) =>
  script(
    `def ask(cols=[]):\n    params = {"cols": cols}\n    params["tests"] = []\n    params["${key}"].append(input())\n    print(params)\n`,
  );
const pool = (flag) =>
  script(
    `used = {"a": 1}\ndef close(key, keep=False):\n    if not keep:\n        del used[key]\nfor key in used:\n    close(key${flag})\n`,
  );
const deletes = (index) =>
  script(`lines = ["a", "b"]\nfor i, line in enumerate(lines):\n    if line < "b":\n        del lines[${index}]\n`);
const others = (test) =>
  inPackage(
    `def scan(files):\n    for path in files:\n        for twin in path.twins:\n            if ${test}:\n                files.remove(twin)\n`,
  );
const queues = (test) =>
  script(
    `queue = ["a"]\ndef emit(signal):\n    if ${test}:\n        queue.append(signal)\nfor each in queue:\n    emit(each)\n`,
  );
const angles = (test) =>
  script(
    `class Handle:\n    angles = {}\n    def __init__(self, size):\n        if ${test}:\n            self.angles[0] = size * 2\n`,
  );
const register = (more) =>
  inPackage(`class Meta:\n    models = []\n    def __init__(self, model):\n        self.models.append(model)\n${more}`);
const status = (line) =>
  inPackage(
    `class Status:\n    table = {}\n    def __init__(self):\n        ${line}\n    def put(self, key, value):\n        self.table[key] = value\n`,
  );
const action = (method) =>
  inPackage(
    `class Action:\n    def __init__(self, key=[]):\n        self.key = key\n${method}def undo(action):\n    action.key.append(input())\n`,
  );
const alias = (value) => script(`import os\npath = os.path\ndef load():\n    path = ${value}\nprint(path)\n`);
const takes = (bound) =>
  js(
    `const queue = [1, 2]; const count = queue.length; for (let i = 0; i < ${bound}; i++) console.log(queue.shift());`,
  );
const suite = (runner) =>
  js(`let db; ${runner}("x", () => { const db = Object.create(null); }); afterEach(() => db.close());`);
const opened = (line) => ({
  "view.html": "<!doctype html><script>render(1);</script>",
  "open.js": `const notesWindow = window.open(); ${line}`,
});
const inPage = (code) => ({ "a.html": `<!doctype html><script src="unseen.js"></script><script>${code}</script>` });

test.each([
  ["a test that is always skipped", "undefined-name", marked("skip('later')"), marked("skipif(input(), reason='')")],
  ["a fixture of skipped tests", "undefined-name", fixture("skip"), fixture("slow")],
  ["a list under another key", "mutable-default", query("tests"), query("cols")],
  [
    "an attribute that a method replaces",
    "mutable-default",
    action("    def load(self, key):\n        self.key = key\n"),
    action(""),
  ],
  ["a flag that leads around the change", "mutate-while-iterating", pool(", keep=True"), pool("")],
  ["the next item", "mutate-while-iterating", deletes("i + 1"), deletes("i")],
  ["an item that is not the loop's own", "mutate-while-iterating", others("twin != path"), others("twin in files")],
  ["an item that is added only if new", "mutate-while-iterating", queues("signal not in queue"), queues("signal")],
  ["a table that is filled once", "shared-class-attribute", angles("not self.angles"), angles("size")],
  [
    "a register",
    "shared-class-attribute",
    register(""),
    register("    def add(self, model):\n        self.models.append(model)\n"),
  ],
  ["a class with no state of its own", "shared-class-attribute", status("super().__init__()"), status("self.size = 0")],
  [
    "two calls in a lambda",
    "none-result",
    script("def show():\n    print(1)\nrun = lambda: [print(0), show()]\n"),
    script("def show():\n    print(1)\nrun = lambda: [0, show()]\n"),
  ],
  ["the same short name again", "lost-assignment", alias("os.path"), alias("os.sep")],
  [
    "a module that import * passes on",
    "overwritten-import",
    script("import sys\nfrom ast import *\nsys.exit()\n"),
    script("import time\nfrom datetime import *\ntime.sleep(1)\n"),
  ],
  ["a count of items to take", "mutate-while-iterating", takes("count"), takes("queue.length")],
  ["a result in a test", "lost-assignment", suite("it"), suite("beforeEach")],
  [
    "a method that returns this",
    "lost-parameter-rebind",
    js("const a = { move(x) { x -= 1; return this; } };"),
    js("const a = { move(x) { x -= 1; } };"),
  ],
  ["a global from the opener", "undefined-name", opened("notesWindow.render = alert;"), opened("notesWindow.focus();")],
  ["a global by its name", "implicit-global", js("global_seen = [];"), js("seen = [];")],
  [
    "a function for another script",
    "implicit-global",
    inPage("whenReady = function () {};"),
    inPage("whenReady = [];"),
  ],
  [
    "a setting for another script",
    "implicit-global",
    inPage("function f() { pageSize = 5; }"),
    inPage("function f() { pageSize = 5; alert(pageSize); }"),
  ],
  [
    "a package with no __init__.py",
    "mutable-default",
    besideItem("from kit.item import Item\n"),
    besideItem("from item import Item\n"),
  ],
  ["a stack that closures pop", "mutable-default", stack("saved.pop() if saved else None"), stack("print(saved)")],
  ["an inner function that nothing mentions", "undefined-name", inner("1"), inner("inner")],
  ["an inner function that locals() gives away", "undefined-name", inner("1"), inner("locals()")],
  ["a word that is there to fail", "undefined-name", lone("XXX"), lone("retrun")],
  [
    "a generator after +=",
    "late-binding-closure",
    header("out += (name + x for x in 'cd')"),
    header("out += [(name + x for x in 'cd')]"),
  ],
  [
    "a map after +=",
    "late-binding-closure",
    header("out += map(lambda x: name + x, 'cd')"),
    header("out += [lambda x: name + x]"),
  ],
  [
    "a generator for a slice",
    "late-binding-closure",
    header("out[:0] = (name + x for x in 'cd')"),
    header("out[:0] = [lambda: name]"),
  ],
  ["the key of an item", "mutate-while-iterating", keyed("table[item[0]] = 1"), keyed("table[item[1]] = 1")],
  [
    "the key by another name",
    "mutate-while-iterating",
    keyed("key = item[0]; table[key] = 1"),
    keyed("key = item[0] * 2; table[key] = 1"),
  ],
  ["a call that is only tried", "lost-assignment", tries("has_funds"), tries("load")],
  ["a Python helper that steps back", "mutate-while-iterating", pythonHelper("i -= 1"), pythonHelper("print(i)")],
  ["a helper that steps back", "mutate-while-iterating", helper("i--;"), helper("")],
  [
    "a function that puts the item back",
    "mutate-while-iterating",
    oldStyle("this.all.push(x);"),
    oldStyle("this.done.push(x);"),
  ],
  [
    "a method that puts the item back",
    "mutate-while-iterating",
    newStyle("this.all.push(x);"),
    newStyle("if (x) this.all.push(x);"),
  ],
  ["a stand-in for a missing global", "implicit-global", standIn("Tracker.start()"), standIn("JSON.parse('')")],
  ["a script that a Python package runs", "undefined-name", embedded(LOOKS_UP), embedded(`${LOOKS_UP}isKnown("a");`)],
])("%s", (_, rule, fine, buggy) => {
  const rulesIn = (files) => findingsIn(files).map((finding) => finding.rule);
  expect([rulesIn(fine), rulesIn(buggy)]).toEqual([[], [rule]]);
});

test("the offer to rename speaks of other files only for a global", () => {
  const caveatOf = (text) => findingsIn(script(text))[0].fix.caveat;
  expect(caveatOf("sum = 0\nprint(sum([1]))\n")).toContain("Other files");
  expect(caveatOf("def f():\n    sum = 0\n    print(sum([1]))\n")).not.toContain("Other files");
});

test("a missing name that a page has is not said to throw there", () => {
  const text =
    "export function a(xhr: any) { const status = xhr.status; return status; }\nexport const b = () => status;";
  expect(findingsIn({ "a.ts": text })[0].message).toContain("in a page this gets `window.status`");
});
