"""Starts the program: a file, a notebook, or a module by its name."""

from __future__ import annotations

import os
import sys
from _functools import partial  # pyright: ignore[reportMissingImports]
from itertools import starmap

from . import later, modes, recursion, sources
from .compiler import announce_broken, instrument
from .import_hooks import Loader
from .kinds import Module
from .project import trace_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# File 1 of a trace is the program. Under `-m` there is none, so this stands for it, and the page can run it again.
STAND_IN = """#!/usr/bin/env python
# This run was started with -m. These lines do the same.
import runpy, sys
sys.argv[1:] = {arguments!r}
runpy.run_module({name!r}, run_name="__main__", alter_sys=True)
"""
# Under `-m`, those of `catching` and `run_module`.
FRAMES_BENEATH = 2
launchers: list[Any] = []
uncaught: list[Any] = []


def fresh_main(filename: str | None) -> dict[str, Any]:
    module = Module("__main__")
    if sys.version_info < (3, 14):
        vars(module)["__annotations__"] = {}
    vars(module)["__builtins__"] = sys.modules["builtins"]
    if filename is not None:
        vars(module).update(__loader__=Loader("__main__", filename), __file__=filename)
        if sys.version_info < (3, 15):
            vars(module)["__cached__"] = None
    launchers.append(sys.modules["__main__"])
    sys.modules["__main__"] = module
    return vars(module)


def compile_program(program: str) -> tuple[Any, dict[str, Any]]:
    """The arguments for `exec`. A program that does not compile gets no code, and its error counts as uncaught."""
    filename = "<stdin>" if program == "-" else os.path.join(os.getcwd(), program)
    data = sources.code_of(filename, None)
    path = trace_path(filename)
    try:
        if sources.cells and type(data) is str:
            notebooks = later.notebooks
            modes.install(notebooks.HOOKS)
            rewriter = partial(notebooks.NotebookRewriter, notebooks.check(data, filename))
            return instrument(data, filename, path, rewriter), fresh_main(filename)
        try:
            sources.check(data, filename)
        except BaseException:
            announce_broken(data, path)
            raise
        return instrument(data, filename, path), fresh_main(filename)
    except BaseException as error:
        uncaught.append(error)
        return "", {}


def escaping(nothing: tuple[()]) -> Any:
    """The class for a module's outermost `except`. The main one has no caller, so its exception is taken here."""
    if sys._getframe(1).f_back is not None:
        return nothing
    uncaught.append(sys.exception())
    return BaseException


def catching(start: Any, *arguments: Any) -> None:
    """For code that does not start with a module of the program's, which would take its own exception."""
    try:
        start(*arguments)
    except BaseException as error:
        uncaught.append(error)


def start_program(program: str) -> Iterator[None]:
    """Fetching its one item runs the program."""
    # The arguments are popped, so that nothing here keeps the program's globals when the interpreter shuts down.
    arguments = iter([compile_program(program)].pop, None)
    is_notebook = sources.cells and not uncaught
    return starmap(partial(catching, later.notebooks.run_cells) if is_notebook else exec, arguments)


def run_module(name: str) -> None:

    start = __import__("runpy")._run_module_as_main
    recursion.calibrate(FRAMES_BENEATH)
    start(name)


def start_module(argv: list[str]) -> Iterator[None]:
    name, *arguments = argv
    announce_broken(STAND_IN.format(name=name, arguments=arguments), f"-m {name}")
    fresh_main(None)
    return map(partial(catching, run_module), [name])
