"""Runs the program as `python PROGRAM` or `python -m MODULE` would, and records it from start to end."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from _functools import partial  # pyright: ignore[reportMissingImports]
from _thread import get_ident

from . import (
    attribute_hooks,
    call_hooks,
    cases,
    condition_hooks,
    error_causes,
    error_hooks,
    flow_hooks,
    frame_hooks,
    import_hooks,
    interrupts,
    later,
    modes,
    name_hooks,
    project,
    prompt,
    recursion,
    slice_hooks,
    sources,
    store_hooks,
    streams,
    tasks,
    trap_hooks,
    wire,
)
from .changes import for_calls, for_searches, for_sweeps
from .compiler import hooks
from .lifetimes import guarded, limbo, lingering, offer, reclaim, table
from .model import blocks, by_frame, chosen, module_of_namespace, run
from .newer_python import advice_on_version
from .starts import escaping, start_module, start_program, uncaught
from .sweeps import sweep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

HOOK_MODULES = (
    *(attribute_hooks, call_hooks, condition_hooks, error_hooks, flow_hooks, frame_hooks),
    *(cases, tasks),
    *(import_hooks, name_hooks, slice_hooks, store_hooks, streams, trap_hooks, error_causes),
)
# The exit status after Ctrl-C.
INTERRUPTED = 130
# The interpreter reads an exit status as a C `long`, and a POSIX system keeps its lowest byte.
LONG_BITS = 64
STATUS_MASK = 0xFF
# The records' file descriptor: far above those that a program gets, and below the lowest usual limit of 256.
CHANNEL = 250
OLDEST_GENERATION = 2
OUTPUT_FLAG = "output="
outcome: dict[str, Any] = {"reason": "finished", "status": 0}


def collection(phase: str, info: dict[str, int]) -> dict[str, int]:
    if phase == "stop":
        reclaim()
        return info
    if call_hooks.explicit_collections or (
        run.careful and info["generation"] == OLDEST_GENERATION and not run.detailed
    ):
        offer()
    run.collecting = run.nodes
    return info


def output_at_exit(stream: str, text: str, record: Any = streams.output, flush: Any = wire.flush) -> str:
    """Finalizers that run as the interpreter shuts down are not recorded, but what they print is."""
    record(stream, text)
    flush()
    return text


def finish(_: None) -> None:
    if run.steps and run.outside:
        run.outside.catch_up(run.site)
    elif run.steps:
        sweep(run.site)
        tasks.before_step()
    wire.other("end", **outcome)
    wire.flush()
    let_go()
    hooks.output = output_at_exit


def let_go() -> None:
    modes.turn_off()
    interrupts.is_deferring = False
    if hooks.collection in gc.callbacks:
        gc.callbacks.remove(hooks.collection)
    for scope in module_of_namespace.values():
        scope.namespace = None
    nodes = list(table.values())
    for node in nodes:
        node.weak = None
    for node in nodes:
        node.strong = node.items = node.fields = None
    for kept in (table, limbo, guarded, lingering):
        kept.clear()


def may_print_at_shutdown() -> bool:
    """After the exit handlers: whether a finalizer, a paused generator or a stream of the program's could still run."""
    has_own_streams = any(vars(sys).get(name) is not vars(sys).get(f"__{name}__") for name in ("stdout", "stderr"))
    is_named = any(b"__del__" in line for block in blocks if block.parent is None for line in block.lines)
    return run.careful or bool(by_frame) or has_own_streams or is_named


def after_fork() -> None:
    """The child runs on unrecorded."""
    modes.turn_off()
    interrupts.is_deferring = False
    wire.out.clear()
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), wire.channel, inheritable=False)


def paths_in(flags: list[str], name: str) -> list[str]:
    """They come in hexadecimal, since a path may hold a comma."""
    return [bytes.fromhex(flag.partition("=")[2]).decode() for flag in flags if flag.startswith(f"{name}=")]


def install(channel: int, max_steps: int, flags: list[str], program: str) -> None:
    # The program expects its first file to get this descriptor, and its children must not inherit it.
    wire.connect(os.dup2(channel, CHANNEL, inheritable=sys.platform == "emscripten"))
    os.close(channel)
    wire.other("header", language="python", engine=f"CPython {sys.version.split()[0]}", frees=True)
    run.max_steps = max_steps
    run.sizes = "sizes" in flags
    run.thread = get_ident()
    if "exhaustive" in flags:
        for_calls.start = for_searches.start = for_sweeps.start = float("inf")
    elif "unswept" in flags:
        for_sweeps.start = -float("inf")
    for module in HOOK_MODULES:
        modes.install(module.HOOKS)
    modes.install((collection, finish))
    # It must work in every mode: a forked child ends through it too.
    hooks.escaping = escaping
    folder = os.path.realpath(".") if "module" in flags else os.path.dirname(os.path.realpath(program))
    project.locate(folder, paths_in(flags, "include"), paths_in(flags, "exclude"))
    chosen.extend(paths_in(flags, "only"))
    if chosen:
        modes.install(later.outside.HOOKS)
        run.outside = later.outside.Outside()
    # Following the tasks that run outside would slow them, and take room in the trace.
    tasks.watch.is_cut = bool(chosen)
    import_hooks.install()
    import_hooks.runners["pytest"] = lambda: later.pytest_runner.attach()
    import_hooks.runners["unittest"] = lambda: later.unittest_runner.attach()
    recursion.install()
    interrupts.install()
    prompt.install(hooks)
    limits = (int(flag.removeprefix(OUTPUT_FLAG)) for flag in flags if flag.startswith(OUTPUT_FLAG))
    streams.limit = next(limits, streams.limit)
    streams.tap("stdout")
    streams.tap("stderr")
    gc.callbacks.append(hooks.collection)
    atexit.register(hooks.finish, None)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=after_fork)


def embedded_lack(error: BaseException) -> str | None:
    """What the embedded interpreter cannot do, if that is why the program failed."""
    kind = type(error)
    message = error_hooks.message_of(error) or ""
    if kind is ModuleNotFoundError:
        name = vars(ImportError)["name"].__get__(error)
        return f"has no {f'module {name}' if type(name) is str else 'such module'}, and none of your installed packages"
    if kind is RuntimeError and "start new thread" in message:
        return "has no threads"
    if kind is OSError and any(words in message for words in ("not support", "not implemented", "Not supported")):
        return "has no processes or sockets"
    return None


def requested_status(request: BaseException) -> int:
    """As the interpreter reads a `SystemExit`: a number too large for C counts as -1, and anything else is printed."""
    code = vars(SystemExit)["code"].__get__(request)
    if code is None:
        return 0
    if issubclass(type(code), int):
        status = int.__int__(code) if int.bit_length(code) < LONG_BITS else -1
        return status if sys.platform == "win32" else status & STATUS_MASK
    try:  # noqa: SIM105
        print(code, file=getattr(sys, "stderr", None) or sys.__stderr__)
    except Exception:
        pass
    return 1


def exit_status(error: BaseException | None) -> int:
    if error is None:
        return 0
    if issubclass(type(error), SystemExit):
        return requested_status(error)
    is_interrupt = issubclass(type(error), KeyboardInterrupt)
    outcome["reason"] = "stopped" if is_interrupt else "error"
    if sys.platform == "emscripten" and (lack := embedded_lack(error)):
        outcome["detail"] = f"the embedded Python {lack}. To run on your own Python, add --python python3"
    elif advice := advice_on_version(error) or (sources.cells and later.notebooks.refusal_detail(error)):
        outcome["detail"] = advice
    try:
        error_hooks.report(error)
    except SystemExit as request:
        return requested_status(request)
    return INTERRUPTED if is_interrupt else 1


def conclude(_: None) -> int:
    status = outcome["status"] = exit_status(uncaught.pop() if uncaught else None)
    return status


def recording(channel: int, max_steps: int, flags: str, argv: list[str]) -> Iterator[int]:
    """Its one item is the exit status, and fetching that runs the program.

    It is made of built-ins, so if no Python code does the fetching, the program has no frame beneath its own. The
    recording ends when the interpreter runs its exit handlers.
    """
    names = flags.split(",")
    install(channel, max_steps, names, argv[0])
    is_module = "module" in names
    sys.argv[:] = ["-m", *argv[1:]] if is_module else argv
    sys.orig_argv[:] = [*(sys.orig_argv[:1] or [sys.executable]), *(["-m"] if is_module else []), *argv]
    if not sys.flags.safe_path:
        sys.path[0] = "" if argv[0] == "-" else project.folder
    return map(conclude, start_module(argv) if is_module else start_program(argv[0]))


def main(channel: int, max_steps: int, flags: str, argv: list[str]) -> None:
    class Launch(SystemExit):
        # The interpreter reads this once every frame has ended.
        code: Any = property(partial(next, recording(channel, max_steps, flags, argv)))

    raise Launch
