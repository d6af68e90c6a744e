"""Decides which files are the project's own, and so are recorded, and what each is called in the trace."""

from __future__ import annotations

import sys
from os import getcwd, listdir
from os.path import dirname, normcase, realpath, relpath, sep

PACKAGE_FOLDERS = {"site-packages", "dist-packages"}
# Paths in the trace start from here: the program's folder, or the working folder of `-m`.
folder = ""
working_folder = ""
# Each of these ends with a separator, even that of a file.
standard_folders: list[str] = []
installed_folders: list[str] = []
# For each path that the user has named, whether it is included.
chosen: dict[str, bool] = {}


def prefix(path: str) -> str:
    return normcase(realpath(path)).rstrip(sep) + sep


def has_installed_packages(entry: str) -> bool:
    """As after `pip install --target`. An editable install leaves at most an `.egg-info` beside its sources."""
    try:
        return entry.endswith(".egg") or any(name.endswith(".dist-info") for name in listdir(entry))
    except OSError:
        return False


def locate(start: str, include: list[str], exclude: list[str]) -> None:
    global folder, working_folder
    folder = start
    working_folder = realpath(getcwd())
    chosen.update({prefix(path): True for path in include} | {prefix(path): False for path in exclude})
    standard_folders.append(prefix(dirname(realpath(sys.modules["os"].__file__ or ""))))
    entries = [entry for entry in sys.path[1:] if entry and PACKAGE_FOLDERS.isdisjoint(entry.split(sep))]
    installed_folders.extend(prefix(entry) for entry in entries if has_installed_packages(entry))


def innermost(folders: list[str], path: str) -> str | None:
    """Of two that are the same, the first."""
    return max((each for each in folders if path.startswith(each)), key=len, default=None)


def is_installed(path: str) -> bool:
    return not PACKAGE_FOLDERS.isdisjoint(path.split(sep))


def is_library(path: str) -> bool:
    own = prefix(folder)
    return is_installed(path) or innermost([own, *standard_folders, *installed_folders], path) not in (own, None)


def is_own(filename: str) -> bool:
    path = prefix(filename)
    choice = innermost([*chosen], path)
    return chosen[choice] if choice else not is_library(path)


def path_from(start: str, filename: str) -> str:
    """A library that lies elsewhere keeps its whole path, which says more than a row of `..` would."""
    real = realpath(filename)
    if is_library(prefix(real)) and not prefix(real).startswith(prefix(start)):
        return real.replace(sep, "/")
    try:
        return relpath(real, start).replace(sep, "/")
    except ValueError:
        # It is on another drive.
        return filename


def trace_path(filename: str) -> str:
    return filename if filename == "<stdin>" else path_from(folder, filename)


def way_to_record(filename: str) -> list[str]:
    """An unrecorded file as the user would type it, then the `--exclude` that keeps it out, if one does.

    Empty where no flag is worth advising: for the standard library, and for code that has no file.
    """
    path = prefix(filename)
    choice = innermost([*chosen], path)
    if filename.startswith("<") or is_own(filename):
        return []
    if choice and not is_library(path):
        return [path_from(working_folder, filename), path_from(working_folder, choice)]
    is_standard = (
        not is_installed(path) and innermost([*standard_folders, *installed_folders], path) in standard_folders
    )
    return [] if is_standard else [path_from(working_folder, filename), ""]
