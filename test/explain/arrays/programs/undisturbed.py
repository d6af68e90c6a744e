# What a careless look at an array would disturb. Its output must be the same when it is recorded.
import array
import mmap
import sys

import numpy as np
import pandas as pd

grown = np.ones(2)
part = grown[:1]
part[0] = 2
del part
grown.resize(5)
print(grown, sys.getrefcount(grown))
stale = grown[3:]
grown.resize(1, refcheck=False)
len(stale), np.shape(stale)

data = bytearray(4)
over = np.frombuffer(data, dtype="B")
over[0] = 1
del over
data.extend(b"more")
numbers = array.array("d", [1])
with memoryview(numbers) as view:
    view[0] = 2
numbers.append(3)
print(data, numbers)

# To read this array after its memory is closed would crash the process.
mapped = mmap.mmap(-1, 1 << 16)
inside = np.ndarray((4,), "i4", mapped)
inside[0] = 1
mapped.close()
print(np.shape(inside))

wide, tall = np.broadcast_arrays(np.arange(3), np.arange(2)[:, None])
print(np.sum(wide), np.shape(tall), np.shape(np.empty(2, "U2")), np.zeros((0, 3)))


class Loud(np.ndarray):
    def __array_finalize__(self, source):
        print("finalize")

    def __getattribute__(self, name):
        print("get", name)
        return super().__getattribute__(name)


class Shy:
    def __repr__(self):
        print("repr")
        return "Shy"

    def __del__(self):
        print("gone")


loud = np.arange(3).view(Loud)
loud[0] = 1
held = np.array([Shy(), None])
held[0] = None
print("after the store")
frame = pd.DataFrame({"a": [Shy()]})
frame["b"] = 1
frame["c"] = 2
print(frame._mgr.nblocks, frame._item_cache, sorted(frame.index._cache), sys.getrefcount(frame))
del frame
print("after the frame")
