def make_tally():
    items = []
    return lambda item: items.append(item)

class Tally:
    def __init__(self):
        self.items = []
    def add(self, item):
        self.items.append(item)

add = make_tally()
tally = Tally()
add("a")
tally.add("b")
print(tally.items, hasattr(add, "items"))
