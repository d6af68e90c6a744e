"""Records asyncio's tasks: which is running, which are ready or asleep, and what the others wait for.

The loop is looked at before each step, and whenever it turns to its queue of ready callbacks. For that the queue is
replaced by one that says so. No code of the probe is ever beneath the program's, and no callback is added to anything.
"""

from __future__ import annotations

import sys
from _collections import deque  # pyright: ignore[reportMissingImports]
from _thread import _count
from _weakref import ref

from .compiler import hooks
from .heap import known
from .kinds import PLAIN, Function, name_of
from .model import block_of, run
from .wire import other, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Literal

    Kind = Literal["promise", "callback", "task"]
    State = Literal[
        "pending", "fulfilled", "rejected", "cancelled", "unknown", "waiting", "ready", "timed", "running", "started"
    ]

# How many times a loop, task or callback may be looked at. Beyond that, waiting work is no longer followed.
MOST_LOOKS = 60_000
MOST_CHILDREN = 100
# In seconds. A longer one is not told.
MOST_DELAY = 1_000_000
ENDS = ("fulfilled", "rejected", "cancelled", "started")
# It passes over a subclass's `__getattribute__`.
attribute = object.__getattribute__


class Piece:
    __slots__ = ("has_node", "kind", "last", "number", "subject")

    def __init__(self, subject: Any, kind: Kind, by: str, name: str | None = None) -> None:
        self.number = watch.count = watch.count + 1
        self.subject = ref(subject)
        self.kind = kind
        # An earlier one may have had this address.
        if earlier := watch.pieces.get(id(subject)):
            earlier.lose()
        watch.pieces[id(subject)] = self
        self.has_node = False
        self.last: tuple[State, list[int] | None, str | None] = ("unknown", None, None)
        other("work", kind=kind, by=by, name=name and name.encode(errors="backslashreplace").decode())

    def say(self, state: State, on: list[int] | None = None, by: str | None = None, result: Any = ...) -> None:
        node = None if self.has_node else known(id(self.subject()))
        if (state, on, by) == self.last and node is None:
            return
        self.last = (state, on, by)
        self.has_node = self.has_node or node is not None
        # To record an object only because it is a result would change when the trace first has it.
        held = result if id(type(result)) in PLAIN and result is not ... else known(id(result), ...)
        value = None if held is ... or result is ... else [wire(held)]
        number = node and int(node.number)
        other("progress", work=self.number, state=state, step=watch.step, on=on, by=by, node=number, value=value)

    def lose(self) -> None:
        """Its task or future has been freed, or its handle has left the queues."""
        if self.last[0] not in ENDS:
            self.say("cancelled" if self.kind == "callback" else "unknown")


class Watch:
    def __init__(self) -> None:
        self.loop: Any = None
        # By the addresses of their tasks, futures and handles.
        self.pieces: dict[int, Piece] = {}
        # Those that need no more looks, but can still be waited for.
        self.ended: dict[int, Piece] = {}
        self.count = 0
        self.looks = 0
        self.is_cut = False
        # The step from which the present look holds.
        self.step = 0
        # How many steps had begun when the loop last had control.
        self.idle_at = -1
        # The task that the loop last ran. Nothing else may hold it once it has ended, and its end is yet to be read.
        self.current: Any = None


watch = Watch()


class Ready(deque):  # pyright: ignore[reportMissingTypeArgument]
    __slots__ = ()

    def __bool__(self) -> bool:
        """The loop asks this before it sleeps."""
        hooks.between_callbacks(None)
        return deque.__len__(self) > 0

    def popleft(self) -> Any:
        hooks.between_callbacks(None)
        return hooks.before_callback(deque.popleft(self))


def is_a(value: Any, module: str, name: str) -> bool:
    return issubclass(type(value), vars(sys.modules[f"asyncio.{module}"])[name])


def piece_of(subject: Any) -> Piece | None:
    found = (watch.pieces.get(id(subject)), watch.ended.get(id(subject)))
    return next((piece for piece in found if piece is not None and piece.subject() is subject), None)


def follow(future: Any) -> Piece | None:
    """Nothing for what is no future, or for a task of the loop's own."""
    if piece := piece_of(future):
        return piece
    if is_a(future, "tasks", "Task"):
        code = code_of(attribute(future, "_coro"))
        if code and code.co_qualname.startswith("BaseEventLoop."):
            return None
        name = sys.modules["asyncio.tasks"].Task.get_name(future)
        piece = Piece(future, "task", f"{code.co_name}()" if code else "", name)
    elif is_a(future, "futures", "Future"):
        piece = Piece(future, "promise", "gather" if is_gathering(future) else "")
        if not is_gathering(future) and attribute(future, "_state") == "PENDING":
            # Then it has been so for all its life.
            other("progress", work=piece.number, state="pending", step=0)
    else:
        return None
    return piece


def code_of(coroutine: Any) -> Any:
    return coroutine.cr_code if type(coroutine) is sys.modules["types"].CoroutineType else None


def is_gathering(future: Any) -> bool:
    return name_of(type(future)) == "_GatheringFuture"


def piece_of_handle(handle: Any) -> Piece | None:
    """The task that a handle will run, or else the handle itself if it will call a function of the program."""
    callback = handle._callback
    if handle._cancelled:
        return None
    function = callback.__func__ if type(callback) is sys.modules["types"].MethodType else callback
    if type(function) is Function and block_of(function.__code__):
        by = "call_later" if is_a(handle, "events", "TimerHandle") else "callback"
        return piece_of(handle) or Piece(handle, "callback", by, function.__name__)
    is_step = name_of(type(callback)) == "TaskStepMethWrapper"
    is_wakeup = type(callback) is type(len) and callback.__name__ == "task_wakeup"
    return follow(callback.__self__) if is_step or is_wakeup else None


def library_call(task: Any) -> str | None:
    """The first public unrecorded coroutine that the program's innermost one awaits: `sleep`, `Queue.get`."""
    found = None
    coroutine = attribute(task, "_coro")
    while code := code_of(coroutine):
        if block_of(code):
            found = None
        elif found is None or found.startswith("_"):
            found = code.co_qualname
        coroutine = coroutine.cr_await
    return found


def sleep_call(task: Any) -> str:
    """With its delay, which is why the sleeping tasks wake in the order that they do."""
    coroutine = attribute(task, "_coro")
    while code_of(coroutine.cr_await):
        coroutine = coroutine.cr_await
    is_asyncios = coroutine.cr_frame.f_globals is vars(sys.modules["asyncio.tasks"])
    delay = coroutine.cr_frame.f_locals.get("delay") if is_asyncios else None
    is_small = (type(delay) is int or type(delay) is float) and abs(delay) < MOST_DELAY
    return f"sleep({delay:g})" if is_small else "sleep"


def numbers_of(futures: Any) -> list[int]:
    return [piece.number for future in futures[:MOST_CHILDREN] if (piece := follow(future))]


def look_at_future(piece: Piece, future: Any) -> None:
    state = attribute(future, "_state")
    if state == "CANCELLED":
        piece.say("cancelled")
    elif state == "FINISHED":
        # `exception()` would count as having retrieved it, and silence the loop's warning.
        error = attribute(future, "_exception")
        if error is None:
            piece.say("fulfilled", result=attribute(future, "_result"))
        else:
            piece.say("rejected", by=name_of(type(error)), result=error)
    elif piece.kind == "promise":
        piece.say("pending", numbers_of(future._children) if is_gathering(future) else None)
    elif future is watch.current:
        piece.say("running")
    elif (waiter := attribute(future, "_fut_waiter")) is None:
        # It has started another task eagerly, and waits beneath that one.
        piece.say("waiting")
    elif (by := library_call(future)) == "sleep":
        piece.say("timed", by=sleep_call(future))
    else:
        is_private = by and not is_a(waiter, "tasks", "Task") and known(id(waiter)) is None
        piece.say("waiting", None if is_private else numbers_of([waiter]), by)


def look(loop: Any) -> None:
    watch.step = run.steps + (watch.idle_at == run.steps)
    ready = [*deque.__iter__(loop._ready)]
    watch.looks += 1 + len(ready) + len(loop._scheduled) + len(watch.pieces)
    if watch.looks > MOST_LOOKS:
        return cut()
    seen: set[Piece] = set()
    queues: tuple[tuple[State, list[Any]], ...] = (("ready", ready), ("timed", loop._scheduled))
    for state, handles in queues:
        for piece in filter(None, map(piece_of_handle, handles)):
            piece.say(state)
            seen.add(piece)
    # Looking at one can bring in those that it waits for.
    while unseen := [(address, piece) for address, piece in watch.pieces.items() if piece not in seen]:
        for address, piece in unseen:
            seen.add(piece)
            subject = piece.subject()
            if subject is not None and piece.kind != "callback":
                look_at_future(piece, subject)
            else:
                piece.lose()
            is_over = subject is None or piece.kind == "callback" or (piece.has_node and piece.last[0] in ENDS)
            if is_over and watch.pieces.get(address) is piece:
                watch.ended[address] = watch.pieces.pop(address)
    return None


def cut() -> None:
    other("workCut")
    watch.is_cut = True
    watch.loop = watch.current = None


def between_callbacks(nothing: None) -> None:
    loop = watch.loop and watch.loop()
    if loop is not None and run.thread == loop._thread_id:
        # It has paused or ended.
        held = watch.current
        watch.current = None
        look(loop)
        watch.idle_at = run.steps
        del held
    return nothing


def before_callback(handle: Any) -> Any:
    loop = watch.loop and watch.loop()
    piece = piece_of_handle(handle) if loop is not None and run.thread == loop._thread_id else None
    if piece is not None:
        watch.step = run.steps + 1
        piece.say("running" if piece.kind == "task" else "started")
        watch.current = piece.subject() if piece.kind == "task" else None
    return handle


def adopt(loop: Any) -> None:
    """Another thread could be adding to the old queue just as it is replaced."""
    if not is_a(loop, "base_events", "BaseEventLoop") or (_count() > 0 and type(loop._ready) is not Ready):
        return cut()
    if type(loop._ready) is not Ready:
        loop._ready = Ready(loop._ready)
    watch.loop = ref(loop)
    watch.idle_at = run.steps
    return None


def before_step() -> bool:
    """Returns whether a loop is being watched, so that the next step needs a look too."""
    events = sys.modules.get("asyncio.events")
    if watch.is_cut or "asyncio.tasks" not in sys.modules or not hasattr(events, "_get_running_loop"):
        return False
    running = vars(events)["_get_running_loop"]()
    loop = watch.loop and watch.loop()
    if loop is not None and loop._thread_id is None:
        held = watch.current
        watch.loop = watch.current = None
        look(loop)
        del held
        loop = None
    if running is not None and loop is None and not watch.is_cut:
        adopt(running)
    if running is not None and watch.loop and watch.loop() is running:
        watch.current = vars(sys.modules["asyncio.tasks"])["current_task"](running)
        follow(watch.current)
        look(running)
    return watch.loop is not None


HOOKS = (between_callbacks, before_callback)
