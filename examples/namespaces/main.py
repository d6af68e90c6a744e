level = 1

def peek(size):
    locals()["size"] = 99
    globals()["level"] = 2
    print(vars(), dir())

peek(3)
print(level)
