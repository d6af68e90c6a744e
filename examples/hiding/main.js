const colour = "red";

function show() {
  console.log(colour);
}
function paint() {
  const colour = "blue";
  show();
}

paint();
console.log(colour);
