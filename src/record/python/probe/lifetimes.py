"""Lets go of each object when the program does.

An object is held by a weak reference if its type allows one. Lists, dictionaries and tuples do not, so they are held
strongly, which also keeps their address from being reused unseen. Such an object can only be the probe's alone once no
slot of the shadow holds it, so from then on its reference count is read before anything else can happen.

A node is in one of these states. No field names the state: it follows from the second column.

State      How to tell           Meaning                                  Next state, and what leads there
---------  --------------------  ---------------------------------------  ------------------------------------------
held       in `table` alone      A slot of the shadow holds it, or a      limbo: `release` of its last slot
                                 weak reference will report its end.      gone: `on_death`, `loosen`
                                                                          dying: `on_death` in a collection
                                                                          offered: `offer`
limbo      in `limbo`            Held strongly, and maybe by the probe    held: `settle` finds it in a slot
                                 alone. Looked at before each step and    lingering, guarded: `triage`
                                 call. Such a node also starts here.      gone: `settle` finds no other reference
guarded    in `guarded`          It stayed in limbo, and a finalizer may  limbo: `settle` finds that one has gone;
                                 wait on it. All are looked at together.  `settle_all`. lingering: `triage`
lingering  in `lingering`        It stayed in limbo, because a library    limbo: `settle_all`
                                 or a constant holds it.
offered    in `offered`          Let go for a full collection, since it   limbo: `reclaim`, if it survived
                                 may be part of a dead cycle.             gone: `reclaim`, if not
dying      in `dying`            The collector has cleared its weak       gone: `reclaim`
                                 reference. Finalizers may still use it.
gone       `address` is 0        The object is no more. The node waits    buried: `settle`, through `bury`
                                 in the list `limbo` for a safe moment.
buried     `holders` is below 0  The trace has its `free`, and what it
                                 held is released.
"""

from __future__ import annotations

from _operator import attrgetter  # pyright: ignore[reportMissingImports]
from gc import get_objects, is_tracked
from sys import getrefcount

from .model import Activation, Closure, Node, Scope, blank, by_frame, run
from .tags import FREE
from .wire import emit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from .model import Token

# The node of each living object, by address.
table: dict[int, Node] = {}
limbo: list[Node] = []
# Oldest first.
guarded: dict[Node, None] = {}
lingering: dict[Node, None] = {}
dying: list[Node] = []
offered: list[Node] = []

# Each node in limbo costs time at every step, so only so many stay there, and only for so many steps.
MOST_IN_LIMBO = 8
MOST_IN_CAREFUL_LIMBO = 64
STEPS_IN_LIMBO = 4
# A longer sequence is taken to hold objects, without a look.
MOST_ITEMS_SEARCHED = 16
# The `holders` of a buried node. Stale slots may still come and go, and must never bring the count back to 0.
BURIED = -(1 << 29)
# What `getrefcount` counts that is not the program's: its own argument, and also `Node.strong` if that is set.
OWN_IF_WEAK = 1
OWN_IF_STRONG = 2
strong_of = attrgetter("strong")
# Stays in limbo for all that are guarded, since the hooks call `settle` only if limbo has something.
REMINDER = blank(Node)
REMINDER.strong = None
REMINDER.address = 1


def release(held: Token) -> None:
    """One slot of the shadow no longer holds this."""
    if type(held) is Node:
        held.holders -= 1
        if held.holders == 0 and held.strong is not None:
            limbo.append(held)


def parts_of(node: Node) -> list[Node]:
    items = node.items
    tokens = [*items, *items.values()] if type(items) is dict else items or []
    if node.fields or node.links:
        tokens = [*tokens, *(node.fields or {}).values(), *(node.links or {}).values()]
    return [held for held in tokens if type(held) is Node]


def references(node: Node) -> int:
    """How many references the program has to an object."""
    return getrefcount(node.strong) - OWN_IF_STRONG if node.weak is None else getrefcount(node.weak()) - OWN_IF_WEAK


def forget(node: Node) -> None:
    """The object has gone, and another may get its address."""
    if table.get(node.address) is node:
        del table[node.address]
    node.address = 0


def on_death(watch: Any) -> None:
    """The callback of a node's weak reference."""
    node = watch.node
    if node.number <= run.collecting:
        # The collector clears weak references before it runs finalizers, which must still know the object.
        dying.append(node)
        return
    forget(node)
    limbo.append(node)
    code = node.code
    if type(code) is Activation and ends_unseen(code) and by_frame.get(code.frame) is code:
        # The next frame may get its address before the node is buried.
        del by_frame[code.frame]
    elif run.careful and run.up == 1:
        loosen(parts_of(node))


def loosen(doomed: Iterable[Token]) -> None:
    """These references are about to go. Lets go first of what must go with them, so finalizers run in their order."""
    counts: dict[Node, int] = {}
    waiting = [held for held in doomed if type(held) is Node]
    while waiting:
        node = waiting.pop()
        counts[node] = count = counts.get(node, 0) + 1
        if node.address and not node.kind.finalizes and count == references(node):
            waiting += parts_of(node)
            if node.strong is not None:
                forget(node)
                node.strong = None
                limbo.append(node)


def settle() -> None:
    """Frees what has gone. This can run the program's finalizers."""
    survivors: list[Node] = []
    while limbo:
        node = limbo.pop()
        if node.strong is not None:
            if getrefcount(node.strong) > OWN_IF_STRONG:
                if not node.holders:
                    survivors.append(node)
                continue
            if run.careful and not node.kind.finalizes:
                loosen(parts_of(node))
            node.strong = None
            forget(node)
        elif node.address:
            continue
        bury(node)
        # What it held may have been all that kept one of these.
        limbo.extend(survivors)
        survivors.clear()
    if survivors:
        triage(survivors)
    if not guarded:
        return
    if min(map(getrefcount, map(strong_of, guarded))) > OWN_IF_STRONG:
        limbo.append(REMINDER)
    else:
        limbo[:0] = guarded
        guarded.clear()
        settle()


def may_hold_objects(node: Node) -> bool:
    items = node.items
    return not node.kind.simple or type(items) is dict or len(items) > MOST_ITEMS_SEARCHED or Node in map(type, items)


def triage(survivors: list[Node]) -> None:
    """Of the living objects that no slot holds, keeps in limbo those likely to go soon. The others linger."""
    room = MOST_IN_CAREFUL_LIMBO if run.detailed or run.careful else MOST_IN_LIMBO
    kept: list[Node] = []
    older: list[Node] = []
    for node in dict.fromkeys(survivors):
        if (run.detailed or run.steps - node.checked < STEPS_IN_LIMBO) and len(kept) < room:
            kept.append(node)
        elif run.careful and len(older) < room and may_hold_objects(node):
            older.append(node)
        else:
            lingering[node] = None
    limbo.extend(reversed(kept))
    if older:
        guarded.update(dict.fromkeys(reversed(older)))
        for node in [*guarded][:-room]:
            del guarded[node]
            lingering[node] = None


def settle_all() -> None:
    limbo[:0] = [*lingering, *guarded]
    lingering.clear()
    guarded.clear()
    settle()


def bury(node: Node) -> None:
    """Records that an object has gone, and releases what it held. A node can come here more than once."""
    if node.holders < 0:
        return
    parts = parts_of(node)
    node.holders = BURIED
    node.items = node.index = node.fields = node.links = node.summary = node.weak = None
    code = node.code
    node.code = None
    if type(code) is not Scope:
        emit((FREE, node.number))
    if node.twin is not None:
        twin = node.twin
        node.twin = None
        twin.twin = None
        if type(twin) is Node and twin.strong is not None:
            limbo.append(twin)
    for part in parts:
        release(part)
    if type(code) is Closure:
        siblings = code.block.functions[code.cells]
        del siblings[node]
        if not siblings:
            del code.block.functions[code.cells]
        unkeep(code.kept)
    elif type(code) is Activation and ends_unseen(code):
        abandon(code)
    elif type(code) is Activation:
        code.dropped = node.kind.name != "async_generator"


def ends_unseen(activation: Activation) -> bool:
    """Whether no hook runs when this generator is dropped. In a `def` that has started, the `finally` does."""
    is_def = activation.base.block.kind == "function"
    return activation.state == "new" or (not is_def and activation.state in ("paused", "waiting"))


def abandon(activation: Activation) -> None:
    emit((FREE, activation.base.number))
    end(activation)


def keep(variables: list[tuple[Scope, str]]) -> None:
    """One more closure uses these, so they outlive their scope's code."""
    for scope, name in variables:
        if scope.keepers is None:
            scope.keepers = {}
        scope.keepers[name] = scope.keepers.get(name, 0) + 1


def unkeep(variables: list[tuple[Scope, str]]) -> None:
    for scope, name in variables:
        keepers: Any = scope.keepers
        keepers[name] -= 1
        if not keepers[name]:
            del keepers[name]
            if scope.finished:
                release(scope.fields.pop(name, None))


def finish(scope: Scope) -> None:
    """A scope's code has ended: only the variables that a closure uses remain."""
    scope.finished = True
    fields = scope.fields
    keepers = scope.keepers
    scope.fields = {name: fields.pop(name) for name in keepers if name in fields} if keepers else {}
    for held in fields.values():
        # `release`, written out because it runs for each variable of each call.
        if type(held) is Node:
            held.holders -= 1
            if held.holders == 0 and held.strong is not None:
                limbo.append(held)


def unwind_blocks(activation: Activation) -> None:
    while activation.scope is not activation.base:
        finish(activation.scope)
        activation.scope = activation.scope.parent or activation.base


def end(activation: Activation) -> None:
    activation.state = "done"
    if by_frame.get(activation.frame) is activation:
        del by_frame[activation.frame]
    activation.pinned = None
    if activation.scope is not activation.base:
        unwind_blocks(activation)
    if activation.base.parent is not None:
        finish(activation.base)
    if activation.closure:
        unkeep(activation.closure.kept)


def may_be_in_cycle(node: Node) -> bool:
    """The collector stops tracking a tuple or dictionary that cannot be, and could then not say whether it survived."""
    if node.kind.type_address not in (id(tuple), id(dict)):
        return is_tracked(node.get())
    waiting = parts_of(node)
    seen = set(waiting)
    while waiting:
        part = waiting.pop()
        if part.kind.type_address == id(tuple):
            inner = [each for each in parts_of(part) if each not in seen]
            seen.update(inner)
            waiting += inner
        elif is_tracked(part.get()):
            return True
    return False


def offer() -> None:
    """Before a full collection: lets go of every container, since any of them may be part of a dead cycle."""
    settle_all()
    offered.extend([node for node in table.values() if node.strong is not None and may_be_in_cycle(node)])
    for node in offered:
        if references(node):
            node.strong = None


def reclaim() -> None:
    """After a collection: takes back the containers that survived it."""
    run.collecting = 0.0
    if offered:
        wanted = {node.address: node for node in offered}
        for value in get_objects():
            node = wanted.get(id(value))
            if node is not None and id(type(value)) == node.kind.type_address:
                node.strong = value
    for node in dying + offered:
        if node.strong is None:
            forget(node)
        limbo.append(node)
    dying.clear()
    offered.clear()
