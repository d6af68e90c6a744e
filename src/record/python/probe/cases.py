"""Records where each named test begins and ends, whichever runner runs it."""

from __future__ import annotations

from . import outsiders
from .changes import for_sweeps
from .compiler import instrument
from .model import run
from .project import trace_path
from .sweeps import sweep
from .wire import flush, other

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Literal

    Outcome = Literal["passed", "failed", "errored", "skipped", "failed as expected", "passed unexpectedly"]

LONGEST_DETAIL = 300
count = 0
# These sweeps have a budget of their own, in compared slots, which each chance of one adds to.
SLOTS_FOR_SWEEP = 10_000
credit = 1_000_000


def catch_up(runner: str, _: None) -> None:
    """What a test or its runner changed unseen, as in undoing a patch, must not seem the work of the next test."""
    global credit
    credit += SLOTS_FOR_SWEEP
    outsiders.ran(runner, "")
    # With `--only`, the next recorded call catches up.
    if run.steps and credit > 0 and not run.outside:
        spent = for_sweeps.spent
        sweep(run.site)
        credit -= for_sweeps.spent - spent
        for_sweeps.spent = spent
        outsiders.lately.clear()
    # The runner goes on until the next step.
    outsiders.ran(runner, "", steps_ahead=1)


class Case:
    def __init__(self, name: str, parent: Case | None = None) -> None:
        global count
        self.number = count = count + 1
        self.outcome: Outcome | None = None
        self.detail: str | None = None
        other("caseStart", name=printable(name), parent=parent and parent.number)

    def judge(self, outcome: Outcome, detail: str | None = None) -> None:
        """A test has several parts, and the first that goes wrong decides."""
        if self.outcome not in ("failed", "errored") and (outcome != "passed" or self.outcome is None):
            self.outcome = outcome
            self.detail = printable(detail.strip().partition("\n")[0][:LONGEST_DETAIL]) if detail else None

    def end(self) -> None:
        other("caseEnd", case=self.number, outcome=self.outcome, detail=self.detail)
        flush()


def printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def begin_case(name: str, parent: Case | None, _: None) -> Case:
    return Case(name, parent)


def end_case(case: Case, runner: str, _: None) -> None:
    catch_up(runner, None)
    case.end()


def compile_test(data: bytes, filename: str, rewriter: Any, _: None) -> Any:
    return instrument(data, filename, trace_path(filename), rewriter)


# As hooks these take turns with other threads, and do nothing in a forked child.
HOOKS = (catch_up, begin_case, end_case, compile_test)
