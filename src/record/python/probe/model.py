"""The probe's picture of the program: its code (blocks and sites) and its run (scopes, nodes and activations)."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Any, Literal

    from .buffers import Buffer
    from .keywords import BlockKind, Declaration, ReturnHow, SiteRole
    from .kinds import Kind

    # What the shadow holds for a slot: a plain value itself, or the `Node` of any other object.
    Token = Any
    ParameterKind = Literal["positional", "either", "keyword", "rest", "keywords"]
    # What the program does with a call's result: throws it away, keeps one that may be None, or subtracts from it.
    Use = Literal["dropped", "kept", "elapsed", "operand"]
    # The states of an activation:
    #   new       a generator or coroutine that has been made and has not started
    #   running   on the stack
    #   paused    off the stack at a `yield`, or a generator expression between two items
    #   waiting   off the stack at an `await` or `yield from`
    #   relaying  as `waiting`, but on the stack because what it waits for is running
    #   done      it has ended
    State = Literal["new", "running", "paused", "waiting", "relaying", "done"]

MISSING: Any = object()
# On the busiest paths, `blank(C)` and then `__init__` is used for `C(…)`, which re-enters the interpreter.
blank: Any = object.__new__
# What the file name of each of the probe's frames starts with.
FOLDER = __file__[: -len("model.py")]


class Block:
    """A scope as written."""

    def __init__(self, kind: BlockKind, name: str, line: int, parent: Block | None) -> None:
        self.kind: BlockKind = kind
        self.name = name
        self.line = line
        self.parent = parent
        self.number = 0
        self.site = 0
        self.variables: dict[str, tuple[int, SiteRole]] = {}
        self.declarations: dict[str, tuple[int, Declaration]] = {}
        self.captures: dict[str, Block] = {}
        self.captured: set[str] = set()
        # Each parameter's name, site and kind.
        self.parameters: list[tuple[str, int, ParameterKind]] = []
        self.pauses = False
        # How its parameters are recorded when the call is not the program's own.
        self.plan: Any = None
        # The class whose name mangles private names here.
        self.private: str = name if kind == "class" else parent.private if parent else ""
        # The functions made from this block that are alive, by the addresses of the cells that they hold.
        self.functions: dict[tuple[int, ...], dict[Node, Closure]] = {}
        # For a module: its lines as UTF-8, and the site of each name by its position.
        self.lines: list[bytes] = parent.lines if parent else []
        self.names: dict[tuple[int | None, ...], Site] = parent.names if parent else {}


class Site:
    """A place in the source. `span` is line, end line, column and end column, with columns in UTF-8 bytes."""

    def __init__(self, number: int, block: Block, span: tuple[int, int, int, int], role: SiteRole) -> None:
        self.number = number
        self.block = block
        self.span = span
        self.role: SiteRole = role
        self.name = self.key = self.subject = ""
        # For a name: the block that has the variable. For a call or an import: what the statement spells out.
        self.owner: Block | None = None
        self.details: Any = None
        self.is_positional = False
        # What its hook worked out last time, to use again for the same callee or the same type of object.
        self.cache: Any = None
        # From uses.py. `texts` is the source that a note on this site quotes.
        self.use: Use | None = None
        self.texts: tuple[str, ...] = ()
        # For what a loop walks: the first and last line of the loop's body, and the lines after which the loop ends.
        self.body: tuple[int, int] | None = None
        self.exits: Collection[int] = ()


class Scope:
    """One run of a block."""

    __slots__ = ("block", "checked", "fields", "finished", "keepers", "module", "namespace", "number", "parent", "twin")

    def __init__(self, number: float, block: Block, parent: Scope | None) -> None:
        self.number = number
        self.block = block
        self.parent = parent
        self.module: Scope = parent.module if parent else self
        self.fields: dict[str, Token] = {}
        # The real dictionary of a module or class body, and its node if the program has asked for it.
        self.namespace: Any = None
        self.twin: Node | None = None
        # How many living closures use each variable.
        self.keepers: dict[str, int] | None = None
        self.finished = False
        # The step at which its variables were last known to be right.
        self.checked = 0


class Closure:
    """Where a function or generator expression was made, and which variables it keeps."""

    __slots__ = ("block", "cells", "home", "kept")

    def __init__(self, block: Block, home: Scope, cells: tuple[int, ...], kept: list[tuple[Scope, str]]) -> None:
        self.block = block
        self.home = home
        self.cells = cells
        self.kept = kept


class Node:
    """An object that the trace knows, with the shadow: what the trace now says it holds."""

    __slots__ = (
        "address",
        "checked",
        "code",
        "doubt",
        "fields",
        "holders",
        "index",
        "items",
        "kind",
        "links",
        "number",
        "omitted",
        "strong",
        "summary",
        "twin",
        "weak",
    )

    def __init__(self, number: float, address: int, kind: Kind, step: int) -> None:
        self.number = number
        self.address = address
        self.kind = kind
        # One of these two leads to the object: `strong` only if its type has no weak references.
        self.strong: Any = None
        self.weak: Any = None
        # How many slots of the shadow hold this node. lifetimes.py has the states that follow from it.
        self.holders = 0
        # A dictionary of tokens for a mapping or set. For a sequence a list of them, or until it first changes maybe a
        # tuple, which the garbage collector soon stops visiting.
        self.items: Any = None
        # For a mapping or set: the shadow's keys by their stand-ins, once one has been looked up.
        self.index: Any = None
        self.fields: dict[str, Token] | None = None
        self.links: dict[str, Token] | None = None
        self.summary: Any = None
        self.omitted = 0
        # The first step in which it could have changed unseen; and, if not 0, the first in which that is likely.
        self.checked = step
        self.doubt = 0
        # A function's closure, a generator's activation or a module's scope.
        self.code: Any = None
        # Joins an object or module with the dictionary that is its namespace.
        self.twin: Any = None

    def get(self) -> Any:
        """The object, or None if it has gone."""
        return self.strong if self.weak is None else self.weak()


class Activation:
    """A frame of the program: a call, a module, a class body or a generator expression."""

    __slots__ = (
        "armed",
        "base",
        "below",
        "borrows",
        "closure",
        "depth",
        "dropped",
        "ending",
        "fragile",
        "frame",
        "interrupts",
        "opening",
        "paused_at",
        "pending",
        "pinned",
        "scope",
        "spare",
        "state",
    )

    def __init__(self, scope: Scope, frame: int) -> None:
        self.base = scope
        # The innermost scope: `base`, or that of a comprehension inside it.
        self.scope = scope
        self.frame = frame
        self.below: Any = None
        self.depth = 0
        self.state: State = "new"
        # It can end or pause with no hook running, so other hooks must check whether it is still there.
        self.fragile = False
        # It runs in the middle of an operation of the frame below, whose effects are not recorded yet.
        self.interrupts = False
        # It has taken an object out of a library, so one that is new to the probe need not be new.
        self.borrows = False
        # Its generator has gone, and it is being closed.
        self.dropped = False
        # The calls, attribute reads and stores that have begun and not ended; and the call whose arguments are ready.
        self.pending: list[Any] = []
        self.armed: Any = None
        # The call that made a generator which has not started, and what the frame is about to return.
        self.opening: Any = None
        self.ending: tuple[int, Token, ReturnHow | None, bool] | None = None
        self.paused_at = 0
        self.closure: Closure | None = None
        # A lambda's frame, held so that its address is not reused before its end has been noticed.
        self.pinned: Any = None
        # One that a call from here has done with, for the next call to use.
        self.spare: Activation | None = None


class Run:
    """The state that all hooks share."""

    __slots__ = (
        "careful",
        "collecting",
        "detailed",
        "due",
        "epoch",
        "flying",
        "last_class",
        "last_old_node",
        "max_steps",
        "nodes",
        "outside",
        "site",
        "sizes",
        "steps",
        "thread",
        "top",
        "up",
    )

    def __init__(self) -> None:
        self.top = root()
        self.site = 0
        self.steps = 0
        self.max_steps = 0
        # The step before which the periodic work is next done.
        self.due = 0
        self.nodes = 0.0
        # Goes up whenever a class may have changed, which outdates what the sites have cached about types.
        self.epoch = 0
        # The run is still short, so the probe can afford to be exact in every small thing.
        self.detailed = True
        # The program can tell when an object goes: it has finalizers or weak references.
        self.careful = False
        # While the garbage collector runs: the number of the last node made before it started.
        self.collecting = 0.0
        self.sizes = False
        self.thread = 0
        # How many frames lie between a hook and the program.
        self.up = 1
        self.flying: Any = None
        self.last_class: Scope | None = None
        # With `--only`: outside.py's state, and the last node whose object may have been made outside.
        self.outside: Any = None
        self.last_old_node = 0.0


def block_of(code: Any) -> Any:
    """The block of instrumented code, which is its last constant; else None."""
    constants = code.co_consts
    return constants[-1] if constants and type(constants[-1]) is Block else None


def root() -> Activation:
    """What lies beneath a thread's first frame."""
    return Activation(Scope(0.0, Block("module", "", 0, None), None), 0)


run = Run()
# The memory of arrays, by the address of the object that owns it.
buffers: dict[int, Buffer] = {}
# The names that `--only` was given.
chosen: list[str] = []
# Each of these is indexed by number. Numbers start at 1, so the first entry only fills a place.
sites: list[Site] = [Site(0, run.top.base.block, (0, 0, 0, 0), "module")]
blocks: list[Block] = [run.top.base.block]
# The scope of each recorded module, by the address of its dictionary.
module_of_namespace: dict[int, Scope] = {}
# The running frames, and those of generators that have not ended, by address.
by_frame: dict[int, Activation] = {}
