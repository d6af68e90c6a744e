"""One line about an object whose parts the trace does not hold, for the types where making it runs no program code."""

from __future__ import annotations

from _collections import deque  # pyright: ignore[reportMissingImports]

from .classes import HEAP_TYPE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# The flags of a function's code for `*args` and `**keywords`.
CO_VARARGS = 4
CO_VARKEYWORDS = 8

# Exactly these types, not their subclasses.
CONSTANT_REPR = {
    *("builtins.range", "decimal.Decimal", "fractions.Fraction", "datetime.date", "datetime.timedelta"),
    *("datetime.timezone", "re.Pattern", "uuid.UUID", "builtins.NotImplementedType", "typing.TypeVar"),
    *("pathlib.PosixPath", "pathlib.WindowsPath", "pathlib._local.PosixPath", "pathlib._local.WindowsPath"),
}


def signature(function: Any) -> str:
    code = function.__code__
    count = code.co_argcount
    keyword_count = code.co_kwonlyargcount
    first_default = count - tuple.__len__(function.__defaults__ or ())
    parts = [name + ("=…" if index >= first_default else "") for index, name in enumerate(code.co_varnames[:count])]
    if code.co_posonlyargcount:
        parts.insert(code.co_posonlyargcount, "/")
    starred = iter(code.co_varnames[count + keyword_count :])
    parts += ["*" + next(starred)] if code.co_flags & CO_VARARGS else ["*"] if keyword_count else []
    for name in code.co_varnames[count : count + keyword_count]:
        parts.append(name + ("=…" if dict.__contains__(function.__kwdefaults__ or {}, name) else ""))
    parts += ["**" + next(starred)] if code.co_flags & CO_VARKEYWORDS else []
    return f"({', '.join(parts)})"


def class_name(cls: type) -> str:
    """With its module, as `repr` gives it."""
    return type.__repr__(cls)[len("<class '") : -len("'>")]


def moment(value: Any) -> str | None:
    zone = value.tzinfo
    return repr(value) if zone is None or not type.__dict__["__flags__"].__get__(type(zone)) & HEAP_TYPE else None


def reader(
    cls: type, name: str, base: str | None, find: Callable[[type, str], Any]
) -> Callable[[Any], str | None] | None:
    """What makes the summary of this type's objects. It never changes."""
    if name == "builtins.function":
        return signature
    if issubclass(cls, type):
        return class_name
    if name in CONSTANT_REPR:
        return repr
    if name in ("datetime.datetime", "datetime.time"):
        return moment
    if name.startswith(("numpy.int", "numpy.uint", "numpy.float", "numpy.bool", "numpy.complex", "numpy.str")):
        return repr
    if base == "namedtuple":
        names = ",".join(field for field in find(cls, "_fields") if type(field) is str)
        return lambda _: names
    if base == "dataclass":
        fields = find(cls, "__dataclass_fields__").values()
        shown = ",".join(field.name for field in fields if field.repr and field._field_type.name == "_FIELD")
        return lambda _: shown
    if issubclass(cls, deque):
        limit = vars(deque)["maxlen"].__get__
        return lambda value: None if limit(value) is None else f"maxlen={limit(value)}"
    for plain in (int, float, str, bytes) if base != "enum" else ():
        if issubclass(cls, plain):
            return plain.__repr__
    return None
