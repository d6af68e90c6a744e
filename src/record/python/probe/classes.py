"""Asks about a class without running the code of its metaclass."""

from __future__ import annotations

from .model import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The flag of a type that was made at run time, as all those written in Python are.
HEAP_TYPE = 1 << 9
# The full names of the types of arrays and tables.
ARRAY = "array.array"
NDARRAY = "numpy.ndarray"
FRAMES = ("pandas.core.frame.DataFrame", "pandas.DataFrame")
SERIES = ("pandas.core.series.Series", "pandas.Series")
# What `loc`, `iloc`, `at` and `iat` give.
INDEXER = "pandas._libs.indexing.NDFrameIndexerBase"

stored_mro_of = vars(type)["__mro__"].__get__
dict_of = vars(type)["__dict__"].__get__
name_of = vars(type)["__name__"].__get__
flags_of = vars(type)["__flags__"].__get__
bases_of = vars(type)["__bases__"].__get__
weak_offset_of = vars(type)["__weakrefoffset__"].__get__


def mro_of(cls: type) -> tuple[type, ...]:
    """Empty while a metaclass is still working it out."""
    return stored_mro_of(cls) or ()


def find(cls: type, name: str) -> Any:
    """An attribute as it is stored along a class's MRO, or MISSING."""
    for base in mro_of(cls):
        value = dict_of(base).get(name, MISSING)
        if value is not MISSING:
            return value
    return MISSING


def module_name_of(cls: type) -> str:
    name = dict_of(cls).get("__module__") if flags_of(cls) & HEAP_TYPE else vars(type)["__module__"].__get__(cls)
    return name if type(name) is str else ""


def full_name_of(cls: type) -> str:
    return f"{module_name_of(cls)}.{name_of(cls)}"


def base_named(cls: type, *names: str) -> Any:
    """The class itself or a base of it, if it has one of these full names; else None."""
    return next((base for base in mro_of(cls) if full_name_of(base) in names), None)
