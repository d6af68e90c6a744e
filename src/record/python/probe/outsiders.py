"""Remembers which unrecorded code has run lately, so that a change which it made can be given a name."""

from __future__ import annotations

from os.path import sep

from .model import run
from .project import way_to_record
from .wire import other

# The most that one note names.
MOST_SUSPECTS = 3
MOST_REMEMBERED = 64
# For each function's name and file, the last step in which it was called. The latest comes last. A module's own code
# has no name, and a test runner no file.
lately: dict[tuple[str, str], int] = {}
last_call: tuple[str, str | None] = ("", None)
ways: dict[str, list[str]] = {}


def ran(name: str, filename: str, steps_ahead: int = 0) -> None:
    key = (name, filename)
    if lately.pop(key, None) is None and len(lately) >= MOST_REMEMBERED:
        del lately[next(iter(lately))]
    lately[key] = run.steps + steps_ahead


def returned(name: str, filename: str | None) -> None:
    """`filename` is None for a function that is not written in Python."""
    global last_call
    last_call = (name, filename)
    if filename is not None:
        ran(name, filename)


def way_of(filename: str) -> list[str]:
    """Nobody is helped by recording pytest."""
    if filename not in ways:
        ways[filename] = way_to_record(filename) if filename and "_pytest" not in filename.split(sep) else []
    return ways[filename]


def name_callee(site: int, by: str | None) -> None:
    """Follows the record of a change that a call of `by` made, if a flag would show more."""
    name, filename = last_call
    if name == by and filename and way_of(filename):
        other("note", site=site, topic="unrecorded", details=[name, *way_of(filename)])


def name_suspects(site: int, since: int) -> None:
    """Follows the record of a change that was found afterwards. Those that a flag would show come first."""
    recent = [key for key, step in reversed(lately.items()) if step >= (since or run.steps)]
    suspects = [(name, way_of(filename)) for name, filename in recent if name or way_of(filename)]
    suspects.sort(key=lambda suspect: not suspect[1])
    details = [part for name, way in suspects[:MOST_SUSPECTS] for part in (name, *(way or ("", "")))]
    if details:
        other("note", site=site, topic="unrecorded", details=details)
