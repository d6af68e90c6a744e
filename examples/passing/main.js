function change(p) {
  p.x = 10;
}

function replace(p) {
  p = { x: 20 };
}

function swap(p, q) {
  [p, q] = [q, p];
}

const a = { x: 1 }, b = { x: 2 };
change(a);
console.log("a.x is", a.x);
replace(a);
console.log("a.x is", a.x);
swap(a, b);
console.log("b.x is", b.x);
