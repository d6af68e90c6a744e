function counted(action) {
  let calls = 0;
  return function wrapper() {
    calls += 1;
    console.log(calls, action());
  };
}

const greet = counted(() => "hello");
greet();
greet();
