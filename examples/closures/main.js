function makeReader() {
  let message = "first";
  const read = () => message;
  message = "last";
  return read;
}

const read = makeReader();
console.log(read());
