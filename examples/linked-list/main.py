class Node:
    def __init__(self, value, next=None):
        self.value = value
        self.next = next

head = Node(1, Node(2, Node(3)))
prev = None
curr = head
while curr is not None:
    rest = curr.next
    curr.next = prev
    prev = curr
    curr = rest
print(head.value, prev.value)
