class Node {
  constructor(key) {
    this.key = key;
    this.left = null;
    this.right = null;
  }
}
function insert(node, key) {
  if (node === null) return new Node(key);
  if (key < node.key) {
    node.left = insert(node.left, key);
  } else {
    node.right = insert(node.right, key);
  }
  return node;
}
const root = new Node(5);
for (const key of [2, 8, 1, 4]) insert(root, key);
console.log(root.key);
