"""Lets the program recurse exactly as deep as it could without the probe.

The real limit is raised to leave room for the hooks and for the probe's frames beneath the program. The program's own
limit is enforced as each of its functions starts.
"""

from __future__ import annotations

import sys

from .compiler import get_recursion_limit, set_recursion_limit
from .model import run

# The frames that the hooks may need beyond the program's limit.
HEADROOM = 80
# The interpreter keeps its limit in a C `int`. Near that, it is left to judge a new limit itself.
HIGHEST_LIMIT = (1 << 31) - 1
NEARLY_HIGHEST_LIMIT = HIGHEST_LIMIT - 999
# Each recorded frame is taken to bring fewer unrecorded ones than this.
FRAMES_FOR_RECORDED = 8
limit = get_recursion_limit()
# What `engine_depth` adds to the depth of the program's frames.
offset = 0
# Below this many recorded frames the limit is taken to be far off, since measuring the depth is slow.
shallow = limit // FRAMES_FOR_RECORDED


def engine_depth() -> int:
    """The interpreter's own count, which it tells only by refusing a limit that is too low."""
    try:
        set_recursion_limit(1)
    except RecursionError as error:
        return int(str(error).partition("recursion depth ")[2].partition(":")[0]) - run.up
    raise AssertionError("the interpreter accepted a recursion limit of 1")


def calibrate(beneath: int = 0) -> None:
    """To be called by a hook of the main module, whose depth is 1, or from as deep, with frames `beneath` it."""
    global offset
    # `check` is called one frame further from its hook.
    offset = engine_depth() + beneath
    set_recursion_limit(limit + offset + HEADROOM)


def check() -> None:
    if engine_depth() - offset > limit:
        raise RecursionError("maximum recursion depth exceeded")


def getrecursionlimit() -> int:
    return limit


def setrecursionlimit(new_limit: int, /) -> None:
    global limit, shallow
    # The real function words the complaints about a limit that is no number, or too low.
    if type(new_limit) is not int or not engine_depth() - offset < new_limit < NEARLY_HIGHEST_LIMIT:
        set_recursion_limit(new_limit)
        new_limit = get_recursion_limit()
    limit = new_limit
    shallow = new_limit // FRAMES_FOR_RECORDED
    set_recursion_limit(min(limit + offset + HEADROOM, HIGHEST_LIMIT))


def install() -> None:
    for function in (getrecursionlimit, setrecursionlimit):
        function.__module__ = "sys"
        function.__doc__ = getattr(sys, function.__name__).__doc__
        setattr(sys, function.__name__, function)
