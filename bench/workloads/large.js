const turns = process.argv[2] / 7;
const items = new Array(100_000).fill(0);

function last(values) {
  return values[values.length - 1];
}

let total = 0;
for (let i = 0; i < turns; i++) {
  items.push(i);
  items[i] = last(items) + items.length;
  total += items[i] + Reflect.has(items, i);
}
console.log(total);
