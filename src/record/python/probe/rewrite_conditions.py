"""Puts hooks around tests.

`test` becomes `tested(…, True) if test else tested(…, False)`. The test so stays where the compiler turns it into
jumps, and each part's truth is asked once, by the program's own instruction and at its own position.
"""

from __future__ import annotations

from .condition_hooks import shown
from .model import sites
from .rewrite_expressions import ExpressionRewriter, ast, at
from .tags import FINDINGS, FIRST_FINDING, PART_FALSE, PART_TRUE, TEST_FALSE, TEST_TRUE
from .wire import other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Literal

    Purpose = Literal["branch", "loop", "choice", "filter", "guard", "assertion", "case", "default"]
    # The fields of a `Term` in src/trace/condition-ops.ts.
    Term = dict[str, Any]

OPERATORS = {
    "Eq": "==",
    "NotEq": "!=",
    "Lt": "<",
    "LtE": "<=",
    "Gt": ">",
    "GtE": ">=",
    "Is": "is",
    "IsNot": "is not",
    "In": "in",
    "NotIn": "not in",
}
# A comparison always works out this many of its parts. A chain may stop before the others.
ALWAYS_REACHED = 2


def is_literal(node: Any) -> bool:
    """Whether the text says all that there is to say of a value, as in `-1` and `("a", "b")`."""
    if type(node) in (ast.Tuple, ast.List, ast.Set):
        return all(is_literal(item) for item in node.elts)
    return type(node.operand if type(node) is ast.UnaryOp else node) is ast.Constant


class ConditionRewriter(ExpressionRewriter):
    def __init__(self, path: str, source: str) -> None:
        super().__init__(path, source)
        self.tests: list[tuple[Purpose, list[Term]]] = []

    def announce(self) -> None:
        super().announce()
        for purpose, terms in self.tests:
            other("test", site=terms[0]["site"], purpose=purpose, terms=terms)

    def condition(self, node: Any, purpose: Purpose) -> Any:
        terms: list[Term] = []
        self.tests.append((purpose, terms))
        test = self.tested_term(node, terms, is_last=True)
        return self.fork(test, terms[0]["site"], TEST_TRUE, TEST_FALSE)

    def fork(self, test: Any, site: int, if_true: int, if_false: int) -> Any:
        def report(finding: int, truth: bool) -> Any:
            return self.hook(test, "tested", FIRST_FINDING - site * FINDINGS - finding, truth)

        return at(test, ast.IfExp, test, report(if_true, True), report(if_false, False))

    def add_term(self, node: Any, terms: list[Term], form: str, parts: int = 0) -> Term:
        term: Term = {"form": form, "site": self.site(node, "test").number, "parts": parts, "operators": []}
        terms.append(term)
        return term

    def tested_term(self, node: Any, terms: list[Term], is_last: bool) -> Any:
        """A term whose truth is asked. That of the last one follows from the outcome, and needs no hook."""
        kind = type(node)
        if kind is ast.BoolOp:
            self.add_term(node, terms, "and" if type(node.op) is ast.And else "or", len(node.values))
            node.values = [self.tested_term(part, terms, is_last and part is node.values[-1]) for part in node.values]
            return node
        if kind is ast.UnaryOp and type(node.op) is ast.Not:
            self.add_term(node, terms, "not", 1)
            node.operand = self.tested_term(node.operand, terms, is_last)
            return node
        place = len(terms)
        if kind is ast.Compare:
            term = self.add_term(node, terms, "comparison", 1 + len(node.comparators))
            term["operators"] = [OPERATORS[type(operator).__name__] for operator in node.ops]
            parts = enumerate([node.left, *node.comparators])
            node.left, *node.comparators = [self.value_term(part, terms, n >= ALWAYS_REACHED) for n, part in parts]
        elif kind is ast.IfExp:
            # Its sides are compiled as jumps too. To pass one's value through a hook could ask its truth again.
            self.add_term(node, terms, "value")
            node = self.expression(node)
        else:
            node = self.value_term(node, terms, may_be_skipped=False)
        return node if is_last else self.fork(node, terms[place]["site"], PART_TRUE, PART_FALSE)

    def value_term(self, node: Any, terms: list[Term], may_be_skipped: bool) -> Any:
        kind = type(node)
        term = self.add_term(node, terms, "value")
        if kind is ast.Constant:
            term["form"] = "constant"
            term["value"] = [shown(node.value)]
        if is_literal(node) and not may_be_skipped:
            return node
        first_inside = len(sites)
        rewritten = self.expression(node)
        if kind is ast.Name or kind is ast.Attribute:
            # The read or the attribute is recorded anyway, with its value. Its site is the first to be made.
            term["from"] = first_inside
            return rewritten
        return self.hook(node, "operand", term["site"], rewritten)

    def case_found(self, label: Any, purpose: Purpose, subject: Term, truth: bool) -> Any:
        """The hook that says that a `match` has come to a case, or with `truth` false, to none."""
        terms: list[Term] = []
        self.add_term(label, terms, "comparison", 1)
        self.tests.append((purpose, [*terms, subject]))
        finding = TEST_TRUE if truth else TEST_FALSE
        return self.hook(label, "tested", FIRST_FINDING - terms[0]["site"] * FINDINGS - finding, truth)

    def rewrite_IfExp(self, node: Any) -> Any:
        node.test = self.condition(node.test, "choice")
        node.body = self.expression(node.body)
        node.orelse = self.expression(node.orelse)
        return node

    def filter(self, test: Any) -> Any:
        return self.condition(test, "filter")
