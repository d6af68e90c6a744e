"""Reads a `memoryview` and an `array.array`. No export of a buffer outlives the look, so none blocks a resize."""

from __future__ import annotations

from _weakref import ref

from . import numpy_arrays
from .classes import ARRAY, base_named, dict_of, name_of
from .readings import EDGE, Cells, Closed, Memory, Reading, cell_text
from .windows import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Where the first element of a view lies in its buffer, by the view's address. Python does not tell, so this has only
# those whose making was seen.
starts: dict[int, tuple[Any, int]] = {}


class SlicedCells(Cells):
    """Those of a sequence that has `tobytes` and `tolist`. `cut` takes a slice of it."""

    is_readable = True

    def __init__(self, cut: Any, size: int, width: int, format: str) -> None:
        super().__init__(size, width, format)
        self.cut = cut

    def raw(self) -> bytes:
        return self.cut(slice(None)).tobytes()

    def sample(self) -> bytes:
        parts = (slice(EDGE), slice(-EDGE, None), slice(None, None, 1 + self.size // numpy_arrays.SAMPLE))
        return b"".join([self.cut(part).tobytes() for part in parts])

    def texts(self, start: int, stop: int) -> list[str]:
        try:
            return list(map(cell_text, self.cut(slice(start, stop)).tolist()))
        except (NotImplementedError, ValueError):
            # A view can have a format that Python does not unpack.
            return super().texts(start, stop)


def array_cells(value: Any) -> Cells:
    own = dict_of(base_named(type(value), ARRAY))
    cut = own["__getitem__"].__get__(value)
    return SlicedCells(cut, own["__len__"](value), own["itemsize"].__get__(value), own["typecode"].__get__(value))


def view_cells(view: Any) -> Cells:
    size = view.nbytes // (view.itemsize or 1)
    if view.ndim == 1:
        return SlicedCells(view.__getitem__, size, view.itemsize, view.format)
    try:
        return view_cells(view.cast("B").cast(view.format))
    except (TypeError, ValueError):
        return Cells(size, 1, None)


def memory_of(owner: Any) -> Memory | None:
    """Of what a view shows. None for `bytes`, which cannot change, and for a type whose memory is not known."""
    if base_named(type(owner), ARRAY) is not None:
        cells = array_cells(owner)
        return Memory(owner, 0, cells.size * cells.width, cells.width, lambda: cells)
    if issubclass(type(owner), bytearray):
        return Memory(owner, 0, bytearray.__len__(owner), 1, lambda: Cells(0, 1, None))
    if type(owner) is not bytes and (numpy_arrays.is_lender(owner) or name_of(type(owner)) == "_BytesIOBuffer"):
        with memoryview(owner) as whole:
            return Memory(owner, 0, whole.nbytes, 1, lambda: view_cells(memoryview(owner)))
    return None


def remember_start(view: Any, start: int) -> None:
    address = id(view)
    starts[address] = (ref(view, lambda _: starts.pop(address, None)), start)


def window_of(view: Any) -> tuple[Window, Memory] | None:
    owner = view.obj
    is_of_numpy = numpy_arrays.as_plain(owner) is not None
    whole, memory = (numpy_arrays.window_of(owner) or (None, None)) if is_of_numpy else (None, memory_of(owner))
    if memory is None or view.nbytes == 0:
        return None
    layout = (view.shape, view.strides, view.itemsize)
    start = starts[id(view)][1] if id(view) in starts else None
    if start is None:
        # A view that reaches from end to end can lie in only one place.
        loose = Window(0, 0, *layout)
        first, end = (whole.first, whole.end) if whole else (0, memory.size)
        start = first - loose.first if loose.end - loose.first == end - first else None
    return Window(id(memory.owner), start, *layout), memory


def read_view(view: Any) -> Reading:
    try:
        reading = Reading("memoryview", view.shape, view_cells(view))
    except ValueError:
        return Closed("<released memory>")
    window = window_of(view)
    reading.windows += [window] if window else []
    reading.base = window[1].owner if window else None
    return reading


class TypedReading(Reading):
    def contents(self) -> str:
        return f"{self.columns[''].format!r}, {super().contents()}"


def read_typed(value: Any) -> Reading:
    memory: Any = memory_of(value)
    cells = memory.cells()
    reading = TypedReading(name_of(type(value)), (cells.size,), cells)
    if cells.size:
        reading.windows.append((Window(id(value), 0, (cells.size,), (cells.width,), cells.width), memory))
    return reading
