import sys


def make_counter():
    count = 0

    def bump(by):
        nonlocal count
        count += by
        return count

    return bump


left, right = make_counter(), make_counter()
for i in range(int(sys.argv[1]) // 12):
    left(right(1) % 3)
print(left(0), right(0))
