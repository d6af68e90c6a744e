"""Keeps the probe's stack of activations in step with the interpreter's frames.

A `def` reports its own end from a `finally`. A lambda cannot, and a coroutine can pause where no hook fits, so those
are fragile: while one is on top, hooks look at the real frames.
"""

from __future__ import annotations

from .lifetimes import abandon, end
from .model import MISSING, Activation, by_frame, run, sites
from .steps import count_step
from .tags import ENTER, LEAVE, RESUME, RETURN, YIELD
from .wire import emit, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import ReturnHow, YieldHow
    from .model import State, Token


def push(activation: Activation, state: State = "running") -> None:
    below = activation.below = run.top
    activation.state = state
    activation.depth = below.depth + 1
    run.top = activation
    if run.outside:
        run.outside.pushed(activation)


def pop(state: State) -> None:
    """Takes off the top activation, and those beneath that were only there because they wait for it."""
    activation = run.top
    run.top = activation.below
    activation.below = None
    activation.state = state
    if state == "done":
        end(activation)
    if run.top.state == "relaying":
        emit((LEAVE, run.top.base.number, True))
        pop("waiting")


def driver() -> str | None:
    """The unrecorded function that the top frame is calling, if any."""
    pending = run.top.pending
    return pending[-1].library if pending and pending[-1] is run.top.armed is not None else None


def finish_call(site: int, value: Token, how: ReturnHow | None, fresh: bool = False) -> None:
    count_step(site)
    emit((RETURN, site, run.top.base.number, wire(value), how, fresh))
    pop("done")


def pause(site: int, value: Token, how: YieldHow | None) -> None:
    count_step(site)
    top = run.top
    top.paused_at = site
    emit((YIELD, site, top.base.number, wire(value), how))
    pop("waiting" if how else "paused")
    if top.dropped and not how:
        # It has ignored GeneratorExit, and its frame goes all the same.
        abandon(top)


def resume(activation: Activation, value: Token = MISSING) -> None:
    site = activation.paused_at
    by = driver()
    if not site:
        emit((ENTER, activation.base.number))
        push(activation)
        return
    count_step(site)
    emit((RESUME, site, activation.base.number, wire(value), by))
    push(activation)


def drop_stale() -> None:
    """The top activation has ended by an exception, or paused, and no hook saw it."""
    top = run.top
    block = top.base.block
    if top.state == "relaying":
        emit((LEAVE, top.base.number, True))
        pop("waiting")
    elif block.kind == "comprehension":
        emit((LEAVE, top.base.number, False))
        pop("done")
    elif block.pauses and block.kind != "lambda":
        pause(run.site if sites[run.site].block is block else block.site, MISSING, "await")
    else:
        finish_call(block.site, MISSING, "error")


def sync(frame: Any, calling: bool = False, sent: Token = MISSING) -> None:
    """Makes the stack end with the activation of `frame`, or of the nearest recorded frame beneath it."""
    asleep: list[Activation] = []
    anchor = None
    while frame is not None:
        activation = by_frame.get(id(frame))
        if activation is not None and activation.state in ("running", "relaying"):
            anchor = activation
            break
        # A resting generator expression is only fetching its next item, and one that is new has yet to be called.
        if (
            activation is not None
            and activation.state != "new"
            and (not activation.closure or activation.state == "waiting")
        ):
            asleep.append(activation)
        frame = frame.f_back
    while run.top is not anchor and run.top.fragile:
        drop_stale()
    if anchor is not None and anchor.state == "waiting":
        asleep.append(anchor)
    for activation in reversed(asleep):
        if calling or activation is not asleep[0]:
            emit((ENTER, activation.base.number))
            push(activation, "relaying")
        else:
            resume(activation, sent)
    if not calling and run.top.state == "relaying":
        run.top.state = "running"
