"""The hooks for reading, binding and unbinding names.

A read also checks the shadow. So a variable that was changed where no hook could see is never shown with a stale value.
"""

from __future__ import annotations

from .changes import mirror, rebind
from .diffs import put
from .heap import fill_variables, known, owner_of, token
from .kinds import has_key, is_dunder
from .lifetimes import limbo, release
from .model import MISSING, Node, Scope, run, sites
from .wire import BIND, BIND_MORE, BUILTIN, FILL, FRACTION, UNBIND, emit, out, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

UNRECORDED = ["unknown"]


def catch_up(scope: Scope, site: int, name: str, value: Any) -> None:
    if name not in scope.fields and is_dunder(name):
        fill_variables(scope, {name: value})
    else:
        rebind(scope, name, value, site, "unseen", max(1, scope.checked))


def read_local(site: int, name: str, value: Any) -> Any:
    scope = run.top.scope
    held = scope.fields.get(name, MISSING)
    if held is not value and held is not known(id(value), scope):
        catch_up(scope, site, name, value)
    out.append(scope.number + site * FRACTION)
    return value


def read_outer(site: int, name: str, value: Any) -> Any:
    scope = owner_of(run.top.scope, sites[site].owner)
    held = scope.fields.get(name, MISSING)
    if held is not value and held is not known(id(value), scope):
        catch_up(scope, site, name, value)
    out.append(scope.number + site * FRACTION)
    return value


def read_global(site: int, name: str, value: Any) -> Any:
    scope = run.top.scope.module
    held = scope.fields.get(name, MISSING)
    if held is not value and held is not (node := known(id(value), scope)):
        if not has_key(scope.namespace, name):
            if held is not MISSING:
                catch_up(scope, site, name, MISSING)
            emit((BUILTIN, site, wire(token(value)) if node is scope else node.number))
            return value
        catch_up(scope, site, name, value)
    out.append(scope.number + site * FRACTION)
    return value


def read_class(site: int, name: str, value: Any) -> Any:
    """A class body looks in its own namespace first. If it binds the name anywhere, it then skips the functions."""
    scope, owner = run.top.scope, sites[site].owner
    is_here = name in scope.fields if scope.namespace is None else has_key(scope.namespace, name)
    if is_here and scope.block.declarations.get(name, (0, ""))[1] != "global":
        return read_local(site, name, value)
    return (read_global if owner is scope.block or owner is None or owner.parent is None else read_outer)(
        site, name, value
    )


def bind(scope: Scope, site: int, name: str, value: Any) -> None:
    held = value if type(value) is int else token(value)
    old = scope.fields.get(name)
    scope.fields[name] = held
    if type(held) is Node:
        held.holders += 1
        emit((BIND, site, scope.number, held.number))
    else:
        emit((BIND, site, scope.number, wire(held)))
    if type(old) is Node:
        old.holders -= 1
        if old.holders == 0 and old.strong is not None:
            limbo.append(old)
    if scope.twin is not None and not scope.twin.omitted:
        emit((FILL, scope.twin.number, put(scope.twin, name, held)))


def bind_local(site: int, name: str, value: Any) -> Any:
    bind(run.top.scope, site, name, value)
    return value


def bind_outer(site: int, name: str, value: Any) -> Any:
    bind(owner_of(run.top.scope, sites[site].owner), site, name, value)
    return value


def bind_global(site: int, name: str, value: Any) -> Any:
    bind(run.top.scope.module, site, name, value)
    return value


def bind_class(site: int, name: str, result: Any) -> Any:
    scope = run.top.scope
    value = MISSING if scope.namespace is None else dict.get(scope.namespace, name, MISSING)
    if value is MISSING:
        # A metaclass has taken the value into a namespace of its own making.
        release(scope.fields.pop(name, None))
        scope.fields[name] = None
        emit((BIND_MORE, site, scope.number, UNRECORDED, None, None, None, 0))
    else:
        bind(scope, site, name, value)
    return result


def unbind(site: int) -> int:
    place = sites[site]
    scope = run.top.scope
    scope = scope.module if place.owner is None or place.owner.parent is None else owner_of(scope, place.owner)
    if place.key in scope.fields:
        emit((UNBIND, site, scope.number, None, None, 0))
        release(scope.fields.pop(place.key))
        if scope.twin is not None:
            mirror(scope.twin)
    return site


HOOKS = (read_local, read_outer, read_global, read_class, bind_local, bind_outer, bind_global, bind_class, unbind)
