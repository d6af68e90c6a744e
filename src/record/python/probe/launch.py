"""Loads the probe where the program cannot see or disturb it, then runs the program.

Usage: python launch.py CHANNEL MAX_STEPS FLAGS PROGRAM [ARGS...]

CHANNEL is the file descriptor for the records, and FLAGS a comma-separated list.
"""

import sys


def load(folder: str) -> dict[str, object]:
    """Returns the probe's modules by name, and leaves no sign of them in `sys`."""
    import builtins

    machinery = sys.modules["_frozen_importlib_external"]
    private_builtins = dict(vars(builtins))

    class PrivateLoader(machinery.SourceFileLoader):
        def exec_module(self, module: object) -> None:
            # The program may replace `len` or `isinstance`. The probe keeps the real ones.
            vars(module)["__builtins__"] = private_builtins
            super().exec_module(module)

    before = set(sys.modules)
    package = sys.modules["scopewalk_probe"] = type(sys)("scopewalk_probe")
    package.__path__ = [folder]
    sys.path_importer_cache[folder] = machinery.FileFinder(folder, (PrivateLoader, [".py"]))
    __import__("scopewalk_probe.session")
    del sys.path_importer_cache[folder]
    # Loaded a second time, these would make a second `deque` and `partial` that the probe did not know.
    before |= {"_collections", "_functools"}
    return {name: sys.modules.pop(name) for name in set(sys.modules) - before}


if __name__ == "__main__":
    probe = load(__file__[: -len("/launch.py")])
    vars(probe["scopewalk_probe.session"])["main"](int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], sys.argv[4:])
