function pack(item, bag = []) {
  bag.push(item);
  return bag;
}

console.log(pack("hat"));
console.log(pack("map"));
