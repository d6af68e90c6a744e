def same(items):
    return items

def copy_of(items):
    return list(items)

scores = [7, 9]
first = same(scores)
second = copy_of(scores)
first.append(0)
print(scores, second)
