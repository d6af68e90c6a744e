import json
import time


def add(a, b):
    return a + b


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


class Point:
    def __init__(self, x):
        self.x = x

    def moved(self, by):
        return Point(self.x + by)


def adder(by):
    return lambda x: x + by


def pair(x):
    yield x
    yield 1


def loop(n):
    total = 0
    for i in range(n * 3):
        total += i & 7


def helper(n):
    total = 0
    for i in range(n * 2):
        total = add(total, i & 7)


def recursion(n):
    for _ in range(1 + n // 100):
        fib(10 if n > 100 else 3)


def objects(n):
    point = Point(0)
    for _ in range(n // 2):
        point = point.moved(1)


def closures(n):
    for i in range(n // 2):
        adder(i)(1)


def callbacks(n):
    items = range(100 if n > 100 else 2)
    for _ in range(1 + n // 100):
        list(filter(lambda x: x & 1, map(lambda x: x + n, items)))  # noqa: C417


def generators(n):
    for i in range(n // 2):
        sum(pair(i))


def chosen(work):
    work(4)


times = {}
for work in (loop, helper, recursion, objects, closures, callbacks, generators):
    chosen(work)
    start = time.process_time()
    work(500_000)
    times[work.__name__] = time.process_time() - start
print(json.dumps(times))
