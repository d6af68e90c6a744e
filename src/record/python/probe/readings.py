"""One look at an array or a table, in the same form for each library.

A reading refers to the program's memory, so it never outlives the hook that made it: an extra reference would keep
numpy from resizing an array. buffers.py keeps what is needed of it.
"""

from __future__ import annotations

from .classes import full_name_of, name_of
from .summaries import CONSTANT_REPR, moment

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from .windows import Window

# An array of up to this many elements is shown whole. Of a larger one, so many are shown from each end.
SMALL_ARRAY = 100
EDGE = 3
LONGEST_CELL = 60
MOST_INT_BITS = 200
MOST_NESTING = 3
SCALARS = ("numpy.int", "numpy.uint", "numpy.float", "numpy.bool", "numpy.complex")
ALWAYS_SHORT = frozenset(id(type(value)) for value in (0.0, 0j, True, None))
MISSING_VALUES = {"NAType": "<NA>", "NaTType": "NaT"}


class Cells:
    """Elements in a row: all those of an array, or a column's. This base stands for some that cannot be read."""

    is_readable = False
    # Some of its bytes belong to no element, so bytes that differ do not prove a change.
    has_gaps = False

    def __init__(self, size: int, width: int, format: Any) -> None:
        self.size = size
        self.width = width
        # Equal for two sets of cells whose bytes mean the same.
        self.format = format
        self.all_texts: list[str] | None = None

    def raw(self) -> bytes:
        """`width` bytes for each element."""
        return b""

    def sample(self) -> bytes:
        """The bytes of those that a preview shows, and of a bounded number of others."""
        return b""

    def texts(self, start: int, stop: int) -> list[str]:
        return ["?"] * (stop - start)

    def objects(self) -> list[Any]:
        """The elements of a small array that holds objects and not numbers."""
        return []

    def preview(self, most: int = SMALL_ARRAY) -> list[str]:
        if self.size <= most:
            self.all_texts = self.all_texts or self.texts(0, self.size)
            return self.all_texts
        return [*self.texts(0, EDGE), "…", *self.texts(self.size - EDGE, self.size)]


class Memory:
    """A block of memory, and the object that owns it."""

    def __init__(self, owner: Any, address: int, size: int, unit: int, cells: Callable[[], Cells]) -> None:
        self.owner = owner
        self.address = address
        self.size = size
        # The width of one of its own elements.
        self.unit = max(1, unit)
        self.cells = cells


class Reading:
    """Of an array. A table's has more to it."""

    def __init__(self, name: str, shape: Sequence[int], cells: Cells) -> None:
        self.name = name
        self.shape = tuple(shape)
        # By the column's label. An array has one set, under "".
        self.columns = {"": cells}
        # What tells its elements apart, beyond the shape: a table's labels.
        self.labels: Any = None
        self.windows: list[tuple[Window, Memory]] = []
        # The object whose memory it borrows, if the library names one.
        self.base: Any = None
        self.copies_on_write = False
        self.is_closed = False
        # From `outline_of` in numpy_arrays.py.
        self.outline: Any = None
        # From `blocks_of` in pandas_tables.py.
        self.blocks: list[int] | None = None
        # How many columns are past the most that are read.
        self.skipped = 0

    def place(self, column: str, index: int) -> str:
        """What follows a variable's name, to make an expression for one element."""
        parts: list[str] = []
        for length in reversed(self.shape):
            parts.insert(0, str(index % length))
            index //= length
        return f"[{', '.join(parts) or '()'}]"

    def omitted(self) -> int:
        """How many elements the text leaves out."""
        size = self.columns[""].size
        return size - 2 * EDGE if size > SMALL_ARRAY else 0

    def contents(self) -> str:
        cells = self.columns[""]
        if cells.size > SMALL_ARRAY or (cells.size == 0 and len(self.shape) > 1):
            return f"{listed(cells.preview())}, shape={self.shape}"
        return nested(cells.preview(), self.shape)

    def text(self) -> str:
        return f"{self.name}({self.contents()})"


class Closed(Reading):
    """Of a view that was released, or whose memory was."""

    def __init__(self, text: str) -> None:
        super().__init__(text, (0,), Cells(0, 1, None))
        self.is_closed = True

    def text(self) -> str:
        return self.name


def listed(texts: list[str]) -> str:
    return f"[{', '.join(texts)}]"


def nested(texts: list[str], shape: Sequence[int]) -> str:
    if not texts:
        return "[]"
    for length in reversed(shape):
        texts = [listed(texts[start : start + length]) for start in range(0, len(texts), length)]
    return texts[0]


def cell_text(value: Any, depth: int = 0) -> str:
    """As `repr`, where that runs none of the program's code and cannot go out of date. Otherwise the type's name."""
    cls = type(value)
    if id(cls) in ALWAYS_SHORT or (cls is int and value.bit_length() < MOST_INT_BITS):
        return repr(value)
    if cls is str or cls is bytes:
        return repr(value[:LONGEST_CELL]) + ("…" if len(value) > LONGEST_CELL else "")
    if cls is tuple and depth < MOST_NESTING and len(value) <= LONGEST_CELL:
        return f"({', '.join([cell_text(part, depth + 1) for part in value])}{',' if len(value) == 1 else ''})"
    name = full_name_of(cls)
    if name.startswith(SCALARS):
        return str(value)
    if name in CONSTANT_REPR:
        return repr(value)
    if name.startswith("pandas.") and name_of(cls) in MISSING_VALUES:
        return MISSING_VALUES[name_of(cls)]
    return (name == "datetime.datetime" and moment(value)) or f"<{name_of(cls)}>"
