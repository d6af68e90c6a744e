import os
import sys
import unittest
import warnings

import pytest

import shop


class TestScopes:
    def test_all(self, everywhere, in_class):
        assert everywhere == ["package", "module", "class"]


@pytest.mark.parametrize("count", [1, pytest.param(2, id="two <b>")])
def test_parameters(cart, count):
    assert len(cart.items) == count


def test_capture(capsys):
    print("out")
    assert capsys.readouterr().out == "out\n"
    print("left over", file=sys.stderr)
    pytest.fail("on purpose")


def test_descriptors(capfd):
    os.write(1, b"raw")
    assert capfd.readouterr().out == "raw"


def test_patch(monkeypatch):
    monkeypatch.setattr(shop, "RATE", 10)
    assert shop.Cart("tea").total() == 10


def test_patch_is_undone():
    with pytest.raises(ZeroDivisionError):
        shop.RATE / 0
    warnings.warn("old", DeprecationWarning)
    assert shop.RATE == 2


def test_setup(broken_before):
    pass


def test_teardown(broken_after):
    pass


@pytest.mark.skip(reason="not today")
def test_skipped():
    pass


@pytest.mark.xfail(reason="known")
def test_expected():
    assert shop.RATE == 3


@pytest.mark.xfail
def test_unexpected():
    pass


class Old(unittest.TestCase):
    def test_style(self):
        self.assertEqual([1], [2])
