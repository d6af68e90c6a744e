"""Finds what unrecorded code changed, by comparing objects with their shadows, at a cost that follows the steps taken.

Costs are counted in compared slots. An object that cannot be afforded now is put in doubt, and whatever a later
comparison finds in it is recorded with the step at which the doubt began.
"""

from __future__ import annotations

from gc import get_referents
from itertools import islice

from . import later
from .diffs import changed_names, diff_entries, diff_named, diff_sequence, reorder_set
from .heap import extent, hold_and_wire, known, size_change, token
from .kinds import PLAIN, Function, Module, is_dunder, is_machinery, kind_of, named_items
from .lifetimes import parts_of, release
from .loops import check_change, loops
from .model import MISSING, Node, Scope, buffers, run
from .notes import note
from .outsiders import lately, name_callee, name_suspects
from .tags import BIND_MORE, FIELD, FILL, LINK, MUTATE, OMITTED, UNBIND
from .wire import emit, template, templates

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import BindHow, MutateHow

# What one object costs beside its slots.
OBJECT_COST = 20
# What each call may spend, whatever is left of the budget.
ALLOWANCE = 400
# A field is found by its name, which costs more than an item.
FIELD_COST = 3
VARIABLE_COST = 2
# How far the inside of a library's object is searched: while `for_searches` lasts, and whatever is left of it.
MOST_HIDDEN_REFERENTS = 200
FEW_HIDDEN_REFERENTS = 20


class Budget:
    def __init__(self, start: float, for_each_step: float) -> None:
        self.start = start
        self.for_each_step = for_each_step
        self.spent = 0

    def left(self) -> float:
        return self.start + self.for_each_step * run.steps - self.spent


for_calls = Budget(start=3_000_000, for_each_step=2)
for_sweeps = Budget(start=600_000, for_each_step=1)
# This one is counted in references followed.
for_searches = Budget(start=100_000, for_each_step=1)
# Lists that are being sorted: they look empty until the sort ends.
sorting: list[Node] = []


def rebind(scope: Scope, name: str, value: Any, site: int, how: BindHow | None, since: int = 0) -> None:
    """Records a write to a variable that the site does not name. MISSING unbinds it."""
    old = scope.fields.get(name)
    since = since if since < run.steps else 0
    if value is MISSING:
        scope.fields.pop(name, None)
        emit((UNBIND, site, scope.number, name, how, since))
    else:
        held = scope.fields[name] = token(value)
        emit((BIND_MORE, site, scope.number, hold_and_wire(held), name, how, None, since))
    if lately and how == "unseen":
        name_suspects(site, since)
    release(old)
    if scope.twin is not None and how in (None, "attribute"):
        mirror(scope.twin)


def is_submodule(package: dict[str, Any], name: str, value: Any) -> bool:
    if type(value) is not Module or "__path__" not in package:
        return False
    outer = package.get("__name__")
    inner = named_items(vars(value)).get("__name__")
    return type(outer) is str and type(inner) is str and inner == f"{outer}.{name}"


def compare_namespace(scope: Scope, site: int, how: BindHow) -> int:
    """The names that the interpreter puts into every namespace only count once the program has used them.

    Those that pytest puts there start with `@`, and never count.
    """
    fields = scope.fields
    values = named_items(scope.namespace)
    since = max(1, scope.checked) if how == "unseen" else 0
    for name in changed_names(fields, values):
        if name in fields or not (is_dunder(name) or name.startswith("@") or (scope.parent and is_machinery(name))):
            value = values.get(name, MISSING)
            is_loaded = how == "unseen" and is_submodule(values, name, value)
            rebind(scope, name, value, site, "submodule" if is_loaded else how, since)
    scope.checked = run.steps
    if scope.twin:
        mirror(scope.twin)
    return OBJECT_COST + VARIABLE_COST * len(values)


def edits(node: Node, value: Any) -> tuple[list[Any], list[Any]]:
    """Brings a node's shadow up to date. Returns the edits that are changes, and those that are only bookkeeping."""
    kind = node.kind = kind_of(value) if id(type(value)) != node.kind.type_address else node.kind
    changes: list[Any] = []
    quiet: list[Any] = []
    omitted = 0
    was_cut = node.omitted and not node.items and not node.fields
    if kind.container is not None:
        limit, omitted = extent(kind, value, False)
        keys = list(islice(kind.keys(value), limit))
        if kind.shape == "sequence":
            changes = diff_sequence(node, keys)
        elif kind.shape == "mapping":
            changes = diff_entries(node, keys, list(islice(kind.values(value), limit)))
        else:
            changes = diff_entries(node, keys, None)
            quiet = reorder_set(node, keys)
    if node.fields is not None:
        if kind.fields:
            changes += diff_named(node.fields, FIELD, kind.fields(value))
        elif node.fields:
            # Of a library's object, the trace has just the fields that the program wrote.
            real = named_items(kind.namespace(value) or {})
            changes += diff_named(node.fields, FIELD, {name: real[name] for name in node.fields if name in real})
        if kind.links and node.links is not None:
            (quiet if kind.library else changes).extend(diff_named(node.links, LINK, kind.links(value)))
    if omitted != node.omitted:
        if was_cut:
            # It was cut at capture, so what is found now is no change.
            quiet = changes + quiet
            changes = []
        node.omitted = omitted
        (changes if changes or omitted else quiet).extend((OMITTED, omitted))
    return changes, quiet


def mirror(node: Node) -> None:
    """Updates a namespace's dictionary, without an event of its own."""
    value = node.get()
    if value is not None:
        changes, quiet = edits(node, value)
        if changes or quiet:
            emit((FILL, node.number, changes + quiet))


def mutated(node: Node, site: int, how: MutateHow, by: str | None, changes: list[Any], since: int = 0) -> None:
    if run.sizes and node.get() is not None:
        changes += size_change(node.get())
    emit((MUTATE, site, node.number, templates.get((how, by)) or template(how, by), since, changes))
    if lately and how == "unseen":
        name_suspects(site, since)
    elif how == "call" and not node.kind.library:
        name_callee(site, by)
    if node in loops and changes and how != "unseen":
        check_change(node, site, changes)
    twin = node.twin
    if twin is None:
        if node.kind.lends and how != "shared" and how != "unseen" and node.address in buffers:
            for view in buffers[node.address].nearest(node.address):
                compare_if_affordable(view, site, "shared", by)
    elif type(twin) is Scope:
        compare_namespace(twin, site, "namespace" if how != "unseen" else how)
    elif node.kind.type_address == id(dict):
        compare(twin, site, how, by)
    else:
        mirror(twin)


def cost_of(node: Node, value: Any) -> int:
    kind = node.kind
    if kind.container is not None:
        return OBJECT_COST + (len(node.items) if node.omitted else kind.length(value))
    return OBJECT_COST + (later.array_changes.array_cost(node) if kind.read else FIELD_COST * len(node.fields or ()))


def compare(node: Node, site: int, how: MutateHow, by: str | None = None) -> int:
    """Records how one object has changed, and returns the cost."""
    if type(node.code) is Scope:
        return compare_namespace(node.code, site, how if how == "unseen" or how == "attribute" else "namespace")
    value = node.get()
    if value is None or node in sorting:
        return 1
    since = node.doubt or (node.checked if how == "unseen" else 0)
    if node.kind.read:
        compare_array(node, site, how, by, since)
    changes, quiet = edits(node, value)
    node.doubt = 0
    node.checked = run.steps
    if changes and node.kind.shape == "class":
        run.epoch += 1
    if changes and 0 < since < run.steps:
        mutated(node, site, "unseen", None, changes, since)
    elif changes:
        mutated(node, site, how, by, changes)
    if quiet:
        emit((FILL, node.number, quiet))
    return cost_of(node, value)


def compare_array(node: Node, site: int, how: MutateHow, by: str | None, since: int) -> None:
    if 0 < since < run.steps:
        later.array_changes.look_again(node, site, "unseen", None, since, True, False)
        return
    reached = later.array_changes.look_again(node, site, how, by, 0, True, False)
    for other in reached if reached and how != "shared" and how != "unseen" else ():
        compare_if_affordable(other, site, "shared", by)


def write_to_array(node: Node, site: int, how: MutateHow, by: str | None = None) -> None:
    """After what is certain to have been a write. It is recorded even where the array is too large to compare."""
    if node.address:
        reached = look_at_written(node, site, how, by)
    else:
        # It was a temporary object, such as `grid[0]` in `grid[0][1] = 5`.
        reached = later.buffers.neighbours(node, node.summary.windows) if node.summary else None
        if reached == [] and node.summary.windows:
            note(site, "lost write", [by or ""])
    for other in reached or ():
        if other.kind.read:
            look_at_written(other, site, "shared", by)
        else:
            compare_if_affordable(other, site, "shared", by)


def look_at_written(node: Node, site: int, how: MutateHow, by: str | None) -> list[Node] | None:
    if node.doubt and node.doubt < run.steps:
        # What unrecorded code did earlier cannot be told from what this write did.
        later.array_changes.look_again(node, site, "unseen", None, node.doubt, False, False)
    node.doubt = 0
    return later.array_changes.look_again(node, site, how, by, 0, can_spend(later.array_changes.array_cost(node)), True)


def can_spend(cost: int) -> bool:
    if cost > ALLOWANCE:
        if cost > for_calls.left():
            return False
        for_calls.spent += cost
    return True


def compare_if_affordable(node: Node, site: int, how: MutateHow, by: str | None = None) -> bool:
    value = node.get()
    if value is None:
        # A temporary view has gone, and what it was a view of has not.
        for other in later.buffers.neighbours(node, node.summary.windows) if node.kind.read and node.summary else ():
            compare_if_affordable(other, site, "call" if by else "shared", by)
        return False
    cost = cost_of(node, value)
    if cost > ALLOWANCE and not can_spend(cost):
        node.doubt = node.doubt or run.steps
        return False
    compare(node, site, how, by)
    return True


def apply(node: Node, site: int, how: MutateHow, by: str | None, changes: list[Any] | None) -> None:
    """Records the edits that were worked out exactly, or else compares."""
    if changes is None:
        compare_if_affordable(node, site, how, by)
    elif changes:
        mutated(node, site, how, by, changes)


def hidden_parts(value: Any) -> list[Node]:
    """The nodes that a library's object holds, a few references deep."""
    found: list[Node] = []
    waiting = [value]
    met = {id(value)}
    most = MOST_HIDDEN_REFERENTS if for_searches.left() > 0 else FEW_HIDDEN_REFERENTS
    followed = 0
    for each in waiting:
        if len(met) > most:
            break
        kind = kind_of(each)
        if kind.container is not None and kind.length(each) > most:
            continue
        parts = get_referents(each)[:most]
        followed += len(parts)
        for part in parts:
            if id(type(part)) in PLAIN or id(part) in met or issubclass(type(part), (type, Module, Function)):
                continue
            met.add(id(part))
            node = known(id(part))
            if node is not None:
                found.append(node)
            if node is None or node.kind.library:
                waiting.append(part)
    if most == MOST_HIDDEN_REFERENTS and followed > FEW_HIDDEN_REFERENTS:
        for_searches.spent += followed
    return found


def compare_reach(roots: list[Node], site: int, how: MutateHow, by: str | None, receiver: Node | None = None) -> None:
    """After unrecorded code ran: compares what it was given, and what those objects hold, nearest first."""
    queue = list(dict.fromkeys(roots))
    reached = set(queue)
    given = len(queue)
    allowance = ALLOWANCE
    for index, node in enumerate(queue):
        if index >= given and allowance <= 0:
            if for_calls.left() <= 0:
                return
            for_calls.spent -= allowance
            allowance = 0
        kind = node.kind
        if not compare_if_affordable(node, site, "method" if node is receiver else how, by) and node.address:
            continue
        if kind.shape == "class" or kind.type_address == id(Function) or type(node.code) is Scope:
            continue
        parts = parts_of(node)
        allowance -= OBJECT_COST + len(parts)
        if (kind.library or kind.shape == "generator") and not kind.read and not issubclass(type(node.get()), Module):
            parts += hidden_parts(node.get())
        for part in parts:
            if part not in reached and part.kind.shape != "class" and type(part.code) is not Scope:
                reached.add(part)
                queue.append(part)
