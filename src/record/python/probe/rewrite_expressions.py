"""Puts hooks around expressions.

The program's own instructions still do all the work, so errors and their positions stay the engine's. A hook only
watches a value on its way, and every hook returns its last argument. Annotations are left alone.
"""

from __future__ import annotations

import _ast

from .model import Block, Site
from .outline import Outline, mangle, span_of
from .tags import FRACTION
from .uses import Uses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .keywords import SiteRole
    from .model import ParameterKind

ast: Any = _ast

# A constant that stands for the hooks until the code is compiled. The number of the block follows it.
MARKER = b"\0scopewalk hooks "
COMPREHENSIONS = {"ListComp": "<listcomp>", "SetComp": "<setcomp>", "DictComp": "<dictcomp>"}
# Reading an argument through a hook would add a reference that these would count.
COUNTERS = ("getrefcount",)


def at(place: Any, kind: Any, *fields: Any) -> Any:
    """A new node with the position of `place`."""
    node = kind(*fields)
    node.lineno = place.lineno
    node.col_offset = place.col_offset
    node.end_lineno = place.end_lineno
    node.end_col_offset = place.end_col_offset
    return node


def load(place: Any, name: str) -> Any:
    return at(place, ast.Name, name, ast.Load())


def group(place: Any, parts: list[Any]) -> Any:
    return at(place, ast.Tuple, parts, ast.Load())


def then(hooks: list[Any], result: Any) -> Any:
    """Runs the hooks and gives `result`, without testing the truth of any of them."""
    return at(result, ast.BoolOp, ast.And(), [group(result, hooks), result]) if hooks else result


class ExpressionRewriter(Outline):
    def __init__(self, path: str, source: str) -> None:
        super().__init__(path, source)
        # What can only be decided once every name is resolved.
        self.afterwards: list[Callable[[], None]] = []
        self.self_attributes: dict[Block, list[Any]] = {}
        self.declarations: dict[Block, list[Any]] = {}
        # Each function's node and block, by its kind and its place.
        self.functions: dict[tuple[Any, ...], tuple[Any, Block]] = {}
        self.uses = Uses(self)
        # Only then is it worth following slices, with slice_hooks.py.
        self.has_views = "memoryview" in source

    def hooks(self, place: Any, name: str) -> Any:
        marker = at(place, ast.Constant, MARKER + b"%d" % self.code_block().number)
        return at(place, ast.Attribute, marker, name, ast.Load())

    def hook(self, place: Any, name: str, *arguments: Any) -> Any:
        def as_node(value: Any) -> Any:
            if isinstance(value, ast.AST):
                return value
            return at(place, ast.Constant, value.number if isinstance(value, Site) else value)

        return at(place, ast.Call, self.hooks(place, name), [as_node(value) for value in arguments], [])

    def name_hook(self, place: Any, verb: str, site: Site, value: Any) -> Any:
        """`read_local`, `bind_global` and so on."""
        call = self.hook(place, verb, site.number * FRACTION if verb == "read" else site, site.key, value)

        def choose() -> None:
            where = "local" if site.owner is site.block else "outer"
            if site.owner is self.module and (verb == "read" or site.block is not self.module):
                where = "global"
            if site.block.kind == "class" and (where == "local" or verb == "read"):
                where = "class"
                if verb == "bind":
                    # Reading the name back would call the `__getitem__` of a metaclass's own namespace.
                    call.args[-1] = at(place, ast.Constant, None) if type(value) is ast.Name else value
            call.func.attr = f"{verb}_{where}"

        self.afterwards.append(choose)
        return call

    def bound(self, place: Any, role: SiteRole, name: str, subject: Any = None) -> Any:
        """The hook to run after a name has been bound."""
        return self.name_hook(place, "bind", self.binding(place, role, name, subject), load(place, name))

    def expression(self, node: Any) -> Any:
        if node is None:
            return None
        if node in self.uses.wrappers:
            return self.uses.wrap(node)
        kind = type(node).__name__
        if kind in COMPREHENSIONS or kind == "GeneratorExp":
            return self.comprehension(node, COMPREHENSIONS.get(kind, "<genexpr>"))
        rewrite = getattr(self, f"rewrite_{kind}", None)
        if rewrite:
            return rewrite(node)
        for field in node._fields:
            value = getattr(node, field, None)
            if isinstance(value, ast.expr):
                setattr(node, field, self.expression(value))
            elif type(value) is list:
                value[:] = [self.expression(item) if isinstance(item, ast.expr) else item for item in value]
        return node

    def target(self, node: Any, role: SiteRole, subject: Any = None) -> list[Any]:
        """Rewrites an assignment's target in place, and returns the hooks to run after the assignment."""
        kind = type(node)
        if kind is ast.Name:
            return [self.bound(node, role, node.id, subject)]
        if kind is ast.Starred:
            return self.target(node.value, role, subject)
        if kind in (ast.Tuple, ast.List):
            return [hook for part in node.elts for hook in self.target(part, role, subject)]
        site = self.attribute_site(node, role) if kind is ast.Attribute else self.site(node, role, subject=node.value)
        # These targets are the first thing to run after a pause that no hook has seen.
        awake = [self.hook(node, "awake", None)] if role in ("loop", "with") else []
        node.value = self.hook(node.value, "target", site, then(awake, self.expression(node.value)))
        if kind is ast.Subscript:
            node.slice = self.hook(node.slice, "key", self.expression(node.slice))
        return [self.hook(node, "stored", site)]

    def attribute_site(self, node: Any, role: SiteRole) -> Site:
        if type(node.value) is ast.Name and node.value.id == "self":
            original = at(node, ast.Attribute, load(node, "self"), node.attr, node.ctx)
            self.self_attributes.setdefault(self.block, []).append(original)
        site = self.site(node, role, node.attr, node.value)
        start = max(0, node.end_col_offset - len(node.attr.encode()))
        site.span = (node.end_lineno, node.end_lineno, start, node.end_col_offset)
        return site

    def rewrite_Name(self, node: Any) -> Any:
        return self.name_hook(node, "read", self.use(node), node)

    def rewrite_NamedExpr(self, node: Any) -> Any:
        site = self.binding(node.target, "walrus", node.target.id, node.value)
        node.value = self.expression(node.value)
        return self.name_hook(node, "bind", site, node)

    def watch_subject(self, node: Any) -> Any:
        site = self.attribute_site(node, "attribute")
        node.value = self.hook(node.value, "subject", site, self.expression(node.value))
        return node

    def rewrite_Attribute(self, node: Any) -> Any:
        return self.hook(node, "attribute", self.watch_subject(node))

    def rewrite_Subscript(self, node: Any) -> Any:
        site = self.site(node, "item", subject=node.value)
        node.value = self.hook(node.value, "indexing", self.expression(node.value))
        node.slice = self.expression(node.slice)
        if type(node.slice) is ast.Slice and self.has_views:
            node.value.args[0] = self.hook(node.value, "slicing", site, node.value.args[0])
            node.slice = self.hook(node.slice, "bounds", site, node.slice)
            node = self.hook(node, "sliced", site, node)
        return self.hook(node, "indexed", site, node)

    def call_site(self, node: Any) -> Site:
        callee = node.func
        is_method = type(callee) is ast.Attribute
        name = callee.attr if is_method else getattr(callee, "id", "")
        site = self.site(node, "call", name, callee.value if is_method else callee)
        if is_method:
            start = max(0, callee.end_col_offset - len(name.encode()))
            site.span = (callee.end_lineno, node.end_lineno, start, node.end_col_offset)
        # The keyword of each argument ("" if it has none, `*` or `**` if it is unpacked) and its text.
        site.details = [("*" if type(part) is ast.Starred else "", self.text(part)) for part in node.args]
        site.details += [(part.arg or "**", self.text(part.value)) for part in node.keywords]
        site.is_positional = not any(keyword for keyword, _ in site.details)
        return site

    def rewrite_Call(self, node: Any) -> Any:
        callee = node.func
        site = self.call_site(node)
        if type(callee) is ast.Attribute:
            self.keep_method_position(node)
            node.func = self.hook(callee, "method", site, self.watch_subject(callee))
        else:
            node.func = self.hook(callee, "callee", site, self.expression(callee))
        return self.watch_arguments(node, site)

    def watch_arguments(self, node: Any, site: Site) -> Any:
        callee = node.func
        if site.name in COUNTERS and len(node.args) == 1 and type(node.args[0]) is ast.Name and not node.keywords:
            argument = node.args[0]
            watch = self.hook(argument, "last_argument", self.expression(load(argument, argument.id)))
            both = group(callee, [node.func, watch])
            node.func = at(callee, ast.Subscript, both, at(callee, ast.Constant, 0), ast.Load())
            return self.hook(node, "called", node)
        for index, part in enumerate(node.args + node.keywords):
            hook = "last_argument" if index == len(site.details) - 1 else "argument"
            if type(part) in (ast.Starred, ast.keyword):
                part.value = self.hook(part.value, hook, self.expression(part.value))
            else:
                node.args[index] = self.hook(part, hook, self.expression(part))
        return self.hook(node, "called", node)

    def keep_method_position(self, call: Any) -> None:
        """The compiler places `a.b(c)` on the line of `b`, but with a hook around it `a.b` no longer looks a method."""
        method = call.func
        base = call.func.value
        unpacks = any(type(part) is ast.Starred for part in call.args) or any(not part.arg for part in call.keywords)

        def move() -> None:
            if type(base) is not ast.Name or self.module.variables.get(base.id, (0, ""))[1] != "import":
                call.lineno = method.end_lineno
                call.col_offset = max(0, method.end_col_offset - len(method.attr))

        if call.lineno != method.end_lineno and not unpacks:
            self.afterwards.append(move)

    def code_block(self) -> Block:
        """The block whose frame runs the current one."""
        block = self.block
        while block.name in COMPREHENSIONS.values() and block.parent:
            block = block.parent
        return block

    def pause(self, node: Any, hook: str, role: SiteRole) -> Any:
        self.code_block().pauses = True
        site = self.site(node, role, subject=node.value)
        node.value = self.hook(node.value or node, hook, site, self.expression(node.value))
        return self.hook(node, "resumed", site, node)

    def rewrite_Yield(self, node: Any) -> Any:
        return self.pause(node, "yielding", "yield")

    def rewrite_YieldFrom(self, node: Any) -> Any:
        return self.pause(node, "waiting", "delegate")

    def rewrite_Await(self, node: Any) -> Any:
        return self.pause(node, "waiting", "await")

    def rewrite_defaults(self, arguments: Any) -> None:
        arguments.defaults = [self.expression(value) for value in arguments.defaults]
        arguments.kw_defaults = [self.expression(value) for value in arguments.kw_defaults]

    def entry(self, node: Any) -> Any:
        """Declares the parameters of the block just opened, and returns the hook that starts its call."""
        block = self.block
        self.functions[type(node), span_of(node)] = (node, block)
        arguments = node.args
        kinds: list[tuple[Any, ParameterKind]] = [
            *((part, "positional") for part in arguments.posonlyargs),
            *((part, "either") for part in arguments.args),
            *([(arguments.vararg, "rest")] if arguments.vararg else []),
            *((part, "keyword") for part in arguments.kwonlyargs),
            *([(arguments.kwarg, "keywords")] if arguments.kwarg else []),
        ]
        block.site = self.header(node, "function").number
        for part, kind in kinds:
            block.parameters.append((mangle(part.arg, block), self.binding(part, "parameter", part.arg).number, kind))
        call = self.hook(node, "enter", block.number, None, group(node, [load(node, part.arg) for part, _ in kinds]))

        def pass_cells() -> None:
            # A closure over the same variables shares their cells, which tell which function object is running.
            if block.captures:
                no_arguments = ast.arguments([], [], None, [], [], None, [])
                names = group(node, [load(node, name) for name in block.captures])
                call.args[1] = at(node, ast.Lambda, no_arguments, names)

        self.afterwards.append(pass_cells)
        return call

    def rewrite_Lambda(self, node: Any) -> Any:
        self.rewrite_defaults(node.args)
        outer = self.block
        self.block = self.open("lambda", "<lambda>", node.lineno, outer)
        entry = self.entry(node)
        site = self.site(node.body, "return", subject=node.body)
        node.body = self.hook(node.body, "leave_lambda", site, then([entry], self.expression(node.body)))
        self.block = outer
        return self.hook(node, "function", node)

    def filter(self, test: Any) -> Any:
        """The test after a comprehension's `if`. rewrite_conditions.py adds the hooks for its outcome."""
        return self.expression(test)

    def comprehension(self, node: Any, name: str) -> Any:
        """A generator expression is on the probe's stack only from each turn until it rests again."""
        is_lazy = name == "<genexpr>"
        outer = self.block
        first = node.generators[0]
        subjects = [self.text(clause.iter) for clause in node.generators]
        first.iter = self.expression(first.iter)
        block = self.open("comprehension", name, node.lineno, outer)
        if not is_lazy:
            first.iter = self.hook(first.iter, "open_comprehension", block.number, first.iter)
        self.block = block
        block.pauses = is_lazy
        block.site = self.site(node, "comprehension").number

        def resting(value: Any) -> Any:
            return self.hook(value, "rest", value) if is_lazy else value

        def unless_resting(test: Any) -> Any:
            return at(test, ast.BoolOp, ast.Or(), [test, self.hook(test, "rest", False)]) if is_lazy else test

        for clause, subject in zip(node.generators, subjects, strict=True):
            if clause is not first:
                clause.iter = resting(self.expression(clause.iter))
            turn = self.hook(clause.target, "turn", self.site(clause.target, "turn", subject=subject))
            started = group(clause.target, [turn, *self.target(clause.target, "loop", subject)])
            clause.ifs = [started, *(unless_resting(self.filter(test)) for test in clause.ifs)]
        for field in ("key", "value") if name == "<dictcomp>" else ("elt",):
            part = getattr(node, field)
            if type(part) is ast.Starred:
                part.value = resting(self.expression(part.value))
            else:
                setattr(node, field, resting(self.expression(part)))
        self.block = outer
        return self.hook(node, "generator" if is_lazy else "close_comprehension", node)
