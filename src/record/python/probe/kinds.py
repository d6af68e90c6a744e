"""How to look inside each type of object without running any of the program's code.

Nothing here may use `isinstance`, `==`, `hash`, `len`, `iter` or a dot on an object of the program, or on its class: a
class or its metaclass can take over each of them.
"""

from __future__ import annotations

import sys
from _collections import OrderedDict, defaultdict, deque  # pyright: ignore[reportMissingImports]
from _functools import partial  # pyright: ignore[reportMissingImports]
from _weakref import ref
from gc import get_referents

from . import later, summaries
from .classes import (
    ARRAY,
    FRAMES,
    HEAP_TYPE,
    INDEXER,
    NDARRAY,
    SERIES,
    bases_of,
    dict_of,
    find,
    flags_of,
    full_name_of,
    module_name_of,
    mro_of,
    name_of,
    weak_offset_of,
)
from .model import MISSING, block_of, module_of_namespace, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .keywords import Link, Shape
    from .readings import Reading

PLAIN = frozenset(id(type(value)) for value in (0, 0.0, 0j, "", b"", True, None, ...))
Function: Any = type(lambda: 0)
Module = type(sys)
Builtin = type(len)
Method = type((lambda: 0).__get__(0))
Wrapper = type([].__len__)
Cell = type(((lambda value: lambda: value)(0).__closure__ or [None])[0])
GetSet: Any = type(Function.__code__)
Member: Any = type(Function.__globals__)
raw_attribute = object.__getattribute__
has_key = dict.__contains__

SEQUENCES = (list, tuple, deque, bytearray)
SETS = (set, frozenset)
# From 3.15 on. It is no subclass of `dict`.
FrozenDict: Any = getattr(sys.modules["builtins"], "frozendict", None)
CONTAINERS = (*SEQUENCES, *SETS, dict, *([FrozenDict] if FrozenDict else []))
GENERATOR_PREFIXES = {"generator": "gi", "coroutine": "cr", "async_generator": "ag"}
# Library classes whose fields are their whole meaning.
OPEN_CLASSES = {
    *("types.SimpleNamespace", "argparse.Namespace"),
    *("collections.UserList", "collections.UserDict", "collections.UserString", "collections.ChainMap"),
}
# What the interpreter and the standard class builders put into every class.
CLASS_NOISE = {
    *("_abc_impl", "_field_defaults", "_fields", "_make", "_replace", "_asdict", "_is_protocol"),
    "_is_runtime_protocol",
    *("_classSetupFailed", "_class_cleanups", "tearDown_exceptions"),
}
# What unittest keeps in a test for itself.
TEST_NOISE = ("_outcome", "_cleanups", "_subtest", "_type_equality_funcs", "_testMethodDoc")
MEMBER_NOISE = ("__objclass__", "_sort_order_", "_inverted_")
# The marks that the decorators of `abc` and `typing` leave on a function.
FUNCTION_NOISE = ("__isabstractmethod__", "__final__", "__override__", "__no_type_check__")
# What gives the reader of each type of array, and of its subclasses.
ARRAY_READERS: dict[str, Callable[[], Callable[[Any], Reading]]] = {
    NDARRAY: lambda: later.numpy_arrays.read_array,
    ARRAY: lambda: later.standard_arrays.read_typed,
    "builtins.memoryview": lambda: later.standard_arrays.read_view,
    **dict.fromkeys(FRAMES, lambda: later.pandas_tables.read_frame),
    **dict.fromkeys(SERIES, lambda: later.pandas_tables.read_series),
}
# The types that pass a write on to an array, each with the attribute that has the array.
GO_BETWEENS = {INDEXER: "obj", "numpy.flatiter": "base", "numpy.void": "base"}
# The names that the program has assigned in a class's body or on the class, by the class's name.
written_names: dict[str, set[str]] = {}


def is_own(cls: type) -> bool:
    """Whether the class was made by, or for, a module that is being recorded."""
    name = module_name_of(cls)
    return any(dict.get(scope.namespace, "__name__") == name for scope in module_of_namespace.values())


def is_dunder(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def is_machinery(name: str) -> bool:
    """Whether a class gets such a name unasked. `enum` keeps those of the form `_name_` for itself."""
    is_reserved = name.startswith("_") and name.endswith(("_", "__in_progress")) and name.strip("_") != ""
    return is_reserved or name in CLASS_NOISE


class Kind:
    """What is the same for all objects of one type. It holds nothing that would keep the type alive."""

    def __init__(self, cls: type) -> None:
        self.type_address = id(cls)
        self.watch = ref(cls, self.forget)
        self.name: str = name_of(cls)
        self.own = is_own(cls)
        self.weakly = weak_offset_of(cls) != 0
        self.heap_type = bool(flags_of(cls) & HEAP_TYPE)
        self.finalizes = find(cls, "__del__") is not MISSING
        # The attributes whose assignment just sets a key of the instance's dictionary, and the epoch when it was so.
        self.plain_stores: dict[str, int] = {}
        self.template = 0
        self.iterates = find(cls, "__next__") is not MISSING
        self.has_dict = type(find(cls, "__dict__")) in (GetSet, Member)
        self.has_slots = any("__slots__" in dict_of(base) for base in mro_of(cls))
        # The built-in container that it derives from, whose own methods read it.
        self.container: Any = next((base for base in CONTAINERS if issubclass(cls, base)), None)
        self.ordered = issubclass(cls, OrderedDict)
        shape, self.base = self.classify(cls)
        self.shape: Shape = shape
        self.frozen = self.container in (tuple, frozenset) or (FrozenDict is not None and self.container is FrozenDict)
        is_open = self.own or self.base == "exception" or full_name_of(cls) in OPEN_CLASSES
        self.library = not is_open and self.shape in ("instance", "opaque")
        self.fields: Callable[[Any], dict[str, Any]] | None = self.instance_fields if is_open else None
        self.links = link_reader(cls, self)
        self.summary = summaries.reader(cls, full_name_of(cls), self.base, find)
        names = [full_name_of(base) for base in mro_of(cls)]
        array = None if self.container else next((name for name in names if name in ARRAY_READERS), None)
        self.read = ARRAY_READERS[array]() if array else None
        # An array stays in its memory for life, where a table moves from one block to another.
        self.is_steady = array not in FRAMES + SERIES
        if array:
            family = array.rpartition(".")[2]
            self.base = family if family != self.name else None
        self.passes_writes = any(name in GO_BETWEENS for name in names)
        # Its memory can be that of an array.
        self.lends = self.read is not None or self.container is bytearray
        if self.shape in ("function", "class"):
            self.fields = {"function": function_fields, "class": class_fields}[self.shape]
        elif cls is Cell:
            self.fields = cell_fields
        # Storing, deleting or reading an item does just what the built-in container does.
        self.plain_items = self.container is not None and all(
            type(find(cls, name)) in (type(list.__len__), type(list.append), object)
            for name in ("__setitem__", "__getitem__")
        )
        # Its items are all that there is to it.
        self.simple = self.container is not None and not (self.fields or self.links or self.summary)
        # And nothing can change how its type behaves.
        self.is_bare = self.simple and not self.heap_type

    def forget(self, _: Any) -> None:
        """The type has gone, and another may get its address."""
        kinds.pop(self.type_address, None)
        run.epoch += 1

    def classify(self, cls: type) -> tuple[Shape, str | None]:
        names = [full_name_of(base) for base in mro_of(cls)]
        if self.container:
            shape = "sequence" if self.container in SEQUENCES else "set" if self.container in SETS else "mapping"
            if self.container is tuple and type(find(cls, "_fields")) is tuple:
                return shape, "namedtuple"
            known = ("collections.OrderedDict", "collections.defaultdict", "collections.Counter")
            base = next((name.partition(".")[2] for name in names if name in known), name_of(self.container))
            return shape, base if base != self.name else None
        if issubclass(cls, (Function, Builtin)):
            return "function", None
        if issubclass(cls, type):
            return "class", None
        if full_name_of(cls).removeprefix("builtins.") in GENERATOR_PREFIXES:
            return "generator", None
        if issubclass(cls, BaseException):
            return "instance", "exception"
        if "enum.Enum" in names and self.own:
            return "instance", "enum"
        if self.own and find(cls, "__dataclass_fields__") is not MISSING:
            return "instance", "dataclass"
        base = next((name.partition(".")[2] for name in names if name in OPEN_CLASSES), None)
        return ("instance", base if base != self.name else None) if base or self.own else ("opaque", None)

    def namespace(self, value: Any) -> dict[str, Any] | None:
        return raw_attribute(value, "__dict__") if self.has_dict else None

    def instance_fields(self, value: Any) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        if self.base == "exception":
            fields["args"] = vars(BaseException)["args"].__get__(value)
        if self.has_slots:
            for base in reversed(mro_of(type(value))):
                slots: Any = dict_of(base) if "__slots__" in dict_of(base) else {}
                for name, slot in slots.items():
                    if type(slot) is Member:
                        try:
                            fields[name] = slot.__get__(value)
                        except (AttributeError, TypeError):
                            continue
        if self.has_dict:
            fields.update(named_items(raw_attribute(value, "__dict__")))
        # `typing` gives an instance of `Box[int]` its `__orig_class__`.
        for name in MEMBER_NOISE if self.base == "enum" else ("__orig_class__",):
            fields.pop(name, None)
        if "_testMethodName" in fields:
            for name in TEST_NOISE:
                fields.pop(name, None)
        return fields

    def length(self, value: Any) -> int:
        return self.container.__len__(value)

    def keys(self, value: Any) -> Any:
        """The items of a sequence, the members of a set or the keys of a mapping, as an iterable."""
        if not self.ordered:
            return self.container.__iter__(value)
        # Iterating an OrderedDict would hash its keys. The collector walks them in the same order without.
        keys = {id(key) for key in dict.keys(value)}
        return {id(part): part for part in get_referents(value) if id(part) in keys}.values()

    def values(self, value: Any) -> Any:
        if not self.ordered:
            return self.container.values(value)
        by_key = {id(key): item for key, item in dict.items(value)}
        return [by_key[id(key)] for key in self.keys(value)]


def named_items(namespace: Any) -> dict[str, Any]:
    return {name: value for name, value in list(dict.items(namespace)) if type(name) is str}


def function_fields(function: Any) -> dict[str, Any]:
    if type(function) is not Function or not block_of(function.__code__):
        return {}
    fields = named_items(function.__dict__)
    for name in FUNCTION_NOISE if fields else ():
        fields.pop(name, None)
    if function.__name__ != function.__code__.co_name:
        fields["__name__"] = function.__name__
    return fields


def class_fields(cls: type) -> dict[str, Any]:
    written = written_names.get(name_of(cls), ())

    def is_shown(name: Any, value: Any) -> bool:
        if type(name) is not str:
            return False
        function = value.__func__ if type(value) is staticmethod or type(value) is classmethod else value
        if is_machinery(name) and name not in written:
            # An enum's class is given its base's `_generate_next_value_`, which may be the program's.
            is_code = is_dunder(name) and type(function) is Function and block_of(function.__code__)
            return name == "__slots__" or bool(is_code)
        return type(value) is not Member and name_of(type(value)) != "_tuplegetter"

    return {name: value for name, value in list(dict_of(cls).items()) if is_shown(name, value)} if is_own(cls) else {}


def cell_fields(cell: Any) -> dict[str, Any]:
    return dict(zip(["cell_contents"], get_referents(cell), strict=False))


def function_links(function: Any) -> dict[str, Any]:
    code = function.__code__
    if not block_of(code):
        return {}
    defaults = tuple.__getitem__(function.__defaults__ or (), slice(None))
    pairs = [*zip(reversed(code.co_varnames[: code.co_argcount]), reversed(defaults), strict=False)][::-1]
    return {f"default {name}": value for name, value in [*pairs, *named_items(function.__kwdefaults__ or {}).items()]}


def class_links(cls: type) -> dict[str, Any]:
    if not is_own(cls):
        return {}
    links = {f"base {index}": base for index, base in enumerate(bases_of(cls)) if base is not object}
    return links | ({"class": type(cls)} if is_own(type(cls)) else {})


def builtin_links(function: Any) -> dict[str, Any]:
    owner = function.__self__
    return {} if owner is None or issubclass(type(owner), (Module, type)) else {"self": owner}


def partial_links(call: Any) -> dict[str, Any]:
    function = vars(partial)["func"].__get__(call)
    arguments = vars(partial)["args"].__get__(call)
    keywords = vars(partial)["keywords"].__get__(call)
    links = {"function": function} | {f"argument {index}": value for index, value in enumerate(arguments)}
    return links | {f"keyword {name}": value for name, value in named_items(keywords).items()}


def view_links(view: Any) -> dict[str, Any]:
    """The container that a built-in iterator or view walks. It comes before a tuple kept for the results."""
    containers = [part for part in get_referents(view) if issubclass(type(part), CONTAINERS)]
    return {"over": containers[0]} if containers else {}


def members(owner: type, names: dict[Link, str]) -> Callable[[Any], dict[str, Any]]:
    """A reader of links, given the attribute of `owner` that has each."""

    def read(value: Any) -> dict[str, Any]:
        found = {link: vars(owner)[name].__get__(value) for link, name in names.items()}
        return {link: part for link, part in found.items() if part is not None}

    return read


def link_reader(cls: type, kind: Kind) -> Callable[[Any], dict[str, Any]] | None:
    """The references that the interpreter keeps for an object, apart from its items and fields."""
    readers = (
        (Function, function_links),
        (Builtin, builtin_links),
        (type, class_links),
        (partial, partial_links),
        (Method, members(Method, {"self": "__self__", "function": "__func__"})),
        (property, members(property, {"getter": "fget", "setter": "fset", "deleter": "fdel"})),
        (classmethod, members(classmethod, {"function": "__func__"})),
        (staticmethod, members(staticmethod, {"function": "__func__"})),
        (defaultdict, members(defaultdict, {"default_factory": "default_factory"})),
    )
    reader = next((reader for base, reader in readers if issubclass(cls, base)), None)
    for base in mro_of(cls):
        if full_name_of(base) in GO_BETWEENS:
            return members(base, {"over": GO_BETWEENS[full_name_of(base)]})
    is_view = kind.name.endswith(("iterator", "_keys", "_values", "_items")) or kind.name == "mappingproxy"
    if is_view and module_name_of(cls) in ("builtins", "collections", "_collections"):
        return view_links
    if kind.own and kind.shape != "class":
        return (
            (lambda value: {"class": type(value)} | reader(value)) if reader else lambda value: {"class": type(value)}
        )
    return reader


kinds: dict[int, Kind] = {}


def kind_of(value: Any) -> Kind:
    kind = kinds.get(id(type(value)))
    if kind is None:
        kind = kinds[id(type(value))] = Kind(type(value))
    return kind
