import numpy as np

whole = np.arange(6)
evens = whole[::2]
odds = whole[1::2]
mid = whole[1:4]
evens[0] = 9
evens[1] = 7
whole += 1
picked = whole[[0, 1]]
picked[0] = 5
whole[[0, 1]][0] = 5
whole[whole > 9] = 0
np.add(evens, 1, out=odds)
np.copyto(whole[:1], [1])
whole[3:].sort()

grid = np.arange(4).reshape(2, 2)
turned = grid.T
flat = turned.ravel()
total = grid + flat.reshape(2, 2)
grid[0][1] = 50
grid.flat[0] = 8


def zero(part):
    part[:] = 0


zero(grid[:, 1])
parts = [None]
parts[0] = grid[:1]
grid.shape = (4,)

pair = np.ones(2)
spread = np.broadcast_to(pair, (2, 2))
pair[0] = 3
for element in np.nditer(pair[1:], op_flags=["readwrite"]):
    element[...] = 5
single = np.array(1.5, dtype="f4")
single[()] = 0.1
records = np.zeros(2, dtype=[("x", "i4"), ("y", "f8")])
xs = records["x"]
records[0]["x"] = 4
records["y"][1] = 2
masked = np.ma.array([1, 2])
masked[0] = np.ma.masked
row = []
objects = np.empty(2, dtype=object)
objects.fill(row)
objects[0].append(1)

image = np.zeros((20, 20))
crop = image[5:7, 5:7]
crop += 1
big = np.zeros((1000, 1000))
column = big[:, 5]
big[500, 5] = 1
left = np.zeros(400_000)[::2]
right = left.base[1::2]
left[7] = 1
