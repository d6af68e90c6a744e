function makeCounter() {
  let count = 0;
  return function bump(by) {
    count += by;
    return count;
  };
}

const turns = process.argv[2] / 10;
const [left, right] = [makeCounter(), makeCounter()];
for (let i = 0; i < turns; i++) left(right(1) % 3);
console.log(left(0), right(0));
