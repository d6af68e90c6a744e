class Node {
  constructor(key) {
    this.key = key;
    this.left = this.right = null;
  }
}

function insert(node, key) {
  if (node === null) return new Node(key);
  if (key < node.key) node.left = insert(node.left, key);
  else node.right = insert(node.right, key);
  return node;
}

const turns = process.argv[2] / 100;
let [root, key] = [null, 1];
for (let i = 0; i < turns; i++) {
  key = (key * 48271) % 2147483647;
  root = insert(root, key);
}
console.log(root.key);
