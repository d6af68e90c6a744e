"""The hooks around a slice, in a file that uses `memoryview`. They follow where in its buffer a new view begins."""

from __future__ import annotations

from . import later
from .model import run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# For each slice of a view that has begun, by its site and frame: where the view starts, its length and its stride.
begun: dict[tuple[int, int], tuple[int, int, int]] = {}
# The same once the bounds are known: where the slice starts.
bounded: dict[tuple[int, int], int] = {}


def slicing(site: int, value: Any) -> Any:
    if begun or bounded:
        # An earlier one may have ended with an error.
        begun.pop((site, id(run.top)), None)
        bounded.pop((site, id(run.top)), None)
    if type(value) is memoryview:
        try:
            found = later.standard_arrays.window_of(value)
        except (ValueError, TypeError, BufferError):
            return value
        if found and found[0].start is not None and found[0].shape:
            begun[site, id(run.top)] = (found[0].start, found[0].shape[0], found[0].strides[0])
    return value


def bounds(site: int, cut: Any) -> Any:
    view = begun.pop((site, id(run.top)), None) if begun else None
    # Any other bound would have its `__index__` called a second time.
    if view and all(part is None or type(part) is int for part in (cut.start, cut.stop, cut.step)) and cut.step != 0:
        start, length, stride = view
        bounded[site, id(run.top)] = start + cut.indices(length)[0] * stride
    return cut


def sliced(site: int, value: Any) -> Any:
    start = bounded.pop((site, id(run.top)), None) if bounded else None
    if start is not None:
        later.standard_arrays.remember_start(value, start)
    return value


HOOKS = (slicing, bounds, sliced)
