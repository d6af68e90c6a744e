def make_cart(items):
    def add(item):
        items.append(item)
        return len(items)
    return add

basket = ["tea"]
add = make_cart(basket)
add("jam")
print(basket)
