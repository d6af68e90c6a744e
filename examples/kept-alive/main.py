def prepare():
    kept = [1, 2, 3]
    scratch = [4, 5, 6]
    def size():
        return len(kept)
    return size

measure = prepare()
print(measure())

del measure
