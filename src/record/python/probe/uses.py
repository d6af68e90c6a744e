"""Finds the expressions whose use can be a trap, and gives them their hooks.

What an expression is used for is written in its parent, so one pass over the tree comes before the rewriting. It leaves
wrappers for each such expression. A wrapper rewrites the expression, and adds its hook or marks its site.
"""

from __future__ import annotations

import _ast
from _functools import partial  # pyright: ignore[reportMissingImports]

from .error_causes import Part, parts, subscripts
from .model import sites
from .outline import span_of
from .recipes import recipe_of
from .results import CONVERSIONS, IN_PLACE_FUNCTIONS, IN_PLACE_METHODS, MAY_BE_PURE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from .iterators import Appetite
    from .model import Use

ast: Any = _ast
# What may be an iterator that has been used before.
STORED = (ast.Name, ast.Attribute, ast.Subscript)
LOOPS = (ast.For, ast.AsyncFor, ast.While)
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
# Statements that are written to catch an error, or to expect one.
GUARDS = (ast.Try, ast.TryStar, ast.With)
OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Eq: "=="}


def children(node: Any) -> Iterator[Any]:
    for field in node._fields:
        value = getattr(node, field, None)
        candidates: Any = value if type(value) is list else (value,)
        for each in candidates:
            if isinstance(each, ast.AST) and type(each)._fields:
                yield each


def callee_of(node: Any) -> str:
    """The last name of what is called, if this is a call."""
    return (getattr(node.func, "attr", "") or getattr(node.func, "id", "")) if type(node) is ast.Call else ""


def asks_in_place(call: Any) -> bool:
    return any(each.arg == "inplace" and getattr(each.value, "value", None) is True for each in call.keywords)


def can_leave(node: Any) -> bool:
    return type(node) in (ast.Break, ast.Return, ast.Yield, ast.YieldFrom, ast.Await) or any(
        map(can_leave, children(node))
    )


def exits_of(body: list[Any], is_inner: bool = False) -> set[int]:
    """The lines of a loop's body after which the loop ends. In a loop inside it, `break` ends only that one."""
    lines: set[int] = set()
    leaves = False
    for node in reversed(body):
        kind = type(node)
        if kind is ast.Return or kind is ast.Raise:
            leaves = True
        elif kind is ast.Break or kind is ast.Continue:
            leaves = kind is ast.Break and not is_inner
        if leaves:
            lines.update(range(node.lineno, node.end_lineno + 1))
        elif kind in LOOPS:
            lines |= exits_of(node.body, is_inner=True)
        elif kind not in DEFINITIONS:
            for owner in (node, *getattr(node, "handlers", ()), *getattr(node, "cases", ())):
                for field in ("body", "orelse", "finalbody"):
                    lines |= exits_of(getattr(owner, field, []), is_inner)
    return lines


class Uses:
    def __init__(self, rewriter: Any) -> None:
        self.rewriter = rewriter
        self.wrappers: dict[Any, list[Callable[[Any], Any]]] = {}
        # Outside any definition, the value of an expression statement is then shown and not thrown away.
        self.is_at_prompt = False
        # So is that of each of these statements.
        self.shown: set[Any] = set()
        # The names from which something is subtracted, and the calls that are assigned to each name.
        self.minuends: set[str] = set()
        self.assigned: list[tuple[str, Any]] = []

    def survey(self, tree: Any) -> None:
        self.visit(tree, "", False)
        for name, call in self.assigned:
            if name in self.minuends:
                self.add(call, self.mark, "elapsed", ())

    def add(self, node: Any, wrapper: Any, *arguments: Any) -> None:
        self.wrappers.setdefault(node, []).append(partial(wrapper, *arguments))

    def wrap(self, node: Any) -> Any:
        """Runs the first wrapper, which comes back here for the next as it rewrites the expression."""
        first, *rest = self.wrappers.pop(node)
        if rest:
            self.wrappers[node] = rest
        return first(node)

    def visit(self, node: Any, function: str, is_guarded: bool) -> None:
        kind = type(node)
        if kind is ast.Expr and (function or not self.is_at_prompt) and node not in self.shown:
            self.find_dropped(node.value, is_guarded)
        elif kind is ast.Return and callee_of(node.value) != function:
            # A method that passes on to a container's of the same name means to return what that does.
            self.find_kept(node.value, "return", "")
        elif kind is ast.Assign or kind is ast.AnnAssign or kind is ast.NamedExpr:
            self.find_assigned(node.value, node.targets[0] if kind is ast.Assign else node.target)
        elif kind is ast.Call:
            for argument in node.args:
                self.find_kept(argument, "argument", callee_of(node))
                if callee_of(node) == "abs":
                    self.find_operand(argument)
        elif kind is ast.Subscript and type(node.slice) is not ast.Slice:
            self.find_subscript(node)
        elif kind is ast.BinOp and type(node.op) is ast.Sub:
            self.minuends.add(getattr(node.left, "id", ""))
            if type(node.left) is ast.Call and not node.left.args:
                self.add(node.left, self.mark, "elapsed", ())
        else:
            self.find_walked(node)
        if kind is ast.BinOp or (kind is ast.UnaryOp and type(node.op) is not ast.Not):
            for operand in children(node):
                self.find_operand(operand)
        if kind in DEFINITIONS:
            function = node.name
        for child in children(node):
            self.visit(child, function, kind in GUARDS or (is_guarded and kind not in DEFINITIONS))

    def find_walked(self, node: Any) -> None:
        kind = type(node)
        if kind is ast.For:
            self.find_loop(node.iter, node, "the loop", "some" if any(map(can_leave, node.body)) else "all")
            self.find_kept(node.iter, "loop", "")
        elif kind is ast.GeneratorExp:
            for clause in node.generators:
                is_first = clause is node.generators[0]
                self.find_taken(clause.iter, "the generator expression", "wrap" if is_first else "some")
        elif kind is ast.ListComp or kind is ast.SetComp or kind is ast.DictComp:
            for clause in node.generators:
                self.find_loop(clause.iter, node, "the comprehension", "all")
        elif kind is ast.Compare and type(node.ops[-1]) in (ast.In, ast.NotIn):
            self.find_taken(node.comparators[-1], "in", "search")
        elif kind is ast.Starred and type(node.ctx) is ast.Load:
            self.find_taken(node.value, "*", "all")
        elif kind is ast.YieldFrom:
            self.find_taken(node.value, "yield from", "some")
        elif kind is ast.AugAssign and type(node.op) is ast.Add and type(node.value) is ast.Call:
            self.find_kept(node.value, "argument", "+=")

    def find_taken(self, node: Any, taker: str, appetite: Appetite) -> None:
        if type(node) in STORED:
            self.add(node, self.take, (taker, appetite), None)

    def find_loop(self, node: Any, loop: Any, taker: str, appetite: Appetite) -> None:
        if type(node) in STORED or callee_of(node) not in ("", "range"):
            self.add(node, self.take, (taker, appetite), loop)

    def find_assigned(self, value: Any, target: Any) -> None:
        if type(target) is ast.Tuple or type(target) is ast.List:
            self.find_taken(value, "the unpacking", "some")
        elif type(value) is ast.Call:
            self.find_kept(value, "assignment", self.rewriter.text(target))
            if type(target) is ast.Name and not value.args:
                self.assigned.append((target.id, value))

    def find_kept(self, node: Any, way: str, taker: str) -> None:
        name = callee_of(node)
        if name in IN_PLACE_METHODS or name in IN_PLACE_FUNCTIONS or (name and asks_in_place(node)):
            self.add(node, self.mark, "kept", (way, taker))

    def find_operand(self, node: Any) -> None:
        if type(node) is ast.Call and node not in self.wrappers:
            self.add(node, self.mark, "operand", ())

    def find_dropped(self, node: Any, is_guarded: bool) -> None:
        text = self.rewriter.text
        name = callee_of(node)
        if type(node) is ast.Call:
            is_method = type(node.func) is ast.Attribute
            texts = (text(node), text(node.func.value) if is_method else "", text(node.args[0]) if node.args else "")
            if name in MAY_BE_PURE and not (name in CONVERSIONS and is_guarded):
                self.add(node, self.drop)
            self.add(node, self.mark, "dropped", texts)
        elif not is_guarded and type(node) in (ast.BinOp, ast.Compare) and type(node.left) in STORED:
            operator = OPERATORS.get(type(node.op if type(node) is ast.BinOp else node.ops[0]))
            if operator:
                self.add(node, self.leave_unused, (operator, text(node), text(node.left), ""))

    def find_subscript(self, node: Any) -> None:
        container = Part(self.rewriter.text(node.value), recipe_of(node.value))
        index = Part(self.rewriter.text(node.slice), recipe_of(node.slice))
        subscripts[id(self.rewriter.module.lines), *span_of(node)] = (container, index)
        if index.recipe is None:
            # The index may run this very code again, and so the container's hook would not do.
            if type(node.slice) not in (ast.Tuple, ast.JoinedStr):
                self.add(node.slice, self.keep, "keep_index", index)
        elif container.recipe is None:
            self.add(node.value, self.keep, "keep_container", container)

    def mark(self, use: Use, texts: tuple[str, ...], node: Any) -> Any:
        number = len(sites)
        result = self.rewriter.expression(node)
        # A call's own site comes before those of its parts.
        site = next(each for each in sites[number:] if each.role == "call")
        site.use = use
        site.texts = texts
        return result

    def drop(self, node: Any) -> Any:
        called = self.rewriter.expression(node)
        called.args[-1] = self.rewriter.hook(node, "dropping", called.args[-1])
        return called

    def leave_unused(self, texts: tuple[str, ...], node: Any) -> Any:
        statement = sites[-1]
        statement.texts = texts
        return self.rewriter.hook(node, "unused", statement, self.rewriter.expression(node))

    def keep(self, hook: str, part: Part, node: Any) -> Any:
        parts.append(part)
        return self.rewriter.hook(node, hook, len(parts) - 1, self.rewriter.expression(node))

    def take(self, details: tuple[str, Appetite], loop: Any, node: Any) -> Any:
        is_view = callee_of(node) in ("items", "keys", "values") and type(node.func) is ast.Attribute
        recipe = recipe_of(node.func.value if is_view else node)
        # The expression's own site comes first, since a condition's term counts on that.
        rewritten = self.rewriter.expression(node)
        site = self.rewriter.site(node, "walk", subject=node)
        site.details = details
        if loop is not None:
            site.cache = recipe
            is_statement = type(loop) is ast.For
            site.body = (loop.body[0].lineno, loop.body[-1].end_lineno) if is_statement else span_of(loop)[:2]
            site.exits = exits_of(loop.body) if is_statement else ()
        return self.rewriter.hook(node, "looping" if loop else "taking", site, rewritten)
