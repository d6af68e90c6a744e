let mine = ["tea"];
const yours = mine;
mine.push("jam");
mine = [...mine, "egg"];
console.log(yours);
console.log(mine);
