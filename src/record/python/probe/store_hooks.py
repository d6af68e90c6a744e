"""The hooks for assigning and deleting attributes and items, and for augmented assignment."""

from __future__ import annotations

from sys import _getframe

from . import containers
from .attribute_hooks import record, record_missing
from .changes import apply, compare_if_affordable, compare_reach, mutated, rebind, write_to_array
from .diffs import set_named
from .heap import cell_owners, known, owner_of_name, token
from .kinds import Cell, Function, Module, dict_of, find, name_of, named_items, written_names
from .lookups import look_up
from .model import MISSING, Node, Scope, blank, run, sites
from .patches import note_copies
from .plain_edits import field_set, item_set
from .stack import sync
from .tags import FIELD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import MutateHow
    from .model import Token


class Store:
    """An attribute or item that is being assigned or deleted."""

    __slots__ = ("key", "node", "site")

    def __init__(self, site: int, node: Token) -> None:
        self.site = site
        self.node = node
        self.key = MISSING


def item_loaded(nothing: None) -> None:
    store = run.top.pending[-1]
    if type(store.node) is Node and store.node.kind.shape == "mapping":
        record_missing(store.node, store.site)
    return nothing


def target(site: int, value: Any) -> Any:
    place = sites[site]
    held = known(id(value)) or token(value)
    if place.role == "augmented" and place.name:
        record(place, held, look_up(value, held, place), ...)
    store = blank(Store)
    store.__init__(site, held)
    run.top.pending.append(store)
    return value


def key(value: Any) -> Any:
    store = run.top.pending[-1]
    if type(value) is int or type(value) is str:
        store.key = value
    elif type(store.node) is Node and store.node.kind.plain_items and type(value) is not slice:
        store.key = containers.key_of(value)
    return value


def take_store(site: int) -> Store:
    """One statement can have several targets. Their stores end in the order they began."""
    pending = run.top.pending
    if pending[-1].site == site:
        return pending.pop()
    return pending.pop(next(index for index, each in enumerate(pending) if type(each) is Store and each.site == site))


def stored(site: int) -> int:
    if run.top.fragile:
        sync(_getframe(run.up))
    pending = run.top.pending
    finish_store(pending.pop() if pending[-1].site == site else take_store(site))
    return site


def finish_store(store: Store) -> None:
    """Records a store that has happened, by a short way if there is one."""
    node = store.node
    place = sites[store.site]
    if type(node) is not Node or (field_set(place, node) if place.name else item_set(place, node, store.key)):
        return
    value = node.get()
    if not place.name and node.kind.container is None:
        write_to_library(node, store.site, "item")
    elif value is None:
        if node.kind.read:
            write_to_array(node, store.site, "attribute")
    elif place.name:
        store_attribute(node, value, store.site, place.key)
    elif not node.kind.plain_items:
        compare_reach([node], store.site, "item", None)
    elif node.omitted:
        compare_if_affordable(node, store.site, "item")
    else:
        is_sequence = node.kind.shape == "sequence"
        if place.role == "del":
            edit = containers.pop_index if is_sequence else containers.pop_key
        else:
            edit = containers.set_index if is_sequence else containers.set_key
        apply(node, store.site, "item", None, edit(node, value, store.key))


def write_to_library(node: Node, site: int, how: MutateHow) -> None:
    """After a store into, or an operator on, an object that is no built-in container."""
    if node.kind.passes_writes and node.links and type(node.links.get("over")) is Node:
        node = node.links["over"]
    kind = node.kind
    if kind.read and (node.summary or not node.address):
        write_to_array(node, site, how)
    elif node.address:
        write_unwatched(node, site, how)
        compare_reach([node], site, how, None)


def write_unwatched(node: Node, site: int, how: MutateHow) -> None:
    """A write to an object whose inside is not watched is an event with no edits."""
    kind = node.kind
    if kind.library and kind.shape == "opaque" and not (kind.summary or kind.read or kind.fields or kind.links):
        mutated(node, site, how, None, [])


def own_attribute(node: Node, value: Any, name: str) -> Any:
    namespace = dict_of(value) if node.kind.shape == "class" else node.kind.namespace(value)
    if namespace is not None and not node.kind.has_slots:
        return namespace.get(name, MISSING) if node.kind.shape == "class" else dict.get(namespace, name, MISSING)
    return (node.kind.fields(value) if node.kind.fields else named_items(namespace or {})).get(name, MISSING)


def store_attribute(node: Node, value: Any, site: int, name: str) -> None:
    cls = type(value)
    kind = node.kind
    if kind.shape == "class":
        run.epoch += 1
        written_names.setdefault(name_of(value), set()).add(name)
    if type(node.code) is Scope:
        rebind(node.code, name, dict.get(node.code.namespace, name, MISSING), site, "attribute")
        return
    if cls is Cell and id(value) in cell_owners:
        scope, variable = cell_owners[id(value)]
        if variable in (scope.keepers or ()):
            rebind(scope, variable, (kind.fields or dict)(value).get(name, MISSING), site, "attribute")
    is_ordinary = kind.shape == "instance" or kind.library or issubclass(cls, Module)
    if is_ordinary and node.fields is not None and not node.omitted and name != "__class__":
        is_intercepted = type(find(cls, "__setattr__")) is Function or type(find(cls, name)) is property
        part = own_attribute(node, value, name)
        if part is not MISSING and (not is_intercepted or kind.library):
            mutated(node, site, "attribute", None, set_named(node.fields, FIELD, name, part))
            if cls is Module:
                note_copies(value, name, site)
            elif kind.own and kind.has_dict and not kind.has_slots and find(cls, name) is MISSING:
                kind.plain_stores[name] = run.epoch
            return
    elif kind.shape in ("function", "class") and kind.fields and node.fields is not None:
        part = kind.fields(value).get(name, MISSING)
        if part is not MISSING:
            mutated(node, site, "attribute", None, set_named(node.fields, FIELD, name, part))
            return
    if not issubclass(cls, Module) and name not in (node.fields or ()):
        write_unwatched(node, site, "attribute")
    compare_if_affordable(node, site, "attribute")


def changed_in_place(node: Token, site: int, appends: bool) -> None:
    value = node.get() if type(node) is Node else None
    if value is None or node.kind.frozen:
        return
    if node.kind.container is None:
        write_to_library(node, site, "augmented")
    else:
        is_exact = appends and node.kind.shape == "sequence" and not node.kind.heap_type and not node.omitted
        apply(node, site, "augmented", None, containers.extend(node, value) if is_exact else None)


def augmented(in_place: int, site: int, appends: bool, value: Any) -> Any:
    """After `name += …`. If the variable has the object that it had, the operator worked in place."""
    node = None if type(value) is int else known(id(value))
    if node is not None:
        place = sites[site]
        scope = owner_of_name(place)
        if scope.fields.get(place.key) is node or scope.block.kind == "class":
            changed_in_place(node, in_place, appends)
    return value


def stored_augmented(site: int, in_place: int, appends: bool) -> bool:
    """After `a.b += …` or `a[b] += …`: a change in place, a store of another object, or both."""
    if run.top.fragile:
        sync(_getframe(run.up))
    store = take_store(site)
    node = store.node
    name = sites[site].key
    value = node.get() if type(node) is Node else None
    if not name and type(node) is Node and (node.kind.read or node.kind.passes_writes):
        write_to_library(node, site, "augmented")
        return appends
    if value is None:
        return appends
    old = new = MISSING
    if name:
        old = (node.code if type(node.code) is Scope else node).fields
        old = (old or {}).get(name, MISSING)
        new = own_attribute(node, value, name)
    elif node.kind.plain_items and not node.omitted:
        old, new = containers.old_and_new(node, value, store.key)
    result = known(id(new))
    if result is not None:
        # Without an old value of its own, it may have come from the class.
        changed_in_place(result, in_place, appends and result is old)
    elif new is MISSING:
        compare_reach([node], in_place, "augmented", None)
    if result is None or result is not old:
        finish_store(store)
    return appends


HOOKS = (item_loaded, target, key, stored, augmented, stored_augmented)
