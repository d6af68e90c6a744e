"""Keeps Ctrl-C out of the probe, where it could lose half of a record. The program gets it at its next step."""

from __future__ import annotations

import sys
from _thread import get_ident, interrupt_main, start_new_thread
from time import sleep

from .model import FOLDER, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_signal: Any = __import__("_signal")
# The probe's functions in which the program's own work is being done.
SAFE = ("write", "sleep", "select", "guarded", "compile_program", "is_inside", "is_awaited")
# A statement is the cleanest place to stop, but a comprehension can go on for ever without one.
PATIENCE = 50
REPEAT_SECONDS = 0.05
main_thread = get_ident()
is_deferring = True
waiting_since: int | None = None


def default_int_handler(_: int, frame: Any, /) -> None:
    global waiting_since
    is_in_probe = frame is not None and frame.f_code.co_filename.startswith(FOLDER) and frame.f_code.co_name not in SAFE
    if not (is_in_probe and is_deferring):
        raise KeyboardInterrupt
    waiting_since = run.steps
    if run.outside and sys.platform != "emscripten":
        # With `--only` there may be no next step, so the signal comes again until it finds the program itself.
        start_new_thread(repeat_signal, ())
    run.due = 0


def repeat_signal() -> None:
    global waiting_since
    sleep(REPEAT_SECONDS)
    if waiting_since is not None:
        waiting_since = None
        interrupt_main()


def deliver(is_statement: bool) -> None:
    global waiting_since
    if waiting_since is None:
        return
    run.due = 0
    if get_ident() == main_thread and (is_statement or run.steps > waiting_since + PATIENCE):
        waiting_since = None
        raise KeyboardInterrupt


def install() -> None:
    """The handler takes the name of the usual one too, since `asyncio` and others look for that."""
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, default_int_handler)
        for module in (_signal, sys.modules.get("signal", _signal)):
            vars(module)["default_int_handler"] = default_int_handler
