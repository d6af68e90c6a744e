"""What is known of a call that involves arrays, beyond what a comparison finds."""

from __future__ import annotations

from .changes import write_to_array
from .heap import known
from .lifetimes import forget, limbo, references
from .model import MISSING, sites
from .standard_arrays import remember_start

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .calls import Call

# The methods of an array or table, and numpy's functions, that write to the first array that they are given.
WRITING_METHODS = {"sort", "fill", "put", "partition", "itemset", "setfield", "update", "reverse", "byteswap"}
WRITING_FUNCTIONS = {"copyto", "put", "place", "putmask", "put_along_axis", "fill_diagonal", "shuffle"}
# These give a `memoryview` that starts where the one they were given does.
SAME_START = {"cast", "toreadonly", "memoryview"}
# From this size on, numpy writes an operator's result into an operand that nothing else holds.
REUSED_BYTES = 256 << 10


def finish_array_call(call: Call, result: Any) -> None:
    """Runs before the call's arguments are compared, so that a write is told of the array that it was aimed at."""
    first = next((node for node in call.watched if node.kind.read), None)
    if first is None or result is MISSING:
        return
    if type(result) is memoryview and call.library in SAME_START and first.kind.name == "memoryview":
        windows = first.summary.windows if first.summary else []
        if windows and windows[0].start is not None:
            remember_start(result, windows[0].start)
        return
    arguments = sites[call.site].details
    returned = known(id(result))
    if returned is not None and returned.kind.read and any(keyword == "out" for keyword, _ in arguments):
        write_to_array(returned, call.site, "call", call.library)
    elif result is not None:
        return
    elif first is call.receiver:
        if call.library in WRITING_METHODS or ("inplace", "True") in arguments:
            write_to_array(first, call.site, "method", call.library)
    elif call.library in WRITING_FUNCTIONS and (call.receiver is None or call.library == "shuffle"):
        write_to_array(first, call.site, "call", call.library)


def give_up_temporary(site: int, address: int) -> None:
    """Ends the life of a call's result just before an operator uses it up. What the operator gives is then new."""
    if sites[site].use != "operand" and sites[site].use != "elapsed":
        return
    node = known(address)
    if node is None or node.kind.name != "ndarray" or not node.kind.read or node.summary is None:
        return
    if node.summary.bytes >= REUSED_BYTES and node.get().base is None and references(node) == 1:
        forget(node)
        node.weak = None
        limbo.append(node)
