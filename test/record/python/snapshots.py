"""Runs a program with no probe, and prints its whole state before each statement as a line of JSON.

It shares no code with the recorder. state.test.ts describes the trace's state in the same way, and compares.
With `--ids`, a line ends with the identity of each object that it met, and no object is freed, so none is reused.
"""

import ast
import builtins
import collections
import gc
import json
import sys
import types

PLAIN = (int, float, str, bool, type(None))
path = sys.argv[1]
with_ids = "--ids" in sys.argv
kept = {}


def variables(frame):
    namespace = frame.f_locals
    hidden = frame.f_code.co_freevars
    found = {name: value for name, value in namespace.items() if name not in hidden and name[0] not in "_."}
    if frame.f_code.co_flags & 1 and type(namespace) is dict:
        namespace.clear()
    return found


def describe(value, seen):
    if isinstance(value, PLAIN):
        return repr(value)
    if id(value) in seen:
        return seen[id(value)]
    seen[id(value)] = len(seen)
    if with_ids:
        kept[id(value)] = value
    kind = type(value).__name__
    if isinstance(value, list | tuple | collections.deque):
        return [kind, [describe(item, seen) for item in value]]
    if isinstance(value, dict):
        return [kind, [[describe(key, seen), describe(item, seen)] for key, item in value.items()]]
    if isinstance(value, set) and with_ids:
        return [kind, [[describe(item, seen)] for item in value]]
    if isinstance(value, set):
        return [kind, sorted(map(repr, value))]
    if isinstance(value, types.FunctionType) and value.__code__.co_filename == path:
        cells = {}
        for name, cell in zip(value.__code__.co_freevars, value.__closure__ or (), strict=True):
            cells.update(zip([name], gc.get_referents(cell), strict=False))
        return [kind, named(cells, seen), [describe(default, seen) for default in value.__defaults__ or ()]]
    if isinstance(value, types.GeneratorType) and with_ids and value.gi_running:
        return [kind]
    if isinstance(value, types.GeneratorType) and value.__name__ != "<genexpr>":
        return [kind, named(variables(value.gi_frame), seen) if value.gi_frame else None]
    if kind == "Box" or (kind == "type" and value.__name__ == "Box"):
        return [kind, named({name: item for name, item in vars(value).items() if name[0] != "_"}, seen)]
    return [kind]


def named(values, seen):
    return [[name, describe(values[name], seen)] for name in sorted(values)]


def snapshot(line):
    frames, frame = [], sys._getframe(1)
    while frame:
        if frame.f_code.co_filename == path and not frame.f_code.co_name.endswith(("comp>", "expr>")):
            frames.append(frame)
        frame = frame.f_back
    seen = {}
    stack = [named(variables(frame), seen) for frame in reversed(frames)]
    census = list(seen) if with_ids else sum(type(each).__name__ == "Box" for each in gc.get_objects())
    print(json.dumps([line, stack, census], separators=(",", ":")))


class Inserter(ast.NodeTransformer):
    def visit(self, node):
        self.generic_visit(node)
        if not isinstance(node, ast.stmt) or isinstance(node, ast.While):
            return node
        return [ast.copy_location(ast.parse(f"_snapshot({node.lineno})").body[0], node), node]


with open(path, encoding="utf-8") as file:
    tree = Inserter().visit(ast.parse(file.read()))
code = compile(ast.fix_missing_locations(tree), path, "exec")
builtins._snapshot = snapshot
gc.freeze()
gc.disable()
exec(code, {"__name__": "__main__"})
