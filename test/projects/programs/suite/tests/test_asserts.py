"""Each of these fails, and pytest's account of why must be what it is without the recorder."""

import shop
from shop import Cart, logged

LIMIT = 3
assert LIMIT == 3


def test_method():
    cart = Cart("tea")
    assert cart.total(*["a"], **{"scale": 2}) == len(cart.items) + shop.RATE


def test_logic():
    assert not logged(0) and (logged("") or logged([])) and logged("never")


def test_chain():
    assert 1 < logged(0) < logged(LIMIT)


def test_order():
    assert shop.LOG == []


def test_lines():
    rows = {"a": [1, 2]}
    assert [
        each * 2
        for each in rows["a"]
        if each
    ] == sorted(rows["a"], key=lambda each: -each), f"rows are {rows}"


def test_name():
    empty = Cart()
    assert not empty


def test_error_inside():
    rows = {}
    assert rows["a"].missing == 1


def test_generator():
    assert all(each > 1 for each in [2]) is False


def test_walrus():
    assert (count := len([1])) == 2, count


def test_tuple():
    assert (False, "is always true")


def test_truth_is_asked_once():
    class Noisy:
        def __bool__(self):
            print("asked")
            return False

        def __repr__(self):
            return "Noisy"

    assert Noisy() or Noisy()
