"""The shadow of an array or table, and the buffers that several of them share.

Once two objects use one block of memory, the trace gets an object for that block: a sequence of type `buffer`. Each of
them links to it, and the link's name says which of its elements that one covers. A `bytearray` is its own buffer.

An array's `Node.summary` is its `Sight`. `Node.items` has the nodes that it holds, for lifetimes.py to let go of.
"""

from __future__ import annotations

from .kinds import PLAIN, kind_of
from .lifetimes import release, table
from .model import MISSING, Node, buffers, run
from .numpy_arrays import outline_of
from .pandas_tables import blocks_of
from .readings import SMALL_ARRAY
from .tags import FIELD, FILL, LINK, OBJECT, OMITTED, SPLICE, SUMMARY
from .windows import coverage, may_overlap
from .wire import define, emit, template, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .model import Token
    from .readings import Cells, Memory, Reading
    from .windows import Window

# The bytes of an object up to this size are kept, to tell exactly what changed. Of a larger one, only a sample is.
MOST_BYTES = 1 << 20
LONGEST_TEXT = 2000
# How many of a buffer's users are looked at for each write: the oldest, and the newest.
OLDEST_USERS = 8
NEWEST_USERS = 120
FIRST_PRUNING = 64
MOST_TABLES = 64
# What a library's object raises if it is half made, or is not laid out as expected.
UNREADABLE = (AttributeError, LookupError, TypeError, ValueError, BufferError)


class Column:
    """What is kept of some `Cells`. `raw` is None if they were too many to copy, and `texts` unless they are few."""

    __slots__ = ("format", "raw", "sample", "size", "texts")

    def __init__(self, cells: Cells, is_exact: bool, old: Column | None) -> None:
        is_small = cells.size <= SMALL_ARRAY and cells.size * cells.width <= MOST_BYTES
        self.size = cells.size
        self.format = cells.format
        self.raw = cells.raw() if is_exact or is_small else None
        self.sample = None if is_small else cells.sample()
        self.texts: list[str] | None = None
        if is_small:
            is_same = old and old.raw == self.raw and old.format == self.format and old.size == self.size
            self.texts = old.texts if old and is_same else cells.preview()

    def key(self) -> tuple[Any, ...]:
        return (self.format, self.raw, self.sample)


class Sight:
    """What is kept of a `Reading`: nothing that refers to the program's objects or memory."""

    __slots__ = ("blocks", "bytes", "columns", "labels", "layout", "omitted", "outline", "shape", "text", "windows")

    def __init__(self, reading: Reading, is_affordable: bool, old: Sight | None) -> None:
        self.bytes = sum([cells.size * cells.width for cells in reading.columns.values()])
        is_exact = is_affordable and self.bytes <= MOST_BYTES
        earlier = old.columns if old else {}
        self.columns = {name: Column(cells, is_exact, earlier.get(name)) for name, cells in reading.columns.items()}
        self.shape = reading.shape
        self.labels = reading.labels
        self.outline = reading.outline
        self.text = old.text if old else ""
        self.omitted = old.omitted if old else 0
        self.locate(reading)

    def locate(self, reading: Reading) -> None:
        self.blocks = reading.blocks
        self.windows = [window for window, _ in reading.windows]
        self.layout = [window.identity() for window in self.windows]

    def is_exact(self) -> bool:
        return all(column.raw is not None for column in self.columns.values())

    def is_current(self, value: Any) -> bool:
        """The short way to see that a plain numpy array has not changed."""
        raw = self.columns[""].raw if self.outline else None
        return raw is not None and self.outline == outline_of(value) and raw == value.tobytes()

    def describe(self, reading: Reading) -> list[Any]:
        """Renews the text, and returns the edits."""
        text = reading.text()
        self.text = text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…"
        omitted = reading.omitted()
        changes = [SUMMARY, self.text, *([OMITTED, omitted] if omitted != self.omitted else [])]
        self.omitted = omitted
        return changes


class Buffer:
    __slots__ = ("limit", "node", "size", "texts", "unit", "users")

    def __init__(self) -> None:
        # Oldest first. Some may have gone, or moved to other memory.
        self.users: list[Node] = []
        self.limit = FIRST_PRUNING
        self.node: Node | None = None
        self.unit = 1
        # The size and elements that the trace has for it. There are no `texts` for a `bytearray`.
        self.size = 0
        self.texts: list[str] | None = None

    def prune(self, key: int) -> None:
        self.users = [user for user in dict.fromkeys(self.users) if uses(user, key)]
        self.limit = max(FIRST_PRUNING, 2 * len(self.users))

    def nearest(self, key: int) -> list[Node]:
        users = self.users
        if len(users) <= OLDEST_USERS + NEWEST_USERS:
            self.prune(key)
            return self.users
        return [user for user in users[:OLDEST_USERS] + users[-NEWEST_USERS:] if uses(user, key)]


most_buffers = FIRST_PRUNING
# The tables that were looked at last, oldest first.
tables: dict[Node, None] = {}


def uses(node: Node, key: int) -> bool:
    sight = node.summary
    return bool(node.address) and sight is not None and any(window.buffer == key for window in sight.windows)


def read(node: Node, value: Any) -> Reading | None:
    if not node.kind.is_steady:
        tables.pop(node, None)
        tables[node] = None
        if len(tables) > MOST_TABLES:
            del tables[next(iter(tables))]
    try:
        return node.kind.read(value) if node.kind.read and value is not None else None
    except UNREADABLE:
        return None


def neighbours(node: Node, windows: list[Window]) -> list[Node]:
    """The other objects that may have some of these elements."""
    found: dict[Node, None] = {}
    for key in dict.fromkeys([window.buffer for window in windows]):
        buffer = buffers.get(key)
        if buffer is None or buffer.node is None:
            continue
        if buffer.texts is None and buffer.node.address:
            found[buffer.node] = None
        for user in buffer.nearest(key):
            if any(may_overlap(own, theirs) for own in windows for theirs in user.summary.windows):
                found[user] = None
    found.pop(node, None)
    return [*found]


def buffer_at(key: int) -> Buffer:
    global most_buffers
    if key not in buffers:
        if len(buffers) >= most_buffers:
            for other, buffer in [*buffers.items()]:
                if not any(uses(user, other) for user in buffer.users):
                    del buffers[other]
            most_buffers = max(FIRST_PRUNING, 2 * len(buffers))
        buffers[key] = Buffer()
    return buffers[key]


def is_using(node: Node, key: int) -> bool:
    """A frame may have moved on unseen, and another owner may have been given the address since."""
    reading = read(node, node.get())
    return reading is not None and any(window.buffer == key for window, _ in reading.windows)


def join(node: Node, memory: Memory, take: Callable[[Any], Token]) -> Buffer:
    key = id(memory.owner)
    buffer = buffer_at(key)
    users = buffer.users
    if node in users[:OLDEST_USERS] or node in users[-NEWEST_USERS:] or buffer.node in node.items.values():
        return buffer
    while users and not (uses(users[-1], key) and (users[-1].kind.is_steady or is_using(users[-1], key))):
        users.pop()
    if not users:
        buffer.node = None
    users.append(node)
    if len(users) > buffer.limit:
        buffer.prune(key)
    if buffer.node is not None and buffer.node.address:
        return buffer
    buffer.unit = memory.unit
    buffer.node = buffer.texts = None
    if issubclass(type(memory.owner), bytearray):
        buffer.node = take(memory.owner)
    elif len(buffer.users) > 1:
        show(buffer, memory)
        for user in buffer.nearest(key):
            if user is not node:
                emit((FILL, user.number, hold(user, {**user.items, **buffer_links(user.summary)})))
    return buffer


def show(buffer: Buffer, memory: Memory) -> None:
    """Gives a buffer its node. That stands for an object which only the probe has, and so goes with its last link."""
    stand_in = object()
    number = define((OBJECT, template("sequence", "buffer", None, None, False, True, None), None))
    node = buffer.node = Node(number, id(stand_in), kind_of(stand_in), run.steps)
    node.strong = stand_in
    buffer.texts = []
    buffer.size = 0
    emit((FILL, number, buffer_edits(buffer, memory)))


def buffer_edits(buffer: Buffer, memory: Memory) -> list[Any]:
    """Brings the trace's copy of a buffer's first elements up to date."""
    old = buffer.texts
    if old is None:
        return []
    try:
        cells = memory.cells()
        new = cells.texts(0, min(cells.size, SMALL_ARRAY)) if cells.is_readable else []
    except UNREADABLE:
        return []
    buffer.texts = new
    if cells.size != buffer.size or len(old) != len(new):
        buffer.size = cells.size
        return [SPLICE, 0, len(old), new, OMITTED, cells.size - len(new)]
    return [part for index, text in enumerate(new) if text != old[index] for part in (SPLICE, index, 1, [text])]


def buffer_links(sight: Sight) -> dict[tuple[int, str], Token]:
    links: dict[tuple[int, str], Token] = {}
    for key in dict.fromkeys([window.buffer for window in sight.windows]):
        buffer = buffers.get(key)
        if buffer is not None and buffer.node is not None and buffer.node.address:
            name = coverage([window for window in sight.windows if window.buffer == key], buffer.unit)
            links[LINK, name if (LINK, name) not in links else f"{name} #{len(links) + 1}"] = buffer.node
    return links


def hold(node: Node, wanted: dict[tuple[int, str], Token]) -> list[Any]:
    """Makes these the fields and links that an array has as such, and returns the edits."""
    old = node.items
    node.items = wanted
    changed = [slot for slot in {**old, **wanted} if wanted.get(slot, MISSING) is not old.get(slot, MISSING)]
    # All are held before any is released, or a buffer whose link is only renamed would be freed.
    for held in map(wanted.get, changed):
        if type(held) is Node:
            held.holders += 1
    for slot in changed:
        release(old.get(slot))
    return [part for slot in changed for part in (*slot, wire(wanted.get(slot, MISSING)))]


def settle_links(node: Node, reading: Reading, take: Callable[[Any], Token], with_objects: bool = True) -> list[Any]:
    """Brings up to date what an array refers to: its base, its buffers, and the objects among its elements."""
    wanted: dict[tuple[int, str], Token] = {}
    for _, memory in reading.windows:
        join(node, memory, take)
    links = buffer_links(node.summary)
    base = None if reading.base is None else table.get(id(reading.base))
    if base is not None and base not in links.values():
        wanted[LINK, "base"] = base
    wanted.update(links)
    unread = reading.skipped + sum([not cells.is_readable for cells in reading.columns.values()])
    if unread and not reading.is_closed:
        wanted[LINK, "unread"] = True
    if reading.copies_on_write:
        wanted[LINK, "copies on write"] = True
    if not with_objects:
        return hold(node, wanted | {slot: held for slot, held in node.items.items() if slot[0] == FIELD})
    for name, cells in reading.columns.items():
        for index, part in enumerate(cells.objects()):
            if id(type(part)) not in PLAIN and (kind_of(part).shape != "opaque" or kind_of(part).read):
                wanted[FIELD, reading.place(name, index).removeprefix(".")] = take(part)
    return hold(node, wanted)


def follow_tables(take: Callable[[Any], Token]) -> None:
    """Merely reading from a frame, as with `df.values`, can merge its blocks. It then gives a view of the new ones."""
    for node in [*tables]:
        value = node.get() if node.address else None
        try:
            if value is None or node.summary is None:
                tables.pop(node, None)
            elif blocks_of(value) != node.summary.blocks and (reading := read(node, value)):
                node.summary.locate(reading)
                if changes := settle_links(node, reading, take, False):
                    emit((FILL, node.number, changes))
        except UNREADABLE:
            continue


def first_look(node: Node, value: Any, take: Callable[[Any], Token]) -> list[Any]:
    """The edits that fill a new array. `take` gives an object's token."""
    node.items = {}
    follow_tables(take)
    reading = read(node, value)
    try:
        sight = node.summary = reading and Sight(reading, True, None)
        return sight.describe(reading) + settle_links(node, reading, take) if sight and reading else []
    except UNREADABLE:
        node.summary = None
        return []
