"""Sends records to the host, as flat lists in `marshal` format. ../adapter.ts reads them, and fixes each one's fields.

A node's number is always a float, and a program's floats travel as text. So a value needs no tag of its own.

A record starts with a negative tag, except for the two commonest, which are one number each. A step is its site. A read
of a variable is its scope's number plus `FRACTION` times its site.
"""

from __future__ import annotations

from marshal import dumps
from os import _exit, write

from .model import MISSING, Node, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .model import Token

(PLAIN_CALL, PLAIN_OBJECT, APPEND, SET_INDEX, SET_KEY, SET_FIELD) = range(-25, -19)
(BUILTIN, BIND, BIND_MORE, UNBIND, ATTRIBUTE, MUTATE, FILL, OBJECT, SCOPE, FREE) = range(-19, -9)
(CALL, RETURN, YIELD, RESUME, ENTER, LEAVE, OTHER, TEMPLATE, PARAMETER) = range(-9, 0)
FRACTION = 2.0**-24
(FIELD, LINK, SPLICE, PUT, DROP, CLEAR, SUMMARY, OMITTED, SIZE) = range(9)
ABSENT = ...

# The probe keeps long strings whole until it has sent this many characters of them, and then only their start.
LONG_TEXT, SHORT_TEXT, KEY_TEXT = 100_000, 200, 1000
LONGEST_INT = 50_000

out: list[Any] = []
emit = out.extend
templates: dict[tuple[Any, ...], int] = {}
channel = -1
is_flushing = False
text_credit = 20_000_000


def connect(descriptor: int) -> None:
    global channel
    channel = descriptor


def flush() -> None:
    """A finalizer or a signal handler can run hooks in the middle of this, and their records must wait their turn."""
    global is_flushing
    if is_flushing or not out:
        return
    is_flushing = True
    try:
        data = dumps(out, 2)
        del out[: int.from_bytes(data[1:5], "little")]
        rest = memoryview(len(data).to_bytes(4, "little") + data)
        while rest:
            rest = rest[write(channel, rest) :]
    except OSError:
        # The host has gone, and with it whoever could stop the program.
        _exit(125)
    finally:
        is_flushing = False


def define(record: tuple[Any, ...]) -> float:
    """Sends a new node and returns its number. No collection or signal can come between counting and sending."""
    number = run.nodes = run.nodes + 1
    emit(record)
    return number


def template(*fields: Any) -> int:
    """A number that stands for fields which many records have in common, so that they are sent only once."""
    number = templates.get(fields)
    if number is None:
        number = templates[fields] = len(templates) + 1
        emit((TEMPLATE, number, fields))
    return number


def other(op: str, **fields: Any) -> None:
    """A record that is too rare to deserve a packed form. Its fields are those of the trace."""
    emit((OTHER, {"op": op, **{name: value for name, value in fields.items() if value is not None}}))


def wire(token: Token) -> Any:
    """A node's number; an int, bool or None itself; or `repr` text. A list adds the full length and the identity."""
    kind = type(token)
    if kind is Node:
        return token.number
    if kind is int:
        if token.bit_length() < LONGEST_INT:
            return [token, 0, id(token)] if run.detailed else token
        return [hex(token >> (token.bit_length() - 64 & ~3)), (token.bit_length() + 3) // 4, id(token)]
    if kind is str and len(token) <= SHORT_TEXT and not run.detailed:
        return repr(token)
    if token is None or kind is bool:
        return token
    if token is MISSING:
        return ABSENT
    if (kind is str or kind is bytes) and len(token) > SHORT_TEXT:
        global text_credit
        limit = LONG_TEXT if text_credit > 0 else SHORT_TEXT
        text_credit -= min(limit, len(token))
        if len(token) > limit:
            return [repr(token[:limit]), len(token), id(token)]
    return [repr(token), 0, id(token)] if run.detailed else repr(token)


def wire_key(token: Token) -> Any:
    """As `wire`, but the same at any time, and different for any two keys of one dictionary."""
    kind = type(token)
    if kind is str or kind is bytes:
        return repr(token) if len(token) <= KEY_TEXT else [repr(token[:KEY_TEXT]), len(token), id(token)]
    if (kind is float or kind is complex) and token != token:
        return [repr(token), len(repr(token)), id(token)]
    return wire(token)
