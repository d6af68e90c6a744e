"""Reads pandas' frames and series from the arrays behind them.

No method of a frame or an index is called, since many of them fill a cache or merge blocks, which changes what later
writes reach. What is read has been the same from pandas 1.1 on. If it is not there, the object counts as unread.
"""

from __future__ import annotations

import sys

from .classes import full_name_of, name_of
from .numpy_arrays import ArrayCells, MaskedCells, as_plain, window_of
from .readings import EDGE, Cells, Reading, cell_text, listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A preview has all the rows and columns of a table up to this size.
SHOWN_ROWS = 10
SHOWN_COLUMNS = 8
MOST_COLUMNS = 200
# The first version in which a write always copies what is shared.
COPYING_VERSION = 3


def inside(value: Any) -> dict[str, Any]:
    return object.__getattribute__(value, "__dict__")


def is_of_pandas(value: Any) -> bool:
    return full_name_of(type(value)).startswith("pandas.")


class RangeCells(Cells):
    is_readable = True

    def __init__(self, numbers: range) -> None:
        super().__init__(len(numbers), 1, "range")
        self.numbers = numbers

    def texts(self, start: int, stop: int) -> list[str]:
        return list(map(repr, self.numbers[start:stop]))


class CodedCells(ArrayCells):
    """A categorical's, or one level of a `MultiIndex`: each element is a position among the `names`."""

    def __init__(self, codes: Any, names: Cells) -> None:
        super().__init__(codes)
        self.names = names
        self.format = (self.format, names.preview())

    def texts(self, start: int, stop: int) -> list[str]:
        codes = self.array[start:stop].tolist()
        return [self.names.texts(code, code + 1)[0] if code >= 0 else "nan" for code in codes]


class ZonedCells(ArrayCells):
    """Times with a zone are stored in UTC."""

    def texts(self, start: int, stop: int) -> list[str]:
        return [text if text == "NaT" else f"{text[:-1]} UTC'" for text in super().texts(start, stop)]


class LevelCells(Cells):
    is_readable = True

    def __init__(self, levels: list[Cells]) -> None:
        super().__init__(levels[0].size, 1, "levels")
        self.levels = levels

    def sample(self) -> bytes:
        return b"".join([level.sample() for level in self.levels])

    def texts(self, start: int, stop: int) -> list[str]:
        rows = zip(*[level.texts(start, stop) for level in self.levels], strict=True)
        return [f"({', '.join(row)})" for row in rows]


def storage_of(values: Any) -> Any:
    """The numpy array that has a block's values, or None if another library keeps them."""
    if as_plain(values) is not None:
        return values
    if not is_of_pandas(values):
        return None
    stored = getattr(values, "_ndarray", None)
    stored = inside(values).get("_data") if stored is None else stored
    return None if as_plain(stored) is None else stored


def cells_of(values: Any, row: int, size: int) -> Cells:
    """One column, which is a row of a block that has several."""
    stored = storage_of(values)
    if stored is None or name_of(type(values)) == "PeriodArray":
        return Cells(size, 1, id(values))
    array = as_plain(stored)
    array = array[row] if array.ndim > 1 else array
    if stored is values:
        return ArrayCells(array)
    if as_plain(inside(values).get("_mask")) is not None:
        return MaskedCells(array, as_plain(inside(values)["_mask"]), "<NA>")
    dtype = getattr(values, "_dtype", None)
    if name_of(type(dtype)) == "CategoricalDtype":
        return CodedCells(array, labels_of(inside(dtype)["_categories"]))
    return ZonedCells(array) if name_of(type(dtype)) == "DatetimeTZDtype" else ArrayCells(array)


def labels_of(index: Any, size: int = 0) -> Cells:
    fields = inside(index)
    if "_range" in fields:
        return RangeCells(fields["_range"])
    if "_codes" in fields:
        pairs = zip(list.__iter__(fields["_codes"]), list.__iter__(fields["_levels"]), strict=True)
        return LevelCells([CodedCells(codes, labels_of(level)) for codes, level in pairs])
    values = fields["_data"]
    return cells_of(values, 0, len(values) if is_of_pandas(values) else size)


def copies_on_write() -> bool:
    major = inside(sys.modules["pandas"]).get("__version__", "0").partition(".")[0]
    if major.isdigit() and int(major) >= COPYING_VERSION:
        return True
    return inside(sys.modules["pandas._config.config"])["_global_config"]["mode"].get("copy_on_write") is True


def blocks_of(value: Any) -> list[int]:
    """Differs once a table has moved its columns to other memory. It is quick to get."""
    return [id(block.values) for block in inside(value)["_mgr"].blocks]


class Table(Reading):
    def __init__(self, value: Any, is_frame: bool) -> None:
        manager = inside(value)["_mgr"]
        self.rows = labels_of(manager.axes[-1])
        height = self.rows.size
        super().__init__(name_of(type(value)), (height,), self.rows)
        self.is_frame = is_frame
        self.title = None if is_frame else inside(value).get("_name")
        names = [""]
        if is_frame:
            heads = labels_of(manager.axes[0])
            names = distinct(heads.texts(0, min(heads.size, MOST_COLUMNS)))
            self.skipped = heads.size - len(names)
            self.shape = (height, heads.size)
        found: dict[int, Cells] = {}
        for block in manager.blocks:
            positions = positions_of(block, len(names) + self.skipped) if is_frame else [0]
            wanted = [(row, position) for row, position in enumerate(positions) if position < len(names)]
            found.update([(position, cells_of(block.values, row, height)) for row, position in wanted])
            stored = storage_of(block.values)
            window = None if stored is None else window_of(stored)
            if window:
                self.windows.append(window)
        self.columns = {name: found[position] for position, name in enumerate(names)}
        self.labels = (
            self.rows.preview(),
            self.rows.sample() if height > MOST_COLUMNS else None,
            cell_text(self.title),
        )
        self.blocks = blocks_of(value)
        self.copies_on_write = copies_on_write()

    def place(self, column: str, index: int) -> str:
        (row,) = self.rows.texts(index, index + 1)
        return f".loc[{row}, {column}]" if self.is_frame else f".loc[{row}]"

    def omitted(self) -> int:
        height = self.rows.size
        width = len(self.columns) + self.skipped
        return height * width - (height if height <= SHOWN_ROWS else 2 * EDGE) * min(width, SHOWN_COLUMNS)

    def contents(self) -> str:
        if self.is_frame:
            shown = [*self.columns.items()][:SHOWN_COLUMNS]
            pairs = [f"{name}: {listed(cells.preview(SHOWN_ROWS))}" for name, cells in shown]
            parts = [f"{{{', '.join(pairs + ['…'] * (len(self.columns) > SHOWN_COLUMNS))}}}"]
        else:
            parts = [listed(self.columns[""].preview(SHOWN_ROWS))]
        index = self.rows.preview(SHOWN_ROWS)
        if index != RangeCells(range(self.rows.size)).preview(SHOWN_ROWS):
            parts.append(f"index={listed(index)}")
        if self.title is not None:
            parts.append(f"name={cell_text(self.title)}")
        if self.omitted():
            parts.append(f"shape={self.shape}")
        return ", ".join(parts)


def positions_of(block: Any, width: int) -> Any:
    """Which of the frame's columns a block's rows are."""
    indexer = block.mgr_locs.indexer
    return range(width)[indexer] if type(indexer) is slice else indexer.tolist()


def distinct(names: list[str]) -> list[str]:
    """Two columns may have the same label."""
    if len(set(names)) == len(names):
        return names
    return [name + (f" #{count + 1}" if (count := names[:at].count(name)) else "") for at, name in enumerate(names)]


def read_frame(value: Any) -> Reading:
    return Table(value, True)


def read_series(value: Any) -> Reading:
    return Table(value, False)
