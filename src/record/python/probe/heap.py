"""Gives objects their numbers, and records what they hold when first seen."""

from __future__ import annotations

from _weakref import ref
from gc import get_referents
from itertools import islice
from sys import getsizeof

from . import later
from .kinds import GENERATOR_PREFIXES, PLAIN, Function, Kind, Module, find, is_own, kind_of, name_of, named_items
from .lifetimes import abandon, finish, keep, limbo, on_death, table
from .model import Activation, Block, Closure, Node, Scope, Site, blank, block_of, by_frame, module_of_namespace, run
from .tags import FIELD, FILL, FREE, LINK, OBJECT, OMITTED, PLAIN_OBJECT, PUT, SCOPE, SIZE, SPLICE, SUMMARY
from .wire import define, emit, template, wire, wire_key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .model import Token

# A container with more than `MOST_ITEMS` is cut to its first `HEAD`.
MOST_ITEMS = 250_000
HEAD = 100
# After this many new objects in one go, the rest are recorded without their contents.
MOST_OBJECTS = 500_000
LONGEST_SUMMARY = 2000
# A size must fit the trace's 32 bits.
SIZE_LIMIT = 1 << 32

# A list or tuple shorter than this may take the short way, `admit_flat`.
SMALL = 64
FLAT_KINDS = {list: kind_of([]), tuple: kind_of(())}

known = table.get
# The scope whose variable each cell is, by the cell's address.
cell_owners: dict[int, tuple[Scope, str]] = {}


class Watch(ref):  # pyright: ignore[reportMissingTypeArgument]
    __slots__ = ("node",)


def new_scope(block: Block, parent: Scope | None, name: str | None = None, unsure: bool = False) -> Scope:
    return Scope(define((SCOPE, block.number, parent.number if parent else 0, unsure, name)), block, parent)


def owner_of(scope: Scope, block: Any) -> Scope:
    """The run of `block` around a scope. If it was never seen, as for a function built by hand, a stand-in."""
    found: Any = scope
    while found.block is not block:
        if found.parent is None:
            return new_scope(block, scope.module, unsure=True)
        found = found.parent
    return found


def owner_of_name(place: Site) -> Scope:
    """The scope that has the variable which the running code names at this site."""
    scope = run.top.scope
    return scope.module if place.owner is None or place.owner.parent is None else owner_of(scope, place.owner)


def token(value: Any) -> Token:
    """What stands for a value in the shadow. An object seen for the first time is recorded, with all it holds."""
    node = known(id(value))
    if node is not None:
        return node
    cls = type(value)
    if cls is list or cls is tuple:
        node = admit_flat(value, FLAT_KINDS[cls]) if len(value) < SMALL and not run.sizes else None
        if node is not None:
            return node
    elif cls is int or value is None or id(cls) in PLAIN:
        return value
    waiting: list[tuple[Node, Any]] = []
    node = admit(value, waiting)
    budget = MOST_OBJECTS
    while waiting:
        budget -= 1
        fill(*waiting.pop(), waiting, budget < 0)
    return node


def admit_flat(value: Any, kind: Kind) -> Node | None:
    """The short way for the commonest object: a small list or tuple with nothing new inside. None for any other."""
    tokens = [*value]
    wired = []
    inner: tuple[Node, ...] = ()
    for part in tokens:
        cls = type(part)
        if cls is int or cls is str or id(cls) in PLAIN:
            wired.append(wire(part))
        elif (held := known(id(part))) is not None:
            tokens[len(wired)] = held
            wired.append(held.number)
            inner += (held,)
        else:
            return None
    if not kind.template:
        kind.template = template(kind.shape, kind.name, None, None, kind.frozen, False, None)
    node = blank(Node)
    address = id(value)
    node.__init__(define((PLAIN_OBJECT, kind.template, wired)), address, kind, run.steps)
    table[address] = node
    node.strong = value
    node.items = tuple(tokens)
    for held in inner:
        held.holders += 1
    limbo.append(node)
    return node


def adopt(module: Any, scope: Scope) -> None:
    """Makes a module object stand for its scope."""
    node = table[id(module)] = Node(scope.number, id(module), kind_of(module), run.steps)
    node.code = scope
    watch(node, module)


def watch(node: Node, value: Any) -> None:
    node.weak = Watch(value, on_death)
    node.weak.node = node


def admit(value: Any, waiting: list[tuple[Node, Any]]) -> Node:
    kind = kind_of(value)
    name = block = home = code = None
    library = kind.library
    if kind.container is None:
        name, code, block, home, library = identify(value, kind)
    number = define((OBJECT, template(kind.shape, kind.name, kind.base, name, kind.frozen, library, block), home))
    node = table[id(value)] = Node(number, id(value), kind, run.steps)
    if kind.weakly:
        watch(node, value)
    else:
        node.strong = value
        limbo.append(node)
    if kind.finalizes:
        run.careful = True
    if code is not None:
        node.code = code
        if type(code) is Closure:
            code.block.functions.setdefault(code.cells, {})[node] = code
    waiting.append((node, value))
    return node


def identify(value: Any, kind: Kind) -> tuple[str | None, Any, int | None, float | None, bool]:
    """An object's own name, its `Node.code`, its block, the scope it was made in, and whether it is a library's."""
    if type(value) is Function:
        block = block_of(value.__code__)
        if block is None or block.kind not in ("function", "lambda"):
            return value.__name__, None, None, None, True
        closure = (run.outside and run.outside.close_over(block, value)) or close_over(block, value)
        return value.__code__.co_name, closure, block.number, closure.home.number, False
    if kind.shape == "function":
        return value.__name__, None, None, None, True
    if kind.shape == "class":
        body = run.last_class
        if body and body.parent and body.block.name == name_of(value) and is_own(value):
            return name_of(value), None, body.block.number, body.parent.number, False
        return name_of(value), None, None, None, not is_own(value)
    if kind.shape == "generator":
        prefix = GENERATOR_PREFIXES[kind.name]
        activation = activation_of(value, getattr(value, prefix + "_frame"))
        return value.__name__, activation, None, None, not block_of(getattr(value, prefix + "_code"))
    if issubclass(type(value), Module):
        name = named_items(kind.namespace(value) or {}).get("__name__")
        return name if type(name) is str else None, None, None, None, True
    return None, None, None, None, kind.library


def close_over(block: Block, function: Any) -> Closure:
    """A function of the program is first seen as it is made, so its home is the scope that is running."""
    home = run.top.scope
    outer: Any = block.parent
    if outer.kind == "annotation" and home.block is outer.parent:
        home = type_parameters(outer, home, function.__type_params__)
    elif home.block is not outer:
        home = new_scope(outer, module_of_namespace.get(id(function.__globals__), home.module), unsure=True)
    cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
    closure = closure_in(block, home, tuple([id(cells.get(name)) for name in sorted(block.captures)]))
    if home.block.kind == "annotation":
        end_type_parameters(home)
    for scope, name in closure.kept:
        cell_owners[id(cells.get(name))] = (scope, name)
    return closure


def closure_in(block: Block, home: Scope, cells: tuple[int, ...]) -> Closure:
    kept = [(owner_of(home, owner), name) for name, owner in block.captures.items()]
    keep(kept)
    return Closure(block, home, cells, kept)


def type_parameters(block: Block, home: Scope, parameters: Any) -> Scope:
    scope = new_scope(block, home)
    fill_variables(scope, dict(zip(block.variables, parameters, strict=False)))
    return scope


def end_type_parameters(scope: Scope) -> None:
    emit((FREE, scope.number))
    finish(scope)


def fill_variables(scope: Scope, values: dict[str, Any]) -> None:
    """Gives a scope variables without an event."""
    changes: list[Any] = []
    for name, value in values.items():
        scope.fields[name] = held = token(value)
        changes += (FIELD, name, hold_and_wire(held))
    if changes:
        emit((FILL, scope.number, changes))


def evict(frame: int) -> None:
    """A new generator has this frame. A generator expression that had its address has run out, which no hook sees."""
    earlier = by_frame.get(frame)
    if earlier is not None and earlier.closure is not None and earlier.state in ("new", "paused"):
        abandon(earlier)


def is_being_called(block: Block) -> bool:
    function = run.top.armed and run.top.armed.function
    return bool(function and function.code and function.code.block is block)


def activation_of(generator: Any, frame: Any) -> Activation | None:
    """A generator function's scope exists from the call on, though its body only starts at the first `next`."""
    block = frame and block_of(frame.f_code)
    if block:
        evict(id(frame))
    if not block or id(frame) in by_frame:
        return by_frame.get(id(frame))
    if block.kind == "comprehension":
        activation = Activation(new_scope(block, run.top.scope), id(frame))
        activation.closure = closure_in(block, run.top.scope, ())
    elif run.outside and not is_being_called(block):
        # It was made outside, and may be under way in the body that has no hooks.
        return None
    else:
        functions = [known(id(part)) for part in get_referents(generator) if type(part) is Function]
        closures = [node.code for node in functions if node and node.code and node.code.block is block]
        if len({closure.home for closure in closures}) != 1:
            return None
        activation = Activation(new_scope(block, closures[0].home), id(frame))
        variables = frame.f_locals
        fill_variables(activation.base, {name: variables[name] for name, _, _ in block.parameters if name in variables})
        if type(variables) is dict:
            # Before 3.13 this is a copy that the frame keeps, and with it the values.
            variables.clear()
    activation.fragile = True
    by_frame[id(frame)] = activation
    return activation


def hold(held: Token) -> Token:
    if type(held) is Node:
        held.holders += 1
    return held


def hold_and_wire(held: Token) -> Any:
    if type(held) is Node:
        held.holders += 1
        return held.number
    return wire(held)


def extent(kind: Kind, value: Any, cut: bool) -> tuple[int | None, int]:
    """How many of a container's items are recorded (None for all), and how many are not."""
    length = kind.length(value)
    limit = 0 if cut else HEAD if length > MOST_ITEMS else length
    return (None, 0) if limit >= length else (limit, length - limit)


def fill(node: Node, value: Any, waiting: list[tuple[Node, Any]], cut: bool) -> None:
    def take(part: Any) -> Token:
        held = known(id(part))
        if held is None:
            if id(type(part)) in PLAIN:
                return part
            held = admit(part, waiting)
        held.holders += 1
        return held

    kind = node.kind
    changes: list[Any] = []
    if kind.container is not None:
        limit, node.omitted = extent(kind, value, cut)
        keys = list(map(take, list(islice(kind.keys(value), limit))))
        if kind.shape == "sequence":
            node.items = keys
            changes += (SPLICE, 0, 0, list(map(wire, keys))) if keys else ()
        else:
            is_set = kind.shape == "set"
            values = [None] * len(keys) if is_set else list(map(take, list(islice(kind.values(value), limit))))
            node.items = dict(zip(keys, values, strict=False))
            for key, held in node.items.items():
                changes += (PUT, wire_key(key), ... if is_set else wire(held))
    if not kind.simple:
        fields = kind.fields(value) if kind.fields else {}
        if cut and fields:
            node.omitted = node.omitted + len(fields)
            fields = {}
        node.fields = {name: take(part) for name, part in fields.items()}
        node.links = {name: take(part) for name, part in kind.links(value).items()} if kind.links else None
        for name, held in node.fields.items():
            changes += (FIELD, name, wire(held))
        for name, held in (node.links or {}).items():
            changes += (LINK, name, wire(held))
        if type(node.code) is Activation:
            changes += (LINK, "frame", node.code.base.number)
        if kind.read:
            changes += later.buffers.first_look(node, value, lambda part: known(id(part)) or admit(part, waiting))
        else:
            node.summary = summary_of(kind, value)
            changes += (SUMMARY, node.summary) if node.summary is not None else ()
    if node.omitted:
        changes += (OMITTED, node.omitted)
    if run.sizes:
        changes += size_change(value)
    if changes:
        emit((FILL, node.number, changes))
    if run.outside and type(node.code) is Closure:
        run.outside.met(node.code, value)


def size_change(value: Any) -> tuple[int, ...]:
    """From `sys.getsizeof`, unless that would call a `__sizeof__` written in Python."""
    size = None if type(find(type(value), "__sizeof__")) is Function else getsizeof(value)
    return () if size is None or size >= SIZE_LIMIT else (SIZE, size)


def summary_of(kind: Kind, value: Any) -> str | None:
    if kind.summary is None or (kind.shape == "class" and is_own(value)):
        return None
    try:
        text = kind.summary(value)
    except (ValueError, TypeError, AttributeError):
        # A library's object may be half made.
        return None
    return text if text is None or len(text) <= LONGEST_SUMMARY else text[:LONGEST_SUMMARY] + "…"
