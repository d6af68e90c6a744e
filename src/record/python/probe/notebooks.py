"""Runs a notebook's cells as one module. The host has set aside what only IPython understands."""

from __future__ import annotations

import builtins
import os
import sys

from . import sources
from .model import block_of, sites
from .rewrite_expressions import ast, at
from .rewrite_statements import Rewriter, as_statements
from .wire import other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# The error of the first cell that does not compile. The cells before it still run.
refusal: list[SyntaxError] = []


def cell_texts(source: str) -> Iterator[str]:
    """Each cell after blank lines, so that its own are numbered as in the whole."""
    lines = source.split("\n")
    for first, following in zip(sources.cells, [*sources.cells[1:], len(lines) + 1], strict=False):
        yield "\n" * (first - 1) + "\n".join(lines[first - 1 : following - 1])


def check(source: str, filename: str) -> int:
    """Gives each cell's warnings, and returns how many cells can run. What is wrong in one text may be right in two."""
    count_warnings_by_cell(filename)
    if "traceback" in source or "logging" in source:
        count_frames_by_cell()
    for index, text in enumerate(cell_texts(source)):
        try:
            sources.check(text, filename, ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        except SyntaxError as error:
            refusal.append(error.with_traceback(None))
            return index
    return len(sources.cells)


class NotebookRewriter(Rewriter):
    compile_flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT

    def __init__(self, cell_count: int, path: str, source: str) -> None:
        super().__init__(path, source)
        self.cell_count = cell_count
        # The expressions that end a cell, whose values are shown.
        self.shown: set[Any] = set()

    def parse(self, filename: str) -> Any:
        body: list[Any] = []
        for text in [*cell_texts(self.source)][: self.cell_count]:
            cell: Any = compile(text, filename, "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
            last = cell.body[-1] if cell.body else None
            if last and type(last) is ast.Expr:
                after = self.module.lines[last.end_lineno - 1][last.end_col_offset :]
                if not after.lstrip().startswith(b";"):
                    self.shown.add(last)
                    self.uses.shown.add(last)
            body += cell.body
        futures = [node for node in body if type(node) is ast.ImportFrom and node.module == "__future__"]
        body = futures + [node for node in body if node not in futures]
        if body and type(body[0]) is ast.Expr and type(body[0].value) is ast.Constant:
            # It is no docstring.
            body[0].value = at(body[0], ast.BoolOp, ast.Or(), [body[0].value, body[0].value])
        return ast.Module(body, [])

    def prepare_plain(self, tree: Any) -> None:
        tree.body = [node for node in tree.body if not self.is_passed_over(node)]
        for node in [node for node in tree.body if node in self.shown]:
            node.value = self.hook(node, "display", node.value)

    def is_passed_over(self, node: Any) -> bool:
        is_simple = type(node) in (ast.Expr, ast.Assign)
        return node.end_lineno in sources.passed_over and is_simple and self.text(node.value) in ("0", "_")

    def statement(self, node: Any) -> list[Any]:
        if self.is_passed_over(node):
            return self.pass_over(node)
        parts = super().statement(node)
        if node in self.shown:
            parts[-1].value = self.hook(node, "display", parts[-1].value)
        return parts

    def pass_over(self, node: Any) -> list[Any]:
        """The host has left `0` in place of a magic or a shell line, or `_` for the value that one would give."""
        site = self.header(node, "statement")
        # The blanks after it stand for the rest of what was typed.
        site.span = (node.lineno, node.lineno, node.col_offset, len(self.module.lines[node.lineno - 1]))
        if type(node) is ast.Assign:
            site.subject = self.text(node.targets[0])
        elif self.module.lines[node.lineno - 1][node.end_col_offset :].startswith(b";"):
            # `%time` stood before a statement, which runs.
            site.subject = "%time"
        return as_statements([self.step(node, site), self.hook(node, "passed_over", site)])


def passed_over(site: int) -> int:
    other("note", site=site, topic="passed over", details=[sites[site].subject])
    return site


def display(*values: Any, **_: Any) -> None:
    """Stands in for IPython's, which a notebook has without importing it."""
    for value in values:
        print(repr(value))


def run_cells(code: Any, namespace: dict[str, Any]) -> None:
    builtins.__dict__.setdefault("display", display)
    # As in Jupyter, it has no `__file__`, and runs in its own folder.
    os.chdir(os.path.dirname(namespace.pop("__file__")))
    waiting = eval(code, namespace)
    if waiting is not None:
        # A cell has `await` outside any function.
        __import__("asyncio").run(waiting)
    if refusal:
        raise refusal[0]


def place_of(line: int) -> str:
    cell = max(1, sum(first <= line for first in sources.cells))
    return f"cell {cell}, line {line - sources.cells[cell - 1] + 1}"


def refusal_detail(error: BaseException) -> str | None:
    """No step raises this error, so the story would not have it."""
    if not refusal or error is not refusal[0]:
        return None
    return (
        f"the notebook stops before a cell that does not compile: {place_of(refusal[0].lineno or 1)}: {refusal[0].msg}"
    )


def count_warnings_by_cell(notebook: str) -> None:
    import warnings

    plain = warnings.formatwarning

    def formatwarning(message: Any, category: Any, filename: str, lineno: int, line: str | None = None) -> str:
        text = plain(message, category, filename, lineno, line)
        start = f"{notebook}:{lineno}:"
        return f"{notebook}, {place_of(lineno)}:{text[len(start) :]}" if text.startswith(start) else text

    warnings.formatwarning = formatwarning


def with_cells(report: str) -> str:
    import re

    def by_cell(found: Any) -> str:
        return found[1] + place_of(int(found[2]))

    return re.sub(r'(?m)^([ |]*File ".*\.(?i:ipynb)", )line (\d+)', by_cell, report)


def count_frames_by_cell() -> None:
    """For the tracebacks that the program prints itself."""
    import traceback

    summary: Any = traceback.StackSummary
    plain = summary.format_frame_summary

    def format_frame_summary(*arguments: Any, **keywords: Any) -> str:
        return with_cells(plain(*arguments, **keywords))

    summary.format_frame_summary = format_frame_summary


def print_error(kind: Any, error: BaseException, entry: Any) -> None:
    """As the interpreter's own hook, but with lines counted within their cells."""
    import traceback

    # With `await` in a cell, the event loop's frames come first.
    while entry is not None and not block_of(entry.tb_frame.f_code):
        entry = entry.tb_next
    sys.stderr.write(with_cells("".join(traceback.format_exception(kind, error, entry))))


HOOKS = (passed_over,)
