"""What the hooks around a call expression know of it, from its callee to its result."""

from __future__ import annotations

from .model import MISSING, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .model import Token


class Call:
    """A call that has begun. One that is not `followed` holds nothing of one run, and its site uses it again."""

    __slots__ = (
        "arguments",
        "bound",
        "epoch",
        "followed",
        "function",
        "harmless",
        "key",
        "library",
        "method",
        "of_method",
        "outsider",
        "plain_block",
        "plan",
        "receiver",
        "site",
        "special",
        "template",
        "uncallable",
        "watched",
        "watches",
    )

    def __init__(self, site: int) -> None:
        self.site = site
        # The program's function that it will run first, and whether that gets a `self` which the call does not write.
        self.function: Node | None = None
        self.bound = False
        # How the parameters of that function are recorded.
        self.plan: Any = None
        # If plain_calls.py can start that function: the number of its block, and the template for the whole call.
        self.plain_block = self.template = 0
        # The name of an unrecorded callee, and whether that changes nothing but its receiver.
        self.library: str | None = None
        self.harmless = False
        # Its file, if it is written in Python.
        self.outsider: str | None = None
        # Its arguments may be changed, or tell what is.
        self.watches = True
        # There is work to do when it returns: with the objects that it may have changed, or with its arguments.
        self.followed = False
        self.watched: Any = None
        self.arguments: Any = None
        self.receiver: Node | None = None
        self.method: Any = None
        self.special: Any = None
        self.uncallable: Token = MISSING
        # For using it again: the callee's node, whether it came as a bound method and, for a class, the epoch. For a
        # method of a built-in type, the key is the receiver's `Kind`.
        self.key: Any = MISSING
        self.of_method = False
        self.epoch: int | None = None

    def follow(self) -> None:
        self.followed = True
        self.watched = []
        self.arguments = []
