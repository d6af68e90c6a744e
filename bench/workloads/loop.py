import sys

total = 0
for i in range(int(sys.argv[1]) // 3):
    square = i * i
    total += square % 7
print(total)
