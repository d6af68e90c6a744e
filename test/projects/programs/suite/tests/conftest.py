"""Fixtures of every scope."""

from __future__ import annotations

import pytest

from shop import Cart


@pytest.fixture(scope="session")
def everywhere():
    kept = []
    yield kept
    kept.clear()


@pytest.fixture(scope="package")
def in_package(everywhere):
    everywhere.append("package")


@pytest.fixture(scope="module")
def in_module(everywhere, in_package):
    everywhere.append("module")


@pytest.fixture(scope="class")
def in_class(everywhere, in_module):
    everywhere.append("class")


@pytest.fixture(params=["tea", "jam"])
def cart(request):
    return Cart(request.param)


@pytest.fixture
def broken_before():
    raise KeyError("before")


@pytest.fixture
def broken_after():
    yield
    assert "after" == "before"
