import types
@types.coroutine
def pause():
    yield
class Slow:
    async def __aenter__(self): await pause(); return [1]
    async def __aexit__(self, *error): await pause()
class Library:
    exec("async def __aenter__(self): await pause(); return [2]\nasync def __aexit__(self, *error): await pause()")
async def numbers():
    for n in range(2):
        await pause()
        yield n
async def main(box):
    async with Slow() as box.first, Library() as box.second:
        async for box.turn in numbers():
            print(vars(box))
        return [await pause() or n async for n in (n + len(await Slow().__aenter__()) async for n in numbers() if n)]
def drive(coroutine):
    try:
        while True:
            print("paused", coroutine.send(None), [drive][:0])
    except StopIteration as stop:
        print(stop.value)
drive(main(types.SimpleNamespace()))
slot = [0]
print([*(slot[0] for slot[0] in "ab")], slot)
stubborn = main(types.SimpleNamespace())
stubborn.send(None)
try: stubborn.throw(KeyError("thrown"))
except KeyError as error: print(error)
echo = (lambda: (yield (yield 1)))()
print(next(echo), echo.send(2))
