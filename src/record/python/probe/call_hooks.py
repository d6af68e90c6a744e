"""The hooks around a call expression. If the callee is unrecorded, they find what it changed."""

from __future__ import annotations

import builtins
from sys import _getframe

from . import containers, later, outsiders, patches, streams
from .attribute_hooks import succeed
from .calls import Call
from .changes import apply, compare_namespace, compare_reach, hidden_parts, sorting
from .heap import known, token, watch
from .iterators import Generator, offer_argument, offer_receiver
from .kinds import PLAIN, Builtin, Function, Method, Module, Wrapper, find, kind_of, name_of, view_links
from .lifetimes import limbo, settle
from .model import MISSING, Activation, Node, Site, block_of, buffers, module_of_namespace, run, sites
from .notes import note
from .plain_edits import appended
from .results import check_gauge, check_kept
from .special_calls import SPECIAL, Tracer, finish_special
from .stack import sync
from .steps import first_call, tried
from .tags import ATTRIBUTE
from .wire import ABSENT, emit, flush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# These change nothing themselves. They can only run an iterator or a function that they are given.
HARMLESS = {
    id(getattr(builtins, name))
    for name in (
        "abs all any ascii bin bool bytes callable chr complex dict divmod enumerate filter float format frozenset "
        "hasattr hash hex id int isinstance issubclass iter len list map max min oct ord pow print range repr "
        "reversed round set slice sorted str sum super tuple type zip"
    ).split()
}
INERT = PLAIN | {id(kind) for kind in (list, tuple, dict, set, frozenset, range, Function, type)}
METHOD_DESCRIPTOR = type(list.append)
# The `details` of the site at which a decorator is applied.
DECORATED = [("", None)]


def callee(site: int, value: Any) -> Any:
    place = sites[site]
    bound = type(value) is Method
    function = value.__func__ if bound else value
    call = place.cache
    if (
        call is None
        or call.key is not known(id(function))
        or call.of_method is not bound
        or (call.epoch is not None and call.epoch != run.epoch)
    ):
        call = Call(site)
        if type(function) is Function and block_of(function.__code__):
            call.function = token(function)
            call.bound = bound
            call.watches = False
        else:
            inspect(call, value, type(value))
        if not call.followed:
            call.key = known(id(function), MISSING)
            call.of_method = bound
            place.cache = call
    run.top.pending.append(call)
    if not place.details:
        arm(call)
    return value


def inspect(call: Call, callee: Any, kind: Any) -> None:
    """For any callee but a function or method of the program."""
    if call.site not in tried:
        check_gauge(sites[call.site], callee)
        first_call(call.site)
    if id(callee) in HARMLESS:
        call.library = callee.__name__
        call.harmless = True
        return
    call.follow()
    if issubclass(kind, (Builtin, Wrapper)):
        call.library = callee.__name__
        module = callee.__module__ if kind is Builtin else None
        call.special = call.library if call.library in SPECIAL.get(module or "", ()) else None
        call.harmless = module == "math"
        inspect_receiver(call, callee, callee.__self__)
        call.followed = not call.harmless or call.receiver is not None or call.special is not None or bool(call.watched)
    elif kind is Method:
        function = callee.__func__
        call.library = function.__name__ if type(function) is Function else sites[call.site].name
        note_outsider(call, function)
        inspect_receiver(call, callee, callee.__self__)
    elif kind is Function or kind is METHOD_DESCRIPTOR:
        call.library = callee.__name__
        if kind is Function and sites[call.site].details == DECORATED:
            # What `dataclass(order=True)` gives is called `wrap`, which the program never wrote.
            maker, is_inner, _ = callee.__qualname__.partition(".<locals>.")
            call.library = maker.rpartition(".")[2] if is_inner else call.library
        note_outsider(call, callee)
        scope = module_of_namespace.get(id(callee.__globals__)) if kind is Function else None
        call.special = scope and "exec"
    elif find(kind, "__call__") is MISSING:
        call.uncallable = token(callee)
        call.watches = False
    else:
        is_class = issubclass(kind, type)
        place = sites[call.site]
        call.library = name_of(callee) if is_class else place.name or place.subject.partition("(")[0] or name_of(kind)
        first = find(callee, "__init__") if is_class else find(kind, "__call__")
        note_outsider(call, first)
        node = known(id(first)) if type(first) is Function else None
        if node is not None and node.code:
            call.function = node
            call.bound = True
        if call.function and (not is_class or (kind is type and find(callee, "__new__") is object.__new__)):
            call.followed = False
            call.watches = False
            call.library = None
            call.epoch = run.epoch
        elif not is_class:
            suspect(call, callee)
            if patches.is_patcher(callee):
                call.special = "decorate"
                call.library = "patch"


def note_outsider(call: Call, function: Any) -> None:
    if type(function) is Function and not block_of(function.__code__):
        filename = call.outsider = function.__code__.co_filename
        outsiders.ran(call.library or "", filename)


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
    if node.kind.iterates and not node.kind.own:
        offer_receiver(receiver, sites[call.site], name)
    if name == "resize" and node.weak is not None:
        # numpy refuses to resize an array that has a weak reference.
        call.special = "resize"
        call.method = callee
        node.weak = None
    elif name == "write":
        call.special = "write"


def aim_at_container(call: Call, node: Node, name: str) -> None:
    call.library = name
    call.harmless = True
    call.method = containers.METHODS.get((node.kind.shape, name))
    if call.method is containers.append and sites[call.site].use == "kept":
        # The short way for `append` would pass over `check_kept`.
        call.method = containers.extend
    call.receiver = None if name in containers.READ_ONLY or node.kind.frozen else node
    call.watches = call.method is not containers.append
    if name == "sort":
        sorting.append(node)


def container_call(place: Site, receiver: Node, name: str) -> Call:
    """For a method of a plain list, dictionary or set. The site uses it again whenever it has no receiver."""
    call = Call(place.number)
    aim_at_container(call, receiver, name)
    if call.receiver is not None:
        call.follow()
    if call.method is not None or not call.followed:
        call.key = receiver.kind
        place.cache = call
    return call


def suspect(call: Call, value: Any) -> None:
    """Notes an object that the callee may change, or reach others through."""
    node = token(value)
    call.watched.append(node)
    # By the end of the call an iterator has let go of what it walks, and a temporary object may have gone.
    if node.kind.iterates or (
        node.holders == 0 and node.weak is not None and node.kind.shape in ("opaque", "instance") and not node.kind.read
    ):
        call.watched += hidden_parts(value)


def arm(call: Call) -> None:
    """The arguments are ready, so the callee runs next."""
    run.top.armed = call
    if limbo:
        settle()
    if call.harmless or not call.followed:
        return
    if call.library and (run.detailed or call.library in ENDINGS):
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


def method(site: int, value: Any) -> Any:
    if run.top.fragile:
        sync(_getframe(run.up))
    pending = run.top.pending
    place, receiver, lookup = pending.pop()
    if type(value) is not Builtin or type(receiver) is not Node or not receiver.kind.is_bare:
        succeed(place, receiver, lookup, known(id(value.__func__ if type(value) is Method else value), MISSING))
        return callee(site, value)
    emit((ATTRIBUTE, place.number, lookup.template, receiver.number, ABSENT, lookup.holder))
    place = sites[site]
    call = place.cache
    if call is None or call.key is not receiver.kind or call.receiver is not None:
        call = container_call(place, receiver, value.__name__)
    elif call.followed:
        call.receiver = receiver
    pending.append(call)
    if not place.details:
        arm(call)
    return value


def note_argument(call: Call, value: Any) -> Call:
    """For an unrecorded callee. Returns the call, which may now be another object."""
    if call.method is not None:
        call.arguments.append(containers.key_of(value))
    elif call.special:
        call.arguments.append(token(value))
    if type(value) is int or id(type(value)) in (INERT if call.harmless else PLAIN):
        return call
    kind = kind_of(value)
    if kind.iterates and not kind.own:
        offer_argument(value, sites[call.site], call.library or "")
        if call.harmless and type(value) is Generator:
            return call
    if not call.harmless or (kind.iterates and not kind.own and kind.links is not view_links):
        if not call.followed:
            shared = call
            call = Call(call.site)
            call.library = shared.library
            call.harmless = True
            run.top.pending[-1] = call
            call.follow()
        suspect(call, value)
    return call


def argument(value: Any) -> Any:
    call = run.top.pending[-1]
    if call.watches:
        note_argument(call, value)
    return value


def last_argument(value: Any) -> Any:
    call = run.top.pending[-1]
    if call.watches and (call.followed or id(type(value)) not in INERT):
        call = note_argument(call, value)
        if not call.harmless:
            arm(call)
            return Tracer(value) if call.special in ("settrace", "setprofile") and value is not None else value
    run.top.armed = call
    if limbo:
        settle()
    return value


def called(result: Any) -> Any:
    if run.top.fragile:
        sync(_getframe(run.up))
    top = run.top
    call = top.pending.pop()
    if call.followed:
        if call.method is containers.append and appended(call.site, call.receiver):
            call.receiver = None
        else:
            result = finish_special(call, result) if call.special else result
            finish_call(call, result)
    elif top.armed is call and call.function is not None:
        # The function has not started, so it has made a generator or a coroutine.
        node = token(result)
        if type(node) is Node and type(node.code) is Activation:
            node.code.opening = call
            if sites[call.site].use == "dropped":
                note(call.site, "unstarted", sites[call.site].texts, [node])
    top.armed = None
    if buffers:
        later.array_calls.give_up_temporary(call.site, id(result))
    if limbo:
        settle()
    return result


def finish_call(call: Call, result: Any = MISSING) -> None:
    """Records what an unrecorded callee changed. `result` is MISSING if it raised."""
    receiver = call.receiver
    watched = call.watched
    if call.harmless:
        if receiver is not None:
            finish_container_method(call, receiver, result)
    else:
        run.epoch += 1
        # It may have called the program back, and gone on after that.
        outsiders.returned(call.library or "", call.outsider)
        if call.special == "resize":
            watch(watched[0], call.method.__self__)
        elif call.special == "collect":
            explicit_collections.clear()
        if (node := known(id(result))) is not None and node.kind.shape != "class":
            watched.append(node)
        if buffers:
            later.array_calls.finish_array_call(call, result)
        if patches.patches or call.library in patches.MAKERS:
            follow_patches(call, result)
    given = [*watched] if result is None and sites[call.site].use == "kept" else None
    if watched:
        compare_reach(watched, call.site, "call", call.library, receiver)
        watched.clear()
        if receiver is not None and receiver.kind.library and id(type(result)) not in PLAIN and result is not MISSING:
            run.top.borrows = True
    if given is not None:
        check_kept(call, given)
    if call.special and call.special in ("exec", "eval"):
        for scope in dict.fromkeys([run.top.scope.module, run.top.base]):
            if scope.namespace is not None:
                compare_namespace(scope, call.site, "exec")
    elif call.library == "setattr" and receiver is not None:
        # pytest's `monkeypatch.setattr` may be given only the module's name.
        for scope in list(module_of_namespace.values()):
            compare_namespace(scope, call.site, "namespace")
    # Its site may now use it again.
    call.receiver = None
    call.arguments.clear()


def follow_patches(call: Call, result: Any) -> None:
    if call.special == "decorate":
        patches.decorate(call.watched[0].get(), call.site, result)
    elif call.library in patches.MAKERS and patches.is_patcher(result):
        patches.add(result, call.site)
    elif call.library in patches.SWITCHES:
        patches.look(call.site)
    else:
        patches.look(given=call.watched)


def finish_container_method(call: Call, receiver: Node, result: Any) -> None:
    value = receiver.get()
    changes = None
    if call.library == "sort":
        sorting.remove(receiver)
    elif call.method and sites[call.site].is_positional and result is not MISSING and not receiver.omitted:
        changes = None if value is None else call.method(receiver, value, *call.arguments)
    apply(receiver, call.site, "method", call.library, changes)


HOOKS = (callee, method, argument, last_argument, called)
