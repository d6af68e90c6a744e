"""The parts of the probe that most programs never need. `later.notebooks` compiles notebooks.py when first asked for.

By then the program may have changed the import system or the built-ins, and an embedded interpreter has lost the files.
So their text is read now, and they are loaded without any of those.
"""

from __future__ import annotations

import sys

from .model import FOLDER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from . import (
        array_calls,
        array_changes,
        buffers,
        notebooks,
        numpy_arrays,
        outside,
        pandas_tables,
        pytest_runner,
        readings,
        rewrite_asserts,
        standard_arrays,
        twin_bodies,
        unittest_runner,
        windows,
    )

__all__ = [
    "array_calls",
    "array_changes",
    "buffers",
    "notebooks",
    "numpy_arrays",
    "outside",
    "pandas_tables",
    "pytest_runner",
    "readings",
    "rewrite_asserts",
    "standard_arrays",
    "twin_bodies",
    "unittest_runner",
    "windows",
]


def text_of(name: str) -> bytes:
    with open(f"{FOLDER}{name}.py", "rb", buffering=0) as file:
        return file.read()


texts = {name: text_of(name) for name in __all__}
package = sys.modules["scopewalk_probe"]
# What they import at their tops from outside the probe.
standard = {
    name: __import__(name) for name in ("__future__", "_functools", "_thread", "_weakref", "builtins", "os", "sys")
}


def own_import(name: str, namespace: Any = None, _: Any = None, names: Any = (), level: int = 0) -> Any:
    if level == 0:
        return standard.get(name) or __import__(name, namespace, None, names)
    if name:
        return load(name)
    for each in names:
        load(each)
    return package


own_builtins = {**globals()["__builtins__"], "__import__": own_import}


def load(name: str) -> Any:
    if name not in vars(package):
        module = type(package)(f"{package.__name__}.{name}")
        vars(module)["__builtins__"] = own_builtins
        exec(compile(texts[name], f"{FOLDER}{name}.py", "exec", dont_inherit=True), vars(module))
        vars(package)[name] = module
    return vars(package)[name]


def __getattr__(name: str) -> Any:
    if name not in texts:
        raise AttributeError(name)
    module = globals()[name] = load(name)
    return module
