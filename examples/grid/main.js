const quick = Array(3).fill([0, 0, 0]);
const built = Array.from({ length: 3 }, () => [0, 0, 0]);
for (let i = 0; i < 3; i++) {
  quick[i][i] = 1;
  built[i][i] = 1;
}
console.log(quick.join(" "));
console.log(built.join(" "));
