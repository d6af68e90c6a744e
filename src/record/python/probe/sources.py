"""Gets the code of the program's files from the host, which knows what editors and copying do to a file."""

from __future__ import annotations

import sys
from os import _exit, read

from . import wire
from .tags import AS_ON_DISK, NOTEBOOK, REPLY_KIND_AT, REPLY_LENGTH_AT, REPLY_TEXT_AT, TRANSCRIPT, UNREADABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

READ_BYTES = 1 << 16
questions = 0
received = bytearray()
# The lines of each file that the interpreter cannot quote from the disk.
reworked: dict[str, list[str]] = {}
transcripts: set[str] = set()
# If the program is a notebook: the first line of each cell, and the lines that only IPython understands.
cells: list[int] = []
passed_over: set[int] = set()


def ask(topic: str, **fields: str | None) -> tuple[int, str]:
    """Waits for the host's reply, which ../wire.ts lays out. A reply to an earlier question is dropped."""
    global questions
    if wire.is_flushing:
        return UNREADABLE, ""
    question = questions = questions + 1
    wire.other("ask", topic=topic, question=question, **fields)
    wire.flush()
    while True:
        end = REPLY_TEXT_AT + int.from_bytes(received[REPLY_LENGTH_AT:REPLY_KIND_AT], "little")
        if len(received) < end:
            received.extend(read(wire.channel, READ_BYTES) or _exit(wire.FAILURE_STATUS))
            continue
        reply = received[:end]
        del received[:end]
        if int.from_bytes(reply[:REPLY_LENGTH_AT], "little") == question:
            return reply[REPLY_KIND_AT], reply[REPLY_TEXT_AT:].decode()


def code_of(filename: str, data: bytes | None) -> str | bytes:
    """`data` is None for the main file. Bytes that the host cannot read are left for the interpreter to judge."""
    kind, text = ask("source", data=None if data is None else data.decode("latin-1"))
    if kind == UNREADABLE:
        return data or b""
    if kind == TRANSCRIPT:
        transcripts.add(filename)
    if kind == NOTEBOOK:
        firsts, _, rest = text.partition("\n")
        magics, _, text = rest.partition("\n")
        cells.extend(map(int, firsts.split()))
        passed_over.update(map(int, magics.split()))
    if kind != AS_ON_DISK:
        import linecache

        reworked[filename] = [f"{line}\n" for line in text.split("\n")]
        # An entry without a time is never checked against the disk.
        linecache.cache[filename] = (len(text), None, reworked[filename], filename)
    return text


def check(code: str | bytes, filename: str, flags: int = 0) -> None:
    """Gives the file's errors and warnings."""
    try:
        compile(code, filename, "exec", flags, dont_inherit=True)
    except SyntaxError as error:
        lines = reworked.get(filename, [])
        if error.lineno and error.lineno <= len(lines):
            error.text = lines[error.lineno - 1]
        raise


def excepthook() -> Any:
    """None if the program has deleted it. Before 3.13 the interpreter's own hook quotes lines from the disk."""
    hook = getattr(sys, "excepthook", None)
    if reworked and sys.version_info < (3, 13) and hook is sys.__excepthook__:
        import traceback

        return traceback.print_exception
    return hook
