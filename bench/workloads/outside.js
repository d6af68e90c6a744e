const add = (a, b) => (a + b) | 0;

function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

class Point {
  constructor(x) {
    this.x = x;
  }
  moved(by) {
    return new Point(this.x + by);
  }
}

const adder = (by) => (x) => x + by;

function* pair(x) {
  yield x;
  yield 1;
}

function loop(n) {
  let total = 0;
  for (let i = 0; i < n * 5; i++) total = (total + (i & 7)) | 0;
  return total;
}

function helper(n) {
  let total = 0;
  for (let i = 0; i < n * 5; i++) total = add(total, i & 7);
  return total;
}

function recursion(n) {
  for (let i = 0; i < n / 100; i++) fib(n > 100 ? 10 : 3);
}

function objects(n) {
  let point = new Point(0);
  for (let i = 0; i < n; i++) point = point.moved(1);
  return point;
}

function closures(n) {
  let total = 0;
  for (let i = 0; i < n; i++) total = adder(i & 7)(total);
  return total;
}

function callbacks(n) {
  const items = Array.from({ length: n > 100 ? 100 : 2 }, (_, index) => index);
  let total = 0;
  for (let i = 0; i < n / 100; i++) total += items.map((x) => x + i).filter((x) => x & 1).length;
  return total;
}

function generators(n) {
  let total = 0;
  for (let i = 0; i < n / 5; i++) for (const item of pair(i & 7)) total += item;
  return total;
}

function chosen(work) {
  work(4);
}

const times = {};
for (const work of [loop, helper, recursion, objects, closures, callbacks, generators]) {
  chosen(work);
  const start = process.cpuUsage();
  work(10_000_000);
  const { user, system } = process.cpuUsage(start);
  times[work.name] = user + system;
}
console.log(JSON.stringify(times));
