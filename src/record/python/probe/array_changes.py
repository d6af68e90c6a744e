"""Finds which elements of an array or table changed, and which other arrays the same write reached."""

from __future__ import annotations

from .buffers import MOST_BYTES, UNREADABLE, Column, Sight, buffer_edits, neighbours, read, settle_links
from .heap import token
from .model import Node, buffers
from .outsiders import lately, name_callee, name_suspects
from .pandas_tables import SHOWN_ROWS
from .readings import listed
from .tags import FILL, MUTATE
from .wire import emit, other, template

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .keywords import MutateHow, Topic
    from .readings import Reading

    Finding = tuple[Topic, list[str]]

# In compared slots, as in changes.py: what a look costs, and each column in it; and how many bytes cost one.
LOOK_COST = 150
COLUMN_COST = 30
BYTES_FOR_SLOT = 256
# How many changed elements are named, and how many are counted.
MOST_NAMED = 3
MOST_COUNTED = 100


def array_cost(node: Node) -> int:
    sight = node.summary
    if sight is None:
        return LOOK_COST
    return LOOK_COST + COLUMN_COST * len(sight.columns) + (sight.bytes <= MOST_BYTES) * sight.bytes // BYTES_FOR_SLOT


def differing(old: bytes, new: bytes, width: int) -> list[int]:
    """The indexes of the elements that differ, up to one more than are counted. Halving leaves the work to `memcmp`."""
    found: list[int] = []
    waiting = [(0, len(new) // width)]
    while waiting and len(found) <= MOST_COUNTED:
        start, stop = waiting.pop()
        if old[start * width : stop * width] != new[start * width : stop * width]:
            middle = (start + stop) // 2
            if middle == start:
                found.append(start)
            else:
                waiting += ((middle, stop), (start, middle))
    return found


def changed_cells(old: Column, new: Column, reading: Reading, name: str) -> list[int] | None:
    """None if there is a change that cannot be placed."""
    if old.size != new.size or old.format != new.format:
        return None
    if old.raw is None or new.raw is None:
        return [] if old.sample == new.sample else None
    if old.raw == new.raw:
        return []
    if old.texts is not None and new.texts is not None and reading.columns[name].has_gaps:
        return [index for index, text in enumerate(new.texts) if text != old.texts[index]]
    return differing(old.raw, new.raw, reading.columns[name].width)


def marked(sign: str, names: list[str], reading: Reading) -> list[str]:
    """Labels for a "columns" note. A lone one comes with its values."""
    values = [":" + listed(reading.columns[names[0]].preview(SHOWN_ROWS))] if len(names) == 1 else []
    return [*[sign + name for name in names], *values]


def compare_sights(old: Sight, new: Sight, reading: Reading) -> Finding | None:
    """What has changed, as a note. src/trace/keywords/python.ts has the topics."""
    added = [name for name in new.columns if name not in old.columns]
    removed = [name for name in old.columns if name not in new.columns]
    if (added or removed) and old.shape[0] == new.shape[0]:
        if [column.key() for column in old.columns.values()] == [column.key() for column in new.columns.values()]:
            return "columns", [*[f"<{name}" for name in removed], *[f">{name}" for name in added]]
        return "columns", [*marked("+", added, reading), *[f"-{name}" for name in removed]]
    if old.shape != new.shape:
        return "shape", [str(old.shape), str(new.shape)]
    if old.labels != new.labels or [*old.columns] != [*new.columns]:
        return "elements", []
    changed = {name: changed_cells(old.columns[name], column, reading, name) for name, column in new.columns.items()}
    names = [name for name, indexes in changed.items() if indexes != []]
    if not names:
        return None
    places = [(name, index) for name in names for index in changed[name] or ()]
    is_placed = None not in changed.values()
    # Where all have changed, the whole says more than a list of them.
    is_listed = len(places) <= MOST_NAMED and not 1 < len(places) == sum([new.columns[name].size for name in names])
    if names != [""] and not (is_placed and is_listed):
        return "columns", marked("=", names, reading)
    if not is_placed:
        return "elements", []
    details = [str(len(places)) if len(places) <= MOST_COUNTED else f"{MOST_COUNTED}+"]
    for name, index in places if is_listed else ():
        texts = old.columns[name].texts
        details += (reading.place(name, index), texts[index] if texts else "")
        details += reading.columns[name].texts(index, index + 1)
    return "elements", details


def look_again(
    node: Node, site: int, how: MutateHow, by: str | None, since: int, is_affordable: bool, is_written: bool
) -> list[Node] | None:
    """Records how an array has changed. If it has, returns the others that the change may have reached.

    One that `is_written` to gets an event even where too little of it is compared to see a difference.
    """
    old = node.summary
    if old is not None and old.is_current(node.get()):
        return None
    reading = read(node, node.get())
    if reading is None:
        return None
    try:
        new = node.summary = Sight(reading, is_affordable, old)
        finding = old and compare_sights(old, new, reading)
        is_moved = old is None or old.layout != new.layout
        if not finding and is_written and old and not (old.is_exact() and new.is_exact() and is_whole(reading)):
            finding = ("unsure write", [])
        changes = new.describe(reading) if finding or old is None else []
        may_hold = reading.outline is None or node.get().dtype.hasobject
        links = settle_links(node, reading, token) if is_moved or (finding and may_hold) else []
    except UNREADABLE:
        return None
    # A view that is released, or whose memory is closed, has not been written to.
    if not finding or reading.is_closed:
        if changes or links:
            emit((FILL, node.number, changes + links))
        return None
    emit((MUTATE, site, node.number, template(how, by), since, changes + links))
    other("note", site=site, topic=finding[0], details=finding[1])
    if lately and how == "unseen":
        name_suspects(site, since)
    elif how == "call" and not is_written:
        name_callee(site, by)
    for key, memory in {window.buffer: memory for window, memory in reading.windows}.items():
        buffer = buffers.get(key)
        if buffer and buffer.node and buffer.node.address and (edits := buffer_edits(buffer, memory)):
            emit((MUTATE, site, buffer.node.number, template("shared", by), since, edits))
    return neighbours(node, new.windows + (old.windows if is_moved and old else []))


def is_whole(reading: Reading) -> bool:
    return not reading.skipped and all(cells.is_readable for cells in reading.columns.values())
