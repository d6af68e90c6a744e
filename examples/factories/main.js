function makeCounter() {
  let count = 0;
  return function step() {
    count += 1;
    return count;
  };
}

const a = makeCounter();
const b = makeCounter();
console.log(a(), a(), b());
