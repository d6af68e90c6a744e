let first = { text: "note" };
let second = first;
first = null;
console.log(second);
second = null;
