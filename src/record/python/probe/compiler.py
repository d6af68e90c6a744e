"""Turns a file of the program into code that calls the hooks."""

from __future__ import annotations

import _warnings
import sys

from . import later, sources
from .lazy_imports import restore_laziness
from .model import blocks, chosen
from .outline import Outline
from .prompt import PromptRewriter
from .rewrite_expressions import MARKER
from .rewrite_statements import Rewriter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

# A file can declare its encoding in its first two lines.
CODING_LINES = 2
# Added to the recursion limit while a tree is rewritten and compiled.
EXTRA_DEPTH = 20_000

# A module, because the interpreter has a quick path for their attributes. It is no import's and has no variable's name.
hooks: Any = type(sys)("hooks")
compiled: dict[tuple[str, str], CodeType] = {}
set_recursion_limit = sys.setrecursionlimit
get_recursion_limit = sys.getrecursionlimit


def decode(data: str | bytes) -> str:
    """The text of a file that the interpreter has accepted, or as much of it as can be made out."""
    if isinstance(data, str):
        return data
    encoding = "utf-8-sig"
    for line in data.splitlines()[:CODING_LINES]:
        _, found, rest = line.partition(b"coding")
        if line.lstrip().startswith(b"#") and found and rest[:1] in (b":", b"="):
            words = "".join(c if c.isalnum() or c in "-_." else " " for c in rest[1:].decode("latin-1")).split()
            encoding = words[0] if words and not words[0].lower().startswith("utf-8") else encoding
            break
    try:
        text = data.decode(encoding, "replace")
    except LookupError:
        text = data.decode("utf-8-sig", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def connect(code: CodeType) -> CodeType:
    """Swaps each marker among the constants for the hooks, which so stay out of every namespace."""
    constants: list[Any] = list(code.co_consts)
    block = None
    for index, constant in enumerate(constants):
        if type(constant) is type(code):
            constants[index] = connect(constant)
        elif type(constant) is bytes and constant.startswith(MARKER):
            constants[index] = hooks
            block = blocks[int(constant[len(MARKER) :])]
    return code.replace(co_consts=(*constants, block) if block else tuple(constants))


def instrument(data: str | bytes, filename: str, path: str, make_rewriter: Any = None) -> CodeType:
    """Compiles a file that is known to be valid. `path` is its name in the trace."""
    source = decode(data)
    if (filename, source) in compiled:
        return compiled[filename, source]
    # The plain compilation has given the file's warnings already. And hooks make the tree deeper than it was.
    filters = getattr(sys.modules.get("warnings"), "filters", vars(_warnings)["filters"])
    filters.insert(0, ("ignore", None, Warning, None, 0))
    limit = get_recursion_limit()
    set_recursion_limit(limit + EXTRA_DEPTH)
    try:
        rewriter = (make_rewriter or (PromptRewriter if filename in sources.transcripts else Rewriter))(path, source)
        tree = rewriter.parse(filename)
        rewriter.rewrite_module(tree)
        if chosen:
            tree = later.twin_bodies.with_twin_bodies(rewriter, filename)
        code = compile(tree, filename, "exec", rewriter.compile_flags, dont_inherit=True)
        code = connect(restore_laziness(code, source))
    finally:
        set_recursion_limit(limit)
        del filters[0]
    rewriter.announce()
    compiled[filename, source] = code
    return code


def announce_broken(data: str | bytes, path: str) -> None:
    """Puts a file that does not compile into the trace."""
    Outline(path, decode(data)).announce()
