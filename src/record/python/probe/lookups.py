"""Works out where an attribute will be found, by the interpreter's rules and without running any of them."""

from __future__ import annotations

from .heap import known
from .kinds import Function, Kind, Member, Module, dict_of, find, kind_of, mro_of, name_of
from .model import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    # Where it is found; by what means; the number of the node that has it, or 0; and the places tried before.
    Lookup = tuple[str, str | None, float, list[str]]

METHOD_TYPES = {id(kind) for kind in (Function, classmethod, type(list.append), type(list.__len__))}
METHOD_TYPES.add(id(type(vars(dict)["fromkeys"])))
super_class, super_self, super_type = (
    vars(super)[f"__{name}__"].__get__ for name in ("thisclass", "self", "self_class")
)


def number_of(value: Any) -> float:
    node = known(id(value))
    return node.number if node is not None else 0


def search(classes: Any, name: str, missed: list[str]) -> tuple[Any, Any]:
    """The first class that has the name, and what it has."""
    for cls in classes:
        value = dict_of(cls).get(name, MISSING)
        if value is not MISSING:
            return cls, value
        missed.append(name_of(cls))
    return None, MISSING


def means(value: Any) -> tuple[str | None, bool]:
    """How a class's attribute yields its value, and whether it goes before the instance's own."""
    cls = type(value)
    if id(cls) in METHOD_TYPES:
        return "method", False
    if cls is property:
        return "property", True
    if cls is staticmethod or find(cls, "__get__") is MISSING:
        return None, False
    is_data = find(cls, "__set__") is not MISSING or find(cls, "__delete__") is not MISSING
    return "property" if issubclass(cls, property) else "descriptor", is_data


def hook_of(cls: type, name: str, missed: list[str]) -> Lookup | None:
    """`__getattribute__` or `__getattr__`, if it is written in Python."""
    owner, method = search(mro_of(cls), f"__{name}__", [])
    is_written = type(method) is Function or (name == "getattr" and method is not MISSING)
    return (name_of(owner), name, number_of(owner), missed) if is_written else None


def look_up(subject: Any, name: str) -> Lookup:
    cls, kind = type(subject), kind_of(subject)
    if cls is super:
        return look_up_super(subject, name)
    if kind.heap_type and type(find(cls, "__getattribute__")) is Function:
        return hook_of(cls, "getattribute", []) or ("nowhere", None, 0, [])
    classes: list[str] = []
    owner, value = search(mro_of(cls), name, classes)
    via, is_data = means(value) if owner is not None else (None, False)
    if is_data:
        if type(value) is Member and "__slots__" in dict_of(owner):
            return "instance", "slot", number_of(subject), []
        return name_of(owner), via, number_of(owner), classes
    missed: list[str] = []
    found = look_inside(subject, kind, name, missed)
    if found:
        return found
    if owner is not None:
        return name_of(owner), "metaclass" if kind.shape == "class" else via, number_of(owner), missed + classes
    missed += [] if kind.shape == "class" or issubclass(cls, Module) else classes
    return hook_of(cls, "getattr", missed) or ("nowhere", None, 0, missed)


def look_inside(subject: Any, kind: Kind, name: str, missed: list[str]) -> Lookup | None:
    """In the subject's own namespace; for a class, that means its whole MRO."""
    if kind.shape == "class":
        owner, value = search(mro_of(subject), name, missed)
        via = "method" if type(value) is classmethod else None
        if owner is not None and means(value)[0] == "descriptor" and kind_of(value).heap_type:
            via = "descriptor"
        return (name_of(owner), via, number_of(owner), missed) if owner is not None else None
    namespace = kind.namespace(subject)
    if namespace is None:
        missed += ["instance"] if kind.has_slots else []
        return None
    place, via = "instance", None
    if issubclass(type(subject), Module):
        module = dict.get(namespace, "__name__")
        place, via = module if type(module) is str else "module", "module"
    if dict.__contains__(namespace, name):
        return place, via, number_of(subject), []
    missed.append(place)
    if via and dict.__contains__(namespace, "__getattr__") and find(type(subject), name) is MISSING:
        return place, "getattr", number_of(subject), missed
    return None


def look_up_super(proxy: Any, name: str) -> Lookup:
    start, cls = super_class(proxy), super_type(proxy)
    classes = list(mro_of(cls)) if cls is not None else []
    after = next((index for index, each in enumerate(classes) if each is start), len(classes)) + 1
    missed: list[str] = []
    owner, _ = search(classes[after:], name, missed)
    return (name_of(owner), "super", number_of(owner), missed) if owner is not None else ("nowhere", "super", 0, missed)
