"""Says what this interpreter makes of Python source: its scopes by `symtable`, and its syntax tree by `ast`.

As a script, it prints that as one line of JSON for each file of the standard library, or of the folders given.
"""

import _symtable
import ast
import json
import re
import sys
import sysconfig
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

warnings.simplefilter("ignore")

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp)
BEFORE_FOR = re.compile(rb"(?:[\s)\\]|#[^\n]*)*")
# Nodes that our tree leaves out or spans differently. What is inside them is still compared.
UNCOMPARED = {"FormattedValue", "Interpolation", "MatchSingleton", "MatchValue", "arg"}
RENAMED = {"TryStar": "Try", "keyword": "Keyword", "alias": "Alias"}
INTERPOLATED = {"JoinedStr", "TemplateStr"}
CONTEXTS = {ast.Load: " load", ast.Store: " store", ast.Del: " del"}
# Operators and contexts are nodes too, but have neither a place nor children.
WALKED = {kind for kind in vars(ast).values() if isinstance(kind, type) and issubclass(kind, ast.AST)}
WALKED = {kind for kind in WALKED if kind._fields or kind._attributes}
COMPARED = {
    kind: RENAMED.get(kind.__name__, kind.__name__.removeprefix("Async"))
    for kind in WALKED
    if "lineno" in kind._attributes and kind.__name__ not in UNCOMPARED
}


def line_starts(data: bytes) -> list[int]:
    return [0, 0, *(match.end() for match in re.finditer(b"\n", data))]


def as_generators(text: str, comprehensions: list[Any]) -> str:
    """Rewrites each comprehension as a generator expression: the same scope rules, but never folded into its parent."""
    data = text.encode()
    starts = line_starts(data)
    edits: list[tuple[int, int, bytes]] = []

    def end(node: Any) -> int:
        return starts[node.end_lineno] + node.end_col_offset

    for node in comprehensions:
        opening = b"("
        if isinstance(node, ast.DictComp):
            opening = b"({" if node.value else b"(0("
            gap = BEFORE_FOR.match(data, end(node.value or node.key))
            assert gap
            edits.append((gap.end(), 0, b"}" if node.value else b")"))
        edits += [(starts[node.lineno] + node.col_offset, 1, opening), (end(node) - 1, 1, b")")]
    result = bytearray(data)
    for at, length, new in sorted(edits, reverse=True):
        result[at : at + length] = new
    return result.decode()


def name_of(table: Any) -> str:
    """From 3.15 on, a lambda's is in angle brackets."""
    return table.name.strip("<>")


def kind_of(table: Any) -> str:
    if table.type == _symtable.TYPE_FUNCTION:
        return "comprehension" if ".0" in table.symbols else "lambda" if name_of(table) == "lambda" else "function"
    return {_symtable.TYPE_MODULE: "module", _symtable.TYPE_CLASS: "class"}.get(table.type, "annotation")


def binding_of(flags: int, kind: str) -> str:
    scope = (flags >> _symtable.SCOPE_OFF) & _symtable.SCOPE_MASK
    if scope in (_symtable.LOCAL, _symtable.CELL) or (kind == "module" and flags & _symtable.DEF_BOUND):
        return "local"
    return "enclosing" if scope == _symtable.FREE else "global"


def outline(table: Any) -> dict[str, Any]:
    """Reads the raw table, since the `symtable` wrapper takes any function named `top` for the module."""
    kind = kind_of(table)
    return {
        "kind": kind,
        "name": name_of(table),
        "line": max(table.lineno, 1),
        "names": {name: binding_of(flags, kind) for name, flags in table.symbols.items() if name[0] != "."},
        "children": [outline(child) for child in table.children],
    }


def walk(tree: ast.AST) -> list[Any]:
    """Every node but the fixed parts of f-strings. `ast.walk` is far slower."""
    found: list[Any] = [tree]
    for node in found:
        if type(node).__name__ in INTERPOLATED:
            found += fields(node)
            continue
        for child in vars(node).values():
            if type(child) is list:
                found += [each for each in child if isinstance(each, ast.AST)]
            elif type(child) in WALKED:
                found.append(child)
    return found


def spans(text: str, nodes: list[Any]) -> list[str]:
    """Each node as its type and its span in UTF-8 bytes."""
    starts = line_starts(text.encode())
    found: list[str] = []
    for node in nodes:
        if kind := COMPARED.get(type(node)):
            start = starts[node.lineno] + node.col_offset
            end = starts[node.end_lineno] + node.end_col_offset
            context = CONTEXTS[type(node.ctx)] if "ctx" in node._fields else ""
            found.append(f"{kind} {start} {end}{context}")
    return found


def fields(string: Any) -> Iterator[ast.AST]:
    for part in string.values:
        if not isinstance(part, ast.Constant):
            yield part.value
            if part.format_spec:
                yield from fields(part.format_spec)


def judge(text: str, is_known_good: bool = False) -> dict[str, Any]:
    """`refused` names the stage that raised a SyntaxError, if one did. Text that is known to compile is spared that."""
    stage = "parser"
    try:
        tree = ast.parse(text)
        stage = "symtable"
        table = _symtable.symtable(text, "<text>", "exec")
    except (SyntaxError, ValueError) as error:
        return {"text": text, "refused": stage, "message": str(error)}
    nodes = walk(tree)
    if comprehensions := [node for node in nodes if type(node) in COMPREHENSIONS]:
        table = _symtable.symtable(as_generators(text, comprehensions), "<text>", "exec")
    # Before 3.12, positions inside f-strings are unreliable.
    placed = spans(text, nodes) if sys.version_info >= (3, 12) else None
    return {"text": text, "scope": outline(table), "nodes": placed, "compiles": is_known_good or compiles(text)}


def compiles(text: str) -> bool:
    try:
        compile(text, "<text>", "exec", dont_inherit=True)
    except (SyntaxError, SystemError):  # CPython's code generator fails on some nestings that use `__class__`.
        return False
    return True


def main(folders: list[str]) -> None:
    print(json.dumps({"version": sys.version_info[:2]}))
    for folder in folders or [sysconfig.get_path("stdlib")]:
        for path in sorted(Path(folder).rglob("*.py")):
            if not folders and "site-packages" in path.parts:
                continue
            try:
                with tokenize.open(path) as file:
                    text = file.read()
            except (SyntaxError, UnicodeError):
                print(f"{path}: this interpreter cannot decode it", file=sys.stderr)
                continue
            print(json.dumps({"path": str(path), **judge(text)}))


if __name__ == "__main__":
    main(sys.argv[1:])
