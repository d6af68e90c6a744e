"""The short way to record the four commonest changes, on objects that have no twin and whose sizes are not wanted.

Each function runs after the change. It returns False, having done nothing, where the general way must be taken.
That way is containers.py and `store_attribute`, which build a list of edits and so are too slow for a busy loop.
test/record/python/short-ways.test.ts holds the two together.
"""

from __future__ import annotations

from .heap import hold_and_wire, token
from .kinds import raw_attribute
from .lifetimes import release
from .model import MISSING, Node, Site, run
from .tags import APPEND, SET_FIELD, SET_INDEX, SET_KEY
from .wire import emit, wire_key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .model import Token


def replace(old: Token, held: Token) -> Any:
    """A slot has gone from one to the other. Returns the new one's form for the wire."""
    if held is old and type(held) is Node:
        return held.number
    wired = hold_and_wire(held)
    release(old)
    return wired


def appended(site: int, node: Node) -> bool:
    value = node.strong
    items = node.items
    if type(value) is not list or len(value) != len(items) + 1 or node.omitted or run.sizes:
        return False
    if type(items) is tuple:
        items = node.items = [*items]
    held = token(value[-1])
    emit((APPEND, site, node.number, len(items), hold_and_wire(held)))
    items.append(held)
    return True


def item_set(place: Site, node: Node, key: Any) -> bool:
    value = node.strong
    items = node.items
    if node.omitted or run.sizes or place.role == "del":
        return False
    if type(value) is list:
        if type(key) is not int or len(value) != len(items) or not 0 <= key < len(items):
            return False
        if type(items) is tuple:
            items = node.items = [*items]
        old = items[key]
        held = items[key] = token(value[key])
        emit((SET_INDEX, place.number, node.number, key, replace(old, held)))
        return True
    if type(value) is not dict or len(value) != len(items) + 1 or node.doubt or node.twin is not None:
        return False
    # A new key is always the last.
    last, item = reversed(value.items()).__next__()
    if last is not key or key in items:
        return False
    held = items[key] = token(item)
    if node.index is not None:
        node.index[key] = key
    emit((SET_KEY, place.number, node.number, wire_key(key), hold_and_wire(held)))
    return True


def field_set(place: Site, node: Node) -> bool:
    kind = node.kind
    fields = node.fields
    value = node.get()
    if kind.plain_stores.get(place.key) != run.epoch or id(type(value)) != kind.type_address:
        return False
    part = dict.get(raw_attribute(value, "__dict__"), place.key, MISSING)
    if part is MISSING or fields is None or node.twin is not None or run.sizes or kind.lends:
        return False
    old = fields.get(place.key)
    held = fields[place.key] = token(part)
    emit((SET_FIELD, place.number, node.number, replace(old, held)))
    return True
