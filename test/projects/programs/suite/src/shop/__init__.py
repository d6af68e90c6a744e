RATE = 2
LOG = []


class Cart:
    def __init__(self, *items):
        self.items = list(items)

    def __repr__(self):
        return f"Cart{tuple(self.items)}"

    def total(self, *extras, scale=1):
        return RATE * scale * (len(self.items) + len(extras))


def logged(value):
    LOG.append(value)
    return value
