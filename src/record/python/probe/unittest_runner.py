"""Hears of unittest's tests through its class for results, whose methods are never beneath a test on the stack."""

from __future__ import annotations

from .compiler import hooks
from .error_hooks import message_of
from .import_hooks import namespace_of
from .kinds import Function, find, name_of
from .model import block_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .cases import Case, Outcome

OUTCOMES: dict[str, Outcome] = {
    "addSuccess": "passed",
    "addFailure": "failed",
    "addError": "errored",
    "addSkip": "skipped",
    "addExpectedFailure": "failed as expected",
    "addUnexpectedSuccess": "passed unexpectedly",
}
# The tests that are running, by their addresses. The innermost comes last.
running: dict[int, Case] = {}


def name_of_test(test: Any) -> str:
    """`test.id()`, unless that is the program's code."""
    method = find(type(test), "id")
    if type(method) is Function and not block_of(method.__code__):
        return str(method(test))
    return f"{name_of(type(test))}.{vars(test).get('_testMethodName', '')}"


def detail_of(cause: Any) -> str | None:
    """`cause` is a reason for skipping, or what `sys.exc_info` gives."""
    if type(cause) is not tuple or not issubclass(type(cause[1]), BaseException):
        return cause if type(cause) is str else None
    message = message_of(cause[1])
    return f"{name_of(type(cause[1]))}: {message}" if message else name_of(type(cause[1]))


def begin(test: Any) -> None:
    case = hooks.begin_case(name_of_test(test), next(reversed(running.values()), None), None)
    if case:
        running[id(test)] = case


def end(test: Any) -> None:
    if id(test) in running:
        hooks.end_case(running.pop(id(test)), "unittest", None)


def hear(event: str, test: Any, *rest: Any) -> None:
    if event == "startTest":
        begin(test)
    elif event == "stopTest":
        end(test)
    elif event == "addSubTest":
        error = rest[1] if len(rest) > 1 else None
        if error is not None and id(test) in running:
            is_failure = issubclass(error[0], test.failureException)
            running[id(test)].judge("failed" if is_failure else "errored", detail_of(error))
    elif name_of(type(test)) != "_SubTest":
        # A failed `setUpClass` is reported without having been started.
        is_alone = id(test) not in running
        if is_alone:
            begin(test)
        if id(test) in running:
            running[id(test)].judge(OUTCOMES[event], detail_of(rest[0]) if rest else None)
        if is_alone:
            end(test)


def listen(result_class: Any, event: str) -> None:
    plain = getattr(result_class, event)

    def relay(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if arguments and arguments[0] is not None:
            hear(event, *arguments)
        return plain(self, *arguments, **keywords)

    relay.__name__ = event
    relay.__qualname__ = plain.__qualname__
    relay.__doc__ = plain.__doc__
    setattr(result_class, event, relay)


def attach() -> bool:
    result_class = namespace_of("unittest.result").get("TestResult")
    for event in ("startTest", "stopTest", "addSubTest", *OUTCOMES) if result_class else ():
        listen(result_class, event)
    return result_class is not None
