"""The trace's keywords, for the type checker alone: import this only under `TYPE_CHECKING`.

Do not edit: `npm run probe-tables` writes this from src/trace/keywords/python.ts and ops.ts.
"""

from typing import Literal

SiteRole = Literal[
    "statement",
    "turn",
    "function",
    "parameter",
    "call",
    "return",
    "assignment",
    "augmented",
    "loop",
    "test",
    "outside",
    "annotation",
    "walrus",
    "class",
    "import",
    "catch",
    "with",
    "pattern",
    "del",
    "module",
    "comprehension",
    "read",
    "attribute",
    "item",
    "yield",
    "delegate",
    "await",
    "raise",
    "walk",
]

VariableRole = Literal[
    "parameter",
    "annotation",
    "walrus",
    "class",
    "import",
    "catch",
    "with",
    "pattern",
    "del",
    "assignment",
    "augmented",
    "loop",
    "function",
]

Declaration = Literal[
    "global",
    "nonlocal",
]

BindHow = Literal[
    "self",
    "unseen",
    "positional",
    "keyword",
    "default",
    "rest",
    "keywords",
    "attribute",
    "namespace",
    "exec",
    "patch",
    "restore",
    "submodule",
]

ReturnHow = Literal[
    "implicit",
    "error",
    "closed",
]

YieldHow = Literal[
    "delegate",
    "await",
]

MutateHow = Literal[
    "call",
    "unseen",
    "item",
    "attribute",
    "augmented",
    "method",
    "patch",
    "restore",
    "shared",
]

ImportHow = Literal[
    "ran",
    "cached",
    "reloaded",
    "missing",
]

Via = Literal[
    "method",
    "property",
    "descriptor",
    "slot",
    "getattr",
    "getattribute",
    "module",
    "super",
    "metaclass",
]

Topic = Literal[
    "used up",
    "partly used",
    "shifted",
    "shrunk",
    "resized",
    "kept none",
    "dropped",
    "unstarted",
    "no index",
    "no key",
    "imported before",
    "imported again",
    "unrecorded",
    "passed over",
    "memory",
    "time",
    "elements",
    "columns",
    "shape",
    "unsure write",
    "lost write",
]

UnknownReason = Literal["unrecorded"]

Link = Literal[
    "class",
    "self",
    "function",
    "frame",
    "over",
    "getter",
    "setter",
    "deleter",
    "default_factory",
    "base",
    "unread",
    "copies on write",
    "namespace of",
]

LinkPrefix = Literal[
    "base",
    "default",
    "argument",
    "keyword",
    "elements",
    "part",
]

BlockKind = Literal[
    "module",
    "function",
    "lambda",
    "class",
    "comprehension",
    "annotation",
    "block",
]

Shape = Literal[
    "sequence",
    "set",
    "mapping",
    "instance",
    "function",
    "class",
    "generator",
    "opaque",
]

EndReason = Literal[
    "finished",
    "error",
    "limit",
    "stopped",
    "crashed",
]
