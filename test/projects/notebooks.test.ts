import { join } from "node:path";
import { expect, test } from "vitest";
import { record, scopes, stateAt, why } from "../../src/library/index.ts";
import { scriptOf, sourceFromScript } from "../../src/source/notebook-script.ts";
import { readNotebook } from "../../src/source/notebook.ts";
import { Folder } from "../support/command.ts";
import { ANY_PYTHON, ANY_PYTHON_FLAGS } from "../support/pythons.ts";
import { recordIn } from "../support/record.ts";
import { eventsOf, notebookOf, storyOf } from "./support.ts";

const WORK = notebookOf(
  "%matplotlib inline\nraw = [3]\nclean = raw\ntotal = 0",
  "!pip install é\nfiles = !ls\nif raw:\n    %time clean.append(1)\ncount = %time len(raw)\nraw",
  "%%bash\necho never\n",
  "from __future__ import annotations\nglobal total\ncount;",
  "",
  "%%time\ndisplay(open('data.txt').read())\nsorted(raw)",
  "import asyncio\nawait asyncio.sleep(0)\ndef show():\n    print(total)\n    total = 1",
  "\nshow()",
  "print('never')",
);

test("cells run in order until one fails, and every place is by cell", async () => {
  const { path } = new Folder({ "in/work.ipynb": WORK, "in/data.txt": "beside" });
  const { trace, stdout, stderr, status } = await recordIn(path, "in/work.ipynb", ANY_PYTHON);
  expect({ stdout, status }).toEqual({ stdout: "[3, 1]\n'beside'\n[1, 3]\n", status: 1 });
  expect(stderr.match(/(?<=File ").*/g)!.map((line) => line.split('", ')[1])).toEqual([
    "cell 8, line 2, in <module>",
    "cell 7, line 4, in show",
  ]);
  const events = eventsOf(trace);
  const notes = events.filter(({ kind }) => kind === "note").map(({ cell, line, text }) => `${cell}:${line} ${text}`);
  expect(notes).toEqual([
    "1:1 `%matplotlib inline` is for IPython and is not Python, so it is passed over.",
    "2:1 `!pip install é` is for IPython and is not Python, so it is passed over.",
    "2:2 `files = !ls` is for IPython and is not Python, so it is passed over, and `files` gets no value from it.",
    "2:4 `%time` is IPython's, so the statement after it runs untimed.",
    "3:1 `%%bash` is for IPython and is not Python, so it is passed over.",
    "6:1 `%%time` is for IPython and is not Python, so it is passed over.",
  ]);
  const mutation = events.find(({ kind }) => kind === "mutate");
  expect(mutation).toMatchObject({ file: "work.ipynb", cell: 2, line: 4, seenBy: ["raw", "clean"] });
  const story = storyOf(trace);
  expect(story).toMatch(/in cell 8\n +\d+ +2 {2}show\(\)/);
  expect(story).toContain("Line 5 of cell 7 assigns it");
  expect(story).toContain("the global on line 4 of cell 1 is hidden");
});

test("the library and scopes count by cell too", async () => {
  const folder = new Folder({ "work.ipynb": WORK, "data.txt": "" });
  const trace = await record("work.ipynb", { cwd: folder.path, ...ANY_PYTHON });
  expect(why(trace, "raw").changes).toMatchObject([
    { cell: 1, line: 2 },
    { cell: 2, line: 4 },
  ]);
  expect(stateAt(trace, 3)).toMatchObject({ cell: 1, line: 2 });
  expect(scopes(join(folder.path, "work.ipynb")).children).toMatchObject([{ name: "show", cell: 7, line: 3 }]);
  expect(scopes("other.ipynb", WORK).children).toHaveLength(1);
  const { stdout, stderr, status } = await folder.run(["scopes", "work.ipynb"]);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  expect(stdout).toContain("function show, line 3 of cell 7");
});

test("the cells before one that does not compile still run", async () => {
  const folder = new Folder({ "a.ipynb": notebookOf("print(1)", "x = 1\ny = (", "print(2)"), "b.ipynb": "{" });
  const { stdout, stderr } = await folder.run(["explain", "a.ipynb", ...ANY_PYTHON_FLAGS]);
  expect(stdout.match(/> .*/g)).toEqual(["> 1"]);
  expect(stderr).toContain("a cell that does not compile: cell 2, line 2");
  expect((await folder.run(["explain", "b.ipynb"])).stderr).toContain("b.ipynb: this is not a notebook");
});

test("a notebook's script has the same cells, and keeps them through edits", () => {
  const original = readNotebook(Buffer.from(WORK), "a.ipynb");
  const script = scriptOf(original);
  const cellsOf = (text: string) => {
    const source = sourceFromScript(text, "a.ipynb", "python");
    expect(source.text).toHaveLength(text.length);
    return source.notebook!.cells.map(({ code }) => code.trim());
  };
  const cells = original.notebook!.cells.map(({ code }) => code.trim());
  expect(cellsOf(script)).toEqual(cells);
  expect(cellsOf(`a = 1\n${script}# %% cell\n# %% cell`)).toEqual(["a = 1", ...cells, "", ""]);
  expect(cellsOf("")).toEqual([]);
});
