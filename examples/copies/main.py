from copy import deepcopy

grid = [[1], [2]]
shallow = grid.copy()
deep = deepcopy(grid)
grid[0].append(9)
print(shallow)
print(deep)
