function same(items) {
  return items;
}
function copyOf(items) {
  return [...items];
}

const scores = [7, 9];
const first = same(scores);
const second = copyOf(scores);
first.push(0);
console.log(scores, second);
