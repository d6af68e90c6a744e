"""Where in a buffer an array's elements lie, and whether two arrays can have one in common."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# The places of more elements than this are not listed one by one.
MOST_LISTED = 100


class Window:
    """All is in bytes but `shape`. `start` is where the first element lies in the buffer, or None if unknown."""

    __slots__ = ("buffer", "end", "first", "shape", "start", "strides", "width")

    def __init__(
        self, buffer: int, start: int | None, shape: Sequence[int], strides: Sequence[int], width: int
    ) -> None:
        # The address of the object that owns the memory.
        self.buffer = buffer
        self.start = start
        self.shape = tuple(shape)
        self.strides = tuple(strides)
        self.width = width
        reaches = [(length - 1) * stride for length, stride in self.axes()]
        self.first = (start or 0) + sum([reach for reach in reaches if reach < 0])
        self.end = (start or 0) + sum([reach for reach in reaches if reach > 0]) + width

    def axes(self) -> list[tuple[int, int]]:
        """The length and stride of each axis along which the window moves. A broadcast one stands still."""
        return [
            (length, stride) for length, stride in zip(self.shape, self.strides, strict=True) if length > 1 and stride
        ]

    def identity(self) -> tuple[object, ...]:
        return (self.buffer, self.start, self.shape, self.strides, self.width)

    def places(self) -> list[int] | None:
        """Where each element starts, in rising order. None if there are too many."""
        places = [self.start or 0]
        for length, stride in self.axes():
            if len(places) * length > MOST_LISTED:
                return None
            places = [place + index * stride for place in places for index in range(length)]
        return sorted(set(places))

    def step(self) -> int | None:
        """The distance from each element to the next in memory, if that is always the same."""
        axes = sorted([(abs(stride), length) for length, stride in self.axes()])
        step = axes[0][0] if axes else self.width
        expected = step
        for stride, length in axes:
            if stride != expected:
                return None
            expected *= length
        return step


def packed_strides(shape: Sequence[int], width: int) -> list[int]:
    """Those of an array whose rows lie one after the other."""
    strides: list[int] = []
    for length in reversed(shape):
        strides.insert(0, width)
        width *= length
    return strides


def may_overlap(one: Window, other: Window) -> bool:
    """False only if they are certain to have no byte in common."""
    if one.buffer != other.buffer:
        return False
    if one.start is None or other.start is None:
        return True
    if one.end <= other.first or other.end <= one.first:
        return False
    # Both repeat with this period, so within one period their elements must meet, or they never do.
    period = 0
    for _, stride in one.axes() + other.axes():
        rest = abs(stride)
        while rest:
            period, rest = rest, period % rest
    gap = (other.first - one.first) % period if period else 0
    return gap < one.width or period - gap < other.width


def runs_of(indexes: list[int]) -> list[str]:
    starts = [at for at, index in enumerate(indexes) if at == 0 or index != indexes[at - 1] + 1]
    ends = [*starts[1:], len(indexes)]
    return [span(indexes[start], indexes[end - 1]) for start, end in zip(starts, ends, strict=True)]


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"


def coverage(windows: list[Window], unit: int) -> str:
    """The name of a link to a buffer of elements `unit` bytes wide. src/trace/keywords/python.ts has its forms."""
    if any(window.start is None for window in windows):
        return "part unknown"
    first = min([window.first for window in windows]) // unit
    last = (max([window.end for window in windows]) - 1) // unit
    sizes = [size for each in windows for size in (each.first, each.width, *[stride for _, stride in each.axes()])]
    if any(size % unit for size in sizes):
        return f"part of {span(first, last)}"
    step = windows[0].step() if len(windows) == 1 else None
    if step == windows[0].width:
        return f"elements {span(first, last)}"
    listed = [window.places() for window in windows]
    if step and windows[0].width == unit and last - first >= 3 * step // unit:
        return f"elements {span(first, last)} by {step // unit}"
    if None in listed:
        return f"part of {span(first, last)}"
    indexes = {
        (place + inside) // unit
        for window, places in zip(windows, listed, strict=True)
        for place in places or ()
        for inside in range(0, window.width, unit)
    }
    return f"elements {', '.join(runs_of(sorted(indexes)))}"
