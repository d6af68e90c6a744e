def say(value):
    print("say", value)
    return value
class Loud:
    def __init__(self, name): self.name = name
    def __bool__(self): print("bool", self.name); return self.name != "no"
    def __iter__(self): print("iter"); return iter([1, 2])
    def __getitem__(self, key): print("getitem", key); return 1
    def __setitem__(self, key, value): print("setitem", key, value)
    def __delitem__(self, key): print("delitem", key)
    def __enter__(self): print("enter", self.name); return self
    def __exit__(self, *error): print("exit", self.name); return True
    def __getattr__(self, name): print("getattr", name); return say
    def __format__(self, spec): print("format", spec); return "loud"
    def __repr__(self): print("repr"); return "Loud"
    def __len__(self): print("len"); return 1
yes, no = Loud("yes"), Loud("no")
yes[say(1):say(2), ...] = yes[say(3)] = say(4)
yes[say(5)] += say(6)
del yes[say(7)], no[say(8)]
yes.anything(say(9))
print(*yes, **{say("sep"): say("-")})
{say(10): say(11), **{say(12): say(13)}}
{say(k): say(-k) for k in yes if yes}
list(say(x) for x in yes if yes if no or yes for y in yes)
if yes and no or not no: say(14)
while no: pass
else: say(15)
say(16) if yes else say(17)
say(1) < say(2) < say(0) < say(3)
with yes as a, no as b: raise ValueError
f"{yes:{say(18)}}"
a, (b, *c), yes[say(19)] = say(20), "xyz", say(21)
@say
@(lambda f: say("inner"))
def decorated(p=say(22), *, q=say(23)): pass
match say([1, {"k": 2}]):
    case [x] if say(24): pass
    case [x, {"k": y, **rest}] | (x, y, rest) if yes: print(x, y, rest)
def tries():
    for turn in range(2):
        try:
            try: continue
            finally: say("finally")
        except say(Exception): pass
    try: return say(25)
    finally: return say(26)
tries()
try:
    raise ExceptionGroup("both", [KeyError(1), OSError(2)])
except* KeyError as group: print(repr(group))
except* OSError: print("os")
def pump():
    try: print((yield from iter([1])), (yield 2))
    except KeyError: yield "caught"
    finally: say("closed")
stream = pump()
print(next(stream), next(stream), stream.throw(KeyError()))
del stream
say("end")
