"""Runs a transcript as the prompt did: an expression prints its value, and an error ends only its own statement."""

from __future__ import annotations

import sys

from .rewrite_expressions import ast, at
from .rewrite_statements import Rewriter, as_statements

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PromptRewriter(Rewriter):
    def rewrite_module(self, tree: Any) -> None:
        self.entries = {id(node) for node in tree.body if getattr(node, "module", "") != "__future__"}
        first: Any = tree.body[0] if tree.body else None
        if type(first) is ast.Expr and type(first.value) is ast.Constant:
            # A string here is no docstring.
            first.value = at(first, ast.BoolOp, ast.Or(), [first.value, first.value])
        self.uses.is_at_prompt = True
        super().rewrite_module(tree)

    def prepare_plain(self, tree: Any) -> None:
        for index, node in enumerate(tree.body):
            if type(node) is ast.Expr:
                node.value = self.hook(node, "display", node.value)
            if getattr(node, "module", "") != "__future__":
                tree.body[index] = at(node, ast.Try, [node], [self.reporter(node)], [], [])

    def reporter(self, node: Any) -> Any:
        report = as_statements([self.hook(node, "report_at_prompt", None)])
        return at(node, ast.ExceptHandler, self.hooks(node, "Exception"), None, report)

    def statement(self, node: Any) -> list[Any]:
        parts = super().statement(node)
        if type(node) is ast.Expr and self.block is self.module:
            parts[-1].value = self.hook(node, "display", parts[-1].value)
        if id(node) not in self.entries:
            return parts
        return [at(node, ast.Try, parts, [self.watcher(node, "caught"), self.reporter(node)], [], [])]


def install(hooks: Any) -> None:
    hooks.display = sys.displayhook
    hooks.Exception = Exception
