import gc, sys, weakref
class Guest:
    def __init__(self, name): self.name = name
    def __del__(self): print("bye", self.name)
class Slotted:
    __slots__ = ("name", "rest")
    def __init__(self, name, rest=None): self.name, self.rest = name, rest
    def __del__(self): print("bye", self.name)
class Holder:
    def __init__(self, *parts): self.first, self.second = parts
def visit():
    a, b, c = [Guest("a")], Guest("b"), {"k": (Guest("c"),)}
visit(); print("returned")
nest = [Guest("1"), [Guest("2"), {"k": Guest("3")}], Guest("4")]
nest = None; print("rebound")
Holder([Guest("in list")], Guest("direct")); print("holder gone")
print(len([Guest("temporary")]), "counted")
for guest in [Guest("first"), Guest("second")]: print("turn")
print("loop over"); del guest
room = {"a": [Guest("popped")], "b": [Guest("replaced")], "c": [Guest("cleared")]}
room.pop("a"); print("after pop")
room["b"] = 0; print("after store")
room.clear(); print("after clear")
Slotted("outer", [Slotted("inner")]); print("slots gone")
def factory():
    kept, other = [Guest("kept")], [Guest("other")]
    return (lambda: kept), (lambda: other)
one, two = factory()
del two; print("one closure left")
del one; print("none left")
def paused(held):
    yield
stream = paused([Guest("unstarted")]); del stream; print("dropped")
stream = paused([Guest("started")]); next(stream); del stream; print("closed")
def fail(held): raise ValueError
try: fail([Guest("in a traceback")])
except ValueError: print("handling")
print("handled")
def drops(held):
    del held
    print("dropped its argument")
drops([Guest("argument")])
ring = [Guest("ring")]; ring.append({"back": ring})
watch = weakref.ref(ring[0], lambda _: print("callback"))
del ring; print(watch() is None); gc.collect(); print(watch() is None)
survivor = [[1]]; survivor.append(survivor); gc.collect(); survivor[0].append(2); print(survivor)

data, text, number, thing = [1], "a" * len("long enough"), 10 ** len("a large one"), Holder(1, 2)
def counts(local):
    return sys.getrefcount(local), sys.getrefcount(data), sys.getrefcount([]), sys.getrefcount(thing.first) > 5
for value in data, text, number, thing:
    print(sys.getrefcount(value), counts(value))
    both = [value, {"k": value}]
    print(sys.getrefcount(value), sys.getrefcount(both[0]))
print(weakref.getweakrefcount(thing), weakref.getweakrefs(thing))
last = [Guest("at exit")]
