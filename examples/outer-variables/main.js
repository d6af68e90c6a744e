let a = "old";
let b = "old";

function change() {
  a = "new";
  let b = "new";
}

change();
console.log(a, b);
