import sys


class Node:
    def __init__(self, key):
        self.key = key
        self.left = self.right = None


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = insert(node.left, key)
    else:
        node.right = insert(node.right, key)
    return node


root, key = None, 1
for _ in range(int(sys.argv[1]) // 100):
    key = key * 48271 % 2147483647
    root = insert(root, key)
print(root.key)
