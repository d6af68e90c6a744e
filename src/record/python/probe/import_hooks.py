"""Instruments the project's own modules as they load, and records each import."""

from __future__ import annotations

import sys
from sys import _getframe

from . import outsiders, recursion, sources
from .changes import compare_namespace, rebind
from .compiler import hooks, instrument
from .frame_hooks import start
from .heap import adopt, fill_variables, new_scope
from .kinds import Module, kind_of, named_items
from .lazy_imports import StandIn
from .model import Block, Scope, block_of, blocks, module_of_namespace, run, sites
from .notes import note
from .project import is_own, trace_path
from .stack import sync
from .wire import other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .keywords import ImportHow

Loader = sys.modules["_frozen_importlib_external"].SourceFileLoader
plain_get_code = Loader.get_code
# For a test runner's module, a function that attaches the probe to it, or says that it has not loaded far enough yet.
runners: dict[str, Callable[[], bool]] = {}


class Importing:
    __slots__ = ("name", "recorded", "site", "was_loaded")

    def __init__(self, site: int, name: str) -> None:
        self.site = site
        self.name = name
        self.was_loaded = name in sys.modules
        self.recorded = False

    def fail(self, error: Any) -> None:
        name = vars(ImportError)["name"].__get__(error)
        record(self.site, name if type(name) is str else self.name, "missing", None, False)


def attach_runners() -> None:
    for name in [name for name in runners if name in sys.modules]:
        if runners[name]():
            del runners[name]


def is_valid(code: str | bytes, filename: str) -> bool:
    """The interpreter's own loader gives the error of a file that is as on the disk."""
    try:
        sources.check(code, filename)
    except SyntaxError:
        if filename in sources.reworked:
            raise
        return False
    return True


def get_code(self: Any, name: str) -> Any:
    # This keeps the frame out of pytest's reports.
    __tracebackhide__ = True
    filename = self.get_filename(name)
    attach_runners()
    if not is_own(filename):
        return plain_get_code(self, name)
    # Nothing is written to `__pycache__`.
    code = hooks.read_module(self.get_data(filename), filename, None)
    if code is None or not is_valid(code, filename):
        return plain_get_code(self, name)
    return hooks.compile_module(code, filename, None) or plain_get_code(self, name)


def install() -> None:
    Loader.get_code = get_code


def read_module(data: bytes, filename: str, _: None) -> str | bytes:
    return sources.code_of(filename, data)


def compile_module(data: str | bytes, filename: str, _: None) -> Any:
    return instrument(data, filename, trace_path(filename))


def namespace_of(name: str) -> dict[str, Any]:
    module = sys.modules.get(name)
    return named_items(kind_of(module).namespace(module) or {}) if issubclass(type(module), Module) else {}


def record(site: int, name: str, how: ImportHow, filename: Any, own: bool) -> None:
    path = None if type(filename) is not str else trace_path(filename) if own else filename
    hides = own and name in sys.stdlib_module_names
    other("import", site=site, module=name, how=how, path=path, own=own or None, hides=hides or None)


def is_for_hint(frame: Any) -> bool:
    """From 3.12 on, formatting an ImportError imports the module that failed, to suggest one of its names."""
    frame = frame.f_back
    while frame is not None and not block_of(frame.f_code):
        if frame.f_code.co_name == "_compute_suggestion_error":
            return True
        frame = frame.f_back
    return False


def name_in(namespace: dict[str, Any]) -> str:
    name = dict.get(namespace, "__name__")
    return name if type(name) is str else "<module>"


def module_scope(block: Block, namespace: dict[str, Any]) -> Scope:
    name = name_in(namespace)
    scope = module_of_namespace[id(namespace)] = new_scope(block, None, name)
    scope.namespace = namespace
    fill_variables(scope, {"__name__": name})
    module = sys.modules.get(name)
    if issubclass(type(module), Module) and kind_of(module).namespace(module) is namespace:
        adopt(module, scope)
    return scope


def enter_module(number: int) -> int:
    frame = _getframe(run.up)
    sync(frame.f_back, calling=True)
    namespace = frame.f_globals
    name = name_in(namespace)
    scope = module_of_namespace.get(id(namespace))
    attach_runners()
    if not recursion.offset:
        recursion.calibrate()
    elif run.top.depth or is_for_hint(frame):
        # Otherwise no line of the program asked for it, as when a test runner loads it.
        waiting = run.top.pending[-1] if run.top.pending else None
        if type(waiting) is Importing and waiting.name == name:
            waiting.recorded = True
        site = getattr(waiting, "site", run.site)
        if type(waiting) is Importing:
            bind_submodules(site)
        if is_for_hint(frame):
            note(site, "imported again", [name])
        record(site, name, "reloaded" if scope else "ran", frame.f_code.co_filename, True)
    start(scope or module_scope(blocks[number], namespace), frame)
    return number


def importing(site: int) -> int:
    name, level = sites[site].details
    if level:
        package = dict.get(run.top.scope.module.namespace, "__package__")
        base = package.rsplit(".", level - 1)[0] if type(package) is str else ""
        name = f"{base}.{name}" if name else base
    if name in ("weakref", "gc"):
        run.careful = True
    run.top.pending.append(Importing(site, name))
    return site


def finish_import() -> Importing:
    waiting = run.top.pending.pop()
    run.epoch += 1
    if not waiting.recorded:
        module = sys.modules.get(waiting.name)
        own = issubclass(type(module), Module) and id(kind_of(module).namespace(module)) in module_of_namespace
        how = "cached" if waiting.was_loaded else "ran"
        filename = namespace_of(waiting.name).get("__file__")
        record(waiting.site, waiting.name, how, filename, own)
        if how == "ran" and not own and type(filename) is str:
            outsiders.ran("", filename)
        attach_runners()
    bind_submodules(waiting.site)
    return waiting


def bind_submodules(site: int) -> None:
    """Loading a submodule binds its name in its package, and one line may load several."""
    for scope in list(module_of_namespace.values()):
        if scope is not run.top.scope.module and dict.__contains__(scope.namespace, "__path__"):
            compare_namespace(scope, site, "submodule")


def imported(site: int) -> int:
    if run.top.fragile:
        sync(_getframe(run.up))
    finish_import()
    return site


def stored_global(name: str) -> Any:
    return dict.get(_getframe(run.up).f_globals, name)


def imported_or_put_off(name: str, site: int) -> int:
    """An import that was put off has loaded nothing, so only its binding is recorded."""
    frame = _getframe(run.up)
    if run.top.fragile:
        sync(frame)
    if type(dict.get(frame.f_globals, name)) is StandIn:
        run.top.pending.pop()
    else:
        finish_import()
    return site


def imported_all(site: int) -> int:
    offered = namespace_of(finish_import().name)
    scope = run.top.scope.module
    names = offered.get("__all__")
    if type(names) is not list and type(names) is not tuple:
        names = [name for name in offered if not name.startswith("_")]
    for name in names:
        if type(name) is str and dict.__contains__(scope.namespace, name):
            rebind(scope, name, dict.__getitem__(scope.namespace, name), site, None)
    return site


HOOKS = (read_module, compile_module, enter_module, importing, imported, imported_all)
HOOKS += (stored_global, imported_or_put_off)
