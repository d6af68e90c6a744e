"""Compares every object with its shadow, to find the changes that nothing else saw."""

from __future__ import annotations

from _operator import is_  # pyright: ignore[reportMissingImports]
from itertools import chain, repeat

from . import patches
from .changes import OBJECT_COST, compare, compare_namespace, for_sweeps
from .heap import known
from .kinds import flags_of, raw_attribute
from .lifetimes import settle_all, table
from .model import Node, module_of_namespace, run
from .summaries import HEAP_TYPE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Plain lists and instances are tested this many at a time, with no Python code running for each of their slots.
GROUP = 64
joined = chain.from_iterable


def hold_the_same(shadows: list[Any], reals: list[Any]) -> bool:
    if list(map(len, shadows)) != list(map(len, reals)):
        return False
    values = list(joined(reals))
    # Most slots that hold a plain value are settled by the first test, which is the cheaper.
    return all(map(is_, joined(shadows), values)) or all(map(is_, joined(shadows), map(known, map(id, values), values)))


def lists_are_current(nodes: list[Node]) -> bool:
    # The collector can run at any time, and a finalizer can end the life of any of these.
    return hold_the_same([node.items or () for node in nodes], [node.strong or () for node in nodes])


def instances_are_current(nodes: list[Node]) -> bool:
    values = [node.get() for node in nodes]
    if list(map(id, map(type, values))) != [node.kind.type_address for node in nodes]:
        return False
    shadows: list[Any] = [node.fields for node in nodes]
    reals = list(map(raw_attribute, values, repeat("__dict__")))
    return hold_the_same(shadows, list(map(dict.keys, reals))) and hold_the_same(
        list(map(dict.values, shadows)), list(map(dict.values, reals))
    )


def changed_among(nodes: list[Node], are_current: Any) -> list[Node]:
    changed: list[Node] = []
    for start in range(0, len(nodes), GROUP):
        group = nodes[start : start + GROUP]
        if not are_current(group):
            changed += [node for node in group if not are_current([node])]
    return changed


def sweep(site: int) -> None:
    """Runs between two steps."""
    settle_all()
    patches.look(dicts=False)
    run.epoch += 1
    cost = sum(compare_namespace(scope, site, "unseen") for scope in list(module_of_namespace.values()))
    nodes = list(table.values())
    lists: list[Node] = []
    instances: list[Node] = []
    others: list[Node] = []
    for node in nodes:
        kind = node.kind
        if type(node.strong) is list and not node.omitted:
            lists.append(node)
        elif kind.plain_stores and not kind.container and node.fields is not None:
            instances.append(node)
        elif node.items is not None and kind.frozen and kind.simple:
            cost += 1
        elif kind.library and not (node.fields or node.links or kind.lends):
            cost += 1
        elif kind.shape == "class" and (cls := node.get()) is not None and not flags_of(cls) & HEAP_TYPE:
            cost += 1
        else:
            others.append(node)
    cost += OBJECT_COST * (len(lists) + len(instances)) + sum(map(len, [node.items or () for node in lists]))
    others += changed_among(lists, lists_are_current) + changed_among(instances, instances_are_current)
    for node in sorted(others, key=lambda node: node.number):
        cost += compare(node, site, "unseen")
    next_step = run.steps + 1
    for node in nodes:
        node.doubt = 0
        node.checked = next_step
    for scope in module_of_namespace.values():
        scope.checked = next_step
    for_sweeps.spent += cost
