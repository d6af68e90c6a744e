function makeTally() {
  const items = [];
  return (item) => items.push(item);
}
class Tally {
  items = [];
  add(item) {
    this.items.push(item);
  }
}

const add = makeTally();
const tally = new Tally();
add("a");
tally.add("b");
console.log(tally.items, add.items);
