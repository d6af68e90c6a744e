let stock = 5;

function sell() {
  console.log(stock);
  let stock = 4;
}

sell();
