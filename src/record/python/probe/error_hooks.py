"""The hooks that see exceptions: they record each once, with its cause, and tidy up what it interrupted."""

from __future__ import annotations

import sys
from itertools import islice
from sys import _getframe, exception

from . import later
from .attribute_hooks import fail
from .call_hooks import finish_call
from .calls import Call
from .changes import compare_reach
from .error_causes import explain
from .flow_hooks import close_scope
from .heap import known, owner_of
from .import_hooks import Importing
from .iterators import count_error
from .kinds import PLAIN, Function, find, name_of
from .lazy_imports import INSTRUCTION_BYTES
from .model import FOLDER, MISSING, Activation, Node, Site, block_of, by_frame, run, sites
from .outline import announce_site, new_site
from .sources import cells, excepthook
from .stack import sync
from .steps import count_step, stop
from .store_hooks import Store
from .wire import FAILURE_STATUS, other, out, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LONGEST_MESSAGE = 1000
traceback_of = vars(BaseException)["__traceback__"]
# The probe's functions that only pass a call on, and may pass on its exception.
RELAYS = ("write", "get_code", "setrecursionlimit", "compile_program", "guarded", "check", "sleep")
RELAYS += ("relay", "run_cells", "display")
# A module's syntax error is raised at most this many frames from the end of the traceback, counting `get_code`.
LOADER_FRAMES = 3
raise_sites: dict[tuple[Any, ...], Site] = {}


def entries_of(error: BaseException) -> list[Any]:
    entries = []
    entry = traceback_of.__get__(error)
    while entry is not None:
        entries.append(entry)
        entry = entry.tb_next
    return entries


def prune(error: BaseException) -> list[Any]:
    """Takes the probe's frames out of a traceback, and returns the entries that are left."""
    entries = entries_of(error)
    codes = [entry.tb_frame.f_code for entry in entries]
    ours = [code.co_filename.startswith(FOLDER) for code in codes]
    if not any(ours):
        return entries
    if ours[-1] and codes[-1].co_name not in RELAYS and issubclass(type(error), Exception):
        if not issubclass(type(error), (RecursionError, MemoryError)):
            place = f"{codes[-1].co_filename[len(FOLDER) :]}:{entries[-1].tb_lineno}"
            stop("crashed", FAILURE_STATUS, f"a fault in scopewalk's probe, {place}: {type(error).__name__}: {error}")
    for index, code in enumerate(codes):
        if ours[index] and code.co_name == "enter" and issubclass(type(error), RecursionError):
            # The function that went too deep would not have started.
            ours[max(0, index - run.up) : index] = [True] * min(index, run.up)
        elif "get_code" in [each.co_name for each in codes[-LOADER_FRAMES:]] and code.co_filename.startswith(
            "<frozen importlib"
        ):
            ours[index] = True
    kept = [entry for entry, is_ours in zip(entries, ours, strict=True) if not is_ours]
    for entry, following in zip(kept, [*kept[1:], None], strict=False):
        entry.tb_next = following
    traceback_of.__set__(error, kept[0] if kept else None)
    return kept


def message_of(error: BaseException) -> str | None:
    """`str(error)`, unless that could run the program's code."""
    arguments = vars(BaseException)["args"].__get__(error)
    is_safe = type(find(type(error), "__str__")) is not Function and all(id(type(each)) in PLAIN for each in arguments)
    if issubclass(type(error), SyntaxError) and arguments and type(arguments[0]) is str:
        return arguments[0]
    try:
        return str(error)[:LONGEST_MESSAGE] if is_safe else None
    except ValueError:
        return None


def position_of(entry: Any) -> tuple[int | None, ...]:
    return next(islice(entry.tb_frame.f_code.co_positions(), max(0, entry.tb_lasti) // INSTRUCTION_BYTES, None))


def raise_site(entry: Any) -> Site:
    key = (block_of(entry.tb_frame.f_code), position_of(entry))
    if key not in raise_sites:
        line, end_line, start, end = key[1]
        line = line or entry.tb_lineno or 1
        span = (line, end_line or line, start or 0, end or 0)
        site = raise_sites[key] = new_site(key[0], span, "raise")
        site.details = site.block.names.get(span)
        announce_site(site)
    return raise_sites[key]


def asserted_name(site: Site, error: BaseException) -> Site | None:
    """pytest gives each name in an `assert` the position of the whole, so only the message tells which is missing."""
    line, end_line, start, _ = site.span
    if not b"".join(site.block.lines[line - 1 : line])[start:].startswith(b"assert"):
        return None
    name = (message_of(error) or "").partition("'")[2].partition("'")[0]
    uses = (use for use in site.block.names.values() if line <= use.span[0] <= end_line and use.key == name)
    return next(uses, None)


def record_missing_name(site: Site) -> None:
    owner = site.owner
    if owner is None or owner.parent is None or (owner.kind == "class" and site.key != "__class__"):
        other("read", site=site.number, miss="nowhere")
    else:
        other("read", site=site.number, miss="unbound", scope=owner_of(run.top.scope, owner).number)


def announce(error: BaseException, entries: list[Any]) -> None:
    """Records an exception in the innermost frame of the program that it has passed through."""
    own = [entry for entry in entries if block_of(entry.tb_frame.f_code)]
    if not own:
        return
    # A later entry is further in. Those of an earlier flight of the same exception belong to frames that have ended.
    entry = next((each for each in reversed(own) if id(each.tb_frame) == run.top.frame), own[0])
    for each in own[own.index(entry) + 1 :]:
        if block_of(each.tb_frame.f_code) is not run.top.base.block or each.tb_frame.f_code.co_name[0] != "<":
            break
        # Before 3.12 a comprehension has a frame of its own.
        entry = each
    site = raise_site(entry)
    kind = type(error)
    waiting = run.top.pending[-1] if run.top.pending else None
    callee = None
    if issubclass(kind, NameError) and entry.tb_next is None and (use := site.details or asserted_name(site, error)):
        record_missing_name(use)
    elif issubclass(kind, AttributeError) and type(waiting) is tuple:
        fail(waiting)
    elif issubclass(kind, ModuleNotFoundError) and type(waiting) is Importing:
        waiting.fail(error)
    elif kind is TypeError and type(waiting) is Call and run.top.armed is waiting and waiting.uncallable is not MISSING:
        callee = [wire(waiting.uncallable)]
        site = sites[waiting.site]
    elif kind is TypeError and type(waiting) is Store and type(waiting.node) is Node and waiting.node.kind.frozen:
        # In `pair[0] += [1]` the list has changed before the tuple refuses the store.
        compare_reach([waiting.node], waiting.site, "item", None)
    message = message_of(error)
    count_error()
    if entry.tb_next is None:
        explain(error, message, site, waiting if type(waiting) is Call and run.top.armed is waiting else None)
    node = known(id(error))
    value = node and [node.number]
    other("raise", site=site.number, type=name_of(kind), message=message, value=value, callee=callee)


def abandon_pending(activation: Activation) -> None:
    """What was under way may have changed something before it failed."""
    activation.armed = None
    while activation.pending:
        waiting = activation.pending.pop()
        if type(waiting) is Call and waiting.followed:
            finish_call(waiting)
        elif type(waiting) is Store and type(waiting.node) is Node:
            compare_reach([waiting.node], waiting.site, "item", None)
    while activation.scope is not activation.base:
        close_scope(activation)


def notice(frame: Any) -> None:
    error: Any = exception()
    entries = prune(error)
    activation = by_frame.get(id(frame))
    if activation is not None and activation.state not in ("running", "relaying"):
        sync(frame)
    is_new = True
    if run.flying is not None and run.flying[0] == id(error):
        _, head, last = run.flying
        is_new = head not in [id(entry) for entry in (entries[:1] if last is activation else entries[1:])]
    if is_new and not issubclass(type(error), GeneratorExit):
        announce(error, entries)
    run.flying = (id(error), id(entries[0]) if entries else 0, activation)
    sync(frame)
    abandon_pending(run.top)


def caught(nothing: tuple[()]) -> tuple[()]:
    notice(_getframe(run.up))
    return nothing


def unwinding(nothing: tuple[()]) -> tuple[()]:
    """An exception is leaving the frame."""
    frame = _getframe(run.up)
    is_closing = issubclass(type(exception()), GeneratorExit)
    notice(frame)
    top = run.top
    entries = traceback_of.__get__(exception())
    site = raise_site(entries).number if entries and entries.tb_frame is frame else top.base.block.site
    top.ending = (site, MISSING, "closed" if is_closing else "error", False)
    return nothing


def handling(site: int) -> int:
    run.flying = None
    sync(_getframe(run.up))
    count_step(site)
    out.append(site)
    return site


def report(error: BaseException) -> None:
    """Prints an exception that nothing caught, as the interpreter would."""
    prune(error)
    traceback = traceback_of.__get__(error)
    sys.last_type = type(error)
    sys.last_value = error
    sys.last_traceback = traceback
    if sys.version_info >= (3, 12):
        vars(sys)["last_exc"] = error
    if not hasattr(sys, "excepthook"):
        sys.stderr.write("sys.excepthook is missing\n")
    try:
        is_by_cell = cells and getattr(sys, "excepthook", None) is sys.__excepthook__
        print_error = later.notebooks.print_error if is_by_cell else excepthook() or sys.__excepthook__
        print_error(type(error), error, traceback)
    except Exception as failure:
        prune(failure)
        for heading, each in (("Error in sys.excepthook:\n", failure), ("\nOriginal exception was:\n", error)):
            sys.stderr.write(heading)
            sys.__excepthook__(type(each), each, traceback_of.__get__(each))


def report_at_prompt(_: None) -> None:
    error: Any = exception()
    run.flying = None
    report(error)


HOOKS = (caught, unwinding, handling, report_at_prompt)
