const turns = process.argv[2] / 3;
let total = 0;
for (let i = 0; i < turns; i++) {
  const square = i * i;
  total += square % 7;
}
console.log(total);
