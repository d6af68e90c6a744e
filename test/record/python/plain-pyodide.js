// Runs a Python file of the current folder on Pyodide's own `main`, with no probe.
import { writeSync } from "node:fs";
import { resolve } from "node:path";
import { loadPyodide } from "pyodide";

const pyodide = await loadPyodide({ args: [resolve(process.argv[2])] });
pyodide.FS.mkdirTree(process.cwd());
pyodide.mountNodeFS(process.cwd(), process.cwd());
pyodide.FS.chdir(process.cwd());
pyodide.setStdout({ write: (bytes) => writeSync(1, bytes) });
pyodide.setStderr({ write: (bytes) => writeSync(2, bytes) });
pyodide.runPython("import sys; sys.excepthook = sys.__excepthook__; del sys, _pyodide_core");
const status = pyodide._module._run_main();
pyodide._module._Py_FinalizeEx();
process.exitCode = status;
