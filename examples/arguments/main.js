function update(items) {
  items.push(3);
  items = [0];
}

const numbers = [1, 2];
update(numbers);
console.log(numbers);
