"""Collects the blocks and sites of one file, and works out which block has each name's variable.

The hooks need that answer inside the interpreter, before the file runs.
test/record/python/outline.test.ts holds it to src/scopes.
"""

from __future__ import annotations

from .model import Block, Site, blocks, chosen, sites
from .wire import other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keywords import BlockKind, Declaration, SiteRole

SUBJECT_LENGTH = 60
# A trace counts columns in UTF-16 units.
UTF16_UNIT_BYTES = 2
KEYWORD_BEFORE: dict[SiteRole, bytes] = {"function": b"def", "class": b"class", "parameter": b""}
files: list[str] = []


def mangle(name: str, block: Block) -> str:
    owner = block.private.lstrip("_")
    is_private = owner and name.startswith("__") and not name.endswith("__") and "." not in name
    return f"_{owner}{name}" if is_private else name


def span_of(node: Any) -> tuple[int, int, int, int]:
    return node.lineno, node.end_lineno, node.col_offset, node.end_col_offset


def new_site(block: Block, span: tuple[int, int, int, int], role: SiteRole) -> Site:
    site = Site(len(sites), block, span, role)
    sites.append(site)
    return site


def announce_site(site: Site) -> None:
    def column(line: int, offset: int) -> int:
        lines = site.block.lines
        before = lines[line - 1][:offset] if 0 < line <= len(lines) else b""
        if before.isascii():
            return 1 + len(before)
        return 1 + len(before.decode(errors="ignore").encode("utf-16-le")) // UTF16_UNIT_BYTES

    line, end_line, start, end = site.span
    other(
        "site",
        block=site.block.number,
        line=line,
        column=column(line, start),
        endLine=end_line,
        endColumn=column(end_line, end),
        role=site.role,
        name=site.name or None,
        key=site.key if site.key != site.name else None,
        subject=site.subject or None,
    )


class Outline:
    def __init__(self, path: str, source: str) -> None:
        self.path = path
        self.source = source
        self.first_block = len(blocks)
        self.first_site = len(sites)
        self.module = self.block = self.open("module", path, 1, None)
        self.module.lines.extend(source.encode(errors="surrogatepass").split(b"\n"))

    def open(self, kind: BlockKind, name: str, line: int, parent: Block | None) -> Block:
        block = Block(kind, name, line, parent)
        block.number = len(blocks)
        blocks.append(block)
        if kind == "class" and parent and parent.kind == "annotation":
            self.mangle_type_parameters(parent, block)
        return block

    def mangle_type_parameters(self, holder: Block, generic: Block) -> None:
        """A class's type parameters stand outside it, and yet a private one takes its name."""
        holder.variables.clear()
        for site in sites[self.first_site :]:
            if site.block is holder:
                site.key = mangle(site.name, generic)
                holder.variables[site.key] = (site.span[0], site.role)

    def text(self, node: Any) -> str:
        """A node's source on one line, shortened."""
        line, end_line, start, end = span_of(node)
        lines = self.module.lines[line - 1 : end_line] or [b""]
        lines[-1] = lines[-1][:end]
        lines[0] = lines[0][start:]
        text = " ".join(part.strip().decode(errors="replace") for part in lines[:SUBJECT_LENGTH])
        return text if len(text) <= SUBJECT_LENGTH else text[: SUBJECT_LENGTH - 1] + "…"

    def site(self, node: Any, role: SiteRole, name: str = "", subject: Any = None) -> Site:
        site = new_site(self.block, span_of(node), role)
        site.name = name
        site.key = mangle(name, self.block)
        site.subject = subject if type(subject) is str else self.text(subject) if subject else ""
        return site

    def header(self, node: Any, role: SiteRole) -> Site:
        """The site of a statement; of a compound one, just its first line."""
        site = self.site(node, role)
        if hasattr(node, "body") or hasattr(node, "cases"):
            site.span = (node.lineno, node.lineno, node.col_offset, len(self.module.lines[node.lineno - 1].rstrip()))
        return site

    def use(self, node: Any) -> Site:
        site = self.module.names[span_of(node)] = self.site(node, "read", node.id)
        return site

    def binding(self, node: Any, role: SiteRole, name: str, subject: Any = None) -> Site:
        site = self.site(node, role, name, subject)
        line = site.span[0]
        if not hasattr(node, "id"):
            self.narrow(site, KEYWORD_BEFORE.get(role))
        block = self.block
        while role == "walrus" and block.kind == "comprehension" and block.parent:
            block = block.parent
        if site.key not in block.variables or line < block.variables[site.key][0]:
            block.variables[site.key] = (line, role)
        site.details = "variable"
        return site

    def narrow(self, site: Site, keyword: bytes | None) -> None:
        """Finds a name for which the tree has no position, such as that after `def` or `as`."""
        line, end_line, start, end = site.span
        text = self.module.lines[line - 1]
        name = site.name.encode()
        if keyword is not None:
            at = text.find(name, text.find(keyword, start) + len(keyword))
        else:
            at = text.find(b" as " + name, start)
            at = at + len(" as ") if at >= 0 else text.rfind(name, start, end if line == end_line else len(text))
        site.span = (line, line, at, at + len(name)) if at >= 0 else (line, line, start, len(text))

    def declare(self, name: str, line: int, keyword: Declaration) -> None:
        self.block.declarations.setdefault(mangle(name, self.block), (line, keyword))

    def owner(self, name: str, start: Block) -> Block:
        """The nearest block in which the name is local, passing over class bodies other than the one it stands in."""
        block = start
        while block.parent:
            keyword = block.declarations.get(name, (0, ""))[1]
            if block is start or block.kind != "class":
                if keyword == "global":
                    break
                if name in block.variables and not keyword:
                    return block
            elif name == "__class__":
                return block
            block = block.parent
        return self.module

    def capture(self, name: str, user: Block) -> Block:
        """Returns the name's owner, and notes the name in each block on the way to it."""
        owner = self.owner(name, user)
        block: Any = user
        while owner is not self.module and block is not owner:
            block.captures[name] = owner
            if block.kind != "class" and block.name not in ("<listcomp>", "<setcomp>", "<dictcomp>"):
                owner.captured.add(name)
            block = block.parent
        return owner

    def resolve(self) -> None:
        for block in blocks[self.first_block :]:
            for name, (_, keyword) in block.declarations.items():
                bound = block.variables.pop(name, None) if block.parent else None
                if bound and keyword == "global":
                    self.module.variables.setdefault(name, bound)
                # The declaration alone makes a closure, even if the name is never used.
                if keyword == "nonlocal":
                    self.capture(name, block)
        for site in sites[self.first_site :]:
            if site.role == "read" or site.details == "variable":
                site.owner = self.capture(site.key, site.block)
        # A class's hidden `__class__` comes last, because the class's own body does not see it.
        for block in blocks[self.first_block :]:
            owner = block.captures.get("__class__")
            if owner and owner.kind == "class":
                owner.variables.setdefault("__class__", (owner.line, "class"))

    def announce(self) -> None:
        files.append(self.path)
        other("file", path=self.path, source=self.source)
        for block in blocks[self.first_block :]:
            other(
                "block",
                kind=block.kind,
                name=block.name,
                file=len(files),
                line=block.line,
                parent=block.parent and block.parent.number,
                variables=[
                    {"name": name, "line": line, "role": role} | ({"captured": True} if name in block.captured else {})
                    for name, (line, role) in block.variables.items()
                ],
                declarations=[
                    {"name": name, "line": line, "keyword": word} for name, (line, word) in block.declarations.items()
                ],
                captures=[{"name": name, "block": owner.number} for name, owner in block.captures.items()],
            )
        if chosen and len(files) == 1:
            new_site(self.module, (1, 1, 0, 0), "outside")
        for each in sites[self.first_site :]:
            announce_site(each)
        if chosen and len(files) == 1:
            other("note", site=len(sites) - 1, topic="only", details=chosen)
