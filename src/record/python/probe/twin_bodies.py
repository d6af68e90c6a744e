"""For `--only`: gives each function its plain body as well as the one with hooks, and a test that picks between them.

Both are in one code object, so a function stays the object that it was, and a traceback has the frames that it had.
"""

from __future__ import annotations

from .kinds import written_names
from .model import Block, blocks, chosen
from .outline import span_of
from .rewrite_expressions import MARKER, ast, at
from .rewrite_statements import as_statements, split_docstring
from .uses import children

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rewrite_statements import Rewriter

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


def full_name(block: Block) -> str:
    """The module's path with dots, then the classes and functions around the block, then its own name."""
    if block.parent is None:
        return block.name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    outer = full_name(block.parent)
    return f"{outer}.{block.name}" if block.kind in ("function", "class") else outer


def is_chosen(block: Block) -> bool:
    """The rule of src/source/function-names.ts. A class stands for its methods."""
    named = [block, block.parent] if block.parent and block.parent.kind == "class" else [block]
    return block.kind == "function" and any(f".{full_name(each)}".endswith(f".{n}") for each in named for n in chosen)


def functions_in(tree: Any) -> list[Any]:
    """Each once, though pytest puts a node in several places."""
    found = {tree: None}
    waiting = [tree]
    while waiting:
        fresh = [child for child in children(waiting.pop()) if child not in found]
        found.update(dict.fromkeys(fresh))
        waiting += fresh
    return [node for node in found if type(node) in FUNCTIONS]


def hook_of(place: Any, block: Block, name: str) -> Any:
    return at(place, ast.Attribute, at(place, ast.Constant, MARKER + b"%d" % block.number), name, ast.Load())


def gate(place: Any, block: Block) -> Any:
    """Whether this call is recorded. Outside, that takes one look at a flag of outside.py's."""
    flag, question = ("may_be_awaited", "is_awaited") if block.pauses else ("may_be_inside", "is_inside")
    asking = at(place, ast.Call, hook_of(place, block, question), [], [])
    return at(place, ast.BoolOp, ast.And(), [hook_of(place, block, flag), asking])


def join(plain: Any, hooked: Any, block: Block, declarations: list[Any]) -> Any:
    """The body for both nodes. The plain part comes first, so its `global` and `nonlocal` serve the other too."""
    if is_chosen(block):
        return hooked.body
    if type(plain) is ast.Lambda:
        return at(plain.body, ast.IfExp, gate(plain.body, block), hooked.body, plain.body)
    docstring, body = split_docstring(plain.body)
    place = (body or docstring)[0]
    recorded = hooked.body[len(docstring) + len(declarations) :]
    is_outside = at(place, ast.UnaryOp, ast.Not(), gate(place, block))
    return [*docstring, at(place, ast.If, is_outside, body or [at(place, ast.Pass)], recorded)]


def with_twin_bodies(rewriter: Rewriter, filename: str) -> Any:
    """The tree to compile once the rewriter has done its work. The module's own statements get no hooks."""
    tree = rewriter.parse(filename)
    # pytest moves the nodes inside an `assert`, so the two trees are matched before it has its way.
    twins = [(node, rewriter.functions.get((type(node), span_of(node)))) for node in functions_in(tree)]
    rewriter.prepare_plain(tree)
    for plain, twin in twins:
        if twin:
            hooked, block = twin
            plain.body = hooked.body = join(plain, hooked, block, rewriter.declarations.get(block, []))
    for block in blocks[rewriter.first_block :]:
        if block.kind == "class":
            written_names.setdefault(block.name, set()).update(block.variables)
    docstring, body = split_docstring(tree.body)
    futures = [node for node in body if type(node) is ast.ImportFrom and node.module == "__future__"]
    place = body[0] if body else ast.Pass(lineno=1, col_offset=0, end_lineno=1, end_col_offset=0)
    start = as_statements([rewriter.hook(place, "begin_plain_module", rewriter.module.number)])
    whole = at(place, ast.Try, start + body[len(futures) :], [rewriter.watcher(place, "escaping")], [], [])
    tree.body = [*docstring, *futures, whole]
    return tree
