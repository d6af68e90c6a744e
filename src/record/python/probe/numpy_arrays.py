"""Reads numpy's arrays through `ndarray`'s own descriptors, so no subclass's code runs. It never imports numpy."""

from __future__ import annotations

from .classes import NDARRAY, base_named, dict_of, full_name_of, name_of
from .lifetimes import table
from .readings import EDGE, SMALL_ARRAY, Cells, Closed, Memory, Reading, cell_text
from .windows import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MASKED_ARRAY = ("numpy.ma.core.MaskedArray", "numpy.ma.MaskedArray")
# How many evenly spaced elements stand for an array that is not compared whole.
SAMPLE = 256
# Owners that can move or unmap their memory while an array still points at it.
LENDERS = ("builtins.bytearray", "builtins.bytes", "array.array", "mmap.mmap")
MOST_BASES = 16
MOST_OPERANDS = 64
DOUBLE_BYTES = 8
# numpy's `ndarray`, once one has been seen.
ndarray: Any = None
# The addresses of the arrays that `nditer` has lately walked. It no longer tells once it has finished.
last_operands: list[int] = []


def as_plain(value: Any) -> Any:
    """An array of any subclass as an `ndarray` over the same memory. None for any other object."""
    global ndarray
    if ndarray is None:
        ndarray = base_named(type(value), NDARRAY)
    if type(value) is ndarray:
        return value
    return ndarray.view(value, ndarray) if ndarray is not None and issubclass(type(value), ndarray) else None


def address_of(array: Any) -> int:
    return array.__array_interface__["data"][0]


class ArrayCells(Cells):
    is_readable = True

    def __init__(self, array: Any) -> None:
        dtype = array.dtype
        super().__init__(array.size, array.itemsize, (dtype.str, dtype.names))
        self.array = array
        self.has_gaps = dtype.names is not None and not dtype.hasobject

    def raw(self) -> bytes:
        return self.array.tobytes()

    def sample(self) -> bytes:
        flat = self.array.flat
        return flat[:EDGE].tobytes() + flat[-EDGE:].tobytes() + flat[:: 1 + self.size // SAMPLE].tobytes()

    def texts(self, start: int, stop: int) -> list[str]:
        if start == stop:
            return []
        part = self.array.flat[start:stop]
        kind = part.dtype.kind
        if kind in "Mm":
            texts = [str(moment).removesuffix(".000000000").removesuffix("T00:00:00") for moment in part]
            return ["NaT" if text == "NaT" else repr(text) for text in texts]
        if kind == "c" or (kind == "f" and part.itemsize != DOUBLE_BYTES):
            # As a Python float, a `float32` would gain digits that it does not have.
            return list(map(str, part))
        try:
            return list(map(repr if kind in "biuf" else cell_text, part.tolist()))
        except (ValueError, SystemError):
            # An array from `empty` may have bytes that are no characters.
            return super().texts(start, stop)

    def objects(self) -> list[Any]:
        return self.array.ravel().tolist() if 0 < self.size <= SMALL_ARRAY and self.array.dtype.kind == "O" else []


class MaskedCells(ArrayCells):
    """Values with a second array that says which are missing."""

    def __init__(self, array: Any, mask: Any, missing: str) -> None:
        super().__init__(array)
        self.mask = ArrayCells(mask)
        self.missing = missing
        self.width += 1

    def raw(self) -> bytes:
        both = ndarray((self.size,), [("value", f"V{self.width - 1}"), ("mask", "?")])
        both["value"] = ndarray((self.size,), f"V{self.width - 1}", super().raw())
        both["mask"] = self.mask.array.ravel()
        return both.tobytes()

    def sample(self) -> bytes:
        return super().sample() + self.mask.sample()

    def texts(self, start: int, stop: int) -> list[str]:
        pairs = zip(super().texts(start, stop), self.mask.texts(start, stop), strict=True)
        return [self.missing if is_masked == "True" else text for text, is_masked in pairs]


def base_of(value: Any) -> Any:
    """The next object on the way to the one that owns the memory."""
    if issubclass(type(value), ndarray):
        return dict_of(ndarray)["base"].__get__(value)
    if type(value) is memoryview:
        return value.obj
    # `as_strided` and `sliding_window_view` put one of these between a view and its array.
    is_go_between = name_of(type(value)) == "DummyArray" and full_name_of(type(value)).startswith("numpy.")
    return value.base if is_go_between else None


def operand_with(iterator: Any, element: Any) -> Any:
    """The array of which `nditer` has given an element. None if it gave a copy, which is only there while it runs."""
    try:
        operands = iterator.operands
        last_operands[:] = [*map(id, operands), *last_operands][:MOST_OPERANDS]
        is_running = True
    except ValueError:
        operands = [table[address].get() for address in last_operands if address in table]
        is_running = False
    for operand in operands:
        array = as_plain(operand)
        if array is not None and array.size:
            window = window_at(array, 0, address_of(array))
            if window.first <= address_of(element) < window.end:
                return operand
    if not is_running:
        raise ValueError
    return None


def memory_of(value: Any) -> Memory:
    """Raises an error if the owner has closed it."""
    owner = value
    for _ in range(MOST_BASES):
        base = base_of(owner)
        if name_of(type(base)) == "nditer":
            base = operand_with(base, owner)
        if base is None:
            break
        if as_plain(base) is None and base_of(base) is None and not is_lender(base):
            # Nothing can be asked of this one, so the last array stands for it.
            break
        owner = base
    array = as_plain(owner)
    if array is None:
        # An array that is made in this way keeps no export of the buffer.
        with memoryview(owner) as whole:
            size = whole.nbytes
            unit = whole.itemsize
            code = whole.format
        return Memory(
            owner, address_of(ndarray((size,), "B", owner)), size, unit, lambda: lent(owner, size // unit, code)
        )
    if array.flags.forc:
        return Memory(owner, address_of(array), array.nbytes, array.itemsize, lambda: ArrayCells(array.ravel("K")))
    window = window_at(array, 0, 0)
    size = window.end - window.first
    is_packed = window.step() == window.width and window.first == 0 and size == array.nbytes
    cells = (lambda: ArrayCells(array.ravel("K"))) if is_packed else lambda: Cells(size // array.itemsize, 1, None)
    return Memory(owner, address_of(array) + window.first, size, array.itemsize, cells)


def is_lender(value: Any) -> bool:
    return full_name_of(type(value)) in LENDERS


def lent(owner: Any, count: int, code: str) -> Cells:
    return ArrayCells(ndarray((count,), code, owner))


def window_at(array: Any, buffer: int, start: int) -> Window:
    return Window(buffer, start, array.shape, array.strides, array.itemsize)


def window_of(value: Any) -> tuple[Window, Memory] | None:
    """None for an empty array. Raises ValueError if its memory has gone, when to read it could crash the process."""
    array = as_plain(value)
    if array.size == 0 or array.itemsize == 0:
        return None
    memory = memory_of(value)
    start = 0 if memory.owner is value and array.flags.forc else address_of(array) - memory.address
    window = window_at(array, id(memory.owner), start)
    if window.first < 0 or window.end > memory.size:
        raise ValueError
    return window, memory


def outline_of(value: Any) -> tuple[Any, ...] | None:
    """For a plain array in numpy's own memory: all that a reading depends on but its bytes. It is quick to get."""
    if type(value) is not ndarray:
        return None
    base = value.base
    if base is not None and (type(base) is not ndarray or base.base is not None):
        return None
    return (value.shape, value.strides, value.dtype.str, value.dtype.names, base is not None and base.nbytes)


def read_array(value: Any) -> Reading:
    array = as_plain(value)
    name = "array" if array is value else name_of(type(value))
    try:
        window = window_of(value)
    except (ValueError, TypeError, BufferError):
        return Closed(f"<{name} outside its memory>")
    cells = ArrayCells(array)
    if array is not value and base_named(type(value), *MASKED_ARRAY) is not None:
        mask = as_plain(dict.get(object.__getattribute__(value, "__dict__"), "_mask"))
        if not array.dtype.names and not array.dtype.hasobject and array.itemsize:
            nothing = ndarray(array.shape, "?", b"\0", 0, [0] * array.ndim) if array.size else array.astype("?")
            cells = MaskedCells(array, nothing if mask is None or mask.shape != array.shape else mask, "--")
    reading = Reading(name, array.shape, cells)
    reading.outline = outline_of(value)
    if window:
        reading.windows.append(window)
        reading.base = None if window[1].owner is value else window[1].owner
    return reading
