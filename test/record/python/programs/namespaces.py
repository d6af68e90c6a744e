"""A docstring."""
import sys
def outer(a, /, b=2, *rest, key=None, **more):
    "Another."
    c = [a for _ in rest]
    def inner():
        return a, c
    print(list(locals()), dir(), inner.__code__.co_freevars, [cell.cell_contents for cell in inner.__closure__])
    print(outer.__code__.co_varnames[:6], outer.__doc__, inner.__doc__, inner.__qualname__, outer.__code__.co_firstlineno)
outer(1, 2, 3, x=4)
class Shape:
    "Of a class."
    sides = 3
    print(sorted(locals()))
    def grow(self):
        self.size = self.start = 1
        return __class__
print(sorted(vars(Shape)), Shape.__doc__, Shape().grow(), getattr(Shape, "__static_attributes__", ()) in ((), ("size", "start"), ("start", "size")))
print(list(globals()), __doc__, __name__, __package__, __spec__, __builtins__.__name__)
print([name for name in dir(__builtins__) if "hook" in name or "probe" in name], [name for name in sys.modules if "probe" in name])
print(type(sys.stdout).__name__, sys.stdout is sys.__stdout__, sys.getrecursionlimit(), sys.argv[1:], sys.gettrace())
class Spy(dict):
    def __getitem__(self, name):
        print("get", name)
        return super().__getitem__(name)
    def __setitem__(self, name, value):
        print("set", name)
        super().__setitem__(name, value)
class Meta(type):
    def __prepare__(name, bases):
        return Spy()
    def __eq__(cls, other):
        print("eq")
    def __hash__(cls):
        print("hash")
        return 0
    def __getattribute__(cls, name):
        print("class attribute", name)
        return super().__getattribute__(name)
class Watched(metaclass=Meta):
    one = 1
    two = one + 1
things = [Watched(), Watched]
things[0].x = Watched.two
import builtins
builtins.len = builtins.isinstance = builtins.id = builtins.map = None
things.append([things[0].x])
print(things[2])
