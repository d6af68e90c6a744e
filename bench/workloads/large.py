import random
import sys

items = list(range(100_000))


def last(values):
    return values[-1]


total = 0
for i in range(int(sys.argv[1]) // 7):
    items.append(i)
    items[i] = last(items) + len(items)
    total += items[i] + (random.choice(items) < 0)
print(total)
