"""Puts hooks into the statements that pytest makes of an `assert`.

pytest works out each part of the test into a variable of its own, such as `@py_assert1`, from which it words a failure.
Its own rewriter still does that here, so what runs and what is reported are its own. Then each statement that stands
for a part gets the hooks which that part would have got, with the part's sites. What words a failure gets none.
"""

from __future__ import annotations

from .error_causes import NOT_INDEXING, asserted, subscripts
from .outline import span_of
from .rewrite_conditions import OPERATORS, is_literal
from .rewrite_expressions import ast
from .rewrite_statements import Rewriter
from .tags import TEST_FALSE, TEST_TRUE
from .uses import children

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Spans = dict[Any, tuple[int, int, int, int]]


def descendants(node: Any) -> Iterator[Any]:
    yield node
    for child in children(node):
        yield from descendants(child)


def move(spans: Spans) -> None:
    for node, (line, end_line, start, end) in spans.items():
        node.lineno = line
        node.end_lineno = end_line
        node.col_offset = start
        node.end_col_offset = end


class AssertRewriter(Rewriter):
    def __init__(self, pytest_rewriter: Any, arguments: tuple[Any, ...], path: str, source: str) -> None:
        super().__init__(path, source)
        # For each `assert`: pytest's statements, and the positions that it gave to the program's own nodes.
        self.expansions: dict[Any, tuple[list[Any], Spans]] = {}
        # For each part of a test, the node that gives its value; and for each node that pytest made, its part.
        self.results: dict[Any, Any] = {}
        self.origins: dict[Any, Any] = {}
        # The site of the term that a result is the value of.
        self.operands: dict[Any, int] = {}
        # pytest puts one node in several places, and it must get its hooks only once.
        self.rewritten: dict[Any, Any] = {}
        self.plain_expander = pytest_rewriter(*arguments)
        self.expander = self.watch(pytest_rewriter)(*arguments)

    def watch(self, pytest_rewriter: Any) -> Any:
        owner = self

        class Expander(pytest_rewriter):
            def visit(self, node: Any) -> Any:
                if type(node) is not ast.Assert:
                    result, explanation = super().visit(node)
                    owner.results[node] = result
                    if type(node) in (ast.Call, ast.Attribute) and self.statements[-1].value is not node:
                        owner.origins[self.statements[-1].value] = node
                    return result, explanation
                spans = {each: span_of(each) for each in descendants(node) if hasattr(each, "lineno")}
                statements = super().visit(node)
                owner.expansions[node] = (statements, {each: span_of(each) for each in spans})
                move(spans)
                return [node]

        return Expander

    def prepare_plain(self, tree: Any) -> None:
        self.plain_expander.run(tree)

    def rewrite_module(self, tree: Any) -> None:
        written = set(tree.body)
        self.expander.run(tree)
        imports = [node for node in tree.body if node not in written]
        tree.body = [node for node in tree.body if node in written]
        super().rewrite_module(tree)
        # They go after the docstring and `from __future__`, just before the `try` that now holds all the rest.
        tree.body[-1:-1] = imports

    def expression(self, node: Any) -> Any:
        if node in self.operands:
            site = self.operands.pop(node)
            return self.hook(node, "operand", site, self.expression(node))
        if node in self.rewritten:
            return self.rewritten[node]
        if type(node) is ast.Name and node.id.startswith("@"):
            return node
        origin = self.origins.get(node)
        if type(origin) is ast.Call:
            site = self.call_site(origin)
            node.func = self.hook(node, "callee", site, self.expression(node.func))
            return self.watch_arguments(node, site)
        if origin is not None:
            site = self.attribute_site(origin, "attribute")
            node.value = self.hook(node, "subject", site, self.expression(node.value))
            return self.hook(node, "attribute", node)
        result = super().expression(node)
        if type(node) is ast.NamedExpr:
            self.rewritten[node] = result
        return result

    def add_terms(self, node: Any, terms: list[Any]) -> None:
        """Unlike Python, pytest works out all of a chain such as `a < b < c`. So only simple tests are taken apart."""
        if type(node) is ast.UnaryOp and type(node.op) is ast.Not:
            self.add_term(node, terms, "not", 1)
            self.add_terms(node.operand, terms)
        elif type(node) is ast.Compare and len(node.ops) == 1:
            self.add_term(node, terms, "comparison", 2)["operators"] = [OPERATORS[type(node.ops[0]).__name__]]
            self.add_value(node.left, terms)
            self.add_value(node.comparators[0], terms)
        else:
            self.add_value(node, terms)

    def add_value(self, node: Any, terms: list[Any]) -> None:
        if is_literal(node):
            self.value_term(node, terms, may_be_skipped=False)
            return
        site = self.add_term(node, terms, "value")["site"]
        if type(self.results.get(node)) is ast.Name:
            self.operands[self.results[node]] = site

    def rewrite_parts(self, statements: list[Any]) -> None:
        for statement in statements:
            if type(statement) is ast.Assign:
                statement.value = self.expression(statement.value)
            elif type(statement) is ast.If:
                self.rewrite_parts(statement.body)

    def tell_indexing(self, number: int, node: Any) -> Any:
        return self.hook(node, "now_indexing", number, self.expression(node))

    def follow_subscripts(self, assertion: Any) -> None:
        lines = id(self.module.lines)
        for node in descendants(assertion.test):
            pair = subscripts.get((lines, *span_of(node))) if type(node) is ast.Subscript else None
            if pair and type(node.ctx) is ast.Load:
                asserted.append(((lines, *span_of(assertion)), pair))
                self.uses.add(node.slice, self.tell_indexing, len(asserted) - 1)
                self.uses.add(node, self.tell_indexing, NOT_INDEXING)

    def rewrite_Assert(self, node: Any) -> list[Any]:
        if node not in self.expansions:
            return super().rewrite_Assert(node)
        statements, spans = self.expansions[node]
        # The last `if` is `if not TEST`, and holds the failure.
        last = max(index for index, each in enumerate(statements) if type(each) is ast.If)
        verdict = statements[last]
        terms: list[Any] = []
        self.tests.append(("assertion", terms))
        self.add_terms(node.test, terms)
        self.follow_subscripts(node)
        self.rewrite_parts(statements[:last])
        verdict.test.operand = self.fork(self.expression(verdict.test.operand), terms[0]["site"], TEST_TRUE, TEST_FALSE)
        for call in [each for each in descendants(verdict) if type(each) is ast.Call and node.msg in each.args]:
            call.args = [self.expression(node.msg)]
        move(spans)
        return statements
