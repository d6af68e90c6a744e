const dog = { legs: 4, tricks: [] };
const rex = Object.create(dog);
const fido = Object.create(dog);

rex.legs = 3;
rex.tricks.push("sit");
console.log(fido.legs, fido.tricks);
