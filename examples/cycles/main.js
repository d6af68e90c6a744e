let ann = { name: "Ann" };
let bo = { name: "Bo", friend: ann };
ann.friend = bo;

ann = null;
console.log(bo.friend.name);
bo = null;
