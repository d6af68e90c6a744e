import sys

rows, index = [], {}
for i in range(int(sys.argv[1]) // 4):
    row = [i, str(i)]
    rows.append(row)
    index[row[1]] = row
print(len(rows), len(index))
