const a = [1, 2];
const b = a;
b.push(3);
console.log(a);
console.log(a === b);
