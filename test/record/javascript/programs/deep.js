const depth = (n) => (n === 0 ? 0 : 1 + depth(n - 1));
console.log(depth(9000));
function forever(list) { return forever([list]) + 1; }
try { forever(); } catch (error) { console.log(error.name, error.message); }
console.log(JSON.parse("[".repeat(3000) + "]".repeat(3000)).length, new Array(2 ** 31).length);
