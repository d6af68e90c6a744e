const withVar = [];
for (var i = 0; i < 2; i++) {
  withVar.push(() => i);
}
const withLet = [];
for (let j = 0; j < 2; j++) {
  withLet.push(() => j);
}

console.log(withVar[0](), withLet[0]());
