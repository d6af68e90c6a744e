"""Counts steps, and does the work that falls between them."""

from __future__ import annotations

import sys
from os import _exit
from time import monotonic

from . import interrupts, tasks
from .changes import for_sweeps
from .lifetimes import limbo, settle, settle_all
from .model import run
from .modes import call_through_c
from .sources import ask
from .sweeps import sweep
from .wire import flush, other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .keywords import EndReason

# For this many steps the probe is exact in every small thing, and sends each step before it runs.
DETAILED_STEPS = 2000
# From this step on, `call_through_c` gains more than it costs.
LONG_RUN = 20_000
# The most steps that are sent at once.
BATCH = 256
# How often lingering objects are looked at, when there is no sweep to do it.
SETTLING_STEPS = 64 * BATCH
# A batch that took longer than this many seconds is followed by smaller ones, so that the host sees slow progress.
BATCH_SECONDS = 0.25
LIMIT_STATUS = 124
# The step and the time.
last_tick = (0, 0.0)
# The sites that have called unrecorded code.
tried: set[int] = set()


def flush_streams() -> None:
    for stream in (sys.__stdout__, sys.__stderr__):
        try:
            if stream:
                stream.flush()
        except (OSError, ValueError):
            continue


def stop(reason: EndReason, status: int, detail: str) -> None:
    """Ends the process at once: no `finally` or finalizer of the program runs unrecorded, or can hold it up."""
    other("end", reason=reason, status=status, detail=detail)
    flush_streams()
    # While this process lives, the host can still tell which others it has started.
    ask("end")
    _exit(status)


def tick(may_sweep: bool) -> None:
    """Runs before the step that `run.due` names."""
    global last_tick
    if run.steps >= run.max_steps:
        sweep(run.site)
        stop("limit", LIMIT_STATUS, "steps")
    if run.steps >= LONG_RUN > run.steps - 2 * BATCH and sys.platform == "emscripten":
        call_through_c()
    run.detailed = run.steps < DETAILED_STEPS and for_sweeps.start > 0
    steps, then = last_tick
    now = monotonic()
    last_tick = (run.steps, now)
    batch = 1 if run.detailed or now - then > BATCH_SECONDS else min(BATCH, 2 * (run.steps - steps) or 1)
    run.due = min(run.max_steps, run.steps + (1 if tasks.before_step() else batch))
    if may_sweep and run.steps and for_sweeps.left() > 0 and not run.top.interrupts and not run.collecting:
        sweep(run.site)
    elif run.steps // SETTLING_STEPS > steps // SETTLING_STEPS and not run.detailed and not run.collecting:
        settle_all()
    if not (run.detailed and may_sweep):
        # Otherwise the statement's own hook is about to.
        flush()
    interrupts.deliver(may_sweep)


def first_call(site: int) -> None:
    """A call of unrecorded code that is slow, crashes or never returns most often does so the first time."""
    global last_tick
    tried.add(site)
    flush()
    last_tick = (run.steps, monotonic())
    run.due = min(run.due, run.steps)


def count_step(site: int) -> None:
    """Frees what has gone, does the work that is due, and counts a step.

    `step` and `turn` in flow_hooks.py have this written out, to save a call in each step of a busy loop.
    test/record/python/short-ways.test.ts holds the three together.
    """
    if limbo:
        settle()
    if run.steps >= run.due:
        tick(False)
    run.steps += 1
    run.site = site
