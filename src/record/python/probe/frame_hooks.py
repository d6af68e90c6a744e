"""The hooks at the start and end of a function, a class body and a module."""

from __future__ import annotations

from _thread import get_ident
from sys import _getframe

from . import modes, patches, recursion
from .attribute_hooks import fall_back
from .calls import Call
from .changes import compare_namespace
from .heap import end_type_parameters, evict, new_scope, token, type_parameters
from .kinds import written_names
from .lifetimes import limbo, loosen, references, release, settle
from .model import MISSING, Activation, Block, Node, Scope, Site, blocks, by_frame, module_of_namespace, run, sites
from .plain_calls import finish_plain_call, start_plain_call
from .stack import driver, finish_call, pop, push, sync
from .steps import count_step
from .store_hooks import Store
from .tags import CALL, ENTER, LEAVE, PARAMETER
from .wire import emit, template, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import BindHow

    Plan = list[tuple[BindHow | None, str | None]]

# With more functions than this that could be the running one, their homes are not compared.
MOST_CANDIDATES = 50


def plan_arguments(site: Site, block: Block, bound: bool) -> Plan:
    """For each parameter: how it gets its value, and the argument's text. Unpacked arguments leave that open."""
    written = site.details
    positional: Plan = [("self", site.subject if site.name and site.subject != site.name else None)] if bound else []
    unpacks = any(keyword == "*" for keyword, _ in written)
    for keyword, text in written:
        if keyword == "*":
            break
        if not keyword:
            positional.append(("positional", text))
    keywords = {keyword: text for keyword, text in written if keyword not in ("", "*")}
    plan: Plan = []
    for index, (name, _, kind) in enumerate(block.parameters):
        if kind in ("rest", "keywords"):
            plan.append((kind, None))
        elif kind != "keyword" and index < len(positional):
            plan.append(positional[index])
        elif kind != "positional" and name in keywords:
            plan.append(("keyword", keywords[name]))
        else:
            is_open = (unpacks and kind != "keyword") or ("**" in keywords and kind != "positional")
            plan.append((None if is_open else "default", None))
    return plan


def running_function(block: Block, cells: Any, frame: Any) -> tuple[Node | None, Scope, bool]:
    """For a call from unrecorded code: the function, if it can be told; its home; and whether that is in doubt."""
    key = tuple(map(id, cells.__closure__)) if cells else ()
    candidates = block.functions.get(key, {})
    if len(candidates) > 1 and limbo:
        settle()
    module = module_of_namespace.get(id(frame.f_globals))
    for node, closure in candidates.items():
        if closure.home.module is module:
            if len(candidates) == 1:
                return node, closure.home, False
            # Functions that share their cells agree on every variable that they use, if not on where they were made.
            is_unsure = len(candidates) > MOST_CANDIDATES or len({each.home for each in candidates.values()}) > 1
            return None, closure.home, is_unsure
    if module is not None and run.outside:
        return None, run.outside.home_of(block, cells, module), False
    if module is None:
        module = module_of_namespace[id(frame.f_globals)] = new_scope(module_block(block), None, "<globals>")
        module.namespace = frame.f_globals
    return None, module, block.parent is not module.block


def module_block(block: Block) -> Block:
    return module_block(block.parent) if block.parent else block


def enter(number: int, cells: Any, values: tuple[Any, ...]) -> tuple[Any, ...]:
    if run.thread != get_ident():
        modes.take_turns()
        modes.guarded(
            _getframe(1), blocks[number], cells, values, plain=start_call, lock=modes.lock, switch=modes.switch
        )
        return values
    top = run.top
    frame = _getframe(run.up)
    call = top.armed
    if (
        call is not None
        and call.plain_block == number
        and top.frame == id(frame.f_back)
        and top.depth <= recursion.shallow
        and call.function.code is not None
    ):
        start_plain_call(top, call, id(frame), values)
    else:
        start_call(frame, blocks[number], cells, values)
    return values


def start_call(frame: Any, block: Block, cells: Any, values: tuple[Any, ...]) -> None:
    if run.top.frame != id(frame.f_back):
        sync(frame.f_back, calling=True)
    top = run.top
    address = id(frame)
    if top.depth > recursion.shallow:
        recursion.check()
    activation = None
    if block.pauses:
        evict(address)
        activation = by_frame.get(address)
    call = activation.opening if activation else top.armed
    function = call.function if call is not None else None
    by = None
    if function is None or function.code is None or function.code.block is not block:
        call = function = None
        by = called_indirectly(top, block)
    elif not activation:
        top.armed = None

    count_step(block.site)
    tokens = [token(value) for value in values]
    if activation is None:
        if function is not None and function.code is not None:
            scope = new_scope(block, function.code.home)
        else:
            function, home, unsure = running_function(block, cells, frame)
            scope = new_scope(block, home, None, unsure)
        activation = by_frame[address] = Activation(scope, address)
        if block.pauses or block.kind == "lambda":
            # Holding a lambda's frame keeps its address from being reused before its end is noticed.
            activation.fragile = True
            activation.pinned = None if block.pauses else frame
    else:
        activation.opening = None
        scope = activation.base
        for held in scope.fields.values():
            release(held)
    is_expected = (call or by or block.pauses) and block.name != "__del__"
    activation.interrupts = top.interrupts or not is_expected or (bool(top.pending) and type(top.pending[0]) is Store)
    scope.checked = run.steps
    emit((CALL, block.site, scope.number, function.number if function else 0, call.site if call else 0, by))
    push(activation)

    fields = scope.fields
    plan = call.plan if call and call.plan is not None else plan_of(block, call)
    for index, name, usual, as_default in plan:
        held = fields[name] = tokens[index]
        if type(held) is Node:
            held.holders += 1
            is_default = as_default and function and (function.links or {}).get(f"default {name}") is held
            emit((PARAMETER, as_default if is_default else usual, scope.number, held.number))
        else:
            emit((PARAMETER, usual, scope.number, wire(held)))


def called_indirectly(caller: Activation, block: Block) -> str | None:
    """For a call by a library, an operator or the interpreter. Returns the library function's name, if it is known."""
    by = driver()
    if patches.patches:
        patches.look()
    if by and not caller.pending[-1].harmless:
        run.epoch += 1
    elif block.name == "__getattr__" and caller.pending and type(caller.pending[-1]) is tuple:
        caller.pending[-1] = fall_back(caller.pending[-1], block.private)
    return by


def plan_of(block: Block, call: Call | None) -> list[tuple[int, str, int, int]]:
    """For each parameter: its index, name and template, and if it may turn out to be the default, one for that."""
    if call is None and block.plan is not None:
        return block.plan
    unknown: Plan = [(kind if kind in ("rest", "keywords") else None, None) for _, _, kind in block.parameters]
    ways = plan_arguments(sites[call.site], block, call.bound) if call else unknown
    plan = (call or block).plan = [
        (index, name, template(site, how, source), 0 if how else template(site, "default", None))
        for index, ((name, site, _), (how, source)) in enumerate(zip(block.parameters, ways, strict=True))
    ]
    if (
        call
        and block.kind == "function"
        and not block.pauses
        and block.name != "__del__"
        and all(how for how, _ in ways)
    ):
        call.template = template(block.number, block.site, call.site, *[usual for _, _, usual, _ in plan])
        call.plain_block = block.number
    return plan


def function(value: Any) -> Any:
    if run.outside:
        run.outside.just_made = id(value)
    token(value)
    return value


def is_fresh(node: Node) -> bool:
    """Whether an object was made in the call that returns it. One hook has a reference to it."""
    top = run.top
    is_new = node.number > top.base.number and node.number > run.last_old_node
    return is_new and not top.borrows and references(node) - node.holders <= 1


def returning(site: int, value: Any) -> Any:
    if run.top.fragile:
        sync(_getframe(run.up))
    held = token(value)
    run.top.ending = (site, held, None, type(held) is Node and is_fresh(held))
    return value


def returning_nothing(site: int) -> int:
    if run.top.frame != id(_getframe(run.up)):
        sync(_getframe(run.up))
    run.top.ending = (site, None, "implicit", False)
    return site


def leave_lambda(site: int, value: Any) -> Any:
    """`returning` and `leave` in one, since a lambda has room for only one hook.

    It cannot call `returning`: a second frame would hold the value, and `is_fresh` counts references.
    test/record/python/short-ways.test.ts holds the two together.
    """
    if run.top.frame != id(_getframe(run.up)):
        sync(_getframe(run.up))
    held = token(value)
    run.top.ending = (site, held, None, type(held) is Node and is_fresh(held))
    leave_function()
    return value


def leave_function() -> None:
    top = run.top
    site, held, how, fresh = top.ending or (top.base.block.site, MISSING, "error", False)
    top.ending = None
    variables = top.base.fields
    finish_call(site, held, how, fresh)
    if top.borrows:
        run.top.borrows = True
    if run.careful and how != "error":
        loosen([each for name, each in variables.items() if name not in top.base.block.captured])


def leave_def(nothing: None) -> None:
    """For one that never pauses, so that its activation is on the stack."""
    if run.top.fragile:
        sync(_getframe(run.up))
    top = run.top
    if top.ending is None or top.borrows or top.pending or top.below.state != "running" or run.careful or run.flying:
        leave_function()
    else:
        finish_plain_call(top)
    return nothing


def leave(nothing: None) -> None:
    if run.top.frame != id(_getframe(run.up)):
        sync(_getframe(run.up))
    scope = run.top.base
    if scope.block.kind == "function":
        leave_function()
        return nothing
    if limbo:
        settle()
    if scope.namespace is not None:
        compare_namespace(scope, run.site, "unseen")
    emit((LEAVE, scope.number, False))
    if scope.parent is not None:
        run.last_class = scope
        scope.namespace = None
    pop("done")
    if scope.parent is not None and scope.parent.block.kind == "annotation":
        end_type_parameters(scope.parent)
    return nothing


def start(scope: Scope, frame: Any) -> None:
    """Starts a module or a class body."""
    scope.checked = run.steps
    activation = by_frame[id(frame)] = Activation(scope, id(frame))
    activation.interrupts = run.top.interrupts
    emit((ENTER, scope.number))
    push(activation)


def enter_class(number: int) -> int:
    frame = _getframe(run.up)
    block = blocks[number]
    sync(frame.f_back, calling=True)
    namespace = frame.f_locals
    if issubclass(type(namespace), dict):
        # On 3.12, asking for the namespace copies this hidden variable into it.
        dict.pop(namespace, "__classdict__", None)
    else:
        namespace = None
    home = run.top.scope
    if block.parent and block.parent.kind == "annotation":
        home = type_parameters(block.parent, home, dict.get(namespace or {}, "__type_params__", ()))
    scope = new_scope(block, home)
    scope.namespace = namespace
    written_names.setdefault(block.name, set()).update(block.variables)
    start(scope, frame)
    return number


HOOKS = (enter, function, returning, returning_nothing, leave_lambda, leave_def, leave, enter_class)
