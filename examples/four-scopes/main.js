const city = "Oslo";

function outer() {
  const street = "Storgata";
  function inner() {
    const room = "4B";
    console.log(room, street, city);
  }
  inner();
}

outer();
