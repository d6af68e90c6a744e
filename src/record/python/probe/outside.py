"""For `--only`: tells which calls are recorded, and catches up with what the rest of the program has done.

A thread is inside while the probe's stack has a frame of it. No hook runs outside, so whenever that stack gets its
first frame, all that the trace knows is compared with the real thing. What differs gets a site of the role `outside`.
"""

from __future__ import annotations

from _thread import get_ident
from sys import _getframe

from . import interrupts, modes, outsiders, recursion
from .changes import rebind
from .compiler import hooks
from .heap import cell_owners, closure_in, fill_variables, known, new_scope
from .import_hooks import attach_runners, module_scope
from .kinds import is_dunder, named_items
from .lifetimes import finish, table, unkeep
from .model import MISSING, Activation, Block, Closure, Scope, blocks, by_frame, module_of_namespace, run, sites
from .outline import announce_site, new_site
from .stack import sync
from .sweeps import sweep
from .tags import ENTER, LEAVE
from .wire import emit, flush, out

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The flags of the code of a generator, a coroutine and an asynchronous generator.
PAUSING = 0x20 | 0x80 | 0x200
# Outside, output is sent in batches of this many items, once this many pieces have gone one by one.
OUTPUT_BATCH = 500


def is_in_recorded_call(frame: Any) -> bool:
    """`frame` is that of a function which is starting. Another thread's stack is only looked at, never made current."""
    if run.up == 1 and run.thread != get_ident():
        return False
    with modes.lock:
        is_current = run.up == 1 or modes.current_system_id == modes.get_system_id()
        if not is_current:
            _, top = modes.threads.get(modes.get_system_id(), (0, None))
            if top is None or not top.depth:
                return False
            modes.switch()
        if run.top.fragile:
            sync(frame.f_back, calling=True)
        if run.top.depth:
            return True
        others = [top for system_id, (_, top) in modes.threads.items() if system_id != modes.current_system_id]
        hooks.may_be_inside = any(top.depth for top in others)
        return False


def is_inside() -> bool:
    if run.up == 1 and run.top.depth and not run.top.fragile:
        return run.thread == get_ident()
    answer = is_in_recorded_call(_getframe(1))
    interrupts.deliver(True)
    return answer


def is_awaited() -> bool:
    """A generator or coroutine is also recorded if a recorded call made it, or waits for it."""
    frame = own = _getframe(1)
    while frame is not None and frame.f_code.co_flags & PAUSING:
        if id(frame) in by_frame:
            return True
        frame = frame.f_back
    if hooks.may_be_inside:
        return is_in_recorded_call(own)
    with modes.lock:
        hooks.may_be_awaited = hooks.may_be_inside or bool(by_frame)
    return False


def begin_plain_module(number: int) -> int:
    attach_runners()
    if not recursion.offset:
        recursion.calibrate()
    namespace = _getframe(run.up).f_globals
    if id(namespace) not in module_of_namespace:
        run.outside.unseen_modules.append(module_scope(blocks[number], namespace))
    flush()
    return number


def contents_of(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return MISSING


def cells_of(function: Any) -> dict[str, Any]:
    return dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)) if function else {}


class Outside:
    def __init__(self) -> None:
        self.unseen_modules: list[Scope] = []
        # The scopes that stand for calls which were not recorded, until the trace has what keeps them.
        self.stand_ins: list[Scope] = []
        # For a call whose function the trace does not have: the variables that it uses, and then its scope.
        self.borrowed: list[tuple[Scope, str]] | None = None
        self.loans: list[tuple[Scope, list[tuple[Scope, str]]]] = []
        # The address of the function that recorded code has just made.
        self.just_made = 0
        self.is_behind = False
        self.sites: dict[int, int] = {}
        self.pieces = 0
        hooks.may_be_inside = hooks.may_be_awaited = False
        hooks.is_inside = is_inside
        hooks.is_awaited = is_awaited

    def site_for(self, number: int) -> int:
        if number not in self.sites:
            site = new_site(sites[number].block, sites[number].span, "outside")
            announce_site(site)
            self.sites[number] = site.number
        return self.sites[number]

    def pushed(self, activation: Activation) -> None:
        """Follows the record that puts a frame on the stack."""
        if self.borrowed is not None:
            self.loans.append((activation.base, self.borrowed))
            self.borrowed = None
        self.finish_stand_ins()
        if activation.depth == 1:
            self.is_behind = hooks.may_be_inside = hooks.may_be_awaited = True
            activation.interrupts = activation.base.block.name == "__del__"
        if self.is_behind and activation.state == "running" and not run.collecting:
            self.catch_up(activation.paused_at or activation.base.block.site)

    def catch_up(self, place: int) -> None:
        self.is_behind = False
        site = self.site_for(place)
        outsiders.lately.clear()
        while self.unseen_modules:
            scope = self.unseen_modules.pop(0)
            values = named_items(scope.namespace)
            is_new = {name: name not in scope.fields and not is_dunder(name) and name[:1] != "@" for name in values}
            fill_variables(scope, {name: value for name, value in values.items() if is_new[name]})
        # What is found now did not happen during the steps that were recorded.
        for each in [*table.values(), *module_of_namespace.values()]:
            each.checked = run.steps
        sweep(site)
        for node in [node for node in table.values() if type(node.code) is Closure and node.code.kept]:
            cells = cells_of(node.get())
            for scope, name in node.code.kept if cells and node.code else ():
                value = contents_of(cells[name]) if name in cells else MISSING
                if scope.fields.get(name, MISSING) is not known(id(value), value):
                    rebind(scope, name, value, site, "unseen")
        run.last_old_node = run.nodes

    def closure_of(self, block: Block, cells: dict[str, Any], module: Scope) -> Closure:
        """For a function that was made outside. The runs of the blocks around it are told by its cells."""
        for loan in [loan for loan in self.loans if loan[0].finished]:
            self.loans.remove(loan)
            unkeep(loan[1])

        def run_of(outer: Any) -> Scope:
            if outer.parent is None:
                return module
            for name, cell in cells.items():
                scope, _ = cell_owners.get(id(cell), (module, ""))
                if scope.block is outer and name in (scope.keepers or ()):
                    return scope
            self.stand_ins.append(scope := new_scope(outer, run_of(outer.parent), unsure=True))
            return scope

        addresses = tuple([id(cells.get(name)) for name in sorted(block.captures)])
        closure = closure_in(block, run_of(block.parent), addresses)
        for scope, name in closure.kept:
            cell_owners[id(cells.get(name))] = (scope, name)
        return closure

    def close_over(self, block: Block, function: Any) -> Closure | None:
        module = module_of_namespace.get(id(function.__globals__))
        if module is None or id(function) == self.just_made:
            self.just_made = 0
            return None
        return self.closure_of(block, cells_of(function), module)

    def fill_cells(self, closure: Closure, function: Any) -> None:
        cells = cells_of(function)
        for scope, name in closure.kept:
            if name in cells and name not in scope.fields and contents_of(cells[name]) is not MISSING:
                # The value may lead back to this variable.
                scope.fields[name] = None
                fill_variables(scope, {name: contents_of(cells[name])})

    def met(self, closure: Closure, function: Any) -> None:
        """A function has got its node, which now keeps the scopes that it uses."""
        self.fill_cells(closure, function)
        if self.borrowed is None:
            self.finish_stand_ins()

    def home_of(self, block: Block, user: Any, module: Scope) -> Scope:
        """For a call of a function that the trace does not have. `user` is a function with the same cells."""
        closure = self.closure_of(block, cells_of(user), module)
        self.borrowed = closure.kept
        self.fill_cells(closure, user)
        return closure.home

    def finish_stand_ins(self) -> None:
        while self.stand_ins:
            scope = self.stand_ins.pop()
            emit((ENTER, scope.number, LEAVE, scope.number, False))
            finish(scope)

    def printed(self) -> None:
        """Outside, no step comes to send the output on."""
        self.pieces += 1
        if not run.top.depth and (self.pieces < OUTPUT_BATCH or len(out) > OUTPUT_BATCH):
            flush()


HOOKS = (begin_plain_module,)
