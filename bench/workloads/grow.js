const turns = process.argv[2] / 4;
const rows = [];
const index = new Map();
for (let i = 0; i < turns; i++) {
  const row = [i, String(i)];
  rows.push(row);
  index.set(row[1], row);
}
console.log(rows.length, index.size);
