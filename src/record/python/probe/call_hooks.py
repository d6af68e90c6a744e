"""The hooks around a call expression. If the callee is unrecorded, they find what it changed."""

from __future__ import annotations

import builtins
from sys import _getframe

from . import containers, streams
from .attribute_hooks import succeed
from .changes import apply, compare_namespace, compare_reach, hidden_parts, sorting
from .heap import known, token, watch
from .kinds import PLAIN, Builtin, Function, Method, Module, Wrapper, find, kind_of, name_of, view_links
from .lifetimes import limbo, settle
from .model import MISSING, Activation, Node, block_of, module_of_namespace, run, sites
from .special_calls import SPECIAL, Tracer, finish_special
from .stack import sync
from .steps import first_call, tried
from .wire import flush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .model import Token

# These change nothing themselves. They can only run an iterator or a function that they are given.
HARMLESS = {
    id(getattr(builtins, name))
    for name in (
        "abs all any ascii bin bool bytes callable chr complex dict divmod enumerate filter float format frozenset "
        "hasattr hash hex id int isinstance issubclass iter len list map max min oct ord pow print range repr "
        "reversed round set slice sorted str sum super tuple type zip"
    ).split()
}
INERT = PLAIN | {id(kind) for kind in (list, tuple, dict, set, frozenset, range, Function, type, type(x for x in ""))}
METHOD_DESCRIPTOR = type(list.append)


class Call:
    """A call that has begun. One that is not `followed` holds nothing of one run, and its site uses it again."""

    # The program's function that it will run first, and whether that gets a `self` which the call does not write.
    function: Node | None = None
    bound = False
    # For each parameter of that function: its name and its template for the wire.
    plan: Any = None
    # The name of an unrecorded callee, and whether that changes nothing but its receiver.
    library: str | None = None
    harmless = False
    # There is work to do when it returns: with the objects that it may have changed, or with its arguments.
    followed = False
    watched: Any = None
    arguments: Any = None
    receiver: Node | None = None
    method: Any = None
    special: Any = None
    uncallable: Token = MISSING
    # For using it again: the callee's node, whether it came as a bound method and, for a class, the epoch.
    key: Any = MISSING
    of_method = False
    epoch: int | None = None

    def __init__(self, site: int) -> None:
        self.site = site

    def follow(self) -> None:
        self.followed, self.watched, self.arguments = True, [], []


def begin(site: int, callee: Any) -> None:
    place, bound = sites[site], type(callee) is Method
    function = callee.__func__ if bound else callee
    call = place.cache
    if (
        call is None
        or call.key is not known(id(function))
        or call.epoch not in (None, run.epoch)
        or call.of_method != bound
    ):
        call = Call(site)
        if type(function) is Function and block_of(function.__code__):
            call.function, call.bound = token(function), bound
        else:
            inspect(call, callee, type(callee))
        if not call.followed:
            call.key, call.of_method, place.cache = known(id(function), MISSING), bound, call
    run.top.pending.append(call)
    if not place.details:
        arm(call)


def inspect(call: Call, callee: Any, kind: Any) -> None:
    """For any callee but a function or method of the program."""
    if call.site not in tried:
        first_call(call.site)
    if id(callee) in HARMLESS:
        call.library, call.harmless = callee.__name__, True
        return
    call.follow()
    if issubclass(kind, (Builtin, Wrapper)):
        call.library, module = callee.__name__, callee.__module__ if kind is Builtin else None
        call.special = call.library if call.library in SPECIAL.get(module or "", ()) else None
        call.harmless = module == "math"
        inspect_receiver(call, callee, callee.__self__)
    elif kind is Method:
        function = callee.__func__
        call.library = function.__name__ if type(function) is Function else sites[call.site].name
        inspect_receiver(call, callee, callee.__self__)
    elif kind is Function or kind is METHOD_DESCRIPTOR:
        call.library = callee.__name__
        scope = module_of_namespace.get(id(callee.__globals__)) if kind is Function else None
        call.special = scope and "exec"
    elif find(kind, "__call__") is MISSING:
        call.uncallable = token(callee)
    else:
        is_class = issubclass(kind, type)
        place = sites[call.site]
        call.library = name_of(callee) if is_class else place.name or place.subject.partition("(")[0] or name_of(kind)
        first = find(callee, "__init__") if is_class else find(kind, "__call__")
        node = known(id(first)) if type(first) is Function else None
        if node is not None and node.code:
            call.function, call.bound = node, True
        if call.function and (not is_class or (kind is type and find(callee, "__new__") is object.__new__)):
            call.followed, call.library, call.epoch = False, None, run.epoch
        elif not is_class:
            suspect(call, callee)


def inspect_receiver(call: Call, callee: Any, receiver: Any) -> None:
    if id(type(receiver)) in PLAIN and receiver is not None:
        call.harmless = True
    if id(type(receiver)) in PLAIN or issubclass(type(receiver), (type, Module)):
        return
    node = call.receiver = token(receiver)
    name = call.library or ""
    if node.kind.container is not None and issubclass(type(callee), Builtin):
        aim_at_container(call, node, name)
        return
    suspect(call, receiver)
    if name == "resize" and node.weak is not None:
        # numpy refuses to resize an array that has a weak reference.
        call.special, call.method, node.weak = "resize", callee, None
    elif name == "write":
        call.special = "write"


def aim_at_container(call: Call, node: Node, name: str) -> None:
    call.library, call.harmless = name, True
    call.method = containers.METHODS.get((node.kind.shape, name))
    call.receiver = None if name in containers.READ_ONLY or node.kind.frozen else node
    if name == "sort":
        sorting.append(node)


def begin_container_method(site: int, receiver: Node, name: str) -> None:
    """The short way for a method of a plain list, dictionary or set."""
    call = Call(site)
    call.follow()
    aim_at_container(call, receiver, name)
    run.top.pending.append(call)
    if not sites[site].details:
        arm(call)


def suspect(call: Call, value: Any) -> None:
    """Notes an object that the callee may change, or reach others through."""
    node = token(value)
    call.watched.append(node)
    # By the end of the call an iterator has let go of what it walks, and a temporary object may have gone.
    if node.kind.iterates or (
        node.holders == 0 and node.weak is not None and node.kind.shape in ("opaque", "instance")
    ):
        call.watched += hidden_parts(value)


def arm(call: Call) -> None:
    """The arguments are ready, so the callee runs next."""
    run.top.armed = call
    if limbo:
        settle()
    if not call.followed:
        return
    if call.library and not call.harmless and (run.detailed or call.library in ENDINGS):
        flush()
    if call.special == "collect":
        explicit_collections.append(call)
    elif call.special == "input":
        call.method = streams.written()


# After these there may be no next hook, or not for a long time.
ENDINGS = {
    "_exit",
    "abort",
    "kill",
    "raise_signal",
    "execv",
    "execve",
    "execvp",
    "sleep",
    "input",
    "system",
    "string_at",
}
explicit_collections: list[Call] = []


def callee(site: int, value: Any) -> Any:
    begin(site, value)
    return value


def method(site: int, value: Any) -> Any:
    if run.top.fragile:
        sync(_getframe(run.up))
    reading = run.top.pending.pop()
    succeed(reading, known(id(value.__func__ if type(value) is Method else value), MISSING))
    receiver = reading[1]
    if type(receiver) is Node and receiver.kind.simple and type(value) is Builtin and not receiver.kind.heap_type:
        begin_container_method(site, receiver, value.__name__)
    else:
        begin(site, value)
    return value


def note_argument(call: Call, value: Any) -> Call:
    """For an unrecorded callee. Returns the call, which may now be another object."""
    if call.method is not None:
        call.arguments.append(containers.key_of(value))
    elif call.special:
        call.arguments.append(token(value))
    if id(type(value)) in (INERT if call.harmless else PLAIN):
        return call
    kind = kind_of(value)
    if not call.harmless or (kind.iterates and not kind.own and kind.links is not view_links):
        if not call.followed:
            shared, call = call, Call(call.site)
            call.library, call.harmless, run.top.pending[-1] = shared.library, True, call
            call.follow()
        suspect(call, value)
    return call


def argument(value: Any) -> Any:
    call = run.top.pending[-1]
    if call.library is not None:
        note_argument(call, value)
    return value


def last_argument(value: Any) -> Any:
    call = run.top.pending[-1]
    if call.library is not None:
        call = note_argument(call, value)
    arm(call)
    return Tracer(value) if call.special in ("settrace", "setprofile") and value is not None else value


def called(result: Any) -> Any:
    if run.top.fragile:
        sync(_getframe(run.up))
    call = run.top.pending.pop()
    if call.followed:
        if call.special:
            result = finish_special(call, result)
        finish_call(call, result)
    elif run.top.armed is call and call.function is not None:
        # The function has not started, so it has made a generator or a coroutine.
        node = token(result)
        if type(node) is Node and type(node.code) is Activation:
            node.code.opening = call
    run.top.armed = None
    if limbo:
        settle()
    return result


def finish_call(call: Call, result: Any = MISSING) -> None:
    """Records what an unrecorded callee changed. `result` is MISSING if it raised."""
    receiver, watched = call.receiver, call.watched
    if not call.harmless:
        run.epoch += 1
    if call.special == "resize":
        watch(watched[0], call.method.__self__)
    elif call.special == "collect":
        explicit_collections.clear()
    if receiver is not None and call.harmless:
        if call.library == "sort":
            sorting.remove(receiver)
        value, changes = receiver.get(), None
        if (
            call.method
            and sites[call.site].is_positional
            and result is not MISSING
            and value is not None
            and not receiver.omitted
        ):
            changes = call.method(receiver, value, *call.arguments)
        apply(receiver, call.site, "method", call.library, changes)
    if not call.harmless and (node := known(id(result))) is not None and node.kind.shape != "class":
        watched.append(node)
    if watched:
        compare_reach(watched, call.site, "call", call.library, receiver)
        if receiver is not None and receiver.kind.library and id(type(result)) not in PLAIN and result is not MISSING:
            run.top.borrows = True
    if call.special == "exec" or call.special == "eval":
        for scope in dict.fromkeys([run.top.scope.module, run.top.base]):
            if scope.namespace is not None:
                compare_namespace(scope, call.site, "exec")


HOOKS = (callee, method, argument, last_argument, called)
