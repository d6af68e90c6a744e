def update(items):
    items.append(3)
    items = [0]

numbers = [1, 2]
update(numbers)
print(numbers)
