"""Puts hooks between statements, and around the bodies of functions, classes and modules."""

from __future__ import annotations

from .lazy_imports import HAS_LAZY_IMPORTS
from .model import Site, sites
from .rewrite_conditions import ConditionRewriter
from .rewrite_expressions import ast, at, group, load, then

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import BlockKind


def as_statements(hooks: list[Any]) -> list[Any]:
    return [at(hook, ast.Expr, hook) for hook in hooks]


def split_docstring(body: list[Any]) -> tuple[list[Any], list[Any]]:
    first = body[0].value if body and type(body[0]) is ast.Expr else None
    count = 1 if type(first) is ast.Constant and type(getattr(first, "value", None)) is str else 0
    return body[:count], body[count:]


def leaves(target: Any) -> list[Any]:
    return [leaf for part in target.elts for leaf in leaves(part)] if hasattr(target, "elts") else [target]


class Rewriter(ConditionRewriter):
    compile_flags = 0

    def parse(self, filename: str) -> Any:
        return compile(self.source, filename, "exec", ast.PyCF_ONLY_AST, dont_inherit=True)

    def prepare_plain(self, tree: Any) -> None:
        """Does to a tree that gets no hooks what it needs in order to run as the other would."""

    def rewrite_module(self, tree: Any) -> None:
        self.uses.survey(tree)
        docstring, body = split_docstring(tree.body)
        futures = [node for node in body if type(node) is ast.ImportFrom and node.module == "__future__"]
        place = body[0] if body else ast.Pass(lineno=1, col_offset=0, end_lineno=1, end_col_offset=0)
        self.module.site = self.site(place, "module").number
        # `from __future__` has to stay at the top, so its hooks come after the fact.
        late = [part for node in futures for part in self.statement(node) if type(part) is not ast.ImportFrom]
        start = as_statements([self.hook(place, "enter_module", self.module.number)])
        whole = start + self.framed(place, late + self.statements(body[len(futures) :]))
        whole[:0] = self.declared()
        tree.body = [*docstring, *futures, at(place, ast.Try, whole, [self.watcher(place, "escaping")], [], [])]
        self.resolve()
        for finish in self.afterwards:
            finish()

    def statements(self, body: list[Any]) -> list[Any]:
        return [part for node in body for part in self.statement(node)]

    def statement(self, node: Any) -> list[Any]:
        kind = type(node).__name__.removeprefix("Async").removesuffix("Star")
        site = self.header(node, "turn" if kind == "While" else "statement")
        if kind == "While":
            return self.rewrite_While(node, site)
        step = as_statements([self.step(node, site)])
        rewrite = getattr(self, f"rewrite_{kind}", None)
        return step + (rewrite(node) if rewrite else [self.expression(node)])

    def step(self, place: Any, site: Site) -> Any:
        call = self.hook(place, "step", site)
        block = self.block

        def choose() -> None:
            if block.pauses:
                call.func.attr = "step_after_pause"

        self.afterwards.append(choose)
        return call

    def watcher(self, place: Any, hook: str) -> Any:
        """An `except` clause that sees each exception and, naming no class, catches none."""
        return at(place, ast.ExceptHandler, self.hook(place, hook, ()), None, [at(place, ast.Pass)])

    def framed(self, place: Any, body: list[Any]) -> list[Any]:
        is_plain = self.block.kind == "function" and not self.block.pauses
        last = as_statements([self.hook(place, "leave_def" if is_plain else "leave", None)])
        return [at(place, ast.Try, body or [at(place, ast.Pass)], [self.watcher(place, "unwinding")], [], last)]

    def rewrite_Assign(self, node: Any) -> list[Any]:
        subject = self.text(node.value)
        node.value = self.expression(node.value)
        return [
            node,
            *as_statements([hook for part in node.targets for hook in self.target(part, "assignment", subject)]),
        ]

    def rewrite_AnnAssign(self, node: Any) -> list[Any]:
        if node.value is None:
            if node.simple:
                self.binding(node.target, "annotation", node.target.id)
            return [node]
        subject = self.text(node.value)
        node.value = self.expression(node.value)
        return [node, *as_statements(self.target(node.target, "assignment", subject))]

    def rewrite_AugAssign(self, node: Any) -> list[Any]:
        target = node.target
        subject = self.text(node.value)
        # The site for a change in place, and whether such a change to a list can only be at its end.
        in_place = self.site(target, "augmented", subject=target)
        appends = type(node.op) is ast.Add
        node.value = self.expression(node.value)
        if type(target) is ast.Subscript and any(site.role == "call" for site in sites[in_place.number :]):
            # Reading the item may have added it, and the call would see that.
            node.value = then([self.hook(target, "item_loaded", None)], node.value)
        if type(target) is not ast.Name:
            site = self.target(target, "augmented")[0].args[0]
            return [node, *as_statements([self.hook(target, "stored_augmented", site, in_place, appends)])]
        read = self.rewrite_Name(load(target, target.id))
        site = self.binding(target, "augmented", target.id, subject)
        result = self.hook(target, "augmented", in_place, site, appends, load(target, target.id))
        return [*as_statements([read]), node, *as_statements([self.name_hook(target, "bind", site, result)])]

    def rewrite_Delete(self, node: Any) -> list[Any]:
        result: list[Any] = []
        for target in (leaf for part in node.targets for leaf in leaves(part)):
            if type(target) is ast.Name:
                self.use(target)
                after = [self.hook(target, "unbind", self.binding(target, "del", target.id))]
            else:
                after = self.target(target, "del")
            result += [at(node, ast.Delete, [target]), *as_statements(after)]
        return result or [node]

    def rewrite_TypeAlias(self, node: Any) -> list[Any]:
        return [node, *as_statements([self.bound(node.name, "assignment", node.name.id)])]

    def rewrite_Global(self, node: Any) -> list[Any]:
        for name in node.names:
            self.declare(name, node.lineno, "global" if type(node) is ast.Global else "nonlocal")
        self.declarations.setdefault(self.block, []).append(node)
        return []

    rewrite_Nonlocal = rewrite_Global

    def declared(self) -> list[Any]:
        """The block's declarations, which go first: `import x` may come before `global x`, but its hook's read not."""
        return self.declarations.get(self.block, [])

    def rewrite_Return(self, node: Any) -> list[Any]:
        site = self.site(node, "return", subject=node.value)
        if node.value is None:
            return [*as_statements([self.hook(node, "returning_nothing", site)]), node]
        node.value = self.hook(node.value, "returning", site, self.expression(node.value))
        return [node]

    def rewrite_If(self, node: Any) -> list[Any]:
        node.test = self.condition(node.test, "branch")
        node.body = self.statements(node.body)
        node.orelse = self.statements(node.orelse)
        return [node]

    def rewrite_While(self, node: Any, site: Site) -> list[Any]:
        node.test = then([self.step(node, site)], self.condition(node.test, "loop"))
        node.body = self.statements(node.body)
        node.orelse = self.statements(node.orelse)
        return [node]

    def rewrite_For(self, node: Any) -> list[Any]:
        site = self.header(node, "turn")
        site.subject = self.text(node.iter)
        node.iter = self.expression(node.iter)
        turn = [self.hook(node.target, "turn", site), *self.target(node.target, "loop", site.subject)]
        node.body = as_statements(turn) + self.statements(node.body)
        node.orelse = as_statements([self.hook(node.target, "exhausted", site)]) + self.statements(node.orelse)
        return [node]

    def rewrite_Assert(self, node: Any) -> list[Any]:
        node.test = self.condition(node.test, "assertion")
        node.msg = self.expression(node.msg)
        return [node]

    def rewrite_With(self, node: Any) -> list[Any]:
        item, *others = node.items
        subject = self.text(item.context_expr)
        item.context_expr = self.expression(item.context_expr)
        site = self.header(node, "statement")
        entered = [self.hook(node, "rejoin", None), self.hook(node, "entered_with", site)]
        if item.optional_vars:
            entered += self.target(item.optional_vars, "with", subject)
        body = self.rewrite_With(at(node, type(node), others, node.body)) if others else self.statements(node.body)
        node.items = [item]
        node.body = [*as_statements(entered), at(node, ast.Try, body, [self.watcher(node, "caught")], [], [])]
        rejoin, left = as_statements([self.hook(node, "rejoin", None), self.hook(node, "left_with", site)])
        if "patch" in subject:
            # A patch ends however the block is left. For any other `with`, that is not worth a level of nesting.
            return [at(node, ast.Try, [node], [], [], [left]), rejoin]
        return [node, rejoin, left]

    def rewrite_Try(self, node: Any) -> list[Any]:
        node.body = self.statements(node.body)
        for handler in node.handlers:
            start = [self.hook(handler, "handling", self.header(handler, "catch"))]
            handler.type = self.expression(handler.type)
            if handler.name:
                start.append(self.bound(handler, "catch", handler.name))
            handler.body = self.statements(handler.body)
            if handler.name:
                end = as_statements([self.hook(handler, "unbind", self.binding(handler, "catch", handler.name))])
                handler.body = [at(handler, ast.Try, handler.body, [self.watcher(handler, "caught")], [], end)]
            handler.body[:0] = as_statements(start)
        node.orelse = self.statements(node.orelse)
        node.finalbody = self.statements(node.finalbody)
        may_raise_later = node.handlers and node.finalbody
        if type(node) is ast.Try:
            node.handlers.insert(0, self.watcher(node, "caught"))
        else:
            node.body = [at(node, ast.Try, node.body, [self.watcher(node, "caught")], [], [])]
        if may_raise_later:
            final = node.finalbody
            node.finalbody = []
            return [at(node, ast.Try, [node], [self.watcher(node, "caught")], [], final)]
        return [node]

    def rewrite_Match(self, node: Any) -> list[Any]:
        subject = self.text(node.subject)
        written = node.subject
        terms: list[Any] = []
        node.subject = self.value_term(written, terms, may_be_skipped=False)
        for case in node.cases:
            is_wildcard = type(case.pattern) is ast.MatchAs and not case.pattern.name and not case.guard
            found = self.case_found(case.pattern, "default" if is_wildcard else "case", terms[0], True)
            hooks = [found, *self.pattern(case.pattern, subject, {}).values()]
            test = self.condition(case.guard, "guard") if case.guard else at(case.pattern, ast.Constant, True)
            case.guard = then(hooks, test)
            case.body = self.statements(case.body)
        # Every case now has a guard, so Python allows one more, which is reached only if none was taken.
        missed = self.case_found(written, "case", terms[0], False)
        node.cases.append(ast.match_case(at(written, ast.MatchAs), missed, [at(written, ast.Pass)]))
        return [node]

    def pattern(self, node: Any, subject: str, hooks: dict[str, Any]) -> dict[str, Any]:
        """A pattern cannot hold a call, so what it bound is reported from the guard."""
        for part in [
            *getattr(node, "patterns", ()),
            *getattr(node, "kwd_patterns", ()),
            getattr(node, "pattern", None),
        ]:
            if part:
                self.pattern(part, subject, hooks)
        name = getattr(node, "name", None) or getattr(node, "rest", None)
        if name and name not in hooks:
            hooks[name] = self.bound(node, "pattern", name, subject)
        return hooks

    def importing(self, node: Any, module: str, level: int) -> tuple[Site, Any]:
        site = self.site(node, "import", subject="." * level + module)
        site.details = (module, level)
        return site, at(node, ast.Expr, self.hook(node, "importing", site))

    def after_import(self, node: Any, site: Site, names: list[tuple[Any, str]], subject: str) -> list[Any]:
        """The hooks that follow an import, given each of its aliases and the name that this binds."""
        if not HAS_LAZY_IMPORTS or self.block is not self.module:
            bound = [self.bound(alias, "import", name, subject) for alias, name in names]
            return as_statements([self.hook(node, "imported", site), *bound])
        # Reading the name would make a lazy import run.
        hooks = [self.hook(node, "imported_or_put_off", names[0][1], site)]
        for alias, name in names:
            binding = self.binding(alias, "import", name, subject)
            hooks.append(self.name_hook(alias, "bind", binding, self.hook(alias, "stored_global", name)))
        return as_statements(hooks)

    def rewrite_Import(self, node: Any) -> list[Any]:
        result: list[Any] = []
        for alias in node.names:
            site, before = self.importing(alias, alias.name, 0)
            names = [(alias, alias.asname or alias.name.partition(".")[0])]
            result += [before, at(node, ast.Import, [alias]), *self.after_import(node, site, names, alias.name)]
        return result

    def rewrite_ImportFrom(self, node: Any) -> list[Any]:
        site, before = self.importing(node, node.module or "", node.level)
        if node.names[0].name == "*":
            return [before, node, *as_statements([self.hook(node, "imported_all", site)])]
        names = [(alias, alias.asname or alias.name) for alias in node.names]
        # Without its `lazy`, for the reason that lazy_imports.py gives.
        plain = at(node, ast.ImportFrom, node.module, node.names, node.level)
        return [before, plain, *self.after_import(node, site, names, site.subject)]

    def decorators(self, node: Any) -> list[Any]:
        """Applying a decorator is a call. Its hooks are decorators themselves, applied just before and after it."""
        result: list[Any] = []
        for each in node.decorator_list:
            is_method = type(each) is ast.Attribute
            name = each.attr if is_method else getattr(each, "id", "")
            site = self.site(each, "call", name, each.value if is_method else each)
            site.details = [("", None)]
            callee = self.hook(each, "callee", site, self.expression(each))
            result += [self.hooks(each, "called"), callee, self.hooks(each, "last_argument")]
        return result

    def open_definition(self, node: Any, kind: BlockKind) -> None:
        parameters = getattr(node, "type_params", None)
        if parameters:
            self.block = self.open("annotation", node.name, node.lineno, self.block)
            for parameter in parameters:
                self.binding(parameter, "parameter", parameter.name)
        self.block = self.open(kind, node.name, node.lineno, self.block)

    def rewrite_FunctionDef(self, node: Any) -> list[Any]:
        outer = self.block
        node.decorator_list = [*self.decorators(node), self.hooks(node, "function")]
        self.rewrite_defaults(node.args)
        self.open_definition(node, "function")
        self.block.pauses = type(node) is not ast.FunctionDef
        entry = as_statements([self.entry(node)])
        docstring, body = split_docstring(node.body)
        last = at(node.body[-1], ast.Pass)
        last.lineno = last.end_lineno
        last.col_offset = 0
        end = as_statements([self.hook(last, "returning_nothing", self.site(last, "return"))])
        body = entry + self.framed(node, self.statements(body) + end) + self.static_attributes(node)
        node.body = docstring + self.declared() + body
        self.block = outer
        return [node, *as_statements([self.bound(node, "function", node.name)])]

    def static_attributes(self, place: Any) -> list[Any]:
        """Code that never runs, from which the compiler still learns a class's `__static_attributes__`."""
        uses = self.self_attributes.get(self.block, [])
        stores = [at(use, ast.Assign, [use], group(use, [])) for use in uses if type(use.ctx) is ast.Store]
        body = stores + as_statements([use for use in uses if type(use.ctx) is ast.Load])
        return [at(place, ast.If, at(place, ast.Constant, False), body, [])] if body else []

    def rewrite_ClassDef(self, node: Any) -> list[Any]:
        outer = self.block
        node.decorator_list = self.decorators(node)
        if not getattr(node, "type_params", None):
            node.bases = [self.expression(base) for base in node.bases]
            for keyword in node.keywords:
                keyword.value = self.expression(keyword.value)
        self.open_definition(node, "class")
        self.block.site = self.header(node, "class").number
        docstring, body = split_docstring(node.body)
        entry = as_statements([self.hook(node, "enter_class", self.block.number)])
        body = entry + self.framed(node, self.statements(body))
        node.body = docstring + self.declared() + body
        self.block = outer
        return [node, *as_statements([self.bound(node, "class", node.name)])]
