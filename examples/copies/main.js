const grid = [[1], [2]];
const shallow = [...grid];
const deep = structuredClone(grid);
grid[0].push(9);
console.log(shallow);
console.log(deep);
