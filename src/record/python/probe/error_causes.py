"""Records what an IndexError, a KeyError or a loop's RuntimeError leaves unsaid: the container, and what was asked."""

from __future__ import annotations

from .heap import known, token
from .kinds import PLAIN, kind_of
from .loops import loops
from .model import MISSING, Node, Site, sites
from .notes import has_room, note
from .recipes import follow, length_of
from .wire import SHORT_TEXT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .calls import Call

# A list of strings that nothing holds, such as `split` gives, is copied if it is no longer than this.
MOST_COPIED = 8
STRINGS = {id(str)}


class Part:
    """The container or the index of one `a[i]`. If it has no recipe, a hook leaves in `last` what it was."""

    __slots__ = ("last", "recipe", "text")

    def __init__(self, text: str, recipe: Any) -> None:
        self.text = text
        self.recipe = recipe
        self.last: Any = MISSING


parts: list[Part] = []
# Each `a[i]`, by the address of its file's lines and its span.
subscripts: dict[tuple[Any, ...], tuple[Part, Part]] = {}
# In an `assert`, pytest gives every part the position of the whole. So there each `a[i]` says when it is running.
# An entry has the key of the `assert`, formed as for `subscripts`, and the parts.
asserted: list[tuple[tuple[Any, ...], tuple[Part, Part]]] = []
NOT_INDEXING = -1
indexing = NOT_INDEXING


def now_indexing(number: int, value: Any) -> Any:
    global indexing
    indexing = number
    return value


def is_few_strings(value: Any) -> bool:
    return type(value) is list and len(value) <= MOST_COPIED and {*map(id, map(type, value))} <= STRINGS


def keep_index(number: int, value: Any) -> Any:
    parts[number].last = value if type(value) is int else MISSING
    return value


def keep_container(number: int, value: Any) -> Any:
    """Keeps nothing that could lengthen an object's life: a node, a string, a copy of some strings, or a length."""
    last: Any = value if type(value) is str else known(id(value), MISSING)
    if last is MISSING and (type(value) is list or type(value) is tuple):
        last = [*value] if is_few_strings(value) else len(value)
    parts[number].last = last
    return value


def note_index(site: Site, container: Any, index: Any, texts: list[str]) -> None:
    """`container` may be only its length."""
    length = container if type(container) is int else MISSING if container is MISSING else length_of(container)
    if type(index) is not int or length is MISSING or -length <= index < length:
        return
    held = container if type(container) is str or type(container) is bytes else known(id(container))
    contents = repr(container)[:SHORT_TEXT] if held is None and is_few_strings(container) else ""
    note(site.number, "no index", [*texts, contents], [index, length, *([] if held is None else [held])])


def note_key(site: Site, container: Any, error: BaseException, texts: list[str]) -> None:
    arguments = vars(BaseException)["args"].__get__(error)
    node = None if id(type(container)) in PLAIN else known(id(container))
    if node is not None and node.kind.shape in ("mapping", "set") and len(arguments) == 1:
        note(site.number, "no key", texts, [token(arguments[0]), node])


def explain_subscript(error: BaseException, site: Site) -> bool:
    key = (id(site.block.lines), *site.span)
    pair = subscripts.get(key)
    if pair is None and indexing != NOT_INDEXING and asserted[indexing][0] == key:
        pair = asserted[indexing][1]
    now_indexing(NOT_INDEXING, None)
    if pair is None:
        return False
    container, index = (follow(part.recipe) if part.recipe else part.last for part in pair)
    container = container.get() if type(container) is Node else container
    texts = [part.text for part in pair]
    if type(error) is IndexError:
        note_index(site, container, index, texts)
    elif container is not MISSING and kind_of(container).plain_items:
        note_key(site, container, error, texts)
    return True


def explain_method(error: BaseException, site: Site, call: Call) -> None:
    place = sites[call.site]
    if call.receiver is None or not call.harmless or not place.details or not place.is_positional:
        return
    texts = [place.subject, place.details[0][1]]
    if type(error) is KeyError:
        note_key(site, call.receiver.get(), error, texts)
    elif call.library == "pop" and call.arguments:
        note_index(site, call.receiver.get(), call.arguments[0], texts)


def explain_loop(site: Site) -> None:
    """A loop's iterator has found that its container changed."""
    for node, places in [*loops.items()]:
        for place in places:
            is_here = place.block.lines is site.block.lines and site.span[0] <= place.span[0] <= site.span[1]
            if is_here and place.cache and known(id(follow(place.cache))) is node:
                note(site.number, "resized", [place.subject], [node])
                return


def explain(error: BaseException, message: str | None, site: Site, call: Call | None) -> None:
    """For an error that the instruction at `site` raised itself. `call` is the one that was running, if any."""
    if not has_room(site.number):
        return
    if type(error) is IndexError or type(error) is KeyError:
        if not explain_subscript(error, site) and call:
            explain_method(error, site, call)
    elif type(error) is RuntimeError and message and message.endswith("during iteration"):
        explain_loop(site)


HOOKS = (keep_index, keep_container, now_indexing)
