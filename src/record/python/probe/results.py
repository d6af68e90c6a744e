"""Notices a result that is thrown away or wrongly kept, and a measurement that includes the recorder."""

from __future__ import annotations

from .kinds import PLAIN, Builtin, Function, Method, full_name_of
from .model import Node, Site, sites
from .notes import note

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .calls import Call

# Where a container has a method of one of these names, it works in place and returns None.
IN_PLACE_METHODS = {
    *("sort", "reverse", "append", "extend", "insert", "remove", "clear", "add", "discard", "update", "subtract"),
    *("appendleft", "extendleft", "rotate", "move_to_end", "fill"),
    *("difference_update", "intersection_update", "symmetric_difference_update"),
}
IN_PLACE_FUNCTIONS = {"shuffle", "heapify", "heappush", "insort", "insort_left", "insort_right"}
# Built-in functions and methods that give a result, and do nothing else.
PURE = {
    *("upper", "lower", "title", "capitalize", "casefold", "swapcase", "strip", "lstrip", "rstrip", "replace"),
    *("center", "ljust", "rjust", "zfill", "removeprefix", "removesuffix", "expandtabs", "translate", "format"),
    *("split", "rsplit", "splitlines", "partition", "rpartition", "join"),
    *("copy", "union", "intersection", "difference", "symmetric_difference"),
    *("sorted", "reversed", "abs", "round", "str", "map", "filter", "zip", "enumerate", "floor", "ceil", "sqrt"),
}
# These are also called only to see whether they fail.
CONVERSIONS = {"int", "float"}
TABLES = ("pandas.core.frame.DataFrame", "pandas.DataFrame", "pandas.core.series.Series", "pandas.Series")
# The same for a library's, each with the types of result for which it holds.
PURE_IN_LIBRARY = {
    "replace": ("datetime.datetime", "datetime.date", "datetime.time", *TABLES),
    "sub": ("builtins.str",),
    **dict.fromkeys(("with_suffix", "with_name"), ("pathlib.PosixPath", "pathlib._local.PosixPath")),
    **dict.fromkeys(("append", "delete", "reshape", "flatten", "astype"), ("numpy.ndarray", *TABLES)),
    **dict.fromkeys(("drop", "dropna", "fillna", "rename", "sort_values", "drop_duplicates", "reset_index"), TABLES),
}
MAY_BE_PURE = {*PURE, *CONVERSIONS, *PURE_IN_LIBRARY, "_replace"}

# By module and name.
MEMORY_GAUGES = {
    *("_tracemalloc.get_traced_memory", "_tracemalloc.get_tracemalloc_memory", "tracemalloc.take_snapshot"),
    *("resource.getrusage", "sys.getallocatedblocks", "psutil.memory_info", "psutil.memory_full_info"),
    *("gc.get_objects", "gc.get_referrers", "gc.get_count", "gc.get_stats"),
}
TIMERS = {"timeit.timeit", "timeit.repeat", "timeit.autorange", "cProfile.run", "cProfile.print_stats"}
CLOCKS = {"time", "perf_counter", "monotonic", "process_time", "thread_time"}


def check_gauge(place: Site, callee: Any) -> None:
    """Before the first call of unrecorded code from a site."""
    function = callee.__func__ if type(callee) is Method else callee
    if type(function) is not Builtin and type(function) is not Function:
        return
    module = function.__module__
    name = f"{module}.{function.__name__}" if type(module) is str else ""
    is_clock = name.startswith("time.") and name.removeprefix("time.").removesuffix("_ns") in CLOCKS
    if name in MEMORY_GAUGES:
        note(place.number, "memory", [function.__name__])
    elif name in TIMERS or (is_clock and place.use == "elapsed"):
        note(place.number, "time", [function.__name__])


def check_kept(call: Call, given: list[Node]) -> None:
    """After a call whose name says that it works in place has returned None, where the program uses the result."""
    place = sites[call.site]
    if call.receiver is not None and call.receiver.kind.read and ("inplace", "True") in place.details:
        note(call.site, "kept none", [call.library or "", place.subject, *place.texts], [call.receiver])
        return
    changed = given if call.library in IN_PLACE_FUNCTIONS else [call.receiver]
    for node in changed if call.library in IN_PLACE_FUNCTIONS or call.library in IN_PLACE_METHODS else ():
        if node is not None and (node.kind.container is not None or node.kind.name == "ndarray"):
            is_method = node is call.receiver
            text = place.subject if is_method else place.details[0][1] if place.details else ""
            note(call.site, "kept none", [call.library or "", text, *place.texts], [node])
            return


def check_dropped(call: Call, result: Any) -> None:
    """For a call that is a statement of its own."""
    place = sites[call.site]
    name = call.library or ""
    if call.harmless:
        is_pure = name in PURE or name in CONVERSIONS
    elif name == "_replace":
        is_pure = issubclass(type(result), tuple)
    else:
        is_pure = full_name_of(type(result)) in PURE_IN_LIBRARY.get(name, ())
    if is_pure and result is not None:
        is_plain = id(type(result)) in PLAIN
        note(call.site, "dropped", [name, *place.texts], [result] if is_plain else [])
