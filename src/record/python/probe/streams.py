"""Records what the program prints. `sys.stdout` stays the object that it was: it only gains a `write` of its own."""

from __future__ import annotations

import sys

from . import interrupts
from .compiler import hooks
from .model import run
from .steps import LIMIT_STATUS, stop
from .wire import other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# After this many characters the output is still printed, and no longer kept.
MOST_OUTPUT = 10_000_000
# After this many the program is stopped.
limit = 250_000_000
total = 0
# What stands for each stream in a write of bytes: its file descriptor, and the address of its buffer.
names: dict[int, str] = {1: "stdout", 2: "stderr"}


def written() -> int:
    return total


def output(stream: str, text: str) -> str:
    global total
    if total <= MOST_OUTPUT and text:
        other("output", stream=stream, text=text[: MOST_OUTPUT - total])
        if total + len(text) > MOST_OUTPUT:
            other("output", stream="stderr", text="\n[output cut short: the trace keeps 10,000,000 characters]\n")
    total += len(text)
    if total > limit:
        stop("limit", LIMIT_STATUS, "output")
    if run.outside:
        run.outside.printed()
    return text


def wrote_bytes(target: Any, data: bytes) -> None:
    stream = names.get(target if type(target) is int else id(target))
    if stream:
        output(stream, data.decode(errors="replace"))


def tap(name: str) -> None:
    stream = getattr(sys, name)
    if stream is None:
        return
    plain_write = stream.write
    names[id(stream.buffer)] = name

    def write(text: str, /) -> int:
        count = plain_write(text)
        hooks.output(name, str.__str__(text))
        if run.outside:
            interrupts.deliver(True)
        return count

    stream.write = write


HOOKS = (output,)
