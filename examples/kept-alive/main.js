function prepare() {
  const kept = [1, 2, 3];
  const scratch = [4, 5, 6];
  return () => kept.length;
}

let measure = prepare();
console.log(measure());

measure = null;
