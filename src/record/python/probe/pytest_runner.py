"""Records the files that pytest loads by itself, and hears of its tests as a plugin."""

from __future__ import annotations

import sys
from _functools import partial  # pyright: ignore[reportMissingImports]

from .compiler import hooks
from .import_hooks import namespace_of
from .project import is_own
from .rewrite_asserts import AssertRewriter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .cases import Case


class Listener:
    """pytest finds a plugin's methods by their names."""

    def __init__(self) -> None:
        self.running: dict[str, Case | None] = {}

    def pytest_collectreport(self, report: Any) -> None:
        """A file that cannot be collected has no tests, so it stands for them."""
        if report.failed:
            self.pytest_runtest_logstart(report.nodeid)
            self.pytest_runtest_logreport(report)
            self.pytest_runtest_logfinish(report.nodeid)

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.running[nodeid] = hooks.begin_case(nodeid, None, None)

    def pytest_runtest_logreport(self, report: Any) -> None:
        case = self.running.get(report.nodeid)
        if case is None:
            return
        if report.when == "call":
            hooks.catch_up("pytest", None)
        cause = report.longrepr
        if report.failed:
            message = cause if type(cause) is str else getattr(getattr(cause, "reprcrash", None), "message", None)
            case.judge("failed" if report.when == "call" else "errored", message)
        elif hasattr(report, "wasxfail"):
            case.judge("failed as expected" if report.skipped else "passed unexpectedly", report.wasxfail)
        elif report.skipped:
            case.judge("skipped", str(cause[-1]).removeprefix("Skipped: ") if type(cause) is tuple else None)
        elif report.when == "call":
            case.judge("passed")

    def pytest_runtest_logfinish(self, nodeid: str) -> None:
        case = self.running.pop(nodeid, None)
        if case is not None:
            hooks.end_case(case, "pytest", None)


def replace_cache(rewriting: Any) -> None:
    """Hands pytest our code as if its cache had it. So it writes none there, and no frame of ours is in the way."""
    read_cache = rewriting._read_pyc

    def read_pyc(source: Any, *others: Any) -> Any:
        cached = read_cache(source, *others)
        if not is_own(str(source)):
            return cached
        config = sys._getframe(1).f_locals["self"].config
        try:
            data = source.read_bytes()
            if cached is None:
                # This gives the warnings of a first run.
                rewriting._rewrite_test(source, config)
        except Exception:
            # pytest meets the same error, and reports it in its own way.
            return None
        rewriter = partial(AssertRewriter, rewriting.AssertionRewriter, (str(source), config, data))
        return hooks.compile_test(data, str(source), rewriter, None) or cached

    rewriting._read_pyc = read_pyc


def add_listener(configuring: Any) -> None:
    plain = configuring.get_config

    def get_config(*arguments: Any, **keywords: Any) -> Any:
        config = plain(*arguments, **keywords)
        config.pluginmanager.register(Listener(), "scopewalk")
        return config

    configuring.get_config = get_config


def attach() -> bool:
    if "AssertionRewriter" not in namespace_of("_pytest.assertion.rewrite"):
        return False
    if "get_config" not in namespace_of("_pytest.config"):
        return False
    replace_cache(sys.modules["_pytest.assertion.rewrite"])
    add_listener(sys.modules["_pytest.config"])
    return True
