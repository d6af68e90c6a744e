class Node {
  constructor(value, next = null) {
    this.value = value;
    this.next = next;
  }
}
const head = new Node(1, new Node(2, new Node(3)));
let prev = null;
let curr = head;
while (curr !== null) {
  const rest = curr.next;
  curr.next = prev;
  prev = curr;
  curr = rest;
}
console.log(head.value, prev.value);
