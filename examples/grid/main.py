quick = [[0] * 3] * 3
built = [[0] * 3 for _ in range(3)]
for i in range(3):
    quick[i][i] = 1
    built[i][i] = 1
print(quick)
print(built)
