import type { LanguageEntry } from "../entry.ts";
import { IPYTHON } from "./cell.ts";
import { declaredEncoding } from "./encoding.ts";
import { PYTHON } from "./mishaps.ts";
import { unwrapPython } from "./paste.ts";

export const python: LanguageEntry = {
  title: "Python",
  folders: { recorder: "python", dialect: "python", page: "python", analyser: "python", checker: "python" },
  endings: ["py", "pyw", "pyi"],
  shebang: /[\s/!](?:(?:python|pypy)[\d.]*[tw]?|uv run)(?:\s|$)/,
  fenceTags: ["python", "python3", "py3", "pycon", "ipython"],
  prompt: /^\s*>>> /,
  declaredEncoding,
  unwrap: unwrapPython,
  habits: PYTHON,
  cells: IPYTHON,
  foreign: {
    folders: ["site-packages", "__pycache__"],
    markers: ["pyvenv.cfg", "conda-meta"],
    inPage: ["__pycache__", "venv"],
  },
  page: { engine: "python", mainFile: "main.py" },
  runsModules: true,
  selectsFiles: true,
  selectsFunctions: true,
  engineFlag: { name: "python", help: "run on this CPython (3.11 or later) and its packages, not on the embedded one" },
};
